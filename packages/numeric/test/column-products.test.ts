import { dot, GRAM_STEPS, integerGram } from "@hushstat/numeric";
import { lehmer, repeat } from "#support";
import { expect, test } from "vitest";

const uniform = lehmer(1);
const table = (width, rows) => repeat(width, () => Float64Array.from({ length: rows }, () => 2.4 * uniform() - 1.2));
const SHAPES = [
  [1, 1],
  [4, 7],
  [7, 4611],
  [131, 40],
];

function gram(columns, factors, precision) {
  const sums = [];
  integerGram(columns, factors, precision, (entry, part) => (sums[entry] = (sums[entry] ?? 0) + part));
  return sums;
}

test.each(SHAPES)("the Gram kernels equal their plain twin on %i columns of %i rows", (width, rows) => {
  const [factors, ...columns] = table(width + 1, rows);
  [NaN, Infinity, -1e308].forEach((junk, at) => (columns[0][at + 1] = junk));
  for (const [precision, steps] of Object.entries(GRAM_STEPS)) {
    const cut = (entry, row) => Math.trunc(Math.max(-1, Math.min(1, entry * factors[row])) * steps) || 0;
    const integers = columns.map((column) => column.map(cut));
    const expected = integers.flatMap((first, at) => integers.slice(at).map((second) => dot(first, second)));
    expect(gram(columns, factors, precision)).toEqual(expected);
  }
});

test("the largest entries do not overflow the coarse kernel", () => {
  const columns = [new Float64Array(5000).fill(1), new Float64Array(5000).fill(-1)];
  expect(gram(columns, undefined, "coarse").map((sum) => sum / GRAM_STEPS.coarse ** 2)).toEqual([5000, -5000, 5000]);
});
