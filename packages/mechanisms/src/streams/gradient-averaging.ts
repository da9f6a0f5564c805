import { defineMethod, InputError, interactive, type Session } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import { gaussianNoise } from "../additive/gaussian-noise.js";
import { gaussianOptions } from "../additive/gaussian.js";
import { bareCost, requireVector, vectorDistance } from "../additive/shared.js";
import { resolveRho } from "../additive/strength.js";

/** Asks for an estimate of `value` as good as one Gaussian release at `rho`, counting all earlier queries. */
export interface AveragingQuery {
  readonly value: Vector;
  readonly rho: number;
}

/** Merges an estimate bought for `rho` with a fresh reading bought for `extraRho`, weighting each by its precision. */
export function refineEstimate(estimate: Vector, rho: number, reading: Vector, extraRho: number): Float64Array {
  return Float64Array.from(reading, (entry, axis) => (rho * estimate[axis] + extraRho * entry) / (rho + extraRho));
}

/**
 * Refines a noisy vector without wasting the earlier readings: each query pays only the rise in rho. The rises may be
 * chosen adaptively, so the charge is the cap that they must stay within.
 */
export const zcdpGradientAveraging = defineMethod({
  id: "zcdp-gradient-averaging",
  kind: "mechanism",
  summary: "Refines a Gaussian release by paying only the difference in zCDP.",
  citation:
    'Lee and Kifer, "Concentrated Differentially Private Gradient Descent with Adaptive per-Iteration Privacy Budget", 2018',
  options: gaussianOptions.omit({ mu: true }),
  create({ sensitivity, ...strength }) {
    const { rho: cap, stated } = resolveRho(strength);
    const requireNext = (query: AveragingQuery, previous?: AveragingQuery): void => {
      requireVector(query?.value, previous?.value.length);
      const spent = previous?.rho ?? 0;
      if (!(query.rho > spent && query.rho <= cap)) {
        throw new InputError("rho", `must lie above the ${spent} already spent and at most at the cap of ${cap}.`);
      }
    };
    const start = (read: (value: Vector, rho: number) => Vector): Session<AveragingQuery, Float64Array> => {
      let estimate: AveragingQuery | undefined;
      return {
        get done() {
          return estimate?.rho === cap;
        },
        ask(query) {
          requireNext(query, estimate);
          const spent = estimate?.rho ?? 0;
          const reading = read(query.value, query.rho - spent);
          estimate = {
            rho: query.rho,
            value: refineEstimate(estimate?.value ?? reading, spent, reading, query.rho - spent),
          };
          return Float64Array.from(estimate.value);
        },
      };
    };
    return interactive<AveragingQuery, Float64Array>({
      name: "zcdp-gradient-averaging",
      cost: bareCost({ mechanism: "zcdp", rho: cap }, stated),
      sensitivity,
      distance: (first, second) =>
        String(first.map(({ rho }) => rho)) === String(second.map(({ rho }) => rho))
          ? Math.max(0, ...first.map(({ value }, index) => vectorDistance(value, second[index].value, 2)))
          : Infinity,
      check(queries) {
        requireVector(queries);
        queries.forEach((query, index) => requireNext(query, queries[index - 1]));
      },
      open: (random) => start((value, rho) => gaussianNoise(sensitivity, { rho }).sample(value, random) as Vector),
      openWithoutNoise: () => start((value) => value),
    });
  },
  audit(epsilon) {
    const strength = { epsilon, delta: 1e-3 };
    const { rho } = resolveRho(strength);
    const queries = (value: Vector): AveragingQuery[] => [rho / 4, rho].map((total) => ({ value, rho: total }));
    return [{ options: { sensitivity: 1, ...strength }, pairs: [[queries([0, 0]), queries([0, 1])]] }];
  },
});
