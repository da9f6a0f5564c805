// MICr's characteristic matrix from counts alone, for data whose rows are out of reach.
import type { Aggregation, ColumnSpec, Interval, Term, Totals } from "@hushstat/core";
import { binIndex, clamp, equalBinEdges } from "@hushstat/mechanisms";
import { total, type GridSearch, type MatrixEntry } from "@hushstat/numeric";
import { bestInformation } from "./information.js";

/** A numeric column, its public range, and what its blanks count as. */
export interface RangedColumn {
  readonly column: ColumnSpec;
  readonly bounds: Interval;
  readonly missing?: number;
}

/** The counts that a search needs, and its matrix from them. */
export interface CountedSearch {
  readonly aggregations: Aggregation[];
  /** Each aggregation fixes one axis and is scored by itself, so they need not have seen the same rows. */
  matrix(totals: readonly Totals[]): { entries: MatrixEntry[]; size: number };
}

interface Cuts {
  readonly term: Term;
  /** The part that each of the term's places lies in. */
  partsOf(parts: number): Int32Array;
}

/** Cuts a range at every edge of several partitions into equal widths, so that one key serves them all. */
function commonCuts({ column, bounds, missing }: RangedColumn, partitions: readonly number[]): Cuts {
  const all = [...new Set(partitions)].flatMap((parts) => equalBinEdges(bounds, parts));
  const edges = [...new Set(all)].sort((first, second) => first - second);
  const fill = clamp(missing, bounds);
  return {
    term: { type: "bins", column, edges, blank: edges.filter((edge) => edge <= fill).length },
    partsOf: (parts) => Int32Array.from([bounds[0], ...edges], (least) => binIndex(least, bounds, parts)),
  };
}

/** The search of the `range` family, which fixes one axis in equal widths and cuts the other where that is best. */
export function countedSearch(x: RangedColumn, y: RangedColumn, { maxCells, clumpFactor }: GridSearch): CountedSearch {
  const fixedParts = Array.from({ length: Math.floor(maxCells / 2) - 1 }, (_, index) => index + 2);
  const mostRuns = (parts: number): number => Math.min(parts, Math.floor(maxCells / parts));
  const freeParts = fixedParts.map((parts) => clumpFactor * mostRuns(parts));
  const sides = [
    [x, y],
    [y, x],
  ].map(([fixed, free]) => [commonCuts(fixed, fixedParts), commonCuts(free, freeParts)]);
  return {
    aggregations: sides.map((cuts) => ({ keys: cuts.map(({ term }) => term) })),
    matrix(totals) {
      const entries = new Map<string, MatrixEntry>();
      sides.forEach(([fixed, free], side) => {
        const { keys, rows } = totals[side];
        const [fixedPlaces, freePlaces] = keys as ArrayLike<number>[];
        fixedParts.forEach((parts, index) => {
          const [rowOf, binOf] = [fixed.partsOf(parts), free.partsOf(freeParts[index])];
          const counts = new Float64Array(freeParts[index] * parts);
          for (let group = 0; group < rows.length; group++) {
            counts[binOf[freePlaces[group]] * parts + rowOf[fixedPlaces[group]]] += rows[group];
          }
          const information = bestInformation(counts, parts, mostRuns(parts));
          for (let runs = 2; runs < information.length; runs++) {
            const [xParts, yParts] = side === 0 ? [parts, runs] : [runs, parts];
            const least = entries.get(`${xParts} ${yParts}`)?.score ?? 0;
            const score = clamp(information[runs] / Math.log2(runs), [least, 1], least);
            entries.set(`${xParts} ${yParts}`, { xParts, yParts, score });
          }
        });
      });
      return { entries: [...entries.values()], size: Math.min(...totals.map(({ rows }) => total(rows))) };
    },
  };
}
