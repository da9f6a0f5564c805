import { InputError, parseWith } from "@hushstat/core";
import { addScaled, dot, zeros, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { optimalStrategy } from "./optimal-factorization.js";

/** A lower triangular matrix C that says how noise is correlated across the steps of a training run. */
export interface Strategy {
  readonly batchesPerEpoch: number;
  /** One row a step, ending on the diagonal. Leading zeros are left out. */
  readonly rows: readonly Vector[];
}

/** A strategy with its figures. */
export interface RatedStrategy extends Strategy {
  readonly sensitivity: number;
  /** The summed variance of the workload's answers at mu = 1, for each coordinate. It takes quadratic time. */
  totalVariance(): number;
}

/** The settings of {@link matrixFactorizationStrategy}. */
export interface StrategyOptions {
  readonly batchesPerEpoch: number;
  /** 1 by default. Every epoch must take the batches in the same order. */
  readonly epochs?: number;
  /** `ones` (the default) is the running sum of gradients; `true` also models the optimiser's momentum and decay. */
  readonly workload?: "ones" | "true";
  /** For the `true` workload; 0.9 by default. */
  readonly momentum?: number;
  /** For the `true` workload with recursive gradients; 0 by default. */
  readonly decay?: number;
  /** `optimal` by default up to 128 steps, then `banded-root`, which needs no optimisation. */
  readonly factorization?: "optimal" | "banded-root" | "identity";
}

const MOST_STEPS = 2 ** 20;
const MOST_OPTIMAL_STEPS = 512;
const fraction = z.number().min(0).lt(1);
const strategyOptions = z.strictObject({
  batchesPerEpoch: z.int().positive(),
  epochs: z.int().positive().default(1),
  workload: z.enum(["ones", "true"]).default("ones"),
  momentum: fraction.default(0.9),
  decay: fraction.default(0),
  factorization: z.enum(["optimal", "banded-root", "identity"]).optional(),
});

/**
 * With X = CᵀC, the largest sum of |X| over the steps that one record touches, which bounds |CU|² for any moves U of
 * norm 1. It is always computed from the matrix in use: a strategy made for one epoch costs far more over several.
 */
export function strategySensitivity({ rows, batchesPerEpoch }: Strategy): number {
  const band = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const entry = (row: number, column: number): number => rows[row][column - row + rows[row].length - 1] ?? 0;
  const sums = new Float64Array(batchesPerEpoch);
  for (let first = 0; first < rows.length; first++) {
    const end = Math.min(rows.length, first + band);
    for (let second = first; second < end; second += batchesPerEpoch) {
      let product = 0;
      for (let row = second; row < end; row++) product += entry(row, first) * entry(row, second);
      sums[first % batchesPerEpoch] += (second === first ? 1 : 2) * Math.abs(product);
    }
  }
  const rounding = 1 + (rows.length + 4) * Math.ceil(rows.length / batchesPerEpoch) * Number.EPSILON;
  return Math.sqrt(sums.reduce((most, sum) => Math.max(most, sum))) * rounding;
}

/** The Toeplitz matrix with this first column. Its rows share one buffer. */
function toeplitzRows(column: Float64Array, steps: number): Float64Array[] {
  const reversed = column.slice().reverse();
  return Array.from({ length: steps }, (_, step) => reversed.subarray(Math.max(0, column.length - 1 - step)));
}

/** |W C⁻¹|², by solving y C = w for each row w of the workload. */
function workloadError(workload: readonly Vector[], rows: readonly Vector[]): number {
  return workload.reduce((sum, weights) => {
    const solution = Float64Array.from(weights);
    for (let step = solution.length - 1; step >= 0; step--) {
      const row = rows[step];
      const value = solution[step] / row[row.length - 1];
      addScaled(solution.subarray(step + 1 - row.length), -value, row);
      solution[step] = value;
    }
    return sum + dot(solution, solution);
  }, 0);
}

const optimized = new Map<string, readonly Float64Array[]>();

function optimalRows(workload: readonly Float64Array[], period: number, key: string): Float64Array[] {
  if (workload.length > MOST_OPTIMAL_STEPS) {
    throw new InputError("factorization", `"optimal" takes up to ${MOST_OPTIMAL_STEPS} steps. Use "banded-root".`);
  }
  const square = zeros(workload.length);
  workload.forEach((row, step) => square[step].set(row));
  const matrix = optimized.get(key) ?? optimalStrategy(square, period);
  if (!matrix)
    throw new InputError("factorization", 'this workload is too ill-conditioned to optimise. Use "banded-root".');
  optimized.set(key, matrix);
  return matrix.map((row, step) => row.slice(0, step + 1));
}

/**
 * Chooses how to correlate noise over a run in a fixed order. It reads no data. Choquette-Choo, Ganesh and Thakurta,
 * "Optimal Rates for DP-SCO with a Single Epoch and Large Batches", 2024.
 */
export function matrixFactorizationStrategy(options: StrategyOptions): RatedStrategy {
  const settings = parseWith(strategyOptions, options);
  const { batchesPerEpoch, epochs, momentum, decay } = settings;
  const steps = batchesPerEpoch * epochs;
  if (steps > MOST_STEPS) {
    throw new InputError("factorization", `takes up to 2^20 steps, not ${steps}. Use larger batches or fewer epochs.`);
  }
  const weights = new Float64Array(steps).fill(1);
  for (const ratio of settings.workload === "true" ? [momentum, decay] : []) {
    for (let lag = 1; lag < steps; lag++) weights[lag] += ratio * weights[lag - 1];
  }
  const workload = toeplitzRows(weights, steps);

  const factorization = settings.factorization ?? (steps <= 128 ? "optimal" : "banded-root");
  // The series of (1 - x)^(-1/2), whose square is the running sum.
  const root = new Float64Array(factorization === "identity" ? 1 : batchesPerEpoch).fill(1);
  for (let lag = 1; lag < root.length; lag++) root[lag] = root[lag - 1] * (1 - 1 / (2 * lag));
  const rows =
    factorization === "optimal"
      ? optimalRows(workload, batchesPerEpoch, JSON.stringify(settings))
      : toeplitzRows(root, steps);
  const sensitivity = strategySensitivity({ rows, batchesPerEpoch });
  return { batchesPerEpoch, rows, sensitivity, totalVariance: () => workloadError(workload, rows) * sensitivity ** 2 };
}
