export { dpMmd } from "./dp-mmd.js";
