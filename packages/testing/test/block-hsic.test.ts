import { createContext, insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { dot } from "@hushstat/numeric";
import { dpHsic, independenceTest } from "@hushstat/testing";
import { average, rateTolerance, repeat } from "#support";
import { expect, test } from "vitest";
import { permutedBlockHsic } from "../src/kernel/block-hsic.js";
import { embed } from "../src/kernel/embedding.js";
import { drawFeatures, FEATURES } from "../src/kernel/random-features.js";
import { releasesOf } from "./expectations.js";

const UNIT = { bounds: [0, 1] };
const KIND = { levels: ["a", "b", "c"] };

const embedded = (points, columns, bandwidth?) => embed([points], { kernel: "gaussian", columns, bandwidth });

/** Each record's features, and their stated diameter. */
function featuresOf({ builtIn }, random) {
  const features = drawFeatures(builtIn, random);
  const records = Int32Array.from({ length: builtIn.points.size }, (_, record) => record);
  const lists = repeat(FEATURES, () => new Float64Array(records.length));
  features.write(records, lists);
  return { ...features, rows: Array.from(records, (record) => lists.map((list) => list[record])) };
}

function permuted(x, y, seed, permutations = 19, bandwidth?) {
  const context = createContext(insecureSeededRandom(seed));
  const sides = [x, y].map((cells) => featuresOf(embedded(cells, [UNIT], bandwidth), context.random));
  return { sides, ...permutedBlockHsic(sides, x.length, permutations, context) };
}

test("the features' product is the Gaussian kernel on average, for numbers and for levels", () => {
  const random = insecureSeededRandom(1);
  const records = [
    [0.1, "a"],
    [0.4, "a"],
    [0.2, "b"],
  ];
  const embedding = embedded(records, [UNIT, KIND]);
  const draws = repeat(2000, () => featuresOf(embedding, random).rows);
  for (const other of [0, 1, 2]) {
    // A cosine has a variance of at most 1/2 here, so this is five standard errors of 32,000 waves.
    const mean = average(draws.map((rows) => dot(rows[0], rows[other])));
    expect(Math.abs(mean - embedding.matrix.entry(0, other))).toBeLessThan(0.02);
  }
});

test.each([[undefined], [[100, 100]], [[1e-9, 1e-9]]])(
  "no two records are farther apart than the diameter: %j",
  (bandwidth) => {
    const records = [0, 0.3, 1, 1e300, NaN].flatMap((x) => [...KIND.levels, "junk"].map((kind) => [x, kind]));
    for (let seed = 0; seed < 20; seed++) {
      const { rows, diameter } = featuresOf(embedded(records, [UNIT, KIND], bandwidth), insecureSeededRandom(seed));
      const gaps = rows.flatMap((one) => rows.map((other) => Math.hypot(...one.map((cell, at) => cell - other[at]))));
      expect(Math.max(...gaps)).toBeLessThanOrEqual(diameter);
      expect(diameter).toBeLessThan(4 * Math.max(...gaps));
    }
  },
);

test("the observed value is the HSIC of the features", () => {
  const random = insecureSeededRandom(2);
  const x = repeat(5200, () => random.uniform());
  const { sides, values } = permuted(x, x.toReversed(), 1);
  const [xLists, yLists] = sides.map(({ rows }) =>
    repeat(FEATURES, (feature) => {
      const list = rows.map((row) => row[feature]);
      const mean = average(list);
      return list.map((cell) => cell - mean);
    }),
  );
  const covariances = xLists.flatMap((one) => yLists.map((other) => dot(one, other) / x.length));
  expect(values[0]).toBeCloseTo(Math.hypot(...covariances), 12);
});

test.each([undefined, 50])("one record moves no value by more than the sensitivity, at bandwidth %s", (bandwidth) => {
  let largest = 0;
  for (let seed = 0; seed < 12; seed++) {
    // With two tight clusters, the record goes from agreeing with all the others to disagreeing.
    const x = repeat(43, (row) => Number(row % (2 + (seed % 3) * 20) === 0));
    const before = permuted(x, x, seed, 19, bandwidth);
    const after = permuted(x.with(seed, 1 - x[seed]), seed % 2 ? x : x.with(seed, 1 - x[seed]), seed, 19, bandwidth);
    expect(after.sensitivity).toBe(before.sensitivity);
    for (const [at, value] of before.values.entries())
      largest = Math.max(largest, Math.abs(value - after.values[at]) / before.sensitivity);
  }
  expect(largest).toBeLessThanOrEqual(1);
  expect(largest).toBeGreaterThan(0.2);
});

test("independent columns rank the observed value first as often as the level says", () => {
  const [random, runs] = [insecureSeededRandom(3), 150];
  const firsts = repeat(runs, (seed) => {
    const [x, y] = repeat(2, () => repeat(45, () => random.uniform()));
    const [observed, ...others] = permuted(x, y, seed, 3).values;
    return Number(others.every((value) => value < observed));
  });
  expect(Math.abs(average(firsts) - 0.25)).toBeLessThan(rateTolerance(0.25, runs));
});

test("the task finds a weak, curved dependence among many rows and columns, and keeps dp-hsic for few", async () => {
  const random = insecureSeededRandom(4);
  const x = repeat(21_000, () => repeat(4, () => random.uniform()));
  const y = x.map(([first]) => 0.9 * random.uniform() + 0.4 * (first - 0.5) ** 2);
  const options = { epsilon: 1, xColumns: repeat(4, () => UNIT), yColumns: [UNIT] };
  expect((await runSeededForTests(independenceTest(options), { x, y }, 1)).value.reject).toBe(true);
  const few = { x: x.slice(0, 100), y: y.slice(0, 100) };
  const [[task], [exact]] = await Promise.all([independenceTest, dpHsic].map((test) => releasesOf(test(options), few)));
  expect(task.value).toEqual(exact.value);
});
