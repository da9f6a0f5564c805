import { InputError, type Cells, type Estimator, type Interval } from "@hushstat/core";
import { clamp, ExactSums, laplace, READ_ROUNDING } from "@hushstat/mechanisms";
import { midranks } from "@hushstat/numeric";
import { pairSize, toNumbers, type ColumnPair } from "../columns.js";
import { correlationOf, type Moments } from "./ratio.js";

/** Products of doubled ranks are exact integers up to this many rows. */
const MOST_RANKED_ROWS = 2 ** 26;

/** The values within any bounds, with NaN for a blank that is skipped. */
export function valuesOf(cells: Cells, fill: number | "skip", bounds: Interval = [-Infinity, Infinity]): Float64Array {
  return toNumbers(cells).map((value) => clamp(value, bounds, fill === "skip" ? NaN : fill));
}

/** Moves the rows without a blank to the front, in place: `filter` would box every number. */
function completeRows(x: Float64Array, y: Float64Array): Float64Array[] {
  let kept = 0;
  for (let row = 0; row < x.length; row++) {
    if (Number.isNaN(x[row]) || Number.isNaN(y[row])) continue;
    x[kept] = x[row];
    y[kept++] = y[row];
  }
  return [x.subarray(0, kept), y.subarray(0, kept)];
}

function rankSums(x: Float64Array, y: Float64Array, rows: number): number[] {
  const [xRanks, yRanks] = [x, y].map((values) => midranks(values).map((rank) => 2 * rank - (values.length - 1)));
  const sums = new ExactSums(3);
  xRanks.forEach((xRank, row) => {
    sums.add(0, xRank * yRanks[row]);
    sums.add(1, xRank * xRank);
    sums.add(2, yRanks[row] * yRanks[row]);
  });
  const [products, xSquares, ySquares] = sums.read();
  return [products, xSquares / 2, ySquares / 2].map((sum) => sum / (2 * rows * (rows - 1)));
}

const momentsOf = ([products, xSquares, ySquares]: Float64Array): Moments => ({
  covariance: { value: products, slopes: [1, 0, 0] },
  xVariance: { value: 2 * xSquares, slopes: [0, 2, 0] },
  yVariance: { value: 2 * ySquares, slopes: [0, 0, 2] },
});

/** What a correlation needs to know of its columns and its strength. */
export interface Sides {
  readonly epsilon: number;
  readonly confidence: number;
  readonly xBounds?: Interval;
  readonly yBounds?: Interval;
  readonly xMissing: number | "skip";
  readonly yMissing: number | "skip";
}

/**
 * Spearman's correlation with mean ranks for ties, under replace-one. It releases the centred ranks' sum of products and
 * half of each sum of squares, in units of n(n - 1) / 2.
 * A rank depends on every other row, so this is no sum over people, and it needs the rows themselves.
 *
 * Add a row to m others without ties, at centred ranks a and b. The sum of products gains ab, two sums of the ranks on
 * one side of the new row, at most (m²/4 - a²) / 2 and (m²/4 - b²) / 2, and at most m / 4: in all within m(m + 1) / 4
 * either way. With ties it is the mean over all ways to break them, so the bound holds still. A sum of squares gains
 * between 0 and m(m + 1) / 4. With m < n, a replaced or blanked row moves the three by at most 1, 1/4 and 1/4.
 */
export function spearman(
  { epsilon, confidence, ...sides }: Sides,
  notes: readonly string[],
): Estimator<ColumnPair, number> {
  const noise = laplace({ sensitivity: 1.5 * READ_ROUNDING, epsilon });
  return {
    cost: { ...noise.cost, neighbours: "replace-one", notes },
    check(data) {
      const rows = pairSize(data, 2);
      if (rows > MOST_RANKED_ROWS)
        throw new InputError("x", `has ${rows} rows, and spearman takes ${MOST_RANKED_ROWS}. Use pearson.`);
    },
    estimate(data, context) {
      const [x, y] = completeRows(
        valuesOf(data.x, sides.xMissing, sides.xBounds),
        valuesOf(data.y, sides.yMissing, sides.yBounds),
      );
      const moments = momentsOf(context.release(noise, rankSums(x, y, data.x.length)));
      return { ...correlationOf(moments, noise, confidence), covers: "noise" };
    },
  };
}
