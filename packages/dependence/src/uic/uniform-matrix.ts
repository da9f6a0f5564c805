import { InputError } from "@hushstat/core";
import { binIndex, clamp, type ColumnOption } from "@hushstat/mechanisms";
import { characteristicMatrix, type MatrixEntry } from "@hushstat/numeric";
import { rankAxis, UNIT } from "../columns.js";
import { askedCells, gridSearch, MOST_CELLS, type SearchOptions } from "../grid-size.js";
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
  return isScalar(x) && isScalar(y) ? gridSearch("uniform", size, options).maxCells : cells;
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

function gridScore(first: Int32Array, firstCells: number, second: Int32Array, secondCells: number): number {
  const narrowest = Math.min(firstCells, secondCells);
  if (narrowest < 2) return 0;
  const counts = new Int32Array(firstCells * secondCells);
  for (let row = 0; row < first.length; row++) counts[first[row] * secondCells + second[row]]++;
  return clamp(information(counts, secondCells) / Math.log2(narrowest), UNIT);
}

/** The scores of all grids of equal widths, by x parts and then y parts. Each is divided by its nominal shorter side. */
export function uniformMatrix(x: Variable, y: Variable, maxCells: number): MatrixEntry[] {
  if (isScalar(x) && isScalar(y)) {
    return characteristicMatrix(rankAxis(x[0]), rankAxis(y[0]), { grids: "uniform", maxCells, clumpFactor: 1 });
  }
  const xCuts = partitionsWithin(x, maxCells / partition(y, 2).cells);
  const yCuts = partitionsWithin(y, maxCells / partition(x, 2).cells);
  // Only the side with fewer partitions keeps its codes in memory.
  const keepsX = xCuts.length < yCuts.length;
  const kept = (keepsX ? xCuts : yCuts).map((cut) => ({ ...cut, stored: cut.codes() }));
  const entries = (keepsX ? yCuts : xCuts).flatMap((cut) => {
    const codes = cut.codes();
    return kept
      .filter(({ cells }) => cells * cut.cells <= maxCells)
      .map(({ parts, cells, stored }) => ({
        xParts: keepsX ? parts : cut.parts,
        yParts: keepsX ? cut.parts : parts,
        score: gridScore(codes, cut.cells, stored, cells),
      }));
  });
  return entries.sort((first, second) => first.xParts - second.xParts || first.yParts - second.yParts);
}
