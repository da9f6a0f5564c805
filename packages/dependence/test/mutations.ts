import type { Mutation } from "../../../scripts/mutation.js";

const source = (path: string): string => `packages/dependence/src/${path}.ts`;
const ownTest = (name: string, only: string): Pick<Mutation, "test" | "only"> => ({
  test: `packages/dependence/test/${name}.test.ts`,
  only,
});
const conformance = (id: string): Pick<Mutation, "test" | "only"> => ({
  test: "test/conformance.test.ts",
  only: `dependence ${id} conforms`,
});

const halfSensitivity = {
  fault: "half the noise",
  file: source("sensitivity"),
  find: "return Math.min(1, sensitivity) +",
  replace: "return Math.min(1, sensitivity) / 2 +",
} as const;

// A grid puts a value beyond its range in the outermost bin, so what bounds a row's effect is that the range is public.
const rangeFromData = {
  fault: "no clipping",
  file: source("columns"),
  find: "declared ?? observedRange(values)",
  replace: "observedRange(values)",
} as const;

export default [
  { family: "micr-lap and ticr-lap", ...halfSensitivity, ...conformance("micr-lap") },
  { family: "micr-lap and ticr-lap", ...rangeFromData, ...conformance("micr-lap") },
  { family: "uic-lap", ...halfSensitivity, ...conformance("uic-lap") },
  { family: "uic-lap", ...rangeFromData, ...conformance("uic-lap") },
  { family: "mice-lap", ...halfSensitivity, ...ownTest("micr", "noise of mice-lap") },
  {
    family: "mice-lap",
    fault: "no clipping",
    file: source("mice-lap"),
    find: "{ ...evenly, order, bounds: UNIT }",
    replace: "((raw) => ({ ...raw, bounds: [raw.sorted[0], raw.sorted[size - 1]] }))(rankValues(toNumbers(cells)))",
    ...ownTest("micr", "mice-lap stays within its bound"),
  },
  {
    family: "micr-geom",
    fault: "half the noise",
    file: source("micr-geom"),
    find: "sensitivity: 2, epsilon",
    replace: "sensitivity: 1, epsilon",
    ...conformance("micr-geom"),
  },
  {
    // Its bins are public edges with open ends, so only a blank can fall outside them and change the public total.
    family: "micr-geom",
    fault: "no clipping",
    file: source("micr-geom"),
    find: "aggregations: [{ keys }]",
    replace: "aggregations: [{ keys: keys.map((key) => ({ ...key, blank: undefined })) }]",
    ...ownTest("totals", "micr-geom counts every row"),
  },
  {
    family: "micr-lap and ticr-lap on totals",
    fault: "half the noise",
    file: source("micr"),
    find: "sensitivityAt(Math.max(2, size), search)",
    replace: "sensitivityAt(Math.max(2, size), search) / 2",
    ...ownTest("totals", "the same score and noise"),
  },
  {
    family: "micr-lap and ticr-lap on totals",
    fault: "no clipping",
    file: source("micr-counts"),
    find: ", blank: edges.filter((edge) => edge <= fill).length",
    replace: "",
    ...ownTest("totals", "the same score and noise"),
  },
  {
    family: "mic-screen of every score",
    fault: "half the noise",
    file: source("screen/private"),
    find: "noisyScores([...scores.keys()], scores, noise(sensitivity)",
    replace: "noisyScores([...scores.keys()], scores, noise(sensitivity / 2)",
    ...ownTest("screen", "the noise on every score"),
  },
  {
    family: "mic-screen of the top pairs",
    fault: "half the noise",
    file: source("screen/private"),
    find: "selection(sensitivity), scores",
    replace: "selection(sensitivity / 2), scores",
    ...ownTest("screen", "exponential mechanism"),
  },
  { family: "mic-screen", ...rangeFromData, ...conformance("mic-screen") },
  {
    family: "correlation by Spearman",
    fault: "half the noise",
    file: source("correlation/spearman"),
    find: "sensitivity: 1.5 *",
    replace: "sensitivity: 0.75 *",
    ...conformance("correlation"),
  },
  {
    family: "correlation by Spearman",
    fault: "no clipping",
    file: source("correlation/spearman"),
    find: "clamp(value, bounds, fill",
    replace: "clamp(value, [-1e6, 1e6], fill",
    ...ownTest("correlation", "spearman, a value beyond the bounds"),
  },
] satisfies Mutation[];
