import { pca } from "@hushstat/learning";
import { dot, symmetricEigen, total } from "@hushstat/numeric";
import { average, expectAllClose, expectRelative, seededRuns } from "#support";
import { expect, test } from "vitest";
import { bodies, BODY, CUSTOMER, customers, fit, numeric, rowsOf } from "./made-up.js";

/** The ordinary components, largest first. */
function exactly(rows, columns, isStandardised = false) {
  const means = columns.map(({ name }) => average(rows.map((row) => row[name])));
  const centred = columns.map(({ name }, axis) => rows.map((row) => row[name] - means[axis]));
  const sizes = centred.map((own) => Math.sqrt(isStandardised ? dot(own, own) : rows.length));
  const { values, vectors } = symmetricEigen(
    centred.map((one, first) => centred.map((other, second) => dot(one, other) / sizes[first] / sizes[second])),
  );
  return { means, variances: values.reverse(), components: vectors.reverse() };
}

const rows = bodies(20_000);

test.each([0, 1e-6])(
  "is near the ordinary components of skewed data under loose bounds, with delta %d",
  async (delta) => {
    const [{ value, warnings }, exact] = [
      await fit(pca, rows, { x: BODY, k: 2, epsilon: 1, delta }),
      exactly(rows, BODY),
    ];
    for (const place of [0, 1]) {
      expect(Math.abs(dot(value.components[place], exact.components[place]))).toBeGreaterThan(0.99);
      expectRelative(value.variances[place], exact.variances[place], 0.1);
    }
    expect(warnings).toBeUndefined();
  },
);

test.each(["none", "sd"])("with little noise it is the ordinary analysis, under the scale %s", async (scale) => {
  const some = rows.slice(0, 2000);
  const [{ value }, exact] = [
    await fit(pca, some, { x: BODY, k: 4, epsilon: 1e7, scale }),
    exactly(some, BODY, scale === "sd"),
  ];
  value.variances.forEach((variance, place) => expectRelative(variance, exact.variances[place], 1e-3));
  expectRelative(value.totalVariance, total(exact.variances), 1e-3);
  expectAllClose(value.means, exact.means, 1e-2);
  const scores = some.map((row) => value.predict(row)[0]);
  expectRelative(dot(scores, scores) / some.length, exact.variances[0], 1e-3);
});

test("no run takes noise in an empty, far bin for rows", async () => {
  const cells = rowsOf(2000, 4, ({ normal }) => 50 + normal());
  const estimator = pca({ columns: { x: [numeric("size", [0, 1e4])] }, k: 1, epsilon: 5, delta: 1e-6 });
  for (const { value } of await seededRuns(estimator, { x: [cells] }, 250)) expectRelative(value.variances[0], 1, 0.25);
});

test("warns of components that are noise, and of a column that has all the variance", async () => {
  expect((await fit(pca, rows.slice(0, 50), { x: BODY, k: 2, epsilon: 0.5 })).warnings[0]).toMatch(/^No component/);
  const { warnings } = await fit(pca, customers(1000), { x: CUSTOMER, k: 1, epsilon: 100 });
  expect(warnings).toEqual([expect.stringMatching(/^"spend" has nearly all .* scale to sd/)]);
});
