import type { AnalysisSpec, EpsilonDelta, ResultKind } from "@hushstat/core";
import { registryOf, type Methods } from "./methods.js";
import { prepare, type Prepared } from "./prepare.js";

/** What a report says of a plan besides its release. All of it is public. */
export interface PlanOutline {
  readonly neighbours: AnalysisSpec["neighbours"];
  /** The column of ids, under a unit. */
  readonly unit?: string;
  /** The names of the declared columns. */
  readonly columns: readonly string[];
  readonly budget?: EpsilonDelta;
  /** Each analysis's columns, and the kind of its result. */
  readonly analyses: readonly (Pick<AnalysisSpec, "x" | "y" | "group"> & { readonly kind?: ResultKind })[];
}

export function outlineOf({ plan, analyses }: Pick<Prepared, "plan" | "analyses">): PlanOutline {
  return {
    neighbours: plan.neighbours,
    unit: plan.unit?.column,
    columns: [...plan.columns.keys()],
    budget: plan.budget,
    analyses: analyses.map(({ method, spec: { x, y, group } }) => ({ x, y, group, kind: method.resultKind })),
  };
}

/** Checks a plan without its data, and gives what a report needs to label its results. */
export async function describePlan(plan: object, options: Methods): Promise<PlanOutline> {
  return outlineOf(await prepare(plan, registryOf(options)));
}
