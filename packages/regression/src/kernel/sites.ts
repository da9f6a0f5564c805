// Sites are the public points at which a function is released.
import { InputError, type Level } from "@hushstat/core";
import { countPoints, createEncoder, levelIndexer, option, type ColumnOption, type Points } from "@hushstat/mechanisms";
import * as z from "zod";
import { featureCells } from "../model/columns.js";

/** A point in the columns' own units, with one cell for each feature. */
export type Site = readonly Level[];

/** The most sites of one release. The bounds on rounding rely on it. */
export const MOST_SITES = 1024;

/** The option `at`. */
export const atOption = z
  .array(z.union([option.level, z.array(option.level).readonly(), z.record(z.string(), option.level)]))
  .min(1)
  .max(MOST_SITES)
  .readonly()
  .optional()
  .describe("the public points at which the function is released; by default they cover the features' ranges.");

/** Each row as a point on the encoded scale. */
export function encodeRows(columns: readonly ColumnOption[], rows: Points): Float64Array[] {
  const encoded = createEncoder(columns).encode(featureCells(rows, columns));
  return Array.from({ length: countPoints(rows) }, (_, row) => {
    const point = new Float64Array(encoded.length);
    for (let axis = 0; axis < point.length; axis++) point[axis] = encoded[axis][row];
    return point;
  });
}

/** The cell at `share` of the way through a column's domain. */
function cellAt({ bounds, levels = [] }: ColumnOption, share: number): Level {
  if (bounds) return Math.min(bounds[1], bounds[0] + share * (bounds[1] - bounds[0]));
  return levels[Math.min(levels.length - 1, Math.floor(share * levels.length))];
}

/** At most `count` sites: a lattice if it can have two steps on each numeric axis, else a low-discrepancy sequence. */
function spreadSites(columns: readonly ColumnOption[], count: number, inset: boolean): Site[] {
  const numeric = columns.filter(({ bounds }) => bounds).length;
  const combinations = columns.reduce((all, { levels }) => all * (levels?.length ?? 1), 1);
  const side = Math.min(64, Math.floor((count / combinations) ** (1 / Math.max(1, numeric)) + 1e-9));
  if (side >= (numeric === 0 ? 1 : inset ? 2 : 3)) {
    const shares = Array.from({ length: side }, (_, step) => (inset ? (step + 0.5) / side : step / (side - 1)));
    return columns.reduce<Site[]>(
      (sites, column) => {
        const cells = column.levels ?? shares.map((share) => cellAt(column, share));
        return sites.flatMap((site) => cells.map((cell) => [...site, cell]));
      },
      [[]],
    );
  }
  // The roots of distinct primes share no rational relation, so their multiples fill the cube evenly.
  const primes: number[] = [];
  for (let next = 2; primes.length < columns.length; next++)
    if (primes.every((prime) => next % prime)) primes.push(next);
  const sites = Array.from({ length: count }, (_, index) =>
    columns.map((column, axis) => cellAt(column, (0.5 + index * Math.sqrt(primes[axis])) % 1)),
  );
  return [...new Map(sites.map((site) => [JSON.stringify(site), site])).values()];
}

/** The sites that `at` lists, or else at most `count` spread ones, which keep off the bounds if `inset`. */
export function resolveSites(
  columns: readonly ColumnOption[],
  at: z.output<typeof atOption>,
  { count = 200, inset = false } = {},
): Site[] {
  if (!at) return spreadSites(columns, count, inset);
  const cells = featureCells(at, columns);
  return at.map((given, index) => {
    const site = cells.map((column) => column[index] as Level);
    const isInside = columns.every(({ bounds, levels = [] }, axis) => {
      const cell = site[axis];
      return bounds
        ? typeof cell === "number" && cell >= bounds[0] && cell <= bounds[1]
        : levelIndexer(levels)(cell) >= 0;
    });
    if (isInside && (!Array.isArray(given) || given.length === columns.length)) return site;
    throw new InputError(`at[${index}]`, "must give each feature one value within its bounds or levels.");
  });
}
