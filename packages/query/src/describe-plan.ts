import { describeSchema, type AnalysisSpec, type AnyMethod, type EpsilonDelta, type ResultKind } from "@hushstat/core";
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
  /** The columns whose bounds are found from the data. */
  readonly foundBounds?: readonly string[];
  readonly analyses: readonly AnalysisOutline[];
}

/** An analysis's columns and method, and the kind of its result. */
export interface AnalysisOutline extends Pick<AnalysisSpec, "x" | "y" | "group"> {
  readonly kind?: ResultKind;
  readonly method?: Pick<AnyMethod, "id" | "citation">;
  /** The level of its intervals. */
  readonly confidence?: number;
  /** The level of its test. */
  readonly alpha?: number;
  /** The column by which its rows are weighted. */
  readonly weights?: string;
  /** The column for which its means are adjusted. */
  readonly covariate?: string;
}

function analysisOutline({ method, spec: { x, y, group, options } }: Prepared["analyses"][number]): AnalysisOutline {
  const { properties } = describeSchema(method.options);
  const [confidence, alpha] = ["confidence", "alpha"].map(
    (key) => (options[key] ?? properties?.[key]?.default) as number | undefined,
  );
  const [weights, covariate] = [options.weights, options.covariate].map((name) =>
    typeof name === "string" ? name : undefined,
  );
  return {
    // Those two columns travel behind the others, and are no subject of the result.
    x: x.filter(({ name }, place) => place === 0 || (name !== weights && name !== covariate)),
    y,
    group,
    kind: method.resultKind,
    method: { id: method.id, citation: method.citation },
    confidence,
    alpha,
    ...(weights && { weights }),
    ...(covariate && { covariate }),
  };
}

export function outlineOf({ plan, analyses }: Pick<Prepared, "plan" | "analyses">): PlanOutline {
  return {
    neighbours: plan.neighbours,
    unit: plan.unit?.column,
    columns: [...plan.columns.keys()],
    budget: plan.budget,
    foundBounds: analyses.flatMap(({ findsBounds }) => findsBounds ?? []),
    analyses: analyses.map(analysisOutline),
  };
}

/** Checks a plan without its data, and gives what a report needs to label its results. */
export async function describePlan(plan: object, options: Methods): Promise<PlanOutline> {
  return outlineOf(await prepare(plan, registryOf(options)));
}
