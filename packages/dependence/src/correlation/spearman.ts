import { ExactSums, READ_ROUNDING } from "@hushstat/mechanisms";
import { midranks } from "@hushstat/numeric";
import type { CorrelationDesign } from "./ratio.js";

/** Products of doubled ranks are exact integers up to this many rows. */
export const MOST_RANKED_ROWS = 2 ** 26;

/**
 * Spearman's correlation with mean ranks for ties, under replace-one. It releases the centred ranks' sum of products and
 * half of each sum of squares, in units of n(n - 1) / 2.
 *
 * Add a row to m others without ties, at centred ranks a and b. The sum of products gains ab, two sums of the ranks on
 * one side of the new row, at most (m²/4 - a²) / 2 and (m²/4 - b²) / 2, and at most m / 4: in all within m(m + 1) / 4
 * either way. With ties it is the mean over all ways to break them, so the bound holds still. A sum of squares gains
 * between 0 and m(m + 1) / 4. With m < n, a replaced or blanked row moves the three by at most 1, 1/4 and 1/4.
 */
export const spearman: CorrelationDesign = {
  sensitivity: 1.5 * READ_ROUNDING,
  sums(x, y, rows) {
    const [xRanks, yRanks] = [x, y].map((values) => midranks(values).map((rank) => 2 * rank - (values.length - 1)));
    const sums = new ExactSums(3);
    xRanks.forEach((xRank, row) => {
      sums.add(0, xRank * yRanks[row]);
      sums.add(1, xRank * xRank);
      sums.add(2, yRanks[row] * yRanks[row]);
    });
    const [products, xSquares, ySquares] = sums.read();
    return [products, xSquares / 2, ySquares / 2].map((sum) => sum / (2 * rows * (rows - 1)));
  },
  moments: ([products, xSquares, ySquares]) => ({
    covariance: { value: products, slopes: [1, 0, 0] },
    xVariance: { value: 2 * xSquares, slopes: [0, 2, 0] },
    yVariance: { value: 2 * ySquares, slopes: [0, 0, 2] },
  }),
};
