import type { ColumnSpec, Table } from "@hushstat/core";
import { collect, inChunks, peek, type Chunks, type RandomAccess, type TextReader } from "./bytes.js";
import { markedEncoding, toUtf8 } from "./encoding.js";
import { CsvReader } from "./formats/csv.js";
import { detectFormat, isGzip, isZip } from "./formats/detect.js";
import { JsonReader } from "./formats/json.js";
import { requireValid, type Format, type ReadOptions } from "./options.js";
import { TableBuilder, type FileSummary, type FileTable } from "./table/builder.js";
import { HeaderSurvey, SurveyDone } from "./table/survey.js";

/** A file's bytes, and what else is known of it. */
export interface Source {
  readonly chunks: Chunks | Iterable<Uint8Array>;
  readonly name?: string;
  readonly randomAccess?: RandomAccess;
}

/** The names of a file's columns. `headerRow` is given if something lies above them. */
export interface Header {
  readonly names: readonly string[];
  readonly headerRow?: number;
}

async function readText(head: Uint8Array, chunks: Chunks, format: Format, table: TableBuilder): Promise<void> {
  const marked = markedEncoding(head);
  const { encoding } = new TextDecoder(marked ?? table.options.encoding);
  const reader: TextReader = format === "csv" ? new CsvReader(table) : new JsonReader(table, format === "jsonl");
  let markLength = marked === "utf-8" ? 3 : 0;
  for await (const chunk of encoding === "utf-8" ? chunks : toUtf8(chunks, encoding)) {
    for (const piece of inChunks(chunk.subarray(markLength))) reader.push(piece);
    markLength = 0;
  }
  reader.end();
}

async function inMemory(chunks: Chunks): Promise<RandomAccess> {
  const { buffer } = await collect(chunks, "Parquet from a stream, gzip or zip");
  return { byteLength: buffer.byteLength, slice: async (start, end) => buffer.slice(start, end) };
}

/** A file's first bytes, and the file from its start. */
interface Opened extends Source {
  readonly head: Uint8Array;
  readonly chunks: Chunks;
}

async function opened(source: Source): Promise<Opened> {
  const [head, chunks] = await peek(source.chunks);
  return { ...source, head, chunks };
}

async function withoutGzip(file: Opened): Promise<Opened> {
  if (!isGzip(file.head)) return file;
  return opened({ name: file.name, chunks: (await import("./formats/gzip.js")).gunzip(file.chunks) });
}

/** The file under its gzip, and then the one table in it if it is a zip archive and no workbook. */
async function unpacked(source: Source): Promise<Opened> {
  const file = await withoutGzip(await opened(source));
  if (!isZip(file.head)) return file;
  const zip = await collect(file.chunks, "A workbook or a zip archive");
  const table = await (await import("./formats/zip.js")).tableInZip(zip);
  return withoutGzip(await opened(table ?? { chunks: inChunks(zip) }));
}

/** The readers of the formats that are held whole. Each one's libraries load only when such a file is read. */
const WHOLE_FORMATS = {
  xlsx: { kind: "A workbook", load: async () => (await import("./formats/xlsx.js")).readXlsx },
  arrow: { kind: "Arrow", load: async () => (await import("./formats/arrow.js")).readArrow },
  stata: { kind: "A Stata file", load: async () => (await import("./formats/statistical/stata.js")).readStata },
  spss: { kind: "An SPSS file", load: async () => (await import("./formats/statistical/spss.js")).readSpss },
};

async function fill(source: Source, table: TableBuilder): Promise<void> {
  requireValid(table.options);
  const { head, chunks, name, randomAccess } = await unpacked(source);
  const format = table.options.format ?? detectFormat(head, name);
  if (format === "csv" || format === "json" || format === "jsonl") return readText(head, chunks, format, table);
  if (format === "parquet")
    return (await import("./formats/parquet.js")).readParquet(randomAccess ?? (await inMemory(chunks)), table);
  const { kind, load } = WHOLE_FORMATS[format];
  return (await load())(await collect(chunks, kind), table);
}

export async function tableFrom(
  source: Source,
  columns: readonly ColumnSpec[],
  options: ReadOptions,
): Promise<FileTable> {
  const table = new TableBuilder(columns, options);
  await fill(source, table);
  return table.finish();
}

export async function chunksFrom(
  source: Source,
  columns: readonly ColumnSpec[],
  add: (chunk: Table) => void,
  options: ReadOptions,
): Promise<FileSummary> {
  const table = new TableBuilder(columns, options);
  table.onChunk = add;
  await fill(source, table);
  const { rowCount, report } = table.finish();
  return { rowCount, report };
}

async function surveyOf(source: Source, options: ReadOptions): Promise<HeaderSurvey> {
  const survey = new HeaderSurvey(options.headerRow);
  await fill(source, new TableBuilder([], options, survey)).catch((error) => {
    if (!(error instanceof SurveyDone)) throw error;
  });
  return survey;
}

export async function headerFrom(source: Source, options: ReadOptions): Promise<Header> {
  return (await surveyOf(source, options)).result();
}

/** The fields of each row that could be a file's header. They may be records, and so are NOT PRIVATE. */
export async function topRowsFrom(source: Source, options: ReadOptions): Promise<(readonly string[])[]> {
  return (await surveyOf(source, options)).passed.map(({ fields }) => fields);
}

/** The names in a file's header. They are taken for public. */
export function parseHeader(bytes: Uint8Array, options: ReadOptions = {}): Promise<Header> {
  return headerFrom({ chunks: inChunks(bytes) }, options);
}

/**
 * Reads the declared columns of a file in any format, given whole or in chunks. Every cell maps into its column by a
 * rule that looks at that cell alone; one that cannot be read is missing, and is counted in the report.
 */
export function parseTable(
  bytes: Uint8Array | AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  columns: readonly ColumnSpec[],
  options: ReadOptions = {},
): Promise<FileTable> {
  return tableFrom({ chunks: bytes instanceof Uint8Array ? inChunks(bytes) : bytes }, columns, options);
}

/**
 * Reads as {@link parseTable} does, but passes the rows to `add` a chunk at a time and keeps none. A file may still be
 * refused after some chunks, so use nothing until the promise resolves.
 */
export function parseChunks(
  bytes: Uint8Array | AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  columns: readonly ColumnSpec[],
  add: (chunk: Table) => void,
  options: ReadOptions = {},
): Promise<FileSummary> {
  return chunksFrom({ chunks: bytes instanceof Uint8Array ? inChunks(bytes) : bytes }, columns, add, options);
}

/** Reads the declared columns of separated values under a header, from text and at once. */
export function parseCsv(text: string, columns: readonly ColumnSpec[], options: ReadOptions = {}): FileTable {
  requireValid(options);
  const table = new TableBuilder(columns, options);
  const reader = new CsvReader(table);
  for (const chunk of inChunks(new TextEncoder().encode(text.replace(/^\uFEFF/, "")))) reader.push(chunk);
  reader.end();
  return table.finish();
}
