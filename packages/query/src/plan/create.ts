// The estimator of a bound analysis, at the cost that it states or is granted.
import { asEstimator, InputError, type AnalysisSpec, type AnyMethod, type Runnable } from "@hushstat/core";
import { hasStep } from "@hushstat/data/internal";
import { optionsInPlan, taskOf } from "@hushstat/mechanisms/internal";
import { withMeasuredCaps, type Spending } from "../caps/measured-caps.js";
import type { AnyEstimator } from "../caps/staged.js";
import { capsFor } from "./analysis-caps.js";
import type { AnalysisEntry } from "./schema.js";
import type { Source } from "./source.js";
import type { Caps, DeclaredCaps } from "./unit.js";

/** What an estimator is made from. */
export interface Recipe {
  readonly entry: AnalysisEntry;
  readonly method: AnyMethod;
  readonly spec: AnalysisSpec;
  readonly source: Source;
  readonly caps?: DeclaredCaps;
  /** The method's options, but for any part of the budget. */
  readonly settings: Readonly<Record<string, unknown>>;
}

/** What only a task can do. Any other method sees a dropped row as a blank one, and picks its own rows of each person. */
function refuseUnlessTask({ entry, method, spec, source, caps }: Recipe): void {
  const { missing = "skip" } = entry;
  if (spec.filtered && missing !== "skip")
    throw new InputError("missing", "would also fill the rows that where drops. Move it to the column.");
  const instead = "Use a task, such as mean, group-by or linear-regression.";
  if (source.plan.unit?.day !== undefined && method.private !== false)
    throw new InputError("method", `${method.id} cannot take a person's day for its unit. ${instead}`);
  if (spec.neighbours === "replace-one" && hasStep(source.base, "join", "group-by-owner") && method.private !== false)
    throw new InputError(
      "from",
      `joins or groups the rows, which makes their number secret from ${method.id}. ${instead}`,
    );
  if (caps?.maxRows === "auto")
    throw new InputError("unit.maxRows", `cannot be "auto" for ${method.id}. Give a number.`);
}

export function estimatorOf(recipe: Recipe, granted?: Spending): AnyEstimator {
  const { method, spec, source, caps, settings } = recipe;
  const given = { ...settings, ...granted, ...("delta" in spec.options && { delta: spec.options.delta }) } as Spending;
  const made = (options: object): AnyEstimator => asEstimator(method(options as never) as Runnable<unknown, unknown>);
  const plain = made(given);
  if (!taskOf(plain.fromTotals)) refuseUnlessTask(recipe);
  if (!taskOf(plain.fromTotals) || (!(caps?.measureCapped ?? false) && caps?.maxRows !== "auto")) return plain;
  if ((given.epsilon ?? given.rho) === undefined) {
    if (caps?.maxRows !== "auto") return plain;
    throw new InputError("unit.maxRows", 'can be "auto" only with epsilon or rho. State one of those.');
  }
  const make = (spending: Spending, own: Caps): AnyEstimator => {
    const unit = capsFor(own, method);
    const options = Object.entries({
      ...given,
      ...(method.plan && optionsInPlan(method, method.plan, { ...spec, unit })),
      ...spending,
    });
    return made(Object.fromEntries(options.filter(([, value]) => value !== undefined)));
  };
  const { keys = spec.group, countsPeople = false } = source.query ?? {};
  return withMeasuredCaps(make, given, caps ?? {}, { keys, countsPeople });
}
