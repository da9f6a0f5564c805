export type { Format, ReadOptions } from "./options.js";
export { parseCsv, parseJson, parseTable } from "./read.js";
export type { ColumnReport, FileTable, ReadReport } from "./table/builder.js";
