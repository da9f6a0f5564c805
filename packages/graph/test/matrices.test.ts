import { expectAllClose, repeat } from "#support";
import { insecureSeededRandom } from "@hushstat/core";
import { dot, multiplyVector, symmetricEigen, unpackSymmetric } from "@hushstat/numeric";
import { expect, test } from "vitest";
import { SymmetricBitMatrix, triangleWordCount, triangleWordIndex } from "../src/bit-matrix.js";
import { kMeans, kMedians } from "../src/k-means.js";
import { dominantEigenpairs } from "../src/lanczos.js";

const operatorOf = (matrix) => ({ size: matrix.length, multiply: (vector) => multiplyVector(matrix, vector) });

test.each([2, 31, 32, 33, 100])("a bit matrix of %i rows mirrors its triangle and ignores the padding", (size) => {
  const random = insecureSeededRandom(size);
  const triangle = new Uint32Array(triangleWordCount(size)).map(() => random.uint32());
  const above = (row, column) => (row < column ? (triangle[triangleWordIndex(row, column)] >>> column) & 1 : 0);
  const dense = repeat(size, (row) => repeat(size, (column) => above(row, column) + above(column, row)));
  const vector = repeat(size, () => random.uniform());
  const matrix = new SymmetricBitMatrix(size, triangle);
  for (const copy of [matrix, new SymmetricBitMatrix(size, matrix.triangle())]) {
    expectAllClose(copy.multiply(vector), multiplyVector(dense, vector), 1e-12);
    expect(repeat(size, (row) => [...copy.columnsAfter(row)])).toEqual(
      dense.map((entries, row) => [...entries.keys()].filter((column) => column > row && entries[column])),
    );
  }
});

test("Lanczos finds the eigenpairs of largest magnitude, of either sign", () => {
  const random = insecureSeededRandom(2);
  const matrix = unpackSymmetric(
    repeat(3240, () => random.uniform() - 0.5),
    80,
  );
  const expected = symmetricEigen(matrix).values.sort((one, other) => Math.abs(other) - Math.abs(one));
  const pairs = dominantEigenpairs(operatorOf(matrix), 5, random);
  expectAllClose(
    pairs.map(({ value }) => value),
    expected.slice(0, 5),
    1e-8,
  );
  for (const { value, vector } of pairs)
    expectAllClose(
      multiplyVector(matrix, vector),
      vector.map((entry) => entry * value),
      1e-5,
    );
});

test.each([
  [[9, 9, 9, -7, ...repeat(60, (index) => Math.sin(index))], 4],
  [[5, 5, 1, 1, 1, 1], 2],
  [[0, 0, 0], 3],
])("Lanczos finds every copy of a repeated eigenvalue (%#)", (diagonal, count) => {
  const operator = { size: diagonal.length, multiply: (vector) => vector.map((entry, axis) => entry * diagonal[axis]) };
  const pairs = dominantEigenpairs(operator, count, insecureSeededRandom(3));
  expectAllClose(
    pairs.map(({ value }) => value),
    diagonal.slice(0, count),
    1e-8,
  );
  expectAllClose(
    pairs.map(({ vector }) => dot(vector, pairs[0].vector)),
    repeat(count, (index) => Number(index === 0)),
    1e-8,
  );
});

test("k-means finds means, and k-medians geometric medians", () => {
  const triangle = [
    [0, 0],
    [4, 0],
    [0, 4],
  ];
  const points = [...triangle, ...triangle.map(([x, y]) => [x + 100, y])];
  const fermat = 2 - 2 / Math.sqrt(3);
  for (const [cluster, centre] of [
    [kMeans, 4 / 3],
    [kMedians, fermat],
  ]) {
    const { labels, centres } = cluster(points, 2, insecureSeededRandom(4));
    expect(Array.from(labels, (label) => label === labels[0])).toEqual([true, true, true, false, false, false]);
    expectAllClose(centres[labels[0]], [centre, centre], 1e-3);
    expect(cluster([[1], [1]], 3, insecureSeededRandom(4)).cost).toBe(0);
  }
});
