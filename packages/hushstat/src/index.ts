/**
 * Data sets and plans with every built-in method. Each package is also here under its own name, as in `hushstat/statistics`.
 *
 * @module
 */
import { builtInPlugins } from "@hushstat/cli/internal";
import type { Plugin } from "@hushstat/core";
import * as query from "@hushstat/query";
import { snapshot } from "@hushstat/query/internal";
import type {
  ColumnDeclaration,
  Dataset,
  DatasetOptions,
  Forecast,
  PlanOptions,
  PlanOutline,
  PlanRelease,
  PreviewOptions,
} from "@hushstat/query";

export { openBudget, openLedger } from "@hushstat/accounting";
export { BudgetError, InputError } from "@hushstat/core";
export type { Answer, ColumnDeclaration, Data, Dataset, PlanRelease, Question } from "@hushstat/query";
export { previewText, releaseTables, releaseText } from "@hushstat/report";
export { builtInPlugins };

/** Options in which `plugins` adds to the built-in methods, and may be left out. */
export type WithBuiltIns<Options> = Omit<Options, "plugins"> & { readonly plugins?: readonly Plugin[] };

async function withBuiltIns<Options extends { readonly plugins?: readonly Plugin[] }>(
  options: Options,
): Promise<Options & { plugins: Plugin[] }> {
  return { ...options, plugins: [...(await builtInPlugins()), ...(options?.plugins ?? [])] };
}

/** Opens declared data under one budget, for questions that are asked one after another. It reads no row. */
export async function openDataset<const Columns extends Readonly<Record<string, ColumnDeclaration>>>(
  options: WithBuiltIns<DatasetOptions<Columns>>,
): Promise<Dataset<Columns>> {
  return query.openDataset(await withBuiltIns(options));
}

/** Runs a plan's analyses under its one budget, and gives what `hushstat run --json` prints. */
export async function runPlan(plan: object, options: WithBuiltIns<PlanOptions> = {}): Promise<PlanRelease> {
  return query.runPlan(snapshot(plan), await withBuiltIns(options));
}

/** Checks a plan, and counts the problems in its data. It spends nothing, and its counts are NOT PRIVATE. */
export async function checkPlan(
  plan: object,
  options: WithBuiltIns<Pick<PlanOptions, "data">> = {},
): ReturnType<typeof query.checkPlan> {
  return query.checkPlan(snapshot(plan), await withBuiltIns(options));
}

/** Each analysis's expected error or power on made-up rows. It reads no data and spends nothing. */
export async function previewPlan(plan: object, options: WithBuiltIns<PreviewOptions>): Promise<Forecast[]> {
  return query.previewPlan(snapshot(plan), await withBuiltIns(options));
}

/** Checks a plan without its data, and gives what a report needs to label its results. */
export async function describePlan(plan: object, options: WithBuiltIns<object> = {}): Promise<PlanOutline> {
  return query.describePlan(snapshot(plan), await withBuiltIns(options));
}
