import { average, expectAllClose, expectMean, expectRelative, rateTolerance, seededRuns } from "#support";
import { openBudget } from "@hushstat/accounting";
import { auditMethod } from "@hushstat/audit";
import { runWithoutNoiseForTests } from "@hushstat/core";
import {
  distinctCount,
  planSketch,
  plugin,
  RawSketch,
  parseReleasedSketch,
  ReleasedSketch,
  sfmCardinality,
  sfmIntersection,
  sfmSketch,
  sfmSketchXor,
} from "@hushstat/sketch";
import { expect, test } from "vitest";
import { runPlan } from "../../cli/test/harness.js";
import { prestoBytes } from "./presto-bytes.js";
import { range, released } from "./support.js";

test("the estimate and its standard error match the reference", () => {
  const sketch = ReleasedSketch.fromPresto(prestoBytes([12, 10, 7, 5, 4, 5, 4, 4], 1 / (1 + Math.E)));
  const { value, standardError } = sfmCardinality(sketch);
  expectAllClose([value, standardError], [70.381, 31.089], 1e-3);
});

test("an empty input gives a noisy sketch, and a full sketch says so", async () => {
  const empty = await released([], 1, { neighbours: "replace-one", itemsPerRow: 3, epsilon: 6 });
  expectRelative(empty.flipProbability, 1 / (1 + Math.E), 1e-11);
  expect(Math.abs(average(empty.ones) / 4096 - 0.26894)).toBeLessThan(rateTolerance(0.27, 98_304));
  expect(sfmCardinality(empty)).toMatchObject({ saturated: false, interval: [0, expect.any(Number)] });
  expect(sfmCardinality(ReleasedSketch.fromPresto(prestoBytes([16, 16], 0.1))).saturated).toBe(true);
});

test.each([
  ["symmetric", sfmSketch],
  ["xor", sfmSketchXor],
])("intervals of %s sketches, unions and intersections cover, with honest standard errors", async (_, method) => {
  const runs = 150;
  const results = [[], [], []];
  for (let run = 0; run < runs; run++) {
    const start = 20_000 * run;
    const first = await released(
      range(start, start + 12_000),
      2 * run,
      { buckets: 512, precision: 12, epsilon: 2 },
      method,
    );
    const second = await released(
      range(start + 4000, start + 20_000),
      2 * run + 1,
      { buckets: 512, precision: 12, epsilon: 3 },
      method,
    );
    [sfmCardinality(first), sfmCardinality([first, second]), sfmIntersection([first, second])].forEach((result, kind) =>
      results[kind].push(result),
    );
  }
  [12_000, 20_000, 8000].forEach((truth, kind) => {
    const covered = average(results[kind].map(({ interval }) => Number(interval[0] <= truth && truth <= interval[1])));
    expect(covered).toBeGreaterThan(0.95 - rateTolerance(0.95, runs));
    expectMean(
      results[kind].map(({ value }) => value),
      truth,
    );
    expectMean(
      results[kind].map(({ value, standardError }) => ((value - truth) / standardError) ** 2),
      1,
    );
  });
});

test("the planner gives the published errors, and inverts them", () => {
  const base = { items: 1e6, neighbours: "add-remove" };
  const errors = (variant) => [0.5, 1, 2, 4].map((epsilon) => planSketch({ ...base, epsilon, variant }).relativeError);
  expectAllClose(errors("symmetric"), [0.05275, 0.02743, 0.01571, 0.01118], 1e-5);
  expectAllClose(errors("xor"), [0.06479, 0.03884, 0.02636, 0.02134], 1e-5);
  const merged = [2, 4, 8].map((sketches) => planSketch({ ...base, epsilon: 1, sketches, merged: true }).relativeError);
  expect(merged.map((error) => error.toPrecision(2))).toEqual(["0.052", "0.15", "1.0"]);
  expect(planSketch({ ...base, epsilon: 1, sketches: 2 }).relativeError).toBeCloseTo(0.038, 2);
  expect(planSketch({ ...base, relativeError: 0.02743 }).epsilon).toBeCloseTo(1, 3);
  expect(planSketch({ items: 1e6, relativeError: 0.02743 }).epsilon).toBeCloseTo(2, 2);
  expect(planSketch({ ...base, epsilon: 1, relativeError: 0.014 }).buckets).toBe(16_384);
  expect(() => planSketch({ ...base, relativeError: 0.001 })).toThrow(/more buckets/);
  expect(() => planSketch({ ...base, epsilon: 1, sketches: 100, relativeError: 0.1 })).toThrow(/out of reach/);
});

test.each(["replace-one", "add-remove"])(
  "distinct-count has the noise of sensitivity 1 under %s",
  async (neighbours) => {
    const [method, items] = [distinctCount({ epsilon: 1, neighbours }), [...range(0, 40), 3, 3n, "3", null, ""]];
    expect((await runWithoutNoiseForTests(method, items)).value).toBe(41);
    expectMean(
      (await seededRuns(method, items, 2000)).map(({ value }) => (value - 41) ** 2),
      0.5 / Math.sinh(0.5) ** 2,
    );
  },
);

test("a person's items are capped, and a raw sketch is counted through its release", async () => {
  const people = [[1, 1, 2, 3, 4], [5], 6, null];
  expect((await runWithoutNoiseForTests(distinctCount({ epsilon: 1, itemsPerRow: 2 }), people)).value).toBe(4);
  const raw = new RawSketch().addAll(range(0, 100_000));
  expect(await runWithoutNoiseForTests(distinctCount({ epsilon: 1 }), raw)).toMatchObject({
    value: expect.closeTo(99_465.8, 1),
    method: "sfm-sketch",
  });
  const budget = openBudget({ epsilon: 1 });
  await expect(budget.run(sfmSketch({ epsilon: 1, itemsPerRow: 2 }), raw)).rejects.toThrow(/has no rows/);
  await expect(budget.run(sfmSketch({ epsilon: 1, buckets: 16 }), raw)).rejects.toThrow(/buckets 4096, not 16/);
  expect((await budget.run(sfmSketch({ epsilon: 1 }), raw)).guarantee).toMatchObject({ epsilon: 1, delta: 0 });
});

test("every declared sensitivity is tight", async () => {
  for (const method of plugin.methods) expect((await auditMethod(method, { runs: 16, trials: 60 })).worstShare).toBe(1);
});

test.each(["replace-one", "add-remove"])(
  "a %s plan counts text, categories and numbers, and publishes a sketch",
  async (neighbours) => {
    const csv = `id,kind,size\n${Array.from(range(0, 900), (row) => `user${row % 300},${"ab"[row % 2]},${row % 50}.5`).join("\n")}\n,,\n`;
    const columns = { id: { type: "text" }, kind: { levels: ["a", "b", "c"] }, size: { type: "numeric" } };
    const analyses = [
      ...Object.keys(columns).map((x) => ({ method: "distinct-count", x })),
      { method: "sfm-sketch", x: "id" },
    ];
    const { out, error } = await runPlan({ neighbours, columns, analyses, budget: { epsilon: 400 } }, csv, "--json");
    expect(out, error).not.toBe("");
    const { results, spent } = JSON.parse(out);
    expect(results.slice(0, 3)).toMatchObject([300, 2, 50].map((value) => ({ value, interval: [value, value] })));
    expectRelative(sfmCardinality(parseReleasedSketch(results[3].value)).value, 300, 0.05);
    expect(spent.epsilon).toBeCloseTo(400, 6);
  },
);
