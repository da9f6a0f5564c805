// The grid sizes that Lazarsfeld, Johnson and Adeniran tuned for MICr with Laplace noise.
const SIZES = [25, 250, 500, 1000, 5000, 10_000];
const AT_EPSILON_ONE = [8, 40, 60, 80, 150, 150];
const AT_EPSILON_TENTH = [6, 40, 80, 100, 125, 150];

/** The default most cells of a grid: interpolated in the public size, at the nearer tuned epsilon. */
export function tunedCells(size: number, epsilon: number): number {
  const cells = epsilon >= 0.55 ? AT_EPSILON_ONE : AT_EPSILON_TENTH;
  const next = SIZES.findIndex((tuned) => tuned >= size);
  if (next <= 0) return cells[next === 0 ? 0 : cells.length - 1];
  const along = (size - SIZES[next - 1]) / (SIZES[next] - SIZES[next - 1]);
  return Math.floor(cells[next - 1] + along * (cells[next] - cells[next - 1]));
}
