import { InputError, type ColumnSpec } from "@hushstat/core";
import type { FileTable } from "@hushstat/io";
import { readTable } from "@hushstat/io/node";
import { dirname, resolve } from "node:path";
import type { Plan } from "./schema.js";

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
