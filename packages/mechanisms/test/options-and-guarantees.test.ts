import { openBudget } from "@hushstat/accounting";
import { insecureSeededRandom } from "@hushstat/core";
import { discreteGaussian, discreteLaplace, onSource, tableSource } from "@hushstat/mechanisms";
import { count, oneRowPerPerson } from "@hushstat/statistics";
import { expectMean, repeat } from "#support";
import { expect, test } from "vitest";

const text = (name) => ({ name, type: "text" });
const rows = [
  { patient: "a", household: "h" },
  { patient: "b", household: "h" },
];
const sourceOf = () =>
  tableSource({
    rowCount: 2,
    columns: new Map(
      ["patient", "household"].map((name) => [name, { domain: text(name), cells: rows.map((row) => row[name]) }]),
    ),
  });

test.each([
  ["Laplace", (sensitivity) => discreteLaplace({ sensitivity, epsilon: 1 })],
  ["Gaussian", (sensitivity) => discreteGaussian({ sensitivity, rho: 0.5 })],
])("integer %s noise covers the rounding of a fractional sensitivity", (_name, make) => {
  expect([0.1, 2.4].map((given) => make(given).scale)).toEqual([1, 3].map((whole) => make(whole).scale));
});

test("integer Gaussian noise keeps a root for vectors, and rounds it up for a number", () => {
  const [noise, random] = [discreteGaussian({ sensitivity: Math.SQRT2, rho: 0.005 }), insecureSeededRandom(1)];
  expectMean(
    Array.from(noise.sample(new Float64Array(4000), random), (draw) => draw ** 2),
    200,
  );
  expectMean(
    repeat(4000, () => noise.sample(0, random) ** 2),
    400,
  );
});

test.each([
  ["unit", text("patient")],
  ["filter", { patient: "a" }],
  ["persn", text("patient")],
])("onSource refuses the key %s, which it would not apply", (key, value) => {
  expect(() => onSource(count({ epsilon: 1 }), { [key]: value })).toThrow(new RegExp(`^${key}: `));
});

test.each([
  ["a source", sourceOf(), (name) => onSource(count({ epsilon: 1 }), { person: text(name) })],
  ["an accessor", rows, (name) => count({ epsilon: 1, unit: { accessor: (row) => row[name] } })],
  [
    "one row each",
    rows,
    (name) => oneRowPerPerson(count({ epsilon: 1 }), { person: (row) => row[name].trim(), data: (own) => own }),
  ],
])("a budget refuses a second kind of person in the same data, by %s", async (_way, data, per) => {
  const budget = openBudget({ epsilon: 9 });
  await budget.run(per("patient"), data);
  await expect(budget.run(per("household"), data)).rejects.toThrow(
    /each "patient" of this data, and the method each "household"/,
  );
  await budget.run(per("patient"), data);
  expect(budget.spent.epsilon).toBe(2);
});

test("a budget tells named kinds of person apart in any data", async () => {
  const budget = openBudget({ epsilon: 9 });
  const run = (name) => budget.run(count({ epsilon: 1, unit: { name } }), { x: [1], unit: ["a"] });
  expect((await run("patient")).guarantee.unit).toBe("patient");
  await expect(run("household")).rejects.toThrow(/protects a patient and the method a household/);
});
