import { runWithoutBudget } from "@hushstat/accounting";
import type { AnalysisData, Cells, ColumnSpec, EpsilonDelta, Release, Table } from "@hushstat/core";
import { isBlank } from "@hushstat/mechanisms";
import type { Allocation } from "./allocate.js";
import { atPath, type Analysis } from "./analysis.js";
import { ROLE_NAMES } from "./roles.js";
import type { Plan } from "./schema.js";

/** One analysis's release. */
export interface PlanResult extends Release<unknown> {
  readonly name: string;
  readonly method: string;
}

/** Everything that a run publishes. */
export interface PlanRelease {
  /** Present when some result is not private. */
  readonly warning?: string;
  readonly results: readonly PlanResult[];
  readonly spent: EpsilonDelta;
}

export const NOT_PRIVATE = "NOT PRIVATE: some results are exact. Do not publish this output.";

/** The columns that some analysis uses. */
export function usedColumns(analyses: readonly Analysis[]): ColumnSpec[] {
  const specs = analyses.flatMap(({ spec }) => ROLE_NAMES.flatMap((role) => spec[role]));
  return [...new Map(specs.map((spec) => [spec.name, spec])).values()];
}

/** The names of the columns that the whole plan's guarantee leaves unprotected. */
export function publicColumns(plan: Plan): string[] {
  return [...plan.columns.values()].filter((column) => column.public).map(({ name }) => name);
}

function filledCells(table: Table, { name, missing }: ColumnSpec): Cells {
  const cells = table.columns.get(name)?.cells ?? [];
  if (missing === undefined || missing === "skip") return cells;
  return Array.from(cells, (cell) => (isBlank(cell) ? missing : cell));
}

function dataFor({ spec, binding, path }: Analysis, table: Table): unknown {
  const [x, y, group] = ROLE_NAMES.map((role) => spec[role].map((column) => filledCells(table, column)));
  const cells: AnalysisData = {
    x,
    y,
    group,
    get rows() {
      return new Array(table.rowCount).fill(true);
    },
  };
  return atPath(path, () => binding.data(cells, spec));
}

/** Runs an allocated plan. Every public check passes before the first noise is drawn. */
export async function execute(
  plan: Plan,
  analyses: readonly Analysis[],
  allocation: Allocation,
  table: Table,
): Promise<PlanRelease> {
  const inputs = analyses.map((analysis) => dataFor(analysis, table));
  allocation.estimators.forEach((estimator, index) => estimator.check?.(inputs[index]));

  const results: PlanResult[] = [];
  for (const [index, { name, method }] of analyses.entries()) {
    // The allocation has accounted for the plan as a whole.
    const { guarantee, ...estimate } = await runWithoutBudget(allocation.estimators[index], inputs[index]);
    const facts = [...new Set([...publicColumns(plan), ...(guarantee?.public ?? [])])];
    results.push({
      name,
      ...estimate,
      method: estimate.method ?? method.id,
      guarantee: guarantee && { ...guarantee, public: facts },
    });
  }
  const isPrivate = results.every(({ guarantee }) => guarantee !== null);
  return { ...(!isPrivate && { warning: NOT_PRIVATE }), results, spent: allocation.spent };
}
