// The expected values are PostgreSQL's, but that what would be an error there is a blank here, and division is never whole.
import { openDataset } from "hushstat";
import { expect, test } from "vitest";

const stored = {
  a: { bounds: [-10, 10] },
  b: { bounds: [-10, 10] },
  none: { bounds: [0, 1] },
  kind: { levels: ["p", "q"] },
  town: { type: "text" },
};
const data = [{ a: 7, b: -2.5, none: null, kind: "q", town: "Ely" }];
const open = (derived) =>
  openDataset({ data, columns: { ...stored, derived }, budget: { epsilon: 1e12 }, onNotes() {} });

test.each([
  ["a + b * 2 - 1", 1],
  ["a / 2", 3.5],
  ["-a % 4", -3],
  ["a / (b + 2.5)", null],
  ["ln(b)", null],
  ["exp(1000 * a)", null],
  ["power(b, 2) + sqrt(a + 2)", 9.25],
  ["round(b) + trunc(b) + ceil(b) + floor(b) + sign(b)", -11],
  ["a + none", null],
  ["coalesce(none, b)", -2.5],
  ["greatest(none, a, b)", 7],
  ["nullif(a, 7)", null],
  ["CASE WHEN none > 0 THEN 1 WHEN kind = 'q' THEN 2 ELSE 3 END", 2],
  ["CASE kind WHEN 'p' THEN 1 END", null],
  ["CASE WHEN NOT (none > 0) THEN 1 ELSE 0 END", 0],
  ["CASE WHEN none > 0 OR a BETWEEN 7 AND 8 THEN 1 ELSE 0 END", 1],
  ["CASE WHEN NOT (none > 0 AND a < 0) THEN 1 ELSE 0 END", 1],
  ["CASE WHEN town NOT IN ('Ayr', 'Rye') AND none IS NULL THEN 1 ELSE 0 END", 1],
])("%s is %s", async (expression, expected) => {
  const dataset = await open({ expression, bounds: [-20, 20] });
  const [count, sum] = await Promise.all(
    ["count", "sum"].map((method) => dataset.run({ method, x: "derived", epsilon: 1e9 })),
  );
  expect(count.value === 0 ? null : sum.value).toEqual(expected === null ? null : expect.closeTo(expected, 3));
});

test.each([
  ["a +", /cannot be read at its end/],
  ["aa + 1", /character 1.*"a"/],
  ["kind + 1", /character/],
  ["CASE WHEN kind = 'r' THEN 1 END", /"r"|'r'/],
  ["random()", /random/],
  ["sum(a)", /sum/],
  ["(SELECT max(a) FROM t)", /character/],
  [`${"(".repeat(99)}1${")".repeat(99)}`, /levels of brackets/],
  ["derived + 1", /derived/],
])("%s is refused when the data set is opened", async (expression, message) => {
  await expect(open({ expression, bounds: [0, 1] })).rejects.toThrow(
    new RegExp(`^columns.derived.expression: .*(${message.source})`),
  );
});
