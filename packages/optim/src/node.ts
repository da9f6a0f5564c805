/**
 * Checkpoints on disk. For Node only.
 *
 * @module
 */
export { checkpointFolder } from "./node/checkpoint-folder.js";
