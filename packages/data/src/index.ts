export { expr, type Operand } from "./expressions/build.js";
export { tableSource, type ChunkReader } from "./totals/table-source.js";
