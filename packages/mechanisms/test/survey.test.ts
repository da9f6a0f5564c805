import { norm, subtract } from "@hushstat/numeric";
import { expect, test } from "vitest";
import * as sums from "../src/standardising/survey-sums.js";

const CELLS = [NaN, -Infinity, -1e300, -3, -0.4, 0, 1e-30, 0.2, 3, 1e300];
const ROWS = CELLS.flatMap((first) => CELLS.map((second) => [first, second]));
const OTHERS = [
  [0.3, -0.7],
  [-5, 0.1],
];
const tableOf = (rows) => sums.encodedTable([0, 1].map((axis) => Float64Array.from(rows, (row) => row[axis])));
const blocks = (isReplaced) => sums.blocksReach(2, isReplaced);
const windows = (centre, radius) => (table) =>
  sums.windowSums(
    table,
    [0, 1],
    [0, 1].map(() => ({ centre, radius })),
  );

/** The farthest that any neighbour of a small table moves these sums, over what is declared. */
function worstShare(sumsOf, reachOf, isReplaced) {
  const totals = ROWS.map((row) => sumsOf(tableOf([...OTHERS, row])));
  const moves = totals.flatMap((own) =>
    (isReplaced ? totals : [sumsOf(tableOf(OTHERS))]).map((other) => subtract(own, other)),
  );
  const { l1, l2 } = reachOf(isReplaced);
  return [Math.max(...moves.map((move) => norm(move, 1))) / l1, Math.max(...moves.map((move) => norm(move))) / l2];
}

test.each([
  ["magnitudes", (table) => sums.magnitudeSums(table, [0, 1]), blocks],
  ["windows", windows(0.1, 0.5), blocks],
  ["moments", ({ columns, counted }) => sums.momentSums(columns, counted, 0.5), (is) => sums.momentsReach(2, is)],
  ["comparisons", (table) => sums.comparisonSum(table, table.columns[0], 0.1, 0.5), sums.comparisonReach],
])("no neighbour moves a survey's %s beyond their reach, and some come close", (_, sumsOf, reachOf) => {
  for (const isReplaced of [true, false]) {
    const [l1, l2] = worstShare(sumsOf, reachOf, isReplaced);
    expect(Math.max(l1, l2)).toBeLessThanOrEqual(1);
    expect(l2).toBeGreaterThan(0.99);
  }
});

test.each([
  [NaN, 1],
  [0, 0],
  [1e300, -1e-300],
])("a window of %d ± %d, as another party could set it, breaks no bound", (centre, radius) => {
  expect(Math.max(...worstShare(windows(centre, radius), blocks, true))).toBeLessThanOrEqual(1);
});
