export type { Format, ReadOptions } from "./options.js";
export { parseChunks, parseCsv, parseHeader, parseTable, type Header } from "./read.js";
export type { ColumnReport, FileSummary, FileTable, ReadReport } from "./table/builder.js";
