import { insecureSeededRandom } from "@hushstat/core";
import {
  capPeople,
  clamp,
  clip,
  ClippedSum,
  createEncoder,
  CrossProducts,
  ExactSums,
  LargeMap,
  oneRowEach,
  toColumns,
  widthOfPoints,
} from "@hushstat/mechanisms";
import { norm } from "@hushstat/numeric";
import { rateTolerance, repeat } from "#support";
import fc from "fast-check";
import { expect, test } from "vitest";

test("any cell at all is clamped into the bounds", () => {
  const cells = fc.anything({ withBigInt: true, withNullPrototype: true, withDate: true });
  fc.assert(
    fc.property(cells, (cell) => clamp(cell, [2, 5]) >= 2 && clamp(cell, [2, 5]) <= 5),
    { seed: 1, numRuns: 1000 },
  );
  expect(["3.5", "", "0x3", null, Symbol(), -Infinity].map((cell) => clamp(cell, [2, 6]))).toEqual([
    3.5, 4, 4, 4, 4, 2,
  ]);
});

test("any vector at all is clipped into the ball", () => {
  const vectors = fc.array(fc.double(), { minLength: 1 });
  const isInside = (vector, order) => norm(clip(vector, 0.3, order), order) <= 0.3;
  fc.assert(fc.property(vectors, fc.constantFrom(1, 2), isInside), { seed: 1, numRuns: 1000 });
  expect([...clip([1, Infinity], 1)]).toEqual([0, 0]);
});

test("exact sums equal big-integer sums, rounded once", () => {
  const integers = fc.array(fc.integer({ min: -(2 ** 52), max: 2 ** 52 }), { maxLength: 200, size: "max" });
  const isExact = (terms) => {
    const sums = new ExactSums(1);
    for (const term of terms) sums.add(0, term);
    return sums.read()[0] === Number(terms.reduce((sum, term) => sum + BigInt(term), 0n));
  };
  fc.assert(fc.property(integers, isExact), { seed: 1 });
});

test("a clipped sum ignores row order, and an outlier counts as its clipped value", () => {
  const sumOf = (rows) => {
    const sum = new ClippedSum(2, 5);
    rows.forEach((row) => sum.add(row));
    return [...sum.read()];
  };
  const rows = [
    [0.1, 0.2],
    [3e9, 4e9],
    [1e-9, -0.7],
    [NaN, 1],
  ];
  expect(sumOf(rows.toReversed())).toEqual(sumOf(rows));
  expect(sumOf(rows)[0]).toBeCloseTo(3.1, 8);
});

test("cross-products do not depend on how the rows are chunked", () => {
  const column = Float64Array.from({ length: 20_000 }, (_, row) => Math.sin(row));
  const [whole, pieces] = [new CrossProducts(2), new CrossProducts(2)];
  whole.add([column, column.map(Math.abs)]);
  for (const part of [column.subarray(777), column.subarray(0, 777)]) pieces.add([part, part.map(Math.abs)]);
  expect(pieces.read()).toEqual(whole.read());
  expect(whole.read()[0]).toBeCloseTo(10_000, -1);
});

test("the encoder scales numbers, and gives blanks and new labels the reference level", () => {
  const encoder = createEncoder([
    { name: "age", bounds: [0, 10] },
    { name: "size", levels: ["s", "m", "l"] },
  ]);
  const rows = [{ age: 10, size: "l" }, [-4, "m"], { size: "xl" }, null];
  expect(encoder.features.map(({ name }) => name)).toEqual(["age", "size=m", "size=l"]);
  expect(encoder.encode(toColumns(rows, ["age", "size"])).map((column) => [...column])).toEqual([
    [1, -1, 0, 0],
    [0, 1, 0, 0],
    [1, 0, 0, 0],
  ]);
});

test.each([1, 2])("a huge vector is clipped into a tiny ball of order %d", (order) => {
  for (const bound of [1e-15, 1e-12, 1e-6]) {
    for (const size of [1e308, 1.3e308, 1.7e308]) expect(clip([size], bound, order)[0]).toBeLessThanOrEqual(bound);
  }
});

test("the width of points ignores blank rows, and is never put to a vote", () => {
  expect(widthOfPoints([[1, 2], [3, 4], null, undefined, NaN, "", []])).toBe(2);
  expect(() => widthOfPoints([1, 2, [3, 4], null])).toThrow(/differ in length/);
  expect(widthOfPoints([null])).toBe(1);
});

test("which row stands for a person is uniform, and owes nothing to the cells", () => {
  const people = repeat(9000, (row) => Math.floor(row / 3));
  const chosen = (cellOf) => oneRowEach({ people, columns: [repeat(9000, cellOf)] }, insecureSeededRandom(1));
  const rows = chosen((row) => row);
  expect(chosen((row) => -row)).toEqual(rows);
  expect(new Set(Array.from(rows, (row) => people[row])).size).toBe(3000);
  for (const place of [0, 1, 2]) {
    const share = rows.filter((row) => row % 3 === place).length / 3000;
    expect(Math.abs(share - 1 / 3)).toBeLessThan(rateTolerance(1 / 3, 3000));
  }
});

test("a person with no eligible row stays, as a blank", () => {
  const source = { people: ["a", "b", "a", null], isEligible: (row) => row >= 2 };
  expect([...oneRowEach(source, insecureSeededRandom(1)).sort()]).toEqual([-1, 2]);
});

test("a large map agrees with a Map across its parts", () => {
  const agrees = (entries) => {
    const [large, plain] = [new LargeMap(3), new Map(entries)];
    for (const [key, value] of entries) large.set(key, value);
    expect([...large]).toEqual([...plain]);
    for (let key = 0; key < 14; key++) expect(large.get(key)).toBe(plain.get(key));
  };
  fc.assert(fc.property(fc.array(fc.tuple(fc.nat(12), fc.nat(3)), { maxLength: 40, size: "max" }), agrees), {
    seed: 1,
  });
});

test("a person with 10,000 rows in 100 groups keeps no more than the caps", () => {
  const groups = repeat(10_001, (row) => String(row % 100));
  const source = {
    people: groups.map((_, row) => (row ? "a" : "b")),
    columns: [groups],
    groupOf: (row) => groups[row],
  };
  const { rows, starts } = capPeople(source, { maxRows: 30, maxGroups: 2 }, insecureSeededRandom(1));
  expect([...starts]).toEqual([0, 1, 31]);
  expect(new Set(Array.from(rows.subarray(1), source.groupOf)).size).toBe(2);
});
