// How many cells a grid may have. It follows from the options and the public number of rows alone.
import { InputError } from "@hushstat/core";
import { requireWebAssembly, requireWork, workOptions } from "@hushstat/mechanisms/internal";
import { gridSearchBytes, type GridSearch } from "@hushstat/numeric";
import { gridSearchSteps } from "@hushstat/numeric/internal";
import * as z from "zod";

/** The smallest grid has this many cells, and a score needs as many rows. */
export const LEAST_CELLS = 4;
export const MOST_CELLS = 100_000;
const MOST_BYTES = 2e9;
/** A single search cannot show progress, so it gets less time than other work. */
const SILENT_HOURS = 0.1;

/** The two ways to limit a grid. */
export const sizeOptions = {
  maxCells: z.int().min(LEAST_CELLS).max(MOST_CELLS).optional().describe("the most cells of a grid (B)."),
  exponent: z.number().gt(0).max(1).optional().describe("sets maxCells to the rows to this power, such as 0.6."),
  maxHours: workOptions.maxHours.describe(
    `refuses a run that is expected to take longer, before the charge; 2 by default, or ${SILENT_HOURS} for one search.`,
  ),
};

/** The options of the scores that search for cuts. */
export const searchOptions = {
  ...sizeOptions,
  clumpFactor: z.int().min(1).max(100).optional().describe("candidate cuts for each part of the free axis (c)."),
};

/** A search is run once more for each of its `permutations`. */
export type SearchOptions = z.output<z.ZodObject<typeof searchOptions>> & { readonly permutations?: number };

// The grid sizes that Lazarsfeld, Johnson and Adeniran tuned, at epsilon 1 and at epsilon 0.1.
const TUNED_ROWS = [25, 250, 500, 1000, 5000, 10_000];
const TUNED_CELLS = {
  noisyScore: [
    [8, 40, 60, 80, 150, 150],
    [6, 40, 80, 100, 125, 150],
  ],
  noisyCounts: [
    [12, 40, 40, 60, 150, 150],
    [6, 10, 20, 40, 40, 80],
  ],
};

/** The tuned most cells of a grid: interpolated in the size, at the nearer tuned epsilon. */
export function tunedCells(release: keyof typeof TUNED_CELLS, size: number, epsilon: number): number {
  const cells = TUNED_CELLS[release][epsilon >= 0.55 ? 0 : 1];
  const next = TUNED_ROWS.findIndex((tuned) => tuned >= size);
  if (next <= 0) return cells[next === 0 ? 0 : cells.length - 1];
  const along = (size - TUNED_ROWS[next - 1]) / (TUNED_ROWS[next] - TUNED_ROWS[next - 1]);
  return Math.floor(cells[next - 1] + along * (cells[next] - cells[next - 1]));
}

/** The most cells that the options ask for; by default the size to the power 0.6. */
export function askedCells(size: number, { maxCells, exponent }: SearchOptions): number {
  if (maxCells !== undefined && exponent !== undefined) {
    throw new InputError("exponent", "cannot go with maxCells, since both set the grid size. Remove one of them.");
  }
  const cells = maxCells ?? Math.floor(size ** (exponent ?? 0.6));
  if (cells > MOST_CELLS) throw new InputError("exponent", `gives ${cells} cells. Lower it to give ${MOST_CELLS}.`);
  return cells;
}

/** Fills in each family's defaults, and refuses a search that does not fit in memory or in time. */
export function gridSearch(grids: GridSearch["grids"], size: number, options: SearchOptions, epsilon = 1): GridSearch {
  const byRange = grids === "range" || grids === "full-range";
  const isTuned = byRange && options.maxCells === undefined && options.exponent === undefined;
  const cells = isTuned ? tunedCells("noisyScore", size, epsilon) : askedCells(size, options);
  const maxCells = Math.max(LEAST_CELLS, byRange || grids === "uniform" ? cells : Math.min(cells, size));
  const search = { grids, maxCells, clumpFactor: options.clumpFactor ?? (byRange ? 5 : 15) };
  if (gridSearchBytes(size, search) > MOST_BYTES) {
    const cause = `searching grids of ${maxCells} cells over ${size} rows needs more than 2 GB`;
    throw new InputError("maxCells", `${cause}. Lower it, or use fewer rows.`);
  }
  requireWebAssembly();
  requireSearches(gridSearchSteps(size, search), options);
  return search;
}

/** Refuses a search of so many steps if it, with its permutations, would take too long. */
export function requireSearches(steps: number, { permutations = 0, maxHours }: SearchOptions): void {
  if (permutations === 0) requireWork(steps, { maxHours: maxHours ?? SILENT_HOURS }, "Lower maxCells");
  else requireWork(steps * (1 + permutations), { maxHours }, "Lower maxCells or the number of searches");
}
