import { analyticGaussianSigma } from "@hushstat/accounting";
import { createRegistry } from "@hushstat/core";
import { plugin } from "@hushstat/statistics";
import { expectMean, expectRelative, repeat } from "#support";
import { join } from "node:path";
import { expect, test } from "vitest";
import { forecastsOf, prepare } from "../src/internal.js";
import { accuracyMeter } from "../src/preview/measure.js";
import { solveFor } from "../src/preview/solve.js";
import { syntheticTable } from "../src/preview/synthetic-table.js";
import { folderWith, hushstat } from "../../cli/test/harness.js";

const columns = { age: { bounds: [0, 100], missing: 50 }, arm: { levels: ["a", "b"], public: true } };
// The data file does not exist, so a preview that opened it would fail.
const preview = (analyses, ...flags) => {
  const plan = { data: "absent.csv", columns, budget: { epsilon: 100 }, analyses };
  return hushstat("preview", join(folderWith({ "plan.json": plan }), "plan.json"), ...flags);
};
const forecasts = async (...args) => JSON.parse((await preview(...args, "--json")).out).analyses;

test("a mean's error is near its formula, and the amounts that an accuracy needs follow from it", async () => {
  const [{ error, useless, needs }] = await forecasts(
    [{ method: "mean", x: "age", epsilon: 0.5 }],
    "--rows",
    "200",
    "--accuracy",
    "0.1414",
  );
  // Laplace noise of scale 100 / (200 * 0.5). Over 200 trials, a factor of 2 is beyond five standard errors.
  expect(Math.abs(Math.log2(error / Math.SQRT2))).toBeLessThan(1);
  expect(useless).toBe(false);
  expect(Math.abs(Math.log2(needs.epsilon / 5))).toBeLessThan(1.5);
  expect(Math.abs(Math.log2(needs.rows / 2000))).toBeLessThan(1.5);
});

test("an analysis that noise would drown is flagged, and a test gets its power", async () => {
  const test = { method: "dp-mmd", x: "age", group: "arm", permutations: 99, alpha: 0.01 };
  const analyses = [
    { method: "mean", x: "age", epsilon: 1e-4 },
    { ...test, epsilon: 1e-4 },
    { ...test, epsilon: 50 },
  ];
  const [mean, weak, strong] = await forecasts(analyses, "--rows", "2000");
  expect([mean.useless, weak.useless, strong.useless]).toEqual([true, true, false]);
  expect(strong.power).toBeGreaterThan(0.7);
  expect((await preview(analyses.slice(0, 1), "--rows", "2000")).out).toMatch(/USELESS[^]*no data was read/);
});

test("errors are matched by key, and a key that is left out counts as zero", () => {
  const cells = (...pairs) => pairs.map(([key, count]) => ({ key, count }));
  const meter = accuracyMeter(cells(["a", 10], ["b", 20], ["c", 40]), [[]]);
  expect(meter([cells(["c", 44], ["b", 19])])).toEqual({ error: 4, relativeError: 0.1 });
});

test("the solver brackets the least amount, and admits when there is none", async () => {
  const least = await solveFor(async (amount) => 30 / amount, 1, [0.01, 1000]);
  expect(least).toBeGreaterThanOrEqual(30);
  expect(least).toBeLessThan(45);
  expect(await solveFor(async () => 2, 1, [0.01, 10])).toBeUndefined();
});

test.each([[[]], [["--rows", "0"]], [["--rows", "many"]], [["--rows", "9", "--accuracy", "high"]]])(
  "bad flags exit with 2: %j",
  async (flags) => {
    expect(await preview([{ method: "count" }], ...flags)).toMatchObject({ code: 2, out: "" });
  },
);

test("expected values and shares show a small group's quantile going astray, where a typical figure does not", async () => {
  const analyses = [{ method: "group-by", group: "arm", x: "age", q: [0.5, 0.9], epsilon: 0.5 }];
  const flags = ["--rows", "3000", "--mean", "age=0.4", "--sd", "age=1", "--shares", "arm=97,3"];
  const [{ figures }] = await forecasts(analyses, ...flags);
  expect(figures.map(({ figure }) => figure)).toEqual(["count", "sum", "mean", "quantile 0.5", "quantile 0.9"]);
  expect(figures[2].worst.row).toBe("b");
  expect(figures[4].worst.error).toBeGreaterThan(5 * figures[4].worst.value);
  expect((await preview(analyses, ...flags)).out).toMatch(/quantile 0.9 +error/);
});

test("made-up rows have the moments and the shares that are expected", () => {
  const specs = [
    { name: "cost", type: "numeric", bounds: [0, 1e5] },
    { name: "score", type: "numeric", bounds: [0, 100] },
    { name: "arm", type: "categorical", levels: ["a", "b", "c"] },
  ];
  const expected = { cost: { mean: 100, sd: 80 }, score: { mean: 90, sd: 5 }, arm: { shares: [8, 0, 2] } };
  const { columns: made } = syntheticTable(specs, 5000, undefined, 1, expected);
  for (const name of ["cost", "score"]) {
    const [cells, { mean, sd }] = [Array.from(made.get(name).cells), expected[name]];
    expectMean(cells, mean);
    expectMean(
      cells.map((cell) => (cell - mean) ** 2),
      sd ** 2,
    );
  }
  expectMean(
    made.get("arm").cells.map((cell) => Number(cell !== "a")),
    0.2,
  );
  expect(made.get("arm").cells).not.toContain("b");
});

test("a share that has Gaussian noise in its plan has it in the preview too", async () => {
  const plan = { columns, budget: { epsilon: 1, delta: 1e-6 }, analyses: repeat(25, () => ({ method: "count" })) };
  const prepared = await prepare(plan, async () => createRegistry().use(plugin));
  const first = { ...prepared, plan: { ...prepared.plan, analyses: plan.analyses.slice(0, 1) } };
  const [{ error }] = await forecastsOf(first, createRegistry().use(plugin), { rows: 500 });
  // Over 200 trials, a quarter is five standard errors. Laplace noise at the same epsilon would be 0.4 of this.
  expectRelative(error, 5 * analyticGaussianSigma(1, 1e-6), 0.25);
});

test.each([
  [["--mean", "agee=3"], /expect.agee.*"age"/],
  [["--mean", "age=300"], /inside its bounds/],
  [["--sd", "age=0"], /above 0/],
  [["--mean", "age"], /such as cost=120/],
  [["--shares", "arm=1"], /one for each of a, b/],
  [["--shares", "age=1,2"], /is numeric/],
])("an expectation that does not fit is refused: %j", async (flags, message) => {
  const { code, error } = await preview([{ method: "count" }], "--rows", "9", ...flags);
  expect([code, error]).toEqual([2, expect.stringMatching(message)]);
});
