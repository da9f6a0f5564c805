import { InputError } from "@hushstat/core";
import { binIndex, clamp, type ColumnOption } from "@hushstat/mechanisms";
import { characteristicMatrix, rankValues, type MatrixEntry } from "@hushstat/numeric";
import { rankAxis, UNIT } from "../columns.js";
import { askedCells, gridSearch, MOST_CELLS, requireSearches, type SearchOptions } from "../grid-size.js";
import { information } from "../information.js";
import type { Coordinate } from "./variables.js";

type Variable = readonly Coordinate[];

/** The cells of a variable when each numeric coordinate is cut in two. */
export function fewestCells(columns: readonly ColumnOption[]): number {
  return columns.reduce((cells, { levels }) => cells * (levels?.length ?? 2), 1);
}

/** Whether a variable is one numeric column. */
export function isScalar(variable: readonly { readonly levels?: unknown }[]): boolean {
  return variable.length === 1 && variable[0].levels === undefined;
}

/** The most cells of a grid. It refuses a limit that admits no grid, but by default makes room for declared levels. */
export function uniformCells(
  size: number,
  [x, y]: readonly (readonly ColumnOption[])[],
  options: SearchOptions,
): number {
  const least = fewestCells(x) * fewestCells(y);
  if (least > MOST_CELLS) {
    throw new InputError(
      "x",
      `and y need ${least} cells, and ${MOST_CELLS} is the limit. Use fewer columns or levels.`,
    );
  }
  const cells = askedCells(size, options);
  const isDefault = options.maxCells === undefined && options.exponent === undefined;
  if (isDefault && [...x, ...y].some(({ levels }) => levels)) return Math.max(cells, least);
  if (cells < least) {
    throw new InputError(
      "maxCells",
      `is ${cells} for ${size} rows, which admits no grid. Set it to at least ${least}.`,
    );
  }
  if (isScalar(x) && isScalar(y)) return gridSearch("uniform", size, options).maxCells;
  // Each grid takes a pass over the rows, and a logarithm for each of its cells.
  const grids = (cells / least) ** (1 / Math.min(x.length, y.length));
  requireSearches(grids * (4 * size + 10 * cells), options);
  return cells;
}

/** One way to cut a variable: each numeric coordinate in `parts`, and each category by its levels. */
interface Partition {
  readonly parts: number;
  readonly cells: number;
  /** Each row's cell. */
  codes(): Int32Array;
}

function partition(variable: Variable, parts: number): Partition {
  const cells = variable.reduce((product, { levels = parts }) => product * levels, 1);
  function codes(): Int32Array {
    const result = new Int32Array(variable[0].values.length);
    for (const { values, bounds, levels: bins = parts } of variable) {
      for (let row = 0; row < result.length; row++)
        result[row] = result[row] * bins + binIndex(values[row], bounds, bins);
    }
    return result;
  }
  return { parts: variable.every(({ levels }) => levels) ? cells : parts, cells, codes };
}

function partitionsWithin(variable: Variable, mostCells: number): Partition[] {
  const found = [partition(variable, 2)];
  if (variable.every(({ levels }) => levels)) return found;
  for (let next = partition(variable, 3); next.cells <= mostCells; next = partition(variable, next.parts + 1)) {
    found.push(next);
  }
  return found;
}

function gridScore(counts: Int32Array, rows: number): number {
  const narrowest = Math.min(rows, counts.length / rows);
  return narrowest < 2 ? 0 : clamp(information(counts, rows) / Math.log2(narrowest), UNIT);
}

/** Given each row's cell on the other side, it counts the table `counts[cell * partition.cells + ownCell]`. */
type Tabulator = (codes: Int32Array, cells: number) => (partition: Partition) => Int32Array;

/** Counts each table in a pass over the rows. It keeps the codes of every partition that it meets. */
function passTabulator(): Tabulator {
  const stored = new Map<Partition, Int32Array>();
  return (codes, cells) => (own) => {
    const ownCodes = stored.get(own) ?? own.codes();
    stored.set(own, ownCodes);
    const counts = new Int32Array(cells * own.cells);
    for (let row = 0; row < codes.length; row++) counts[codes[row] * own.cells + ownCodes[row]]++;
    return counts;
  };
}

/** One numeric column has many partitions, so it sorts its values within each cell, and finds the edges by bisection. */
function sortedTabulator({ values, bounds }: Coordinate): Tabulator {
  const { order } = rankValues(values);
  return (codes, cells) => {
    const groups = Array.from({ length: cells }, (): number[] => []);
    for (const row of order) groups[codes[row]].push(values[row]);
    return ({ parts }) => {
      const counts = new Int32Array(cells * parts);
      groups.forEach((sorted, cell) => {
        for (let start = 0, end = 0; start < sorted.length; start = end) {
          const bin = binIndex(sorted[start], bounds, parts);
          for (let beyond = sorted.length; end < beyond;) {
            const middle = (end + beyond) >>> 1;
            if (binIndex(sorted[middle], bounds, parts) > bin) beyond = middle;
            else end = middle + 1;
          }
          counts[cell * parts + bin] = end - start;
        }
      });
      return counts;
    };
  };
}

/** The scores of all grids of equal widths, by x parts and then y parts. Each is divided by its nominal shorter side. */
export function uniformMatrix(x: Variable, y: Variable, maxCells: number): MatrixEntry[] {
  if (isScalar(x) && isScalar(y)) {
    return characteristicMatrix(rankAxis(x[0]), rankAxis(y[0]), { grids: "uniform", maxCells, clumpFactor: 1 });
  }
  const xCuts = partitionsWithin(x, maxCells / partition(y, 2).cells);
  const yCuts = partitionsWithin(y, maxCells / partition(x, 2).cells);
  // The inner side is a lone numeric column, or else the one with fewer partitions to keep.
  const isXInner = isScalar(x) || (!isScalar(y) && xCuts.length < yCuts.length);
  const [inner, innerCuts, outerCuts] = isXInner ? [x, xCuts, yCuts] : [y, yCuts, xCuts];
  const tabulator = isScalar(inner) ? sortedTabulator(inner[0]) : passTabulator();
  const entries = outerCuts.flatMap((outer) => {
    const tabulate = tabulator(outer.codes(), outer.cells);
    return innerCuts
      .filter(({ cells }) => cells * outer.cells <= maxCells)
      .map((own) => ({
        xParts: (isXInner ? own : outer).parts,
        yParts: (isXInner ? outer : own).parts,
        score: gridScore(tabulate(own), own.cells),
      }));
  });
  return entries.sort((first, second) => first.xParts - second.xParts || first.yParts - second.yParts);
}
