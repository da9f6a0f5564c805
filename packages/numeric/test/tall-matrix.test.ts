import { dot, GRAM_STEPS, multiplyVector, TallMatrix, total } from "@hushstat/numeric";
import { expectAllClose, lehmer, repeat } from "#support";
import { describe, expect, test } from "vitest";

const uniform = lehmer(1);
const table = (width, rows) => repeat(width, () => Float64Array.from({ length: rows }, () => 2 * uniform() - 1));

function collect(run) {
  const sums = [];
  run((entry, part) => (sums[entry] = (sums[entry] ?? 0) + part));
  return sums;
}

// The last shape is spread over three kernels.
describe.each([
  [1, 1],
  [4, 7],
  [7, 4611],
  [131, 40],
  [2, 2500, 3000],
])("on %i columns of %i rows the kernels equal their plain twins", (width, rows, segmentEntries) => {
  const [factors, ...columns] = table(width + 1, rows);
  const rowAt = (row) => columns.map((column) => column[row]);
  const matrixOf = () => new TallMatrix(columns, segmentEntries);
  const cut = (steps) => columns.map((column) => column.map((entry, row) => Math.trunc(entry * factors[row] * steps)));
  const times = (steps) => factors.map((factor) => factor * steps);

  test("in sums and cross-products, exactly", () => {
    const matrix = matrixOf();
    expect(collect((add) => matrix.integerSums(times(2 ** 40), add))).toEqual(cut(2 ** 40).map(total));
    for (const [precision, steps] of Object.entries(GRAM_STEPS)) {
      const integers = cut(steps);
      const expected = integers.flatMap((first, at) => integers.slice(at).map((second) => dot(first, second)));
      expect(collect((add) => matrix.integerGram(times(steps), precision, add))).toEqual(expected);
    }
    matrix.free();
  });

  test("in products and transforms", () => {
    const [matrix, [weights]] = [matrixOf(), table(1, width + 1)];
    const products = repeat(rows, (row) => dot(rowAt(row), weights));
    expectAllClose(matrix.multiply(weights), products, 1e-12);
    const lower = table(width, width).map((row, at) => row.fill(0, at + 1));
    const expected = repeat(rows, (row) => multiplyVector(lower, rowAt(row)));
    matrix.transform(lower);
    const last = expected.map((row) => row[width - 1]);
    const squares = expected.map((row) => dot(row, row));
    expectAllClose([...matrix.column(width - 1), ...matrix.squares], [...last, ...squares], 1e-10);
    matrix.free();
  });
});

test("scaled columns are clamped and filled, and a row that is not finite becomes zero alone", () => {
  const scaled = { values: [NaN, 9, -Infinity, 3, 3], centre: 2, radius: 4, fill: 0.5 };
  const matrix = new TallMatrix([scaled, [1, NaN, 2, 1e200, 1e150]]);
  expect([...matrix.column(0)]).toEqual([0.5, 0, -1, 0, 0.25]);
  matrix.transform([
    [1, 0],
    [0, 1e100],
  ]);
  expect([...matrix.column(0)]).toEqual([0.5, 0, -1, 0, 0]);
  expect(collect((add) => matrix.integerSums(new Float64Array(5).fill(1e-99), add))).toEqual([0, 30]);
});

test("the largest entries do not overflow the coarse kernel, and freed memory holds no row", () => {
  const ones = new Float64Array(5000).fill(1);
  const gram = (matrix) => collect((add) => matrix.integerGram(new Float64Array(5000).fill(2 ** 11), "coarse", add));
  const matrix = new TallMatrix([ones, ones.map(() => -1)]);
  expect(gram(matrix).map((sum) => sum / 2 ** 22)).toEqual([5000, -5000, 5000]);
  matrix.free();
  expect([...new TallMatrix([[3]]).squares]).toEqual([9]);
});
