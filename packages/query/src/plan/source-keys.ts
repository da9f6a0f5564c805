import * as z from "zod";

/** What a reader would otherwise assume. */
export const readOptions = z.strictObject({
  format: z.enum(["csv", "json", "jsonl", "xlsx", "parquet", "arrow", "stata", "spss"]).optional(),
  separator: z.string().optional(),
  encoding: z.string().optional(),
  decimal: z.enum([".", ","]).optional(),
  dates: z.enum(["day-first", "month-first"]).optional(),
  missing: z.array(z.union([z.string(), z.number()], 'must be text or a number. In YAML, quote "null".')).optional(),
  headerRow: z.int().positive().optional(),
  emptyRows: z.enum(["skip", "keep", "inner"]).optional(),
  multiline: z.boolean().optional(),
  rowNames: z.boolean().optional(),
  valueLabels: z.boolean().optional(),
  sheet: z.union([z.string(), z.number().transform(String)], "must be a sheet's name.").optional(),
});

const database = z.strictObject({
  url: z.string().describe("starts with duckdb:, postgres: or clickhouse:, and holds no password."),
  table: z.string().optional().describe("a table or a view; data files under duckdb: need none."),
});

const data = z
  .union([z.string(), database], 'must be a file\'s path, or { "url": ..., "table": ... } for a database.')
  .describe("a file, relative to the plan, or a table in a database.");

/** The keys of a plan that say where its data is and how to read it. */
export const sourceKeys = { data: data.optional(), read: readOptions.optional() };
