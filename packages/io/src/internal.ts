// What Hushstat's own packages share. It is no part of the public API, and may change in any release.
export { readInMemory } from "./table/in-memory.js";
export { fromWindows } from "./encoding.js";
export { placeFinder } from "./table/header.js";
export type { BulkReadOptions } from "./options.js";
export { topRowsFrom } from "./read.js";
