import { defineMethod, type Estimator } from "@hushstat/core";
import { createEncoder, toColumns, type Tested } from "@hushstat/mechanisms";
import { total, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { clipWidth, mayStandardise, standardised, standardiseOption } from "@hushstat/mechanisms/internal";
import { narrowedFeatures, narrowedTarget, rowPredictions } from "../standard/narrowed.js";
import { bandwidthOption, encodedBandwidths } from "../kernel/correlation.js";
import { kernelRegressionKind, type KernelRegression } from "../kernel/kernel-models.js";
import { atOption, encodeRows, resolveSites } from "../kernel/sites.js";
import { auditPair, auditTable } from "../model/audit-table.js";
import { columnOptions, regressionPlan, requireRows, type RegressionData } from "../model/columns.js";
import { EPTR_CITATION, stabilityTest, testConstant, testedWhole, testOptions } from "./tested.js";

/** The default floor starts to fall once the noise is below this, where y spans ±1. */
const TOLERATED_NOISE = 0.03;

/** The Gaussian kernel or its fourth-order form, scaled to peak at 1. The latter dips below 0. */
function weightOf(lengths: readonly number[], signed: boolean): (site: Vector, point: Vector) => number {
  return (site, point) => {
    let [squares, correction] = [0, 1];
    for (let axis = 0; axis < lengths.length; axis++) {
      const square = ((site[axis] - point[axis]) / lengths[axis]) ** 2;
      squares += square;
      if (signed) correction *= 1 - square / 3;
    }
    return Math.max(-1, Math.min(1, correction * Math.exp(-squares / 2))) || 0;
  };
}

const nwOptions = z.strictObject({
  ...columnOptions,
  ...testOptions,
  at: atOption,
  kernel: z.enum(["eq", "eq-order-4"]).default("eq").describe("exp(-u² / 2), or its signed form with less bias."),
  bandwidth: bandwidthOption,
  stability: testConstant
    .optional()
    .describe(
      "a public floor on the mean weight at each point; by default a fifth of what even rows would give, or less as the noise falls.",
    ),
  standardise: standardiseOption,
});

type Options = z.output<typeof nwOptions>;

function testedMeans(options: Options): Estimator<RegressionData, Tested<KernelRegression>> {
  const { features, target } = options;
  const ranges = features.map(({ bounds }) => (bounds ? bounds[1] - bounds[0] : 1));
  const bandwidth =
    options.bandwidth ??
    ranges.map((range, axis) => (features[axis].bounds ? (range * Math.sqrt(ranges.length)) / 10 : 0.5));
  const lengths = encodedBandwidths(features, bandwidth);
  const signed = options.kernel === "eq-order-4";
  const weight = weightOf(lengths, signed);
  const points = resolveSites(features, options.at, { count: 9, inset: true });
  const sites = encodeRows(features, points);
  const evenWeight = (): number => {
    const even = encodeRows(features, resolveSites(features, undefined, { count: 1000, inset: true }));
    return Math.min(...sites.map((site) => total(even.map((point) => weight(site, point))))) / even.length;
  };
  const highest = options.stability ?? Math.max(1e-12, evenWeight() / 5);
  const slack = signed || options.calibration === "paper" ? 2 : 1;
  const response = createEncoder([target]);
  const [{ centre, radius }] = response.features;
  const test = stabilityTest(options);

  // A rough kernel with a long reach joins the points almost by straight lines, and does not magnify the noise.
  const build = (noisy: Float64Array, deviation: number): KernelRegression =>
    kernelRegressionKind({
      columns: features,
      kernel: "matern-1/2",
      bandwidth: ranges.map((range) => Math.min(1e100, 4 * range)),
      points,
      values: Array.from(noisy, (value) => centre + radius * value),
      offset: centre + (radius * total(noisy)) / noisy.length,
      noiseDeviation: radius * deviation,
    });
  return {
    cost: test.cost,
    check: (data) => void requireRows(data, features, 0),
    estimate({ x, y }, context) {
      const inputs = encodeRows(features, x);
      const [labels] = response.encode(toColumns(y, [target.name]));
      let least = Infinity;
      const estimate = sites.map((site) => {
        context.signal?.throwIfAborted();
        let [mass, sum] = [0, 0];
        for (let row = 0; row < inputs.length; row++) {
          const each = weight(site, inputs[row]);
          mass += each;
          sum += each * labels[row];
        }
        least = Math.min(least, mass);
        return mass > 0 ? Math.max(-1, Math.min(1, sum / mass)) : 0;
      });
      const rows = Math.max(1, inputs.length);
      // Each sum of n terms within ±1 is off by less than this.
      const error = rows * (rows + 2) * Number.EPSILON;
      // A larger budget is shared between less noise and a lower floor, which refuses less often.
      const needed = (test.multiplier() * Math.sqrt(sites.length) * 2 * slack) / TOLERATED_NOISE;
      const ample = Math.cbrt(needed ** 2 * highest * rows);
      const isStated = options.stability !== undefined || options.calibration === "paper";
      const floor = isStated ? highest * rows : Math.min(highest * rows, ample);
      const score = Math.max(0, least - error - floor - 2 * (slack - 1)) / (slack + 4 * error);
      return test.run(context, { score, estimate }, (Math.sqrt(sites.length) * (2 * slack + 8 * error)) / floor, build);
    },
  };
}

/** The default points and bandwidth follow the bounds, so narrower ones bring the points to where the rows are. */
function bothForms(options: Options): Estimator<RegressionData, Tested<KernelRegression>> {
  const { features, target, standardise, stability, calibration, at, bandwidth } = options;
  const plain = testedMeans(options);
  if (!mayStandardise(standardise, { stability, calibration: calibration === "paper" })) return plain;
  return standardised<RegressionData, Tested<KernelRegression>>({
    features,
    target,
    plain,
    ...testedWhole(options),
    extent: at || bandwidth ? "response" : "columns",
    isReplaced: true,
    isForced: standardise,
    fit({ data, frame, rest, context }) {
      const width = 2.5 * clipWidth(frame, 20 / rest) ** (1 / 6);
      const columns = {
        features: narrowedFeatures(options, frame, { width: 2 }),
        target: narrowedTarget(options, frame, { width }),
      };
      return testedMeans({ ...options, ...columns, epsilon: rest }).estimate(data, context);
    },
    predict: (tested, { data }) => (tested.released ? rowPredictions(options, data, tested.value.predict) : undefined),
  });
}

/**
 * Nadaraya-Watson regression at m public points, released where each has enough weight near it, under replace-one.
 * Weights lie in [0, 1], so one row moves a total by at most 1; where it exceeds c n, the weighted mean of y in ±1
 * moves by at most 2 / (c n). Signed weights double both bounds. One test covers all points, at √m times the noise.
 */
export const eptrNw = defineMethod({
  id: "eptr-nw",
  kind: "estimator",
  summary: "Kernel regression at a few points if a private test finds enough rows near each; else a refusal.",
  citation: EPTR_CITATION,
  options: nwOptions,
  create: bothForms,
  plan: regressionPlan({ usesDelta: true }),
  audit(epsilon) {
    const columns = { features: [{ bounds: [0, 1] as const }], target: { bounds: [-5, 5] as const } };
    const shared = { ...columns, epsilon, delta: 0.05, bandwidth: 0.5 };
    return [
      { options: { ...shared, at: [0, 0.2], stability: 0.5 }, table: auditTable(columns, 6) },
      { options: { ...shared, at: [0], stability: 0.3, kernel: "eq-order-4" as const }, table: auditTable(columns, 6) },
      { options: { ...shared, at: [0], standardise: true }, table: auditTable(columns, 6) },
      {
        options: { ...shared, at: [0], stability: 0.5 },
        pairs: [auditPair(new Array(11).fill([0, 0]), [0, 5], [0, -5])],
      },
    ];
  },
});
