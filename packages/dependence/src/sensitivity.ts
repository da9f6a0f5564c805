/** f(a + 1) - f(a) for f(a) = a log2 a, without cancellation. */
function gain(count: number): number {
  return count === 0 ? 0 : Math.log2(count + 1) + (count * Math.log1p(1 / count)) / Math.LN2;
}

/**
 * How far replacing one of `size` points moves any maximum or mean of normalised information over fixed grids, whose
 * shorter side has at least `narrowest` cells.
 *
 * Adding a point to the shared ones, in a cell of count a with margins r and c, makes size times the information a
 * constant minus g(r) + g(c) - g(a), where g is `gain`. That is at least 0, and by concavity at most the balanced sum
 * below. With two rows it differs between cells by at most g(size - 1); any other grid is divided by log2 3 or more.
 */
export function fixedGridSensitivity(size: number, narrowest = 2): number {
  const balanced = gain(Math.floor((size - 1) / 2)) + gain(Math.floor(size / 2));
  return Math.max(narrowest > 2 ? 0 : gain(size - 1), balanced / Math.log2(Math.max(3, narrowest))) / size;
}

/**
 * The same for fixed grids on ranks without ties. The other points' ranks shift by at most 1, so one of them crosses
 * each cut, and with the replaced point at most maxCells / 2 + 1 change cell. Ranks fix the margins, so each of those
 * moves size times the information by at most g(size - 1).
 */
export function rankGridSensitivity(size: number, maxCells: number): number {
  return ((Math.floor(maxCells / 2) + 1) * gain(size - 1)) / size;
}

/** The published bound for fixed grids, which is about 3.5 times larger. */
export function publishedSensitivity(size: number): number {
  return (4 * Math.log2(size) + 6) / size;
}

/**
 * The sensitivity of a computed score in [0, 1], given that of the exact one. A score adds about 2 maxCells terms whose
 * partial sums stay within log2(size) after division, and a mean adds under 12 maxCells entries of at most 1. The last
 * term bounds the rounding of both on both neighbours.
 */
export function withRounding(sensitivity: number, size: number, maxCells: number): number {
  return Math.min(1, sensitivity) + 16 * (maxCells + 8) * Math.log2(size) * Number.EPSILON;
}
