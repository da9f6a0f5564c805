import { runWithoutBudget } from "@hushstat/accounting";
import { runSeededForTests } from "@hushstat/core";
import { micApprox, mice, micr, micrLap, micScreen, micScreenPlain, tic, uic } from "@hushstat/dependence";
import { gaussian } from "@hushstat/mechanisms";
import { expectAllClose, expectLaw, expectMean, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";
import { adjustPValues } from "../src/screen/false-discovery.js";
import { fixedGridSensitivity } from "../src/sensitivity.js";
import { exact, uniformColumns } from "./samples.js";

const [along, noise, other] = uniformColumns(3, 200);
const table = {
  along,
  wave: along.map((value, row) => 0.5 + 0.4 * Math.sin(9 * value) + 0.1 * noise[row]),
  other,
  coarse: other.map((value) => Math.round(2 * value) / 2),
  constant: along.map(() => 1),
};
const declare = (...names) => names.map((name) => ({ name, bounds: [0, 1] }));
const label = ({ x, y }) => `${x} ${y}`;

test.each([
  ["mice", mice({})],
  ["mic-approx", micApprox({})],
  ["tice", tic({ estimator: "mice", statistic: "mean" })],
  ["micr", micr({})],
  ["uic", uic({})],
])("a plain screen by %s lists every pair's own score, largest first", async (score, estimator) => {
  const pairs = await exact(micScreenPlain({ score, permutations: 0 }), table);
  const own = await Promise.all(pairs.map(({ x, y }) => exact(estimator, { x: table[x], y: table[y] })));
  expect(new Set(pairs.map(label)).size).toBe(10);
  expectAllClose(
    pairs.map((pair) => pair.score),
    own,
    1e-12,
  );
  expect(own).toEqual(own.toSorted((first, second) => second - first));
});

test("it discovers the dependent pairs, whatever the number of workers", async () => {
  const [alone, shared] = [
    await exact(micScreenPlain({ workers: 1 }), table),
    await exact(micScreenPlain({ workers: 2 }), table),
  ];
  expect(shared).toEqual(alone);
  expect(
    alone
      .filter(({ reject }) => reject)
      .map(label)
      .sort(),
  ).toEqual(["along wave", "other coarse"]);
  expect(alone[0]).toMatchObject({ pValue: 0.001, qValue: 0.005 });
  expect(alone.at(-1)).toMatchObject({ y: "constant", pValue: 1 });
});

test("its p-values are uniform on independent columns, tied or not", async () => {
  const columns = uniformColumns(1200, 30);
  const quarters = [];
  for (let trial = 0; trial < 600; trial++) {
    const data = { x: columns[2 * trial].map(Math.round), y: columns[2 * trial + 1] };
    const [{ pValue }] = await exact(micScreenPlain({ permutations: 3, alpha: 0.25 }), data, trial);
    quarters.push(4 * pValue - 1);
  }
  expectLaw(quarters, [0.25, 0.25, 0.25, 0.25]);
});

test("adjusted p-values are those of R's p.adjust", () => {
  const pValues = [0.04, 0.001, 0.03, 0.9];
  expectAllClose(adjustPValues(pValues, false), [0.16 / 3, 0.004, 0.16 / 3, 0.9], 1e-15);
  expectAllClose(adjustPValues(pValues, true), [1 / 9, 1 / 120, 1 / 9, 1], 1e-15);
});

test("it takes one column against the rest, cuts the list, and reports progress", async () => {
  const seen = [];
  const estimator = micScreenPlain({ against: ["along"], top: 2, permutations: 19 });
  const { value } = await runWithoutBudget(estimator, table, { onProgress: (progress) => seen.push(progress) });
  expect(value).toMatchObject([{ x: "wave", y: "along" }, { y: "along" }]);
  expect(seen.at(-1)).toEqual({ done: 27, total: 27 });
});

const columns = declare("along", "wave", "other");
const small = { columns, maxCells: 8, clumpFactor: 2 };
const sensitivity = fixedGridSensitivity(200);

test("the private top pair follows the exponential mechanism, and comes without a score", async () => {
  const pairs = await exact(micScreen({ ...small, epsilon: 1 }), table);
  const { x, y, score } = pairs[0];
  const bounds = { xBounds: [0, 1], yBounds: [0, 1], maxCells: 8, clumpFactor: 2, epsilon: 1 };
  expect(score).toBe(await exact(micrLap(bounds), { x: table[x], y: table[y] }));

  // The first of two picks spends half of epsilon.
  const weights = pairs.map((pair) => Math.exp((0.2 * pair.score) / (2 * sensitivity)));
  const releases = await seededRuns(micScreen({ ...small, top: 2, epsilon: 0.4 }), table, 1500);
  const picks = releases.map(({ value }) => pairs.map(label).indexOf(label(value[0])));
  expectLaw(
    picks,
    weights.map((weight) => weight / (weights[0] + weights[1] + weights[2])),
  );
  expect(Object.keys(releases[0].value[0])).toEqual(["x", "y"]);
});

test.each([
  ["every score", {}, 3],
  ["the top scores", { top: 2, scores: true }, 4],
])("the noise on %s grows with their number", async (_, form, factor) => {
  const estimator = micScreen({ ...small, ...form, epsilon: 8 });
  const [best] = await exact(estimator, table);
  const releases = await seededRuns(estimator, table, 800);
  const errors = releases.map(({ value }) =>
    Math.abs(value.find((pair) => label(pair) === label(best)).score - best.score),
  );
  expectMean(errors, (factor * sensitivity) / 8);
});

test("a full matrix uses delta only where Gaussian noise is the smaller", async () => {
  const strength = { epsilon: 20, delta: 1e-3 };
  expect(micScreen({ columns, epsilon: 1, delta: 1e-6 }).cost.stated).toEqual({ epsilon: 1, delta: 0 });
  const names = repeat(10, (index) => `c${index}`);
  const wide = Object.fromEntries(names.map((name, index) => [name, index % 2 ? along : table.wave]));
  const estimator = micScreen({ ...small, columns: declare(...names), ...strength });
  expect(estimator.cost.stated).toEqual(strength);
  const { interval } = (await runSeededForTests(estimator, wide, 1)).value.find((pair) => label(pair) === "c0 c1");
  const expected = gaussian({ sensitivity: Math.sqrt(45) * sensitivity, ...strength });
  expect(interval[1] - interval[0]).toBeCloseTo(2 * expected.errorBound(0.95), 6);
});

test("bad tables and settings are refused", () => {
  expect(() => micScreen({ columns, top: 4, epsilon: 1 })).toThrow(/exceeds the 3 pairs/);
  expect(() => micScreen({ columns, against: ["wav"], epsilon: 1 })).toThrow(/unknown column "wav".*wave/);
  expect(() => micScreen({ columns, score: "mice", epsilon: 1 })).toThrow(/score/);
  expect(() => micScreen({ columns: declare("a", "a"), epsilon: 1 })).toThrow(/twice/);
  expect(() => micScreen({ columns, epsilon: 1 }).check({ along, other })).toThrow(/no column "wave"/);
  const many = declare(...repeat(20_000, String));
  expect(() => micScreen({ columns: many, epsilon: 1 })).toThrow(/199990000 pairs.* add against/);
  expect(() => micScreen({ columns: many, against: ["7"], top: 20_000, epsilon: 1 })).toThrow(/the 19999 pairs/);
  expect(() => micScreenPlain({}).check({ along })).toThrow(/at least 2 columns/);
  expect(() => micScreenPlain({}).check({ along, short: [1, 2, 3, 4] })).toThrow(/short: has 4 rows/);
  expect(() => micScreenPlain({}).check([along, other])).toThrow(/must be an object/);
  expect(() => micScreenPlain({ permutations: 10 })).toThrow(/at least 19/);
});
