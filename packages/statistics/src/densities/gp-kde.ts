import { defineMethod, interactive, type Estimator, type InteractiveMechanism } from "@hushstat/core";
import {
  countPoints,
  ExactSums,
  gaussianStrength,
  requireCells,
  rkhsGpRelease,
  sobolevRelease,
  type FunctionMechanism,
  type FunctionQuery,
  type Points,
} from "@hushstat/mechanisms";
import { kernel, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { HALL_THESIS } from "../citations.js";
import { densityAudit, densityOptions, densityPlan, frameOf, toPoint, type DensityPoint, type Frame } from "./frame.js";

/** A density under Gaussian-process noise. */
export interface ProcessDensity extends Estimator<Points, { readonly points: DensityPoint[] }> {
  /** The standard deviation of the noise on the density of this many rows. */
  deviation(rows: number): number;
  /**
   * For `budget.open`: a session that gives the density at up to 4,096 points chosen one by one, for the same cost.
   * It holds the data, so it stays with the curator.
   */
  online(data: Points): InteractiveMechanism<number | Vector, number>;
}

const kdeOptions = densityOptions.extend({
  ...gaussianStrength,
  process: z
    .enum(["gaussian", "sobolev"])
    .default("gaussian")
    .describe("the noise: smooth like the kernel, or rough and a little larger."),
});

const STEP = 2 ** -40;
/** A bump is below half a step beyond this squared distance, in bandwidths. */
const REACH = 60;

/**
 * The noise for a sum of bumps exp(-|z - y|² / 2). In the bump's own RKHS each has norm 1, and no two have a negative
 * product. Under exp(-|z - y|₁ / √2) each has squared norm √(π / 2) an axis, and two correlate by at least -e⁻².
 */
function processNoise(options: z.output<typeof kdeOptions>, dimension: number, rows: number): FunctionMechanism {
  const { epsilon, delta, mu, rho, process } = options;
  const bumpNorm = process === "gaussian" ? 1 : (Math.PI / 2) ** (dimension / 4);
  const exact = bumpNorm * Math.sqrt(process === "gaussian" ? 2 : 2 * (1 + Math.exp(-2)));
  // A value is off by 2^-40 for each changed row and 2^-53 of the sum. Whitening 4,096 stretches that by under 2^20.
  const sensitivity = exact + 2 ** -18 + rows * 2 ** -32;
  const shared = { epsilon, delta, mu, rho, dimension, sensitivity, maxNorm: 2 * bumpNorm * rows };
  return process === "gaussian"
    ? rkhsGpRelease({ ...shared, kernel: kernel("gaussian", Math.SQRT2) })
    : sobolevRelease({ ...shared, rate: Math.SQRT1_2 });
}

/** The exact sum of the rows' bumps at any point. Both are measured in bandwidths from the lower bounds. */
function bumpSum({ axes, forEachPoint }: Frame, data: Points): (point: Vector) => FunctionQuery {
  const scale = (value: number, axis: number): number => (value - axes[axis].bounds[0]) / axes[axis].bandwidth;
  const centres = new Float64Array(countPoints(data) * axes.length);
  let filled = 0;
  forEachPoint(data, (point) => point.forEach((value, axis) => (centres[filled++] = scale(value, axis))));
  return (given) => {
    const point = Float64Array.from(given, scale);
    const sum = new ExactSums(1);
    for (let at = 0; at < filled;) {
      let square = 0;
      for (let axis = 0; axis < point.length; axis++) square += (centres[at++] - point[axis]) ** 2;
      if (square < REACH) sum.add(0, Math.round(Math.exp(-square / 2) / STEP));
    }
    return { point, value: sum.read(STEP)[0] };
  };
}

/**
 * A Gaussian kernel density estimate plus one draw of a Gaussian process, under replace-one. Replacing a row swaps one
 * bump for another or for none, which moves their sum by at most √2 in the kernel's RKHS. Any number of points then
 * costs the same.
 */
export const gpKde = defineMethod({
  id: "gp-kde",
  kind: "estimator",
  summary: "A kernel density estimate under Gaussian-process noise.",
  citation: HALL_THESIS,
  options: kdeOptions,
  create(options): ProcessDensity {
    const frame = frameOf(options);
    const noiseFor = (rows: number): FunctionMechanism => processNoise(options, frame.axes.length, rows);
    const bumpMass = frame.axes.reduce((mass, { bandwidth }) => mass * bandwidth * Math.sqrt(2 * Math.PI), 1);
    const cost = { ...noiseFor(1).cost, neighbours: "replace-one", notes: ["rows with a blank add no mass"] } as const;
    return {
      cost,
      deviation: (rows) => noiseFor(rows).scale / (rows * bumpMass),
      check: frame.check,
      estimate(data, context) {
        const rows = countPoints(data);
        const sums = context.release(noiseFor(rows), frame.points.map(bumpSum(frame, data)));
        return { value: { points: frame.present(sums.map((sum) => sum / (rows * bumpMass))) } };
      },
      online(data) {
        frame.check(data);
        const rows = countPoints(data);
        return interactive<number | Vector, number>({
          name: "gp-kde",
          cost,
          // The queries are public points; the sensitivity to the data is that of the noise inside.
          sensitivity: 1,
          distance: (first, second) => (String(first) === String(second) ? 0 : Infinity),
          check(points) {
            requireCells(points, "points");
            for (const point of points) toPoint(point, frame.axes, "point");
          },
          open(random) {
            const [session, queryAt] = [noiseFor(rows).open(random), bumpSum(frame, data)];
            return {
              get done() {
                return session.done;
              },
              ask: (point) => session.ask(queryAt(toPoint(point, frame.axes, "point"))) / (rows * bumpMass),
            };
          },
        });
      },
    };
  },
  plan: { ...densityPlan, usesDelta: true },
  audit: (epsilon) => [
    densityAudit(1, { epsilon, delta: 1e-3, bandwidth: 0.2 }),
    densityAudit(1, { epsilon, delta: 1e-3, bandwidth: 0.25, process: "sobolev" as const }),
    densityAudit(2, { epsilon, delta: 1e-3, bandwidth: 0.3, process: "sobolev" as const }),
  ],
});
