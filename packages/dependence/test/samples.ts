import { runWithoutNoiseForTests } from "@hushstat/core";
import { expectMean, lehmer, repeat, seededRuns } from "#support";

/** Columns of uniform numbers, drawn row by row. */
export function uniformColumns(count, rows, seed = 1) {
  const next = lehmer(seed);
  const points = repeat(rows, () => repeat(count, next));
  return repeat(count, (column) => points.map((point) => point[column]));
}

const [along, noise] = uniformColumns(2, 1000);
export const parabola = { x: along, y: along.map((x, row) => 4 * (x - 0.5) ** 2 + noise[row] / 2) };
export const independent = { x: along, y: noise };
export const ranges = { xBounds: [0, 1], yBounds: [0, 1.5] };
export const lattice = { x: repeat(20, (row) => row), y: repeat(20, (row) => ((7 * row) % 20) + row) };

export const firstRows = ({ x, y }, rows) => ({ x: x.slice(0, rows), y: y.slice(0, rows) });
export const exact = async (estimator, data, seed) => (await runWithoutNoiseForTests(estimator, data, seed)).value;

/** The mean size of Laplace noise is its scale. */
export async function expectLaplaceScale(estimator, data, scale, runs = 1500) {
  const truth = await exact(estimator, data);
  const errors = (await seededRuns(estimator, data, runs)).map(({ value }) => Math.abs(value - truth));
  expectMean(errors, scale);
}
