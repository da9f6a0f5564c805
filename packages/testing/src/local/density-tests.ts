import { defineMethod, InputError, type PlanBinding } from "@hushstat/core";
import { clamp, option } from "@hushstat/mechanisms";
import { filledColumn } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { groupsTable, QUICK_AUDIT, UNIT } from "../audit-settings.js";
import { blanksNote } from "../columns.js";
import { GROUP_ROLE, splitByGroup, twoLevels, type TwoSamples } from "../two-samples.js";
import type { BinnedColumn } from "./protocol.js";
import { LOCAL_CITATION, localOptions, localTest, mechanismFor, type LocalTest } from "./simulation.js";

/** ln ln n must be at least 1 for the rule on scales. */
const LEAST_SIZE = 16;

const binnedColumn = z
  .strictObject({
    name: z.string().optional(),
    bounds: option.bounds.optional(),
    centre: z.number().min(-1e100).max(1e100).optional(),
    scale: z.number().positive().optional(),
    missing: z.number().optional(),
  })
  .refine(
    ({ bounds, centre, scale }) => (bounds ? centre === undefined && scale === undefined : scale !== undefined),
    "needs either bounds: [low, high], or a public scale with an optional centre.",
  );

const densityOptions = localOptions.extend({
  columns: z
    .array(binnedColumn)
    .min(1)
    .describe("one entry a coordinate, with public bounds, or a centre and a scale."),
  statistic: z.enum(["l2", "chi", "projchi"]).default("l2").describe("how the binned reports are compared."),
});

/** The bins on each axis that are optimal for densities of known smoothness, and at least 2. */
function optimalBins(size: number, epsilon: number, axes: number, smoothness: number, besov = false): number {
  const best = Math.min(
    size ** (2 / (4 * smoothness + axes)),
    (size * epsilon ** 2) ** (2 / (4 * smoothness + 3 * axes)),
  );
  const bins = Math.max(2, Math.floor(best * (1 + 1e-12)));
  return besov ? 2 ** Math.floor(Math.log2(bins) + 1e-12) : bins;
}

/** How many scales the adaptive test tries, and at least 1. */
function adaptiveScales(size: number, epsilon: number, axes: number): number {
  const effective = size / Math.log(Math.log(size));
  const finest = Math.min(Math.log2(effective), Math.log2((effective * epsilon ** 2) / Math.log(size) ** 2) / 3);
  return Math.max(1, Math.ceil((2 / axes) * finest));
}

function binnedTest(
  options: z.output<typeof densityOptions> & { split?: "users" | "budget" },
  bins: readonly number[] | ((groupSize: number) => readonly number[]),
): LocalTest {
  const { epsilon, statistic, columns, split = "users" } = options;
  const shared = { mechanism: mechanismFor(statistic, options.mechanism), statistic, epsilon, columns, split };
  const fills = columns.map(({ name, bounds, centre, missing }) => ({ name, bounds, missing: missing ?? centre }));
  const note = blanksNote(fills);
  if (typeof bins !== "function") return localTest({ note, termsFor: () => ({ ...shared, bins }) }, options);
  return localTest({ note, leastSize: LEAST_SIZE, termsFor: (size) => ({ ...shared, bins: bins(size) }) }, options);
}

const densityPlan: PlanBinding<{ columns: BinnedColumn[] }, TwoSamples> = {
  roles: { x: { types: ["numeric"], many: true }, group: GROUP_ROLE },
  options(analysis) {
    twoLevels(analysis);
    const columns = analysis.x.map(filledColumn);
    return {
      columns: columns.map(({ name, bounds, missing }) => ({
        name,
        bounds,
        missing: bounds && clamp(missing, bounds),
      })),
    };
  },
  data: splitByGroup,
};

/**
 * Tests whether two groups of points share a distribution. Each user reports the public bin of their point, with
 * epsilon-local privacy, and the server compares the groups as `ldp-l2-test` does.
 */
export const ldpDensityTest = defineMethod({
  id: "ldp-density-test",
  kind: "estimator",
  summary: "Compares two groups' numeric columns from locally private reports of their bins.",
  citation: LOCAL_CITATION,
  options: densityOptions.extend({
    bins: z.int().min(2).optional().describe("the equal bins on each axis; 4 by default."),
    smoothness: z.number().positive().optional().describe("in place of bins: the densities' known smoothness."),
    smoothnessClass: z.enum(["holder", "besov"]).default("holder").describe("besov rounds bins to a power of 2."),
  }),
  create(options) {
    const { bins, smoothness, epsilon, columns } = options;
    if (smoothness === undefined) return binnedTest(options, [bins ?? 4]);
    if (bins !== undefined)
      throw new InputError("bins", "cannot go with smoothness, which sets it. Remove one of them.");
    const isBesov = options.smoothnessClass === "besov";
    return binnedTest(options, (size) => [optimalBins(size, epsilon, columns.length, smoothness, isBesov)]);
  },
  plan: densityPlan,
  audit: (epsilon) => [
    {
      options: { epsilon, ...QUICK_AUDIT, bins: 2, columns: [{ bounds: UNIT.bounds }, { centre: 0.5, scale: 1 }] },
      table: groupsTable([UNIT, UNIT], 5),
    },
  ],
});

/**
 * {@link ldpDensityTest} at 2, 4, 8, ... bins on each axis, which rejects if any scale does at its share of the level.
 * Each user answers one scale, assigned without a look at the data, at the whole epsilon; or, with less power, every
 * scale at an equal share of it.
 */
export const ldpAdaptiveDensityTest = defineMethod({
  id: "ldp-adaptive-density-test",
  kind: "estimator",
  summary: "A local two-group test on numeric columns that tries several bin widths.",
  citation: LOCAL_CITATION,
  options: densityOptions.extend({
    scales: z.int().positive().max(24).optional().describe("how many scales; by default it follows from the size."),
    split: z.enum(["users", "budget"]).default("users").describe("what is divided among the scales."),
  }),
  create(options) {
    const { scales, epsilon, columns } = options;
    const doubling = (length: number): number[] => Array.from({ length }, (_, scale) => 2 << scale);
    if (scales !== undefined) return binnedTest(options, doubling(scales));
    return binnedTest(options, (size) => doubling(adaptiveScales(size, epsilon, columns.length)));
  },
  plan: densityPlan,
  audit: (epsilon) =>
    (["users", "budget"] as const).map((split) => ({
      options: { epsilon, ...QUICK_AUDIT, scales: 2, split, columns: [{ bounds: UNIT.bounds }] },
      table: groupsTable([UNIT], 9),
    })),
});
