// The characteristic matrix of two ranked columns. One axis is fixed in rows, and the other is free to be cut.
// A column is laid out as: two bounds and the sorted values (doubles); the points in order, the number of groups of ties,
// and their edges (integers).
import { at, clump, equalMass, equalWidth, put } from "./grid-search/partitions";
import { bestGain, optimise, runScore, tabulate } from "./grid-search/runs";

export { placeRuns } from "./grid-search/runs";

const APPROXIMATE: i32 = 0;
const EQUICHARACTERISTIC: i32 = 1;
const FULL_RANGE: i32 = 3;
const UNIFORM: i32 = 4;

let size: i32, grids: i32, maxCells: i32, clumpFactor: f64;
let matrix: usize, offsets: usize, partners: usize, labels: usize, edges: usize, spare: usize, allEdges: usize;

/** Sets the family of grids, and names the memory that the search works in. */
export function placeSearch(
  points: i32,
  family: i32,
  cells: i32,
  factor: f64,
  matrixAt: usize,
  offsetsAt: usize,
  partnersAt: usize,
  labelsAt: usize,
  edgesAt: usize,
  spareAt: usize,
  allEdgesAt: usize,
): void {
  size = points;
  grids = family;
  maxCells = cells;
  clumpFactor = factor;
  matrix = matrixAt;
  offsets = offsetsAt;
  partners = partnersAt;
  labels = labelsAt;
  edges = edgesAt;
  spare = spareAt;
  allEdges = allEdgesAt;
}

function orderOf(column: usize): usize {
  return column + ((size + 2) << 3);
}

function tiesOf(column: usize): usize {
  return orderOf(column) + ((size + 1) << 2);
}

function tieCount(column: usize): i32 {
  return at(orderOf(column), size);
}

/** For the points in the free axis's order, finds their ranks on the fixed one. */
function pairUp(fixed: usize, free: usize): void {
  for (let rank = 0; rank < size; rank++) put(spare, at(orderOf(fixed), rank), rank);
  for (let rank = 0; rank < size; rank++) put(partners, rank, at(spare, at(orderOf(free), rank)));
}

/** Cuts the fixed axis into at most `parts` rows, labels each point with its row, and returns the number of rows. */
function labelRows(fixed: usize, parts: i32): i32 {
  const rows =
    grids <= EQUICHARACTERISTIC
      ? equalMass(tiesOf(fixed), tieCount(fixed), parts, edges)
      : equalWidth(fixed, size, parts, edges);
  const rowOfRank = spare;
  for (let row = 0, rank = 0; row < rows; row++) {
    for (const end = at(edges, row + 1); rank < end; rank++) store<u16>(rowOfRank + (rank << 1), row);
  }
  const ranks = partners;
  const target = labels;
  for (let point = 0, end = size; point < end; point++) {
    store<u16>(target + (point << 1), load<u16>(rowOfRank + (at(ranks, point) << 1)));
  }
  return rows;
}

/** Writes the edges at which the free axis may be cut, and returns the number of bins. */
function candidateBins(free: usize, parts: i32, mostRuns: i32): i32 {
  if (grids > EQUICHARACTERISTIC) {
    return equalWidth(free, size, i32(clumpFactor * f64(grids === FULL_RANGE ? parts : mostRuns)), edges);
  }
  const clumps = clump(tiesOf(free), tieCount(free), labels, spare);
  const mostBins = max(1, i32(clumpFactor * f64(maxCells / parts)));
  if (clumps > mostBins) return equalMass(spare, clumps, mostBins, edges);
  memory.copy(edges, spare, (clumps + 1) << 2);
  return clumps;
}

/** Raises one entry of the matrix to `gain`, normalised by the information that `narrowest` parts can hold. */
function record(fixedIsX: bool, fixedParts: i32, freeParts: i32, gain: f64, narrowest: i32): void {
  const entry = matrix + ((fixedIsX ? at(offsets, fixedParts) + freeParts : at(offsets, freeParts) + fixedParts) << 3);
  store<f64>(entry, max(load<f64>(entry), min(1.0, gain / f64(size) / Math.log2(f64(narrowest)))));
}

function searchCuts(fixed: usize, free: usize, fixedIsX: bool): void {
  for (let parts = 2; parts <= maxCells / 2; parts++) {
    // The equicharacteristic matrix takes its diagonal from fixing x alone.
    const widest = grids === EQUICHARACTERISTIC && !fixedIsX ? parts - 1 : parts;
    const mostRuns = grids === APPROXIMATE ? maxCells / parts : min(widest, maxCells / parts);
    const rows = labelRows(fixed, parts);
    if (rows < 2 || mostRuns < 2) continue;
    const bins = candidateBins(free, parts, mostRuns);
    tabulate(labels, rows, edges, bins);
    optimise(bins, mostRuns);
    for (let runs = 2; runs <= mostRuns; runs++) record(fixedIsX, parts, runs, bestGain(runs, bins), min(runs, rows));
  }
}

/** Where the edges of the free axis in `parts` equal widths are kept. */
function uniformEdges(parts: i32): usize {
  return allEdges + ((parts * (parts + 1)) << 1);
}

/** Bins the free axis at every edge of `fewest` to `most` equal widths. `spare` then maps such an edge to its bin. */
function binAtUniformEdges(fewest: i32, most: i32): i32 {
  memory.fill(spare, 0, (size + 1) << 2);
  for (let edge = uniformEdges(fewest); edge < uniformEdges(most + 1); edge += 4) put(spare, load<i32>(edge), 1);
  let bins = -1;
  for (let rank = 0; rank <= size; rank++) {
    if (at(spare, rank) === 0) continue;
    put(edges, ++bins, rank);
    put(spare, rank, bins);
  }
  return bins;
}

/** Scores the grids of equal widths whose coarser axis is the fixed one, with one pass over the points for each. */
function searchUniform(fixed: usize, free: usize, fixedIsX: bool): void {
  for (let runs = 2; runs <= maxCells / 2; runs++) equalWidth(free, size, runs, uniformEdges(runs));
  for (let rows = 2; rows * rows <= maxCells; rows++) {
    labelRows(fixed, rows);
    const bins = binAtUniformEdges(rows, maxCells / rows);
    tabulate(labels, rows, edges, bins);
    for (let runs = rows; runs <= maxCells / rows; runs++) {
      const cuts = uniformEdges(runs);
      let gain = -runScore(0, bins);
      for (let run = 0; run < runs; run++) gain += runScore(at(spare, at(cuts, run)), at(spare, at(cuts, run + 1)));
      record(fixedIsX, rows, runs, gain, rows);
    }
  }
}

/** Raises the entries of the matrix to the best that fixing this axis gives. */
export function search(fixed: usize, free: usize, fixedIsX: bool): void {
  pairUp(fixed, free);
  if (grids === UNIFORM) searchUniform(fixed, free, fixedIsX);
  else searchCuts(fixed, free, fixedIsX);
}
