import { join } from "node:path";
import { expect, test } from "vitest";
import { accuracyMeter } from "../src/preview/measure.js";
import { solveFor } from "../src/preview/solve.js";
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
