import { defineMethod, InputError, type AnalysisSpec, type Estimator, type Mechanism } from "@hushstat/core";
import {
  caratheodoryNoise,
  countPoints,
  discreteLaplace,
  ExactSums,
  l2Gamma,
  laplace,
  option,
  READ_ROUNDING,
  type Points,
} from "@hushstat/mechanisms";
import { minimize, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { HALL_THESIS } from "../citations.js";
import { densityAt, fourierBasis, tensorProduct, type FourierSeries } from "./fourier-series.js";
import { densityAudit, densityOptions, densityPlan, frameOf, type DensityPoint, type Frame } from "./frame.js";

/** A density at the points asked for, and the series that gives it anywhere through `densityAt`. */
export interface SeriesDensity {
  readonly points: DensityPoint[];
  readonly series: FourierSeries;
}

const MOST_ORDER = 1000;
const MOST_COEFFICIENTS = 50_000;
const STEP = 2 ** -40;
/** The part of epsilon that counts the rows, where blanks are skipped. */
const COUNT_SHARE = 0.1;

const seriesOptions = densityOptions.extend({
  epsilon: option.epsilon,
  order: z
    .int()
    .positive()
    .max(MOST_ORDER)
    .optional()
    .describe("the highest frequency; by default from the bandwidth."),
  padding: z.number().min(0).max(100).default(2).describe("bandwidths added at each end, as the estimate is periodic."),
  missing: z
    .enum(["spread", "skip"])
    .default("spread")
    .describe('"spread" lays rows with a blank evenly; "skip" pays a tenth of epsilon to count the others.'),
});
type SeriesOptions = z.output<typeof seriesOptions>;

/** Noise for the sums of all basis functions but the constant, which are `scale` times its input. */
interface SeriesNoise {
  readonly mechanism: Mechanism<Vector, number | Float64Array>;
  readonly scale: number;
}
type NoiseDesign = (order: number, dimension: number, epsilon: number) => SeriesNoise;

/** One factor is for reading the sums; the other far exceeds the error of under 2^-36 in a row's basis values. */
const ROUNDING = READ_ROUNDING ** 2;

/**
 * With N = 2m + 1, a row's vector has squared length N^d, and two have a product of at least V N^(d - 1), where V < 0 is
 * the least value of the Dirichlet kernel, in its first negative lobe. A blank row's vector is 0, which is closer.
 */
export function fourierSensitivities(order: number, dimension: number): { l1: number; l2: number } {
  const side = 2 * order + 1;
  const dirichlet = (t: number): number => Math.sin(Math.PI * side * t) / Math.sin(Math.PI * t);
  const least = minimize(dirichlet, 1 / side, 2 / side).value * (1 + 1e-9);
  const l2 = Math.sqrt(2 * side ** (dimension - 1) * (side - least));
  const size = side ** dimension - 1;
  return { l1: Math.min(Math.sqrt(size) * l2, 2 * size), l2 };
}

const DESIGNS = {
  "l2-gamma": (order, dimension, epsilon) => ({
    mechanism: l2Gamma({ sensitivity: fourierSensitivities(order, dimension).l2 * ROUNDING, epsilon }),
    scale: 1,
  }),
  laplace: (order, dimension, epsilon) => ({
    mechanism: laplace({ sensitivity: fourierSensitivities(order, dimension).l1 * ROUNDING, epsilon }),
    scale: 1,
  }),
  // Replacing a row changes the Toeplitz matrix by pp* - qq* with |q|² = m + 1. The thesis's 2 is too small.
  caratheodory(order, dimension, epsilon) {
    if (dimension > 1) throw new InputError("bounds", "must be one range. For more axes use fourier-kde.");
    return { mechanism: caratheodoryNoise({ order, sensitivity: (order + 1) * ROUNDING, epsilon }), scale: Math.SQRT2 };
  },
} satisfies Record<string, NoiseDesign>;

function shapeOf(
  { axes }: Frame,
  options: SeriesOptions,
): { shape: Omit<FourierSeries, "coefficients">; damping: Vector } {
  const periods = axes.map(({ bounds: [low, high], bandwidth }) => ({
    start: low - options.padding * bandwidth,
    period: high - low + 2 * options.padding * bandwidth,
  }));
  const widths = axes.map(({ bandwidth }, axis) => bandwidth / periods[axis].period);
  // The kernel damps this frequency to 0.007.
  const order = options.order ?? Math.max(1, Math.round(0.5 / Math.min(...widths)));
  const size = (2 * order + 1) ** axes.length;
  if (order > MOST_ORDER || size > MOST_COEFFICIENTS) {
    throw new InputError(
      options.order ? "order" : "bandwidth",
      "needs too many coefficients. Widen the bandwidth, or lower the order.",
    );
  }
  const factors = widths.map((width) =>
    Array.from({ length: 2 * order + 1 }, (_, index) => Math.exp(-2 * (Math.PI * Math.ceil(index / 2) * width) ** 2)),
  );
  return { shape: { order, axes: periods }, damping: tensorProduct(factors, new Float64Array(size)) };
}

function seriesDensity(options: SeriesOptions, design: NoiseDesign): Estimator<Points, SeriesDensity> {
  const { epsilon } = options;
  const frame = frameOf(options);
  const { shape, damping } = shapeOf(frame, options);
  const counter =
    options.missing === "skip" ? discreteLaplace({ sensitivity: 1, epsilon: epsilon * COUNT_SHARE }) : undefined;
  const { mechanism, scale } = design(shape.order, shape.axes.length, counter ? epsilon * (1 - COUNT_SHARE) : epsilon);
  const volume = shape.axes.reduce((product, { period }) => product * period, 1);
  return {
    cost: {
      events: [...mechanism.cost.events, ...(counter?.cost.events ?? [])],
      stated: { epsilon, delta: 0 },
      neighbours: "replace-one",
      trust: "central",
      notes: [counter ? "blanks are skipped" : "rows with a blank are spread evenly", ...(mechanism.cost.notes ?? [])],
    },
    check: frame.check,
    estimate(data, context) {
      const [basisAt, sums] = [fourierBasis(shape), new ExactSums(damping.length - 1)];
      const perStep = 1 / (STEP * scale);
      let counted = 0;
      frame.forEachPoint(data, (point) => {
        const values = basisAt(point);
        for (let index = 1; index < values.length; index++) sums.add(index - 1, Math.trunc(values[index] * perStep));
        counted++;
      });
      const noisy = context.release(mechanism, sums.read(STEP));
      const rows = counter ? Math.max(1, context.release(counter, counted)) : countPoints(data);
      const means = [1, ...noisy.map((sum) => (sum * scale) / rows)];
      const series = { ...shape, coefficients: means.map((mean, index) => (mean * damping[index]) / volume) };
      return { value: { points: frame.present(frame.points.map((point) => densityAt(series, point))), series } };
    },
  };
}

const seriesPlan = {
  ...densityPlan,
  options: (analysis: AnalysisSpec) => ({
    ...densityPlan.options(analysis),
    ...((analysis.filtered || analysis.x.some(({ missing }) => missing === "skip")) && { missing: "skip" as const }),
  }),
};

/**
 * A Gaussian kernel density estimate under pure DP and replace-one. It releases the first Fourier coefficients of the
 * data, whose L2 sensitivity is about √(2 (2m + 1)^d) / n, and only then damps them by the kernel.
 */
export const fourierKde = defineMethod({
  id: "fourier-kde",
  kind: "estimator",
  summary: "A kernel density estimate from noisy Fourier coefficients, under pure DP.",
  citation: HALL_THESIS,
  options: seriesOptions.extend({
    noise: z.enum(["l2-gamma", "laplace"]).default("l2-gamma").describe("laplace is sampled exactly, and is larger."),
  }),
  create: (options) => seriesDensity(options, DESIGNS[options.noise]),
  plan: seriesPlan,
  audit: (epsilon) => [
    densityAudit(1, { epsilon, order: 2, padding: 0 }),
    densityAudit(2, { epsilon, order: 1, bandwidth: 0.25 }),
    densityAudit(1, { epsilon, order: 1, noise: "laplace" as const, missing: "skip" as const }),
  ],
});

/**
 * {@link fourierKde} on a line, with K-norm noise shaped like the set of all moment vectors. Replacing a row moves the
 * moments by (m + 1) / n in its gauge. With that sensitivity it is less accurate than `fourierKde`.
 */
export const caratheodoryKde = defineMethod({
  id: "caratheodory-kde",
  kind: "estimator",
  summary: "A kernel density estimate on a line, with noise shaped like the Carathéodory body.",
  citation: HALL_THESIS,
  options: seriesOptions,
  create: (options) => seriesDensity(options, DESIGNS.caratheodory),
  plan: { ...seriesPlan, roles: { x: { types: ["numeric"] } } },
  audit: (epsilon) => [densityAudit(1, { epsilon, order: 3, padding: 0 })],
});
