import { createRegistry, runSeededForTests } from "@hushstat/core";
import { coxRegression, parseCoxModel, plugin } from "@hushstat/survival";
import { expectRelative, rateTolerance, repeat } from "#support";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { poissonRegression } from "../../regression/src/index.js";
import { COHORT, coxRates, drawCohort } from "../reproduce/support/cox-studies.js";

const cohort = drawCohort(800, 1);
const fit = (options, data = cohort) => runSeededForTests(coxRegression({ ...COHORT, ...options }), data, 1);

test("with slight noise it is the Poisson fit of one row for each person and piece, clustered by person", async () => {
  const ends = [0, 3, 7, 40];
  const [age, marker, arm] = cohort.x.columns;
  const split = Array.from(cohort.time).flatMap((time, id) =>
    repeat(3, (piece) => ({
      ...{ id, piece, age: age[id], marker: marker[id], arm: arm[id] },
      years: Math.min(time, ends[piece + 1]) - ends[piece],
      died: time <= ends[piece + 1] ? cohort.event[id] : 0,
    })).filter(({ years }) => years > 0),
  );
  const poisson = poissonRegression({
    features: [...COHORT.features, { name: "piece", levels: [0, 1, 2] }, COHORT.time],
    target: COHORT.event,
    formula: "died ~ age + log(marker) + arm + piece + offset(log(years))",
    unit: { maxRows: 3 },
    rho: 1e12,
  });
  const data = { x: split, y: split, unit: split.map(({ id }) => `p${id}`) };
  const [intercept, ...expected] = (await runSeededForTests(poisson, data, 1)).value.coefficients;
  const { value, covers } = await fit({ rho: 1e12, cuts: ends.slice(1, -1) });
  expect(covers).toBe("noise and sampling");
  value.coefficients.forEach(({ name, estimate, standardError, ratio }, at) => {
    expect([name, ratio]).toEqual([expected[at].name, Math.exp(estimate)]);
    expect(Math.abs(estimate - expected[at].estimate)).toBeLessThan(standardError / 100);
    expectRelative(standardError, expected[at].standardError, 0.01);
  });
  const row = { age: 60, marker: 1, arm: 0 };
  expectRelative(
    -Math.log(value.survival(row, 2)),
    2 * Math.exp(intercept.estimate + 60 * expected[0].estimate),
    0.005,
  );
});

test("intervals cover, and the test keeps its size", async () => {
  const { coverage, size } = await coxRates(600, 50, 12);
  expect(Math.max(1 - coverage, size)).toBeLessThan(0.05 + rateTolerance(0.05, 50));
});

test.each([
  ["no events", () => 0],
  ["no rows", () => NaN],
  ["an arm without events", (event, row) => event * (1 - cohort.x.columns[2][row])],
])("%s gives a wide interval and a warning", async (label, change) => {
  for (const epsilon of [1, 1e6]) {
    const { value, warnings } = await fit({ epsilon, delta: 1e-6 }, { ...cohort, event: cohort.event.map(change) });
    expect(warnings?.length).toBeGreaterThan(0);
    expect(value.coefficients[2].standardError).toBeGreaterThan(1);
    expect(parseCoxModel(JSON.stringify(value)).summary()).toBe(value.summary());
  }
});

test.each([
  [{ formula: "years ~ age" }, /Write Surv\(time, event\)/],
  [{ formula: "Surv(years, died) ~ age - 1" }, /Remove the - 1/],
  [{ formula: "Surv(years, age) ~ arm" }, /age: must have two codes/],
  [{ cuts: [5, 2] }, /cuts: must rise/],
  [{ cuts: [40] }, /below the time's upper bound/],
])("bad options are refused (%#)", (options, message) => {
  expect(() => coxRegression({ ...COHORT, epsilon: 1, ...options })).toThrow(message);
});

test("asking for cox suggests the task", () => {
  expect(() => createRegistry().use(plugin).get("Cox")).toThrow(/Did you mean "cox-regression"/);
});

test("the stored model opens whole, and a damaged or later one is refused", () => {
  const stored = JSON.parse(readFileSync(new URL("fixtures/cox-v1.json", import.meta.url), "utf8"));
  const model = parseCoxModel(stored);
  expectRelative(model.predict({ age: 50, marker: 1, arm: 0 }), 50 * stored.coefficients[0].estimate, 1e-9);
  expect(JSON.parse(JSON.stringify(model))).toEqual(stored);
  expect(() => parseCoxModel({ ...stored, baseline: stored.baseline.slice(0, -1) })).toThrow(/damaged/);
  expect(() => parseCoxModel({ ...stored, version: 2 })).toThrow(/Upgrade/);
});
