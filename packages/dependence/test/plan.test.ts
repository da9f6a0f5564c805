import { correlation, dependence, micScreen } from "@hushstat/dependence";
import { expect, test } from "vitest";
import { exact, parabola } from "./samples.js";

const dose = { name: "dose", type: "numeric", bounds: [0, 1], cells: parabola.x };
const response = { name: "response", type: "numeric", bounds: [0, 1.5], missing: 0, cells: parabola.y };
const halves = parabola.x.map((value) => (value < 0.5 ? "low" : "high"));
const half = { name: "half", type: "categorical", levels: ["low", "high"], cells: halves };

function run(method, x, y, options = {}) {
  const analysis = { x, y, group: [], neighbours: "replace-one", filtered: false, options };
  const cells = { x: x.map((column) => column.cells), y: y.map((column) => column.cells) };
  const estimator = method({ ...method.plan.options(analysis), ...options, epsilon: 1 });
  return exact(estimator, method.plan.data(cells, analysis));
}

test("the task takes its domains from the declared columns, unless the analysis gives its own", async () => {
  expect(await run(dependence, [dose], [response])).toBeCloseTo(0.6799371577, 9);
  expect(await run(dependence, [half], [dose])).toBeCloseTo(1, 2);
  expect(await run(dependence, [dose], [response], { xBounds: [2, 3] })).toBeCloseTo(0, 9);
});

test("a correlation counts the second of two levels as 1, and refuses more levels", async () => {
  expect(await run(correlation, [half], [dose])).toBeCloseTo(Math.sqrt(3) / 2, 1);
  expect(() => run(correlation, [{ ...half, levels: [1, 2, 3] }], [dose])).toThrow(/x: "half" must be numeric/);
});

test("a correlation fills a blank category with its declared level", async () => {
  const blanked = { ...half, cells: halves.map((level) => (level === "high" ? null : level)) };
  expect(await run(correlation, [{ ...blanked, missing: "high" }], [dose])).toBe(
    await run(correlation, [half], [dose]),
  );
  expect(await run(correlation, [blanked], [dose])).toBeCloseTo(0, 9);
});

test("a screen's y is its target, even if x names it too", async () => {
  const pairs = await run(micScreen, [response, dose, { ...dose, name: "copy" }], [response]);
  expect(pairs).toMatchObject(
    ["dose", "copy"].map((x) => ({ x, y: "response", score: expect.closeTo(0.6799371577, 9) })),
  );
});
