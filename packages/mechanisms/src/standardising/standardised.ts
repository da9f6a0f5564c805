// Runs a fitting method on standardised rows. A survey takes a part of the method's own cost, the fit takes most of it, and
// a last small part checks that the fit predicts better than a constant. This is trusted code.
//
// The three parts compose to the whole cost, though each depends on the earlier releases: epsilons add, and so do rhos
// and the mu² of Gaussian noise. Given those releases, standardising treats every row by itself, so neighbours stay
// neighbours. How the cost is divided follows from the options and the public number of rows alone.
import { InputError, type Cells, type Context, type Cost, type Estimate, type Estimator } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import * as z from "zod";
import { createEncoder, type ColumnOption } from "../bounding/encoder.js";
import { toColumns, type Points } from "../bounding/points.js";
import { constantCheck } from "./constant-check.js";
import { division, type Divided } from "./division.js";
import type { Frame } from "./frame.js";
import { comparisonReach, encodedTable, type EncodedTable } from "./survey-sums.js";
import { startSurvey, type SurveySettings } from "./survey.js";

/** Whitening holds the square of the number of coefficients. */
const MOST_WHITENED = 200;

/** The option `standardise`. */
export const standardiseOption = z
  .boolean()
  .optional()
  .describe(
    "spend a part of the cost on finding the columns' centres and scales; by default, unless the rows are too few or an option is stated on the encoded scale.",
  );

/**
 * Whether a method may standardise. `obstacles` tells, for each option that would lose its meaning on another scale,
 * whether it was given. To ask for both is refused.
 */
export function mayStandardise(
  standardise: boolean | undefined,
  obstacles: Readonly<Record<string, unknown>>,
): boolean {
  const obstacle = Object.keys(obstacles).find((key) => obstacles[key] !== undefined && obstacles[key] !== false);
  if (standardise && obstacle)
    throw new InputError("standardise", `cannot go with this ${obstacle}. Remove one of them.`);
  return standardise !== false && !obstacle;
}

/** Whether these features are too many to whiten. */
export const isTooWide = (features: readonly ColumnOption[]): boolean =>
  createEncoder(features).features.length >= MOST_WHITENED;

/** Features and a response, row by row. */
export interface Paired {
  readonly x: Points;
  readonly y: Cells;
}

/** Encodes the features and the response. */
export function encodePaired(columns: Pick<SurveySettings, "features" | "target">, { x, y }: Paired): EncodedTable {
  const { features, target } = columns;
  const names = features.map(({ name }) => name);
  return encodedTable(
    createEncoder([...features, target]).encode([...toColumns(x, names), ...toColumns(y, [target.name])]),
  );
}

/** What the fit itself is given. */
export interface StandardFit<Data> {
  readonly data: Data;
  readonly table: EncodedTable;
  readonly frame: Frame;
  /** The part of the cost that is left for it: an epsilon, or a mu. */
  readonly rest: number;
  readonly context: Context;
}

/** A method in its two forms. */
export interface Standardising<Data, Value> extends Divided {
  /** The method on the declared bounds, at the whole cost. */
  readonly plain: Estimator<Data, Value>;
  /** Events that cover either form. */
  readonly events: Cost["events"];
  /** The public guess at the number of rows, which must be given where the true number is secret. */
  readonly rows?: number;
  /** By default {@link encodePaired}. */
  encode?(data: Data): EncodedTable;
  /** Must spend no more than `rest`. */
  fit(given: StandardFit<Data>): Estimate<Value> | Promise<Estimate<Value>>;
  /** Each row's prediction from its own features, in the response's units or as 0 and 1. Without any, nothing is checked. */
  predict?(value: Value, given: StandardFit<Data>): Vector | undefined;
  /** The predictions are the labels 0 and 1, so the constant is the commoner label. */
  readonly givesLabels?: boolean;
  /** Marks a value that has failed the check. */
  failed?(value: Value): Value;
}

/** What a method says where it cannot afford a survey. */
export const TOO_FEW =
  "The rows are too few at this epsilon to find the columns' scales or to check the fit, so it may predict worse than a constant. Raise epsilon, and give bounds that are close to the data.";

/** The settings of {@link standardised} for a method whose noise is all Gaussian. */
export function gaussianWhole(mu: number): Pick<Standardising<never, never>, "whole" | "events"> {
  return { whole: { mu }, events: [{ mechanism: "gaussian", noiseMultiplier: 1 / mu }] };
}

/** Makes one estimator of a method's two forms. */
export function standardised<Data extends Paired, Value>(method: Standardising<Data, Value>): Estimator<Data, Value> {
  const { plain, isReplaced } = method;
  const { amount, partOf, noiseOf, designFor } = division(method);

  function check({ table, frame, context }: StandardFit<Data>, predictions: Vector, share: number): string[] {
    const { sumOf, warningsOf } = constantCheck(method.target, frame, Boolean(method.givesLabels));
    const noise = noiseOf(comparisonReach(isReplaced), share);
    return warningsOf(context.release(noise, sumOf(table, predictions))[0], Math.sqrt(noise.variance));
  }

  return {
    cost: plain.cost && { ...plain.cost, events: method.events },
    check: plain.check,
    forewarn: (rows) => ((rows = method.rows ?? rows) === undefined || designFor(rows) ? [] : [TOO_FEW]),
    async estimate(data, context) {
      const design = designFor(method.rows ?? toColumns(data.y, [method.target.name])[0].length);
      if (!design) return withWarnings(await plain.estimate(data, context), [TOO_FEW]);

      const table = method.encode?.(data) ?? encodePaired(method, data);
      const survey = startSurvey(design.settings, design.deviations);
      for (const noise of design.noises) {
        context.signal?.throwIfAborted();
        survey.absorb(context.release(noise, survey.sums(table)));
      }
      const checkShare = method.predict ? design.checkShare : 0;
      const given = { data, table, frame: survey.frame(), rest: partOf(1 - design.share - checkShare), context };
      const fitted = await method.fit(given);
      const predictions = method.predict?.(fitted.value, given);
      const warnings = predictions ? check(given, predictions, checkShare) : [];
      const { value, exPostEpsilon } = fitted;
      return withWarnings(
        {
          ...fitted,
          value: warnings.length > 0 && method.failed ? method.failed(value) : value,
          ...(exPostEpsilon !== undefined && {
            exPostEpsilon: Math.min(amount, exPostEpsilon + (amount - given.rest)),
          }),
        },
        warnings,
      );
    },
  };
}

/** Adds warnings to a result, which has no such field if there are none. */
export function withWarnings<Value>(estimate: Estimate<Value>, added: readonly string[]): Estimate<Value> {
  return added.length > 0 ? { ...estimate, warnings: [...(estimate.warnings ?? []), ...added] } : estimate;
}
