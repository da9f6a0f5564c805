/**
 * Data sets and plans with every built-in method. Each package is also here under its own name, as in `hushstat/statistics`.
 *
 * @module
 */
import { BUILT_IN, builtInPlugins } from "@hushstat/cli/internal";
import * as query from "@hushstat/query";
import type {
  ColumnDeclaration,
  DatasetOf,
  DatasetOptions,
  Explanation,
  Forecast,
  PlanOptions,
  PlanOutline,
  PlanRelease,
  PreviewOptions,
  TableDeclaration,
} from "@hushstat/query";

export { openBudget, openLedger } from "@hushstat/accounting";
export { BudgetError, InputError } from "@hushstat/core";
export type {
  Answer,
  ColumnDeclaration,
  Data,
  Dataset,
  DatasetOf,
  Explanation,
  PlanRelease,
  Question,
  SelectBuilder,
  SqlAnswer,
  SqlOptions,
  SqlRow,
  TableDeclaration,
} from "@hushstat/query";
export { previewText, releaseTables, releaseText } from "@hushstat/report";
export { builtInPlugins };

/** Options in which `plugins` adds to the built-in methods, and may be left out. */
export type WithBuiltIns<Options> = Omit<Options, "plugins"> & Partial<Pick<PlanOptions, "plugins">>;

function withBuiltIns<Options extends WithBuiltIns<object>>(options: Options): Options & Pick<PlanOptions, "plugins"> {
  return { ...options, plugins: [...BUILT_IN, ...(options?.plugins ?? [])] };
}

/** Opens declared data under one budget, for questions that are asked one after another. It reads no row. */
export async function openDataset<
  const Columns extends Readonly<Record<string, ColumnDeclaration>>,
  const Tables extends Readonly<Record<string, TableDeclaration>> = never,
>(options: WithBuiltIns<DatasetOptions<Columns, Tables>>): Promise<DatasetOf<Columns, Tables>> {
  return query.openDataset(withBuiltIns(options));
}

/** Runs a plan's analyses under its one budget, and gives what `hushstat run --json` prints. */
export async function runPlan(plan: object, options: WithBuiltIns<PlanOptions> = {}): Promise<PlanRelease> {
  return query.runPlan(plan, withBuiltIns(options));
}

/** Checks a plan, and counts the problems in its data. It spends nothing, and its counts are NOT PRIVATE. */
export async function checkPlan(
  plan: object,
  options: WithBuiltIns<Pick<PlanOptions, "data">> = {},
): ReturnType<typeof query.checkPlan> {
  return query.checkPlan(plan, withBuiltIns(options));
}

/** Each analysis's expected error or power on made-up rows. It reads no data and spends nothing. */
export async function previewPlan(plan: object, options: WithBuiltIns<PreviewOptions>): Promise<Forecast[]> {
  return query.previewPlan(plan, withBuiltIns(options));
}

/** Checks a plan without its data, and gives what a report needs to label its results. */
export async function describePlan(plan: object, options: WithBuiltIns<object> = {}): Promise<PlanOutline> {
  return query.describePlan(plan, withBuiltIns(options));
}

/** Each analysis's caps, its noise and its engine's query. It reads no row and spends nothing. */
export async function explainPlan(
  plan: object,
  options: WithBuiltIns<Pick<PlanOptions, "data">> = {},
): Promise<Explanation[]> {
  return query.explainPlan(plan, withBuiltIns(options));
}
