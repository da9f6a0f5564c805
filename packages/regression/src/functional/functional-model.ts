import { InputError, parseWith, suggest } from "@hushstat/core";
import { createEncoder, type ColumnOption, type Feature } from "@hushstat/mechanisms";
import * as z from "zod";
import { featureNames } from "../model/columns.js";
import { linearModel, type LinearModel } from "../model/linear-model.js";
import { REPAIRS, solveRepaired, type Repair } from "./quadratic-repair.js";

/** The released sums, on the encoded scale with the intercept first. */
export interface NoisyMoments {
  /** The sum of x xᵀ. */
  readonly gram: readonly (readonly number[])[];
  /** The sum of x times the response. */
  readonly cross: readonly number[];
  /** The standard deviation of the noise on an entry of `gram`. */
  readonly deviation: number;
}

const refitOptions = z.strictObject({
  features: z.array(z.string()).min(1).optional(),
  repair: z.enum(REPAIRS).exclude(["resample"]).optional(),
  ridge: z.number().nonnegative().optional(),
});

/** A model from the functional mechanism. Its stored form is that of any linear model, without the sums. */
export interface FunctionalModel extends LinearModel {
  readonly moments: NoisyMoments;
  /** Fits again from the same sums, which costs no privacy: on some of the features, or with another repair or ridge. */
  refit(options: {
    readonly features?: readonly string[];
    readonly repair?: Exclude<Repair, "resample">;
    readonly ridge?: number;
  }): FunctionalModel;
}

/** The public choices of a fit. */
export interface FunctionalSettings {
  readonly columns: readonly ColumnOption[];
  readonly response: Feature;
  readonly intercept: boolean;
  readonly isLogistic: boolean;
  readonly repair: Repair;
  readonly ridge: number;
}

/** The named columns, in that order, with their part of the sums. */
function restrict(
  { gram, cross, deviation }: NoisyMoments,
  { columns, intercept }: FunctionalSettings,
  names: readonly string[],
): [NoisyMoments, ColumnOption[]] {
  let next = Number(intercept);
  const known = new Map(
    featureNames(columns).map((name, index) => {
      const column = columns[index];
      const places = createEncoder([column]).features.map(() => next++);
      return [name, { column: { ...column, name }, places }];
    }),
  );
  const chosen = [...new Set(names)].map((name) => {
    const found = known.get(name);
    if (!found) throw new InputError("features", `"${name}" is not in this model. ${suggest(name, [...known.keys()])}`);
    return found;
  });
  const kept = [...(intercept ? [0] : []), ...chosen.flatMap(({ places }) => places)];
  const pick = (row: readonly number[]): number[] => kept.map((place) => row[place]);
  return [
    { gram: kept.map((place) => pick(gram[place])), cross: pick(cross), deviation },
    chosen.map(({ column }) => column),
  ];
}

/** Minimises the noisy objective. The logistic one is least squares on labels of ±1, doubled. */
export function functionalModel(moments: NoisyMoments, settings: FunctionalSettings): FunctionalModel {
  const { columns, response, intercept, isLogistic, repair, ridge } = settings;
  const solution = solveRepaired(moments.gram, moments.cross, repair, moments.deviation, ridge);
  const model = linearModel(columns, {
    weights: isLogistic ? solution.map((weight) => 2 * weight) : solution,
    features: createEncoder(columns, { centred: intercept }).features,
    link: isLogistic ? "logit" : "identity",
    response,
  });
  return {
    ...model,
    moments,
    refit(options) {
      const given = parseWith(refitOptions, options ?? {});
      const [part, kept] = given.features ? restrict(moments, settings, given.features) : [moments, columns];
      return functionalModel(part, {
        ...settings,
        columns: kept,
        repair: given.repair ?? repair,
        ridge: given.ridge ?? ridge,
      });
    },
  };
}
