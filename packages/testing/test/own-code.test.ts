// Kernels, statistics and tests that the caller supplies.
import { sensitivitySearch } from "@hushstat/audit";
import { createContext, insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { dpHsic, dpMmd, dpPermutationTest, sarrm, testOfTests } from "@hushstat/testing";
import { repeat } from "#support";
import { expect, test } from "vitest";
import { releasesOf } from "./expectations.js";

const quick = { epsilon: 1, permutations: 19 };
const sameLength = { evaluate: (first, second) => Number(first.length === second.length), bound: 1 };

test("a statistic and a test see cells within the declared columns", async () => {
  const seen = [];
  const spy = (x, y) => seen.push([x, y]);
  const data = { x: [9, null], y: ["b", "junk"] };
  const columns = [{ bounds: [0, 1] }];
  const paired = { design: "paired", xColumns: columns, yColumns: [{ levels: ["a", "b"] }] };
  await releasesOf(dpPermutationTest({ ...quick, ...paired, statistic: spy, sensitivity: 1 }), data);
  expect(seen[0]).toEqual([
    [1, 0.5],
    ["b", "a"],
  ]);
  const estimator = testOfTests({ epsilon: 1, columns: [...columns, ...columns], parts: 1, test: spy });
  await releasesOf(estimator, { x: [[9, -9]], y: [[0.25]] });
  expect(seen.at(-1)).toEqual([[[1, 0]], [[0.25, 0.5]]]);
  expect(estimator.cost.notes).toEqual([expect.stringContaining("0.5"), expect.stringContaining("keeps nothing")]);
});

test("a kernel that fails on a record in one argument only stays within the sensitivity", async () => {
  const kernel = {
    evaluate: (first, second) => Number(first.toLowerCase() === String(second).toLowerCase()),
    bound: 1,
  };
  const ones = repeat(100, () => "1");
  const pair = [ones, ones.with(0, 1)].map((y) => ({ x: ones, y }));
  const { finding, worstShare } = await sensitivitySearch(dpMmd({ ...quick, kernel }), { pairs: [pair] });
  expect([finding, worstShare]).toEqual([undefined, expect.closeTo(Math.SQRT1_2, 1)]);
});

test("a kernel's values are clamped to its bound", async () => {
  const kernel = { evaluate: (first, second) => first * second, bound: 1 };
  const pair = [1, 1000].map((cell) => ({ x: [1, 1, 1, cell], y: [1, 1, 1, 1] }));
  expect((await sensitivitySearch(dpMmd({ ...quick, kernel }), { pairs: [pair] })).finding).toBeUndefined();
});

test("a kernel takes records of uneven lengths in every test", async () => {
  const lists = repeat(40, (row) => repeat(1 + (row % 3), Number));
  for (const estimator of [
    dpMmd({ ...quick, kernel: sameLength }),
    dpHsic({ ...quick, kernel: sameLength }),
    testOfTests({ ...quick, kernel: sameLength }),
    sarrm({ ...quick, kernel: sameLength, design: "paired" }),
  ]) {
    const { value } = await runSeededForTests(estimator, { x: lists, y: lists }, 1);
    expect(value.reject).toBeTypeOf("boolean");
  }
});

test("bandwidths are for the side with a built-in kernel", async () => {
  const data = { x: ["a", "bb", "c", "dd"], y: [0, 3, 1, 2] };
  const valuesAt = async (bandwidth) =>
    (await releasesOf(dpHsic({ ...quick, kernel: sameLength, yKernel: "gaussian", bandwidth }), data))[0].value;
  expect(await valuesAt([2])).toEqual(await valuesAt(2));
  expect(await valuesAt([2])).not.toEqual(await valuesAt(1));
});

test("progress does not show that a kernel failed on every record", () => {
  const [none, one] = [null, "a"].map((cell) => {
    const seen = [];
    const context = createContext(insecureSeededRandom(1), { onProgress: (progress) => seen.push(progress) });
    dpMmd({ ...quick, kernel: sameLength }).estimate({ x: [null, cell], y: [null] }, context);
    return seen;
  });
  expect([none, one]).toEqual(repeat(2, () => [{ done: 3, total: 3 }]));
});

test.each([
  [() => dpPermutationTest({ ...quick, statistic: () => 0, sensitivity: 1, bandwidth: 2 }), "statistic of your own"],
  [() => sarrm({ epsilon: 1, test: () => 1, kernel: "imq" }), "kernel: does not apply to a test of your own"],
  [() => sarrm({ epsilon: 1, test: () => 1, xColumns: [{}] }), "does not fit the two-sample design"],
  [() => dpMmd({ ...quick, kernel: sameLength, bandwidth: 2 }).check({ x: [1], y: [1] }), "custom kernel"],
  [() => testOfTests({ epsilon: 1, test: () => 1, design: "one-sample" }).check({ x: [1], y: [1] }), "y: does not fit"],
])("setting %# would be ignored, so it is refused", (make, message) => {
  expect(make).toThrow(message);
});
