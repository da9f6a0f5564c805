// The risk is the mean loss plus λ‖θ‖² / 2, on rows of L1 norm at most 1 and targets within ±1.
import { InputError } from "@hushstat/core";
import { clipFactor, countPoints, createEncoder, CrossProducts, fillNote } from "@hushstat/mechanisms";
import { standardiseOption } from "@hushstat/mechanisms/internal";
import {
  cholesky,
  dot,
  logisticLoss,
  multiplyVector,
  solveFactored,
  squaredLoss,
  subtract,
  unpackSymmetric,
} from "@hushstat/numeric";
import * as z from "zod";
import { gradientTolerance, MOST_ENTRIES, requireAtMost } from "../kernel/limits.js";
import {
  allCells,
  calibrationOption,
  columnOptions,
  interceptOption,
  requireRows,
  requireWidth,
  type RegressionData,
} from "../model/columns.js";
import { linearModel, type LinearModel } from "../model/linear-model.js";
import { boundedLoss, riskConstant, tameLoss, type BoundedLoss } from "./bounded-loss.js";
import { minimizeRisk, riskAt } from "./regularized-risk.js";

/** The ridge on rows that are not standardised. */
export const DEFAULT_RIDGE = 0.005;
const CHUNK_ROWS = 8192;
const MOST_COEFFICIENTS = 256;
/** The largest value of m / (1 + e^m), rounded up. At the logistic minimiser λ‖θ‖² is a mean of such values. */
const LOGISTIC_PEAK = 0.278465;

/** The options that define the risk. */
export const problemOptions = z.strictObject({
  ...columnOptions,
  loss: z
    .union(
      [z.enum(["squared", "logistic"]), boundedLoss],
      "must be squared, logistic, or { loss, radius, range, lipschitz }.",
    )
    .optional()
    .describe("squared by default for a number, logistic for two levels."),
  ridge: z
    .number()
    .min(1e-8)
    .max(1e4)
    .optional()
    .describe("the weight λ of half the squared norm: 0.005, or on standardised rows less as the noise falls."),
  intercept: interceptOption,
  standardise: standardiseOption,
  rowNorm: riskConstant
    .optional()
    .describe(
      "rows scaled to ±1, with the 1 of an intercept, are divided by this and clipped to L1 norm 1; by default none is clipped.",
    ),
  calibration: calibrationOption("the looser published constants."),
});

/** The scaled rows, one after another, and their targets. */
export interface ScaledRows {
  readonly design: Float64Array;
  readonly width: number;
  readonly targets: Float64Array;
}

/** One data set. Everything here is exact and secret, and computed when it is first asked for. */
export interface Sample {
  readonly rows: number;
  scaled(): ScaledRows;
  /** XᵀX row by row, then Xᵀy. */
  moments(): Float64Array;
  minimiser(): Float64Array;
  /** The risk of weights within the ball, less the least risk. */
  excess(weights: Float64Array): number;
}

/** A risk, and its public bounds. */
export interface Problem {
  readonly width: number;
  readonly ridge: number;
  /** Every minimiser lies in the L2 ball of this radius. */
  readonly radius: number;
  readonly isSquared: boolean;
  readonly notes: string[];
  /** The L1 sensitivity of the minimiser under replace-one. */
  outputSensitivity(rows: number): number;
  /** The sensitivity of the excess risk of any weights within the ball. */
  excessSensitivity(rows: number): number;
  /** Refuses data of the wrong shape or size, and gives the number of rows, or 1 if there is none. */
  check(data: RegressionData, holdsRows?: boolean): number;
  read(data: RegressionData, signal?: AbortSignal): Sample;
  model(weights: Float64Array): LinearModel;
}

/** A ridge minimiser is within 1 / (2 √λ), since σ / (σ² + λ) is. */
function boundsOf(loss: "squared" | "logistic", ridge: number, isPaper: boolean): BoundedLoss {
  if (loss === "logistic") {
    const radius = Math.sqrt((isPaper ? 2 * Math.LN2 : LOGISTIC_PEAK) / ridge);
    return { loss: logisticLoss, radius, range: radius, lipschitz: 1 };
  }
  const radius = (isPaper ? 1 : 0.5) / Math.sqrt(ridge);
  return { loss: squaredLoss, radius, range: (radius + 1) ** 2 / 2, lipschitz: radius + 1 };
}

function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}

/** XᵀX / n + λ I and Xᵀy / n, from moments that noise may have left asymmetric. */
export function normalEquations(
  moments: Float64Array,
  rows: number,
  { width, ridge }: Pick<Problem, "width" | "ridge">,
): [quadratic: Float64Array[], linear: Float64Array] {
  const entry = (row: number, column: number): number =>
    (moments[row * width + column] + moments[column * width + row]) / (2 * rows) + (row === column ? ridge : 0);
  const linear = moments.slice(width * width).map((sum) => sum / rows);
  return [Array.from(linear, (_, row) => linear.map((_, column) => entry(row, column))), linear];
}

/**
 * With the loss's range c and slope G, replacing a row moves the excess risk by at most 2c / n, and by strong convexity
 * the minimiser by at most min(√(2c / (nλ)), 2G / (nλ)) in L2. The solver's gradient g adds g / λ to each minimiser.
 * It also bounds the rounding, so each excess is off by under 4 (radius + 1) g + g² / (2λ).
 */
export function problemOf(options: z.output<typeof problemOptions>): Problem {
  const {
    features,
    target,
    ridge = DEFAULT_RIDGE,
    intercept,
    loss: choice = target.levels ? "logistic" : "squared",
  } = options;
  if (choice === "logistic" && !target.levels) throw new InputError("loss", "logistic needs a target with two levels.");
  const [isSquared, isPaper] = [choice === "squared", options.calibration === "paper"];
  const { loss, radius, range, lipschitz } =
    typeof choice === "object" ? tameLoss(choice, Boolean(target.levels)) : boundsOf(choice, ridge, isPaper);
  const encoder = createEncoder([...features, target], { centred: intercept });
  const width = Number(intercept) + encoder.features.length - 1;
  requireWidth(width, MOST_COEFFICIENTS);
  const divisor = options.rowNorm ?? Number(intercept) + features.length;
  const toleranceAt = (rows: number): number =>
    gradientTolerance({ rows, width }, { slope: lipschitz, curvature: loss.curvatureBound + width * ridge, radius });

  /** Columns of scaled rows, with the targets last. */
  function* chunksOf(data: RegressionData): Generator<Float64Array[]> {
    const [cells, row] = [allCells(data, options), new Float64Array(width)];
    for (let start = 0; start < cells[0].length; start += CHUNK_ROWS) {
      const encoded = encoder.encode(cells, start, Math.min(cells[0].length, start + CHUNK_ROWS));
      const chunk = intercept ? [encoded[0].map(() => 1), ...encoded] : encoded;
      for (let index = 0; index < chunk[0].length; index++) {
        for (let axis = 0; axis < width; axis++) row[axis] = chunk[axis][index] / divisor;
        const factor = clipFactor(row, 1, 1);
        for (let axis = 0; axis < width; axis++) chunk[axis][index] = row[axis] * factor;
      }
      yield chunk;
    }
  }

  function read(data: RegressionData, signal?: AbortSignal): Sample {
    const count = countPoints(data.y);
    const rows = Math.max(1, count);
    const scaled = once((): ScaledRows => {
      const [design, targets] = [new Float64Array(count * width), new Float64Array(count)];
      let row = 0;
      for (const chunk of chunksOf(data)) {
        targets.set(chunk[width], row);
        for (let index = 0; index < chunk[0].length; index++, row++) {
          for (let axis = 0; axis < width; axis++) design[row * width + axis] = chunk[axis][index];
        }
      }
      return { design, width, targets };
    });
    const moments = once(() => {
      const products = new CrossProducts(width + 1);
      for (const chunk of chunksOf(data)) products.add(chunk);
      const full = unpackSymmetric(products.read(), width + 1);
      return Float64Array.from(full.flatMap((entries) => Array.from(entries.subarray(0, width))));
    });
    if (isSquared) {
      const equations = once(() => normalEquations(moments(), rows, { width, ridge }));
      const minimiser = once(() => solveFactored(cholesky(equations()[0]) as Float64Array[], equations()[1]));
      const excess = (weights: Float64Array): number => {
        const gap = subtract(weights, minimiser());
        return dot(gap, multiplyVector(equations()[0], gap)) / 2;
      };
      return { rows, scaled, moments, minimiser, excess };
    }
    const risk = once(() => ({ ...scaled(), loss, ridge }));
    const minimiser = once(() => minimizeRisk(risk(), toleranceAt(rows) / 2, () => signal?.throwIfAborted()));
    const least = once(() => riskAt(risk(), minimiser()));
    return { rows, scaled, moments, minimiser, excess: (weights) => riskAt(risk(), weights) - least() };
  }

  return {
    width,
    ridge,
    radius,
    isSquared,
    notes: [fillNote([...features, target])],
    outputSensitivity(rows) {
      const [byRange, bySlope] = [Math.sqrt((2 * range) / (rows * ridge)), (2 * lipschitz) / (rows * ridge)];
      const move = isPaper ? (isSquared ? byRange : bySlope) : Math.min(byRange, bySlope);
      return Math.sqrt(width) * (move + (2 * toleranceAt(rows)) / ridge);
    },
    excessSensitivity: (rows) =>
      (2 * range) / rows + 8 * (radius + 1) * toleranceAt(rows) + toleranceAt(rows) ** 2 / ridge,
    check(data, holdsRows = !isSquared) {
      const rows = requireRows(data, features, 0);
      if (holdsRows) requireAtMost(rows, Math.floor(MOST_ENTRIES / width), "Use fewer rows or features.");
      return Math.max(1, rows);
    },
    read,
    model: (weights) =>
      linearModel(features, {
        weights: weights.map((weight) => weight / divisor),
        features: encoder.features.slice(0, -1),
        ...(choice === "logistic" ? { link: "logit" } : { response: encoder.features.at(-1) }),
      }),
  };
}
