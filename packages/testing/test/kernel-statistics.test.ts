import { insecureSeededRandom } from "@hushstat/core";
import { countUp, dot, kernel, MASKED_KERNEL_ERROR, maskedMatrixSums, total } from "@hushstat/numeric";
import { dpHsic, dpHsicU, dpMmd, dpMmdU } from "@hushstat/testing";
import { average, expectAllClose, expectLaw, expectRelative, repeat } from "#support";
import { expect, test } from "vitest";
import { embed, ENTRY_TOLERANCE, factorOf, guardedRoot, squareErrorAt } from "../src/kernel/embedding.js";
import { directSums, hsicFromSums, lowRankSums } from "../src/kernel/hsic-sums.js";
import { lowRankFactor } from "../src/kernel/low-rank-kernel.js";
import { mmdFromSums, permutedMmd, squaredMeanGaps } from "../src/kernel/mmd-statistics.js";
import { drawGroupMasks, holds } from "../src/permutation/group-masks.js";
import { releasesOf } from "./expectations.js";
import { normals } from "./samples.js";

const random = insecureSeededRandom(1);
const settings = { epsilon: 1, bandwidth: 1, permutations: 19 };
const observed = async (method, data, options = {}) => (await releasesOf(method({ ...settings, ...options }), data))[0];
const withoutOffset = (value, size) => Math.sqrt(value ** 2 - guardedRoot(squareErrorAt(size)).root(0) ** 2);

function directMmd(points, kernelOf, masks, members) {
  return repeat(masks.count, (mask) => {
    const weights = points.map((_, at) => (holds(masks, mask, at) ? 1 / members : -1 / (points.length - members)));
    return total(
      points.map(
        (one, at) =>
          weights[at] *
          dot(
            weights,
            points.map((other) => kernelOf(one, other)),
          ),
      ),
    );
  });
}

test("MMD, HSIC and their unbiased forms have the reference values", async () => {
  const [samples, pairs] = [
    { x: [0, 1, 2], y: [1, 3] },
    { x: [0, 1, 2, 3, 4], y: [0, 2, 1, 4, 4] },
  ];
  const values = [
    withoutOffset((await observed(dpMmd, samples)).value[0], 5),
    (await observed(dpMmdU, samples)).value[0],
    withoutOffset((await observed(dpHsic, pairs)).value[0], 5),
    (await observed(dpHsicU, pairs)).value[0],
  ];
  expectAllClose(values, [0.5501855546, -0.4376853114, 0.3614040065, 0.0480161866], 1e-9);
});

test("the sensitivities are the published ones, and less on a narrow domain", async () => {
  const [samples, pairs] = [100, 60].map((size) => ({ x: normals(random, 60), y: normals(random, size) }));
  const narrow = { columns: [{ bounds: [0, 0.5] }] };
  for (const [method, data, expected, options] of [
    [dpMmd, samples, Math.SQRT2 / 60],
    [dpMmd, samples, Math.SQRT2 / 60, { kernel: "laplace" }],
    [dpMmd, samples, Math.sqrt(2 - 2 * Math.exp(-0.25)) / 60, narrow],
    [dpMmdU, samples, 4 / 60],
    [dpHsic, pairs, (4 * 59) / 3600],
    [dpHsicU, pairs, 8 / 60],
  ]) {
    const { sensitivity } = (await observed(method, data, options)).mechanism;
    expect(sensitivity).toBeGreaterThan(expected);
    expectRelative(sensitivity, expected, 2e-3);
  }
});

test.each([
  ["dp-mmd", dpMmd, "columns"],
  ["dp-hsic", dpHsic, "xColumns"],
])("a value beyond the bounds counts as the bound in %s", async (_id, method, declared) => {
  const options = { [declared]: [{ bounds: [0, 0.1] }] };
  const [clamped, beyond] = await Promise.all(
    [0.1, 50].map((cell) => observed(method, { x: [0, 0.05, 0, cell], y: [0, 0.1, 0, 0.1] }, options)),
  );
  expect(beyond.value).toEqual(clamped.value);
});

test("the unbiased HSIC can move by more than 2/n", () => {
  const equality = (cells) => ({ size: 6, entry: (row, column) => Number(cells[row] === cells[column]) });
  const [before, after] = [
    [
      [0, 1, 0, 1, 0, 0],
      [1, 0, 0, 1, 0, 0],
    ],
    [
      [1, 1, 0, 1, 0, 0],
      [1, 1, 0, 1, 0, 0],
    ],
  ].map(([x, y]) => {
    const sums = directSums(equality(x), equality(y));
    return hsicFromSums(sums, true)(sums.matched([countUp(6)])[0], countUp(6));
  });
  expect(6 * Math.abs(after - before)).toBeCloseTo(2.8, 9);
});

test.each(["gaussian", "laplace", "imq"])("rounded %s sums match the direct formula on mixed columns", (name) => {
  const points = repeat(150, () => [...normals(random, 3), random.below(3)]);
  const columns = [{}, {}, {}, { levels: [0, 1, 2] }];
  const masks = drawGroupMasks(150, 37, 4, random);
  const { values } = permutedMmd(embed([points], { kernel: name, bandwidth: [2, 2, 2, 2], columns }), masks, 37);
  const kernelOf = (one, other) => kernel(name, 2)(one.with(3, 0), other.with(3, Number(one[3] !== other[3])));
  const squares = values.map((value) => value ** 2 - 8 * MASKED_KERNEL_ERROR);
  expectAllClose(squares, directMmd(points, kernelOf, masks, 37), 4 * MASKED_KERNEL_ERROR);
});

test("both double-precision paths match the direct MMD on unequal groups", () => {
  const points = normals(random, 301).map((cell) => [cell]);
  const [embedding, masks] = [embed([points], { kernel: "gaussian" }), drawGroupMasks(301, 120, 9, random)];
  const direct = directMmd(points, kernel("gaussian", 1), masks, 120);
  expectAllClose(squaredMeanGaps(factorOf(embedding), masks, 120), direct, 4 * ENTRY_TOLERANCE);
  expectAllClose(mmdFromSums(maskedMatrixSums(embedding.matrix, masks), masks, 120), direct, 2 ** -39);
});

test("a factor is within its tolerance everywhere, or is withheld", () => {
  const { matrix } = embed([repeat(200, () => [random.uniform(), random.uniform()])], { kernel: "gaussian" });
  const factor = lowRankFactor(matrix, 1e-9, 200);
  const rows = repeat(200, (point) => factor.map((column) => column[point]));
  const errors = rows.map((one, at) =>
    Math.max(...rows.map((row, to) => Math.abs(dot(one, row) - matrix.entry(at, to)))),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-9);
  expect(factor.length).toBeLessThan(80);
  expect(lowRankFactor(matrix, 1e-9, factor.length - 1)).toBeUndefined();
  expect(lowRankFactor({ ...matrix, error: 1e-10 }, 1e-9, 200)).toBeUndefined();
});

test("both HSIC paths match the doubly centred formula under a permutation", () => {
  const [first, second] = repeat(2, () => embed([normals(random, 131)], { kernel: "gaussian" }));
  const order = random.shuffle(countUp(131));
  const rows = repeat(131, (row) => repeat(131, (column) => first.matrix.entry(row, column)));
  const means = rows.map(average);
  const terms = rows.flatMap((cells, i) =>
    cells.map((cell, j) => (cell - means[i] - means[j] + average(means)) * second.matrix.entry(order[i], order[j])),
  );
  const paths = [directSums(first.matrix, second.matrix), lowRankSums(factorOf(first), factorOf(second), 131)];
  const [squares, unbiased] = [false, true].map((isUnbiased) =>
    paths.map((sums) => hsicFromSums(sums, isUnbiased)(sums.matched([order])[0], order)),
  );
  expectAllClose(squares, [average(terms), average(terms)], squareErrorAt(131));
  expect(Math.abs(unbiased[0] - unbiased[1])).toBeLessThan(squareErrorAt(131));
});

test("the direct HSIC path agrees with the low-rank one across several panels", () => {
  const [first, second] = repeat(2, () => embed([normals(random, 2100)], { kernel: "gaussian" }));
  const orders = repeat(2, () => random.shuffle(countUp(2100)));
  const lowRank = lowRankSums(factorOf(first), factorOf(second), 2100).matched(orders);
  expectAllClose(directSums(first.matrix, second.matrix).matched(orders), lowRank, 2100 ** 2 * 2 * ENTRY_TOLERANCE);
});

test("neighbours on either side of the rank limit stay within one sensitivity", async () => {
  // 200 points allow 113 columns, and points this far apart need one each.
  const spread = (distinct) => repeat(200, (point) => 10 * Math.min(point, distinct - 1));
  const neighbours = [spread(113), spread(113).with(199, -10)];
  const ranks = neighbours.map((cells) => factorOf(embed([cells], { kernel: "gaussian" }))?.length);
  expect(ranks).toEqual([113, undefined]);
  for (const [method, split] of [
    [dpMmd, (cells) => ({ x: cells.slice(0, 100), y: cells.slice(100) })],
    [dpHsic, (cells) => ({ x: cells, y: repeat(200, (row) => row % 2) })],
  ]) {
    const [one, other] = await Promise.all(neighbours.map((cells) => observed(method, split(cells))));
    expect(other.mechanism.sensitivity).toBe(one.mechanism.sensitivity);
    expect(one.mechanism.distance(one.value, other.value)).toBeLessThan(one.mechanism.sensitivity);
  }
});

test("a custom kernel sees records of any type, scaled by its bound, and its errors count as 0", async () => {
  const custom = { evaluate: (one, other) => (one.toLowerCase() === other.toLowerCase() ? 3 : 0), bound: 3 };
  const { value } = await observed(
    dpMmd,
    { x: ["a", "A", "b"], y: ["b", null] },
    { kernel: custom, bandwidth: undefined },
  );
  expect(withoutOffset(value[0], 5)).toBeCloseTo(Math.hypot(2 / 3, 1 / 3 - 1 / 2), 9);
});

test.each([
  [5, 2],
  [6, 3],
  [9, 1],
])("masks of %i points hold every set of %i equally often", (size, members) => {
  const { words } = drawGroupMasks(size, members, 20_000, random);
  const sets = repeat(2 ** size, (set) => set).filter((set) => set.toString(2).replaceAll("0", "").length === members);
  expect(words[0]).toBe(2 ** members - 1);
  expectLaw(
    Array.from(words.slice(1), (word) => sets.indexOf(word)),
    sets.map(() => 1 / sets.length),
  );
});

test.each([1, 33, 64, 350, 500])("masks of 1001 points hold exactly %i, evenly spread", (members) => {
  const masks = drawGroupMasks(1001, members, 200, random);
  const held = repeat(201, (mask) => repeat(1024, (point) => point).filter((point) => holds(masks, mask, point)));
  expect(new Set(held.map(({ length }) => length))).toEqual(new Set([members]));
  expectLaw(
    held.slice(1).flatMap((points) => points.map((point) => Math.floor(point / 143))),
    repeat(7, () => 1 / 7),
  );
});
