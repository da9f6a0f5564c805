import type { ColumnSpec, EpsilonDelta } from "@hushstat/core";
import type { ColumnReport } from "@hushstat/io";
import { databaseSummary } from "./data/database-summary.js";
import { fileNotes } from "./data/file-notes.js";
import type { Data, TablesData } from "./data/input.js";
import { dataByTable, inTable } from "./data/open-tables.js";
import { columnsToRead, readOptionsOf, withData } from "./data/open.js";
import { stepsOf, storedIn, usedColumns } from "./plan/execute.js";
import { checkSource, type Step } from "./plan/feeds.js";
import type { Plan } from "./plan/schema.js";
import { planOfTable } from "./plan/tables.js";
import { forewarnings } from "./plan/forewarnings.js";
import { registryOf, type Methods } from "./methods.js";
import { prepare, type Prepared } from "./prepare.js";

/** The problems in some data. They are counted exactly, and so are NOT PRIVATE. */
export interface DataCheck {
  readonly rows: number;
  readonly columns: readonly ColumnReport[];
  readonly notes: readonly string[];
}

async function checkTable(
  plan: Plan,
  used: readonly ColumnSpec[],
  steps: readonly Step[],
  data?: Data,
): Promise<DataCheck> {
  const ids = plan.unit && ({ name: plan.unit.column, type: "text" } as const);
  const undeclared = (steps.length === 0 && ids ? [ids] : used).filter(({ name }) => !plan.columns.has(name));
  const [columns, warnings] = [columnsToRead(plan, [...storedIn(plan), ...undeclared]), [] as string[]];
  const summary = await withData(plan, data ?? plan.data, steps, {
    onRows: (rows) => rows.chunks(columns, () => undefined, readOptionsOf(plan)),
    async onSource(source, database) {
      const read = await database?.summary(columns);
      if (database) checkSource(steps, database);
      return read ?? databaseSummary(source, columns);
    },
    onWarning: (warning) => void warnings.push(warning),
  });
  return {
    rows: summary.rowCount,
    columns: summary.report.columns,
    notes: [...warnings, ...fileNotes(summary), ...forewarnings(steps, summary.rowCount)],
  };
}

/** With several tables, it adds up their rows, and puts each table's name before those of its columns. */
export async function checkData(prepared: Prepared, data: Data | TablesData | undefined): Promise<DataCheck> {
  const { plan, analyses, allocation } = prepared;
  if (!plan.tables) return checkTable(plan, usedColumns(analyses), stepsOf(analyses, allocation), data as Data);
  const whole = { rows: 0, columns: [] as ColumnReport[], notes: [] as string[] };
  for (const [table, own] of dataByTable(prepared, data)) {
    const { rows, columns, notes } = await inTable(table, () => checkTable(planOfTable(plan, table), [], [], own));
    whole.rows += rows;
    whole.columns.push(...columns.map((column) => ({ ...column, name: `${table}.${column.name}` })));
    whole.notes.push(...notes.map((note) => `${table}: ${note}`));
  }
  return whole;
}

/** Checks a plan, and counts the problems in its data. It spends nothing. */
export async function checkPlan(
  plan: object,
  options: Methods & { readonly data?: Data | TablesData },
): Promise<DataCheck & { readonly wouldSpend: EpsilonDelta }> {
  const prepared = await prepare(plan, registryOf(options));
  return { ...(await checkData(prepared, options.data)), wouldSpend: prepared.allocation.spent };
}
