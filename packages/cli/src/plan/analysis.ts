import { underRelation } from "@hushstat/accounting";
import {
  asEstimator,
  describeSchema,
  InputError,
  isHushstatError,
  suggest,
  type AnalysisSpec,
  type AnyMethod,
  type EpsilonDelta,
  type Estimator,
  type PlanBinding,
  type Registry,
  type Runnable,
} from "@hushstat/core";
import { ColumnError, resolveRoles } from "./roles.js";
import type { AnalysisEntry, Plan } from "./schema.js";

/** An analysis that has been checked against its method and the declared columns. */
export interface Analysis {
  readonly path: string;
  readonly name: string;
  readonly method: AnyMethod;
  readonly binding: PlanBinding<unknown, unknown>;
  readonly spec: AnalysisSpec;
  /** Its weight in what the others leave, unless it states its own cost or is not private. */
  readonly share?: number;
  /** The estimator, with its cost restated under the plan's relation. */
  create(allowance?: EpsilonDelta): Estimator<unknown, unknown>;
}

const PLAN_KEYS = ["name", "method", "x", "y", "group", "share", "private"];
const COST_KEYS = ["epsilon", "mu", "rho"];

/** Runs `work`, and puts `path` before the path of any refusal. */
export function atPath<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!isHushstatError(error) || error.code !== "input" || error instanceof ColumnError) throw error;
    const inner = error as InputError;
    throw new InputError(inner.path ? `${path}.${inner.path}` : path, inner.problem);
  }
}

function requirePrivacyMark(entry: AnalysisEntry, method: AnyMethod): void {
  if (method.private === false && entry.private !== false) {
    throw new InputError(
      "method",
      `${method.id} is not private. Use a private method, or add "private": false to run it anyway.`,
    );
  }
  if (method.private !== false && entry.private === false) {
    throw new InputError("private", `${method.id} always adds noise. Remove "private": false.`);
  }
}

function shareOf(entry: AnalysisEntry, method: AnyMethod, known: readonly string[]): number | undefined {
  const stated = COST_KEYS.find((key) => key in entry);
  if (entry.share !== undefined && (stated || method.private === false)) {
    throw new InputError("share", `cannot go with ${stated ?? '"private": false'}. Remove one of them.`);
  }
  return stated || method.private === false || !known.includes("epsilon") ? undefined : (entry.share ?? 1);
}

function bind(entry: AnalysisEntry, path: string, plan: Plan, registry: Registry): Analysis {
  if (plan.unit) throw new InputError("", "cannot run under a unit yet.");
  const { method } = atPath("method", () => registry.get(entry.method));
  const binding = method.plan;
  if (!binding) {
    throw new InputError("method", `${method.id} does not run on columns. Call it from the library, or pick another.`);
  }
  requirePrivacyMark(entry, method);

  const known = Object.keys(describeSchema(method.options).properties ?? {});
  const options = Object.fromEntries(Object.entries(entry).filter(([key]) => !PLAN_KEYS.includes(key)));
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray && known.length > 0) {
    throw new InputError(stray, `is not an option of ${method.id}. ${suggest(stray, [...known, ...PLAN_KEYS])}`);
  }
  if ("neighbours" in options)
    throw new InputError("neighbours", "holds for the whole plan. Move it to the top level.");
  const spec: AnalysisSpec = {
    ...resolveRoles(entry, method, plan),
    neighbours: plan.neighbours,
    filtered: false,
    options,
  };
  const derived = { ...binding.options(spec), ...(known.includes("neighbours") && { neighbours: plan.neighbours }) };
  const columns = [...spec.x, ...spec.y].map(({ name }) => name).join(", ");

  return {
    path,
    name: entry.name ?? (columns ? `${method.id} of ${columns}` : method.id),
    method,
    binding,
    spec,
    share: shareOf(entry, method, known),
    create: (allowance) =>
      atPath(path, () => {
        const granted = allowance && {
          epsilon: allowance.epsilon,
          ...(allowance.delta > 0 && { delta: allowance.delta }),
        };
        const estimator = asEstimator(
          method({ ...derived, ...granted, ...options } as never) as Runnable<unknown, unknown>,
        );
        return {
          cost: estimator.cost && underRelation(estimator.cost, plan.neighbours),
          check: (data) => atPath(path, () => estimator.check?.(data)),
          estimate: (data, context) => estimator.estimate(data, context),
        };
      }),
  };
}

/** Checks every analysis of a plan. It reads no data. */
export function bindAnalyses(plan: Plan, registry: Registry): Analysis[] {
  return plan.analyses.map((entry, index) => {
    const path = `analyses[${index}]`;
    return atPath(path, () => bind(entry, path, plan, registry));
  });
}
