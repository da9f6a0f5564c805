/** f(a + 1) - f(a) for f(a) = a log2 a, without cancellation. */
function gain(count: number): number {
  return count === 0 ? 0 : Math.log2(count + 1) + (count * Math.log1p(1 / count)) / Math.LN2;
}

/**
 * How far replacing one of `size` points moves any maximum or mean of normalised information over fixed grids.
 *
 * Adding a point to the shared ones, in a cell of count a with margins r and c, makes size times the information a
 * constant minus g(r) + g(c) - g(a), where g is `gain`. That is at least 0, and by concavity at most the balanced sum
 * below. With two rows it differs between cells by at most g(size - 1); any other grid is divided by log2 3 or more.
 */
export function fixedGridSensitivity(size: number): number {
  const balanced = gain(Math.floor((size - 1) / 2)) + gain(Math.floor(size / 2));
  return Math.max(gain(size - 1), balanced / Math.log2(3)) / size;
}

/** The published bound, which is about 3.5 times larger. */
export function publishedSensitivity(size: number): number {
  return (4 * Math.log2(size) + 6) / size;
}

/** A score adds up to `maxCells` terms of size up to log2(size) after division; this bounds both neighbours' rounding. */
export function scoreRounding(size: number, maxCells: number): number {
  return 8 * (maxCells + 8) * Math.log2(size) * Number.EPSILON;
}
