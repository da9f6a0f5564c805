import { InputError, type ColumnSpec } from "@hushstat/core";
import type { FileTable } from "@hushstat/io";
import { readTable } from "@hushstat/io/node";
import { dirname, resolve } from "node:path";
import * as z from "zod";
import type { Plan } from "./schema.js";

/** What a reader would otherwise assume. */
export const readOptions = z.strictObject({
  format: z.enum(["csv", "json", "jsonl", "xlsx", "parquet", "arrow"]).optional(),
  separator: z.string().optional(),
  encoding: z.string().optional(),
  decimal: z.enum([".", ","]).optional(),
  dates: z.enum(["day-first", "month-first"]).optional(),
  missing: z.array(z.union([z.string(), z.number()], 'must be text or a number. In YAML, quote "null".')).optional(),
  headerRow: z.int().positive().optional(),
  emptyRows: z.enum(["skip", "keep"]).optional(),
  multiline: z.boolean().optional(),
  sheet: z.union([z.string(), z.number().transform(String)], "must be a sheet's name.").optional(),
});

/** The keys of a plan that say where its data is and how to read it. */
export const sourceKeys = { data: z.string().optional(), read: readOptions.optional() };

/** The file to read: the flag's, or the plan's, which is relative to the plan. `-` is standard input. */
export function dataPathOf(plan: { readonly data?: string }, planPath: string, flag?: string): string {
  const path = flag ?? (plan.data === "-" ? "-" : plan.data && resolve(dirname(planPath), plan.data));
  if (!path) throw new InputError("data", "is required. Name the file in the plan, or pass --data FILE.");
  if (path === "-" && planPath === "-")
    throw new InputError("data", "the plan and the data cannot both come from standard input. Name a file for one.");
  return path;
}

/** Reads these columns of a plan's data. */
export function readPlanData(plan: Plan, path: string, columns: readonly ColumnSpec[]): Promise<FileTable> {
  // Even a bare count reads a declared column, since that is what marks the header.
  const wanted = columns.length > 0 ? columns : [...plan.columns.values()].slice(0, 1);
  const specs = wanted.map((spec) => (plan.autoBounds.has(spec.name) ? { ...spec, bounds: undefined } : spec));
  return readTable(path, specs, plan.read);
}
