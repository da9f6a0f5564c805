import { defineMethod, InputError, type Estimator, type Interval } from "@hushstat/core";
import {
  clamp,
  columnOption,
  countPoints,
  fillNote,
  option,
  permutationDecision,
  toColumns,
  widthOfPoints,
} from "@hushstat/mechanisms";
import { kernel as namedKernel, norm } from "@hushstat/numeric";
import * as z from "zod";
import { drawGroupMasks } from "./group-masks.js";
import { mmdSensitivity, permutedMmd } from "./mmd-statistics.js";
import { splitByGroup, twoLevels, type TestResult, type TwoSamples } from "./two-samples.js";

const UNBOUNDED: Interval = [-1e100, 1e100];
const MOST_MASK_BITS = 2 ** 33;

const mmdOptions = z.strictObject({
  epsilon: option.epsilon,
  delta: option.optionalDelta,
  alpha: option.alpha,
  permutations: z.int().positive().max(1e6).default(2000).describe("how many permutations to draw."),
  kernel: z.enum(["gaussian", "laplace", "imq"]).default("gaussian").describe("the kernel."),
  bandwidth: z
    .number()
    .min(1e-40)
    .optional()
    .describe(
      "a public length in the data's units; by default a quarter of the bounds' diameter, or else √d (d for laplace).",
    ),
  columns: z
    .array(
      z.strictObject({ name: z.string().optional(), bounds: option.bounds.optional(), missing: z.number().optional() }),
    )
    .min(1)
    .optional()
    .describe("one entry a coordinate. Bounds lower the noise; a blank is their middle, or 0."),
});

/** The points in units of the bandwidth with the smaller group first, and the diameter of their features. */
function prepare(data: TwoSamples, options: z.output<typeof mmdOptions>): { axes: Float64Array[]; diameter: number } {
  const columns =
    options.columns ?? Array.from({ length: widthOfPoints(data.x) }, (): Record<string, undefined> => ({}));
  const widths = columns.map(({ bounds }) => (bounds ? bounds[1] - bounds[0] : Infinity));
  const order = options.kernel === "laplace" ? 1 : 2;
  const spread = norm(widths, order);
  const bandwidth = options.bandwidth ?? (spread < Infinity ? spread / 4 : columns.length ** (1 / order));
  const groups = (countPoints(data.x) <= countPoints(data.y) ? [data.x, data.y] : [data.y, data.x]).map((points) =>
    toColumns(
      points,
      columns.map(({ name }) => name),
    ),
  );
  const axes = columns.map(({ bounds, missing }, axis) =>
    Float64Array.from(
      groups.flatMap((group) => Array.from(group[axis])),
      (cell) => (clamp(cell, bounds ?? UNBOUNDED, missing) - (bounds?.[0] ?? 0)) / bandwidth,
    ),
  );
  const leastKernel = namedKernel(options.kernel, bandwidth)(widths, new Float64Array(widths.length));
  return { axes, diameter: Math.sqrt(2 * (1 - leastKernel) + 1e-14) };
}

function checkSamples(data: TwoSamples, { columns, permutations }: z.output<typeof mmdOptions>): void {
  const sizes = [countPoints(data?.x, "x"), countPoints(data.y, "y")];
  if (Math.min(...sizes) === 0) throw new InputError("group", "one of the two groups has no rows. Check its levels.");
  if (!columns && widthOfPoints(data.x) !== widthOfPoints(data.y)) {
    throw new InputError("y", "has points of another length than x. Give both the same coordinates.");
  }
  const most = Math.floor(MOST_MASK_BITS / (sizes[0] + sizes[1]));
  if (permutations > most)
    throw new InputError("permutations", `do not fit in memory at this size. Use at most ${most}.`);
}

/**
 * Tests whether two samples share a distribution, with exact level, and releases the decision alone. Neighbours replace
 * one record within its group, which moves the MMD by at most √2 over the smaller size. The bandwidth must not come
 * from the data.
 */
export const dpMmd = defineMethod({
  id: "dp-mmd",
  kind: "estimator",
  summary: "Tests whether two groups differ in distribution, by a kernel permutation test.",
  citation: 'Kim and Schrab, "Differentially Private Permutation Tests: Applications to Kernel Methods", 2024',
  options: mmdOptions,
  create(options): Estimator<TwoSamples, TestResult> {
    const { epsilon, delta, alpha, permutations } = options;
    const settings = { epsilon, delta, alpha, permutations };
    const filled = (options.columns ?? [{}]).map((column) => ({ ...column, bounds: column.bounds ?? UNBOUNDED }));
    return {
      cost: {
        ...permutationDecision({ ...settings, sensitivity: 1 }).cost,
        neighbours: "replace-one",
        public: ["group membership"],
        notes: [fillNote(filled)],
      },
      check: (data) => checkSamples(data, options),
      estimate(data, context) {
        const { axes, diameter } = prepare(data, options);
        const [size, members] = [axes[0].length, Math.min(countPoints(data.x), countPoints(data.y))];
        const masks = drawGroupMasks(size, members, permutations, context.random);
        const statistics = permutedMmd(axes, options.kernel, masks, members, (rows) => {
          context.signal?.throwIfAborted();
          context.onProgress?.({ done: rows ** 2, total: size ** 2 });
        });
        const decision = permutationDecision({ ...settings, sensitivity: mmdSensitivity(diameter, members, size) });
        return { value: { reject: context.release(decision, statistics) } };
      },
    };
  },
  plan: {
    roles: { x: { types: ["numeric"], many: true, unbounded: true }, group: { types: ["categorical"], public: true } },
    options(analysis) {
      twoLevels(analysis);
      const columns = analysis.x.map(columnOption);
      return { columns: columns.map(({ name, bounds, missing }) => ({ name, bounds, missing: missing as number })) };
    },
    data: splitByGroup,
  },
  audit: (epsilon) =>
    [undefined, [{ bounds: [0, 1] as const }]].map((columns) => ({
      options: { epsilon, columns, bandwidth: 1, permutations: 9, alpha: 0.3 },
      table: {
        domains: [{ type: "numeric", bounds: [0, 1] }],
        rows: 7,
        data: ([cells]) => ({ x: cells.slice(0, 4), y: cells.slice(4) }),
      },
    })),
});
