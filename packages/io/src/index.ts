export type { Format, ReadOptions } from "./options.js";
export { parseChunks, parseCsv, parseTable } from "./read.js";
export type { ColumnReport, FileSummary, FileTable, ReadReport } from "./table/builder.js";
