// A fitted Cox model and its stored form.
import { InputError, parseWith, type Coefficient, type FittedModel } from "@hushstat/core";
import { attempt, option, type Points } from "@hushstat/mechanisms";
import {
  coefficientLines,
  jointTest,
  matrixOfModel,
  predictorOfModel,
  requireCovariance,
  requireModelInput,
  storedCoefficient,
  valuesOnRows,
  type JointTest,
} from "@hushstat/mechanisms/internal";
import { total } from "@hushstat/numeric";
import * as z from "zod";

/** A stretch of time, with the logarithm of the hazard there for a row whose terms are all 0. */
export interface BaselinePiece {
  readonly from: number;
  readonly to: number;
  readonly logHazard: number;
}

/** A proportional-hazards model, in the columns' own units. A prediction is NaN for a row with a blank that has no fill. */
export interface CoxModel extends FittedModel<unknown, number> {
  readonly kind: "cox";
  readonly formula?: string;
  /** The time and the event, as `Surv(time, event)`. */
  readonly outcome: string;
  readonly ratioName: "hazard ratio";
  /** Log hazard ratios, with the ratios themselves. There is no intercept. */
  readonly coefficients: readonly Coefficient[];
  /** The covariance of the coefficients, privacy noise included, if the fit paid for it. */
  readonly covariance?: readonly (readonly number[])[];
  /** It is noisy, and has no intervals. */
  readonly baseline: readonly BaselinePiece[];
  /** A row's linear predictor: the logarithm of its hazard over the baseline's. */
  predict(row: unknown): number;
  predictAll(rows: Points): Float64Array;
  /** The chance that a row has had no event by this time. */
  survival(row: unknown, time: number): number;
  /** Tests that the named coefficients have the given values. It needs the covariance, and costs no privacy. */
  test(values: Readonly<Record<string, number>>): JointTest;
  /** The table of coefficients, as plain text. */
  summary(): string;
}

const HEAD = { format: "hushstat-model", version: 1, kind: "cox", ratioName: "hazard ratio" } as const;
const AS_STORED = "Pass what JSON.stringify(model) wrote.";
const DAMAGED = "The model is damaged: store it again.";

const head = z.looseObject({
  format: z.literal(HEAD.format, `must be "${HEAD.format}". ${AS_STORED}`),
  version: z.literal(HEAD.version, "is not 1, which this release reads. Upgrade @hushstat/survival."),
  kind: z.literal(HEAD.kind, 'must be "cox". Open another model with parseModel of @hushstat/regression.'),
  ratioName: z.literal(HEAD.ratioName, `must be "${HEAD.ratioName}". ${DAMAGED}`),
});

const stateSchema = z
  .strictObject({
    coefficients: z.array(storedCoefficient).readonly(),
    formula: z.string().optional(),
    outcome: z.string(),
    columns: z.array(option.column).min(1).readonly(),
    baseline: z
      .array(z.strictObject({ from: z.number(), to: z.number(), logHazard: z.number() }))
      .min(1)
      .readonly(),
    /** The end of the last piece, by which a baseline that was cut short is found. */
    longest: z.number(),
    covariance: z.array(z.array(z.number())).optional(),
    confidence: option.confidence.unwrap().optional(),
  })
  .refine(
    (state) => {
      const regressors = attempt(() => matrixOfModel(state))?.regressors;
      const [given, wanted] = [state.coefficients, regressors].map((list) =>
        JSON.stringify(list?.map(({ name }) => name)),
      );
      return given === wanted;
    },
    { path: ["coefficients"], message: `do not match the columns. ${DAMAGED}` },
  )
  .refine(
    ({ baseline, longest }) =>
      baseline.every(({ from, to }, at) => from === (baseline[at - 1]?.to ?? 0) && to > from) &&
      baseline.at(-1)?.to === longest,
    { path: ["baseline"], message: `does not cover the time from 0 to its end. ${DAMAGED}` },
  )
  .superRefine(requireCovariance);

export function coxModel(state: z.output<typeof stateSchema>): CoxModel {
  const { coefficients, formula, columns, baseline, longest, covariance } = state;
  const predictor = predictorOfModel(matrixOfModel(state), coefficients);
  const predictAll = (rows: Points): Float64Array => valuesOnRows(predictor, columns, rows);
  const predict = (row: unknown): number => {
    requireModelInput([row], columns, "row");
    return predictAll([row])[0];
  };
  return {
    kind: HEAD.kind,
    ...(formula !== undefined && { formula }),
    outcome: state.outcome,
    ratioName: HEAD.ratioName,
    coefficients,
    ...(covariance && { covariance }),
    baseline,
    predict,
    predictAll,
    survival(row, time) {
      if (!(time >= 0 && time <= longest)) throw new InputError("time", `must be a number from 0 to ${longest}.`);
      const own = predict(row);
      const reached = baseline.filter(({ from }) => from < time);
      const hazards = reached.map(({ from, to, logHazard }) => (Math.min(time, to) - from) * Math.exp(logHazard + own));
      return Math.exp(-total(hazards));
    },
    test: (values) => jointTest(coefficients, covariance, values),
    summary: () =>
      [`Cox model, in log hazards${formula ? `: ${formula}` : ""}`, ...coefficientLines(state, HEAD.ratioName)].join(
        "\n",
      ),
    toJSON: () => ({ ...HEAD, ...state }),
  };
}

/** Rebuilds a Cox model from its stored form, given as JSON text or as the parsed object. It refuses a damaged one. */
export function parseCoxModel(stored: unknown): CoxModel {
  const parsed = typeof stored === "string" ? attempt(() => JSON.parse(stored.trim()) as unknown) : stored;
  if (parsed === undefined) throw new InputError("model", `is not valid JSON. The file may be cut short. ${AS_STORED}`);
  const { format, version, kind, ratioName, ...state } = parseWith(head, parsed);
  return coxModel(parseWith(stateSchema, state));
}
