import type { EpsilonDelta } from "@hushstat/core";
import type { ColumnReport } from "@hushstat/io";
import { databaseSummary } from "./data/database-summary.js";
import { fileNotes } from "./data/file-notes.js";
import type { Data } from "./data/input.js";
import { columnsToRead, readOptionsOf, withData } from "./data/open.js";
import { stepsOf, storedIn, usedColumns } from "./plan/execute.js";
import { registryOf, type Methods } from "./methods.js";
import { prepare, type Prepared } from "./prepare.js";

/** The problems in some data. They are counted exactly, and so are NOT PRIVATE. */
export interface DataCheck {
  readonly rows: number;
  readonly columns: readonly ColumnReport[];
  readonly notes: readonly string[];
}

export async function checkData({ plan, analyses, allocation }: Prepared, data: Data | undefined): Promise<DataCheck> {
  const undeclared = usedColumns(analyses).filter(({ name }) => !plan.columns.has(name));
  const [columns, warnings] = [columnsToRead(plan, [...storedIn(plan), ...undeclared]), [] as string[]];
  const summary = await withData(plan, data ?? plan.data, stepsOf(analyses, allocation), {
    onRows: (rows) => rows.chunks(columns, () => undefined, readOptionsOf(plan)),
    onSource: (source) => databaseSummary(source, columns),
    onWarning: (warning) => void warnings.push(warning),
  });
  return { rows: summary.rowCount, columns: summary.report.columns, notes: [...warnings, ...fileNotes(summary)] };
}

/** Checks a plan, and counts the problems in its data. It spends nothing. */
export async function checkPlan(
  plan: object,
  options: Methods & { readonly data?: Data },
): Promise<DataCheck & { readonly wouldSpend: EpsilonDelta }> {
  const prepared = await prepare(plan, registryOf(options));
  return { ...(await checkData(prepared, options.data)), wouldSpend: prepared.allocation.spent };
}
