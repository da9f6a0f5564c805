import {
  defineMethod,
  InputError,
  type ColumnSpec,
  type Estimator,
  type Interval,
  type Level,
  type Term,
} from "@hushstat/core";
import type { OutputOf } from "@hushstat/core/internal";
import { clamp, justAbove, levelIndexer, measurePolynomials, option } from "@hushstat/mechanisms";
import { numberedGroups } from "@hushstat/mechanisms/internal";
import { total } from "@hushstat/numeric";
import * as z from "zod";
import { personTable, relationAudit } from "./audit-tables.js";
import { groupCapsNotes, rowWise, taskOptions, wholeCount } from "./column-options.js";
import { allowNegative } from "./count.js";
import { edgesBelow, equalEdges, requireRising } from "./edges.js";
import { plausiblePart, UNIT } from "./ratio.js";
import type { Records } from "./records.js";
import { coversOf, samplingFactor, samplingOption, totalMargin, withSampling } from "./sampling.js";
import { oneDraw, statistic } from "./statistic.js";

/** One cell of a histogram. A numeric bin's key reads `[10, 20)`. */
export interface HistogramCell {
  readonly key: Level;
  readonly count: number;
  readonly interval: Interval;
  /** With `sampling`: its share of the rows. */
  readonly share?: number;
  readonly shareInterval?: Interval;
}

const histogramOptions = taskOptions.extend({
  levels: option.levels.optional(),
  bounds: option.bounds.optional(),
  bins: z.int().positive().max(1e6).optional().describe("the number of equal bins within the bounds; 10 by default."),
  edges: z.array(z.number()).min(2).optional().describe("ascending bin edges, in place of equal bins."),
  missing: option.level
    .default("skip")
    .describe('"skip" leaves blanks and unknown levels out; a value takes their place.'),
  allowNegative,
  sampling: samplingOption,
});
type HistogramOptions = OutputOf<typeof histogramOptions>;

/** The public cells, and the term that gives each row's. */
interface Binning {
  readonly size: number;
  keyOf(place: number): Level;
  termOf(column: ColumnSpec): Term;
}

function byLevel(levels: readonly Level[], { bounds, bins, edges, missing }: HistogramOptions): Binning {
  if (bounds ?? bins ?? edges) throw new InputError("levels", "cannot go with bounds, bins or edges. Remove those.");
  const blank = missing === "skip" ? undefined : levelIndexer(levels)(missing);
  if (blank === -1) throw new InputError("missing", 'must be "skip" or one of the levels.');
  return {
    size: levels.length,
    keyOf: (place) => levels[place],
    termOf: (column) => ({ type: "levels", column, levels, blank, other: blank }),
  };
}

function edgesOf({ bounds, bins, edges }: HistogramOptions): readonly number[] {
  if (edges && bins) throw new InputError("bins", "cannot go with edges. Remove one of them.");
  if (edges) return edges;
  if (!bounds) throw new InputError("bounds", "is required. Give bounds for numbers, or levels for categories.");
  return equalEdges(bounds, bins ?? 10);
}

function byEdge(options: HistogramOptions): Binning {
  const edges = edgesOf(options);
  requireRising(edges, options.edges ? "edges" : "bins");
  const { missing } = options;
  if (missing !== "skip" && typeof missing !== "number") throw new InputError("missing", 'must be "skip" or a number.');
  const last = edges.length - 1;
  const inner = edges.slice(1, -1);
  const placeOf = (value: number): number =>
    edgesBelow(inner, justAbove(clamp(value, options.bounds ?? [edges[0], edges[last]])));
  const blank = missing === "skip" ? undefined : placeOf(missing);
  // Bounds within the edges keep the outer bins empty.
  const reached: Interval = [placeOf(-Infinity), placeOf(Infinity)];
  const codes =
    reached[1] - reached[0] < inner.length ? edges.slice(1).map((_, bin) => clamp(bin, reached)) : undefined;
  return {
    size: last,
    keyOf: (bin) => `[${edges[bin]}, ${edges[bin + 1]}${bin === last - 1 ? "]" : ")"}`,
    termOf: (column) => ({ type: "bins", column, edges: inner, codes, blank }),
  };
}

/**
 * Counts by declared level or numeric bin, in the declared order. Adding a row moves one count by 1; replacing one
 * moves two; a person moves `maxRows` rows. Numbers beyond the outer edges fall in the outer bins.
 */
export const histogram = defineMethod({
  id: "histogram",
  kind: "estimator",
  summary: "Counts by category or by numeric bin.",
  options: histogramOptions,
  create(options): Estimator<Records, HistogramCell[]> {
    const { size, keyOf, termOf } = options.levels ? byLevel(options.levels, options) : byEdge(options);
    // A cap on the rows in a group makes the bars groups, which shortens a person's part in them and so Gaussian noise.
    const barsAreGroups = options.unit?.maxRowsPerGroup !== undefined;
    return statistic(options, {
      ...oneDraw("counts"),
      types: [options.levels ? "text" : "numeric"],
      notes: barsAreGroups ? groupCapsNotes(options) : [],
      *run([column]) {
        const term = termOf(column);
        const bars = barsAreGroups ? { by: numberedGroups(term, size) } : { cells: [{ term, size }] };
        const { totals, noise } = yield* measurePolynomials(bars);
        const [margin, factor] = [noise.errorBound(options.confidence), yield* samplingFactor(options)];
        const whole = { cells: size, total: total(totals) };
        const shareOf = (count: number): Pick<HistogramCell, "share" | "shareInterval"> => {
          const share = clamp(count / Math.max(1, whole.total), UNIT);
          const interval = plausiblePart({ cells: 1, total: count }, whole, noise, options.confidence);
          return { share, shareInterval: withSampling(share, interval, factor, whole.total) };
        };
        const value = Array.from(totals, (count, place) => ({
          key: keyOf(place),
          ...wholeCount(count, totalMargin(margin, factor, count), options),
          ...(options.sampling && shareOf(count)),
        }));
        return { value, covers: coversOf(options) };
      },
    });
  },
  plan: {
    roles: { x: { types: ["numeric", "categorical"] } },
    ...rowWise,
    options: ({ x: [column], filtered }) => ({
      ...(column.type === "categorical" && { levels: column.levels }),
      ...(column.type === "numeric" && { bounds: column.bounds }),
      missing: filtered ? "skip" : column.missing,
    }),
    data: ({ x, unit }) => ({ x: x[0], unit }),
  },
  audit: (epsilon) => [
    ...relationAudit({ levels: ["a", "b", "c"], epsilon }, [{ type: "categorical", levels: ["a", "b", "c"] }]),
    {
      options: { levels: ["a", "b", "c"], epsilon, delta: 0.1, unit: { maxRows: 3, maxRowsPerGroup: 1 } },
      table: personTable([{ type: "categorical", levels: ["a", "b", "c"] }]),
    },
    {
      options: { bounds: [0, 1], bins: 3, missing: 0.5, neighbours: "add-remove", epsilon },
      table: { domains: [{ type: "numeric", bounds: [0, 1] }], rows: 6, data: ([cells]) => cells },
    },
  ],
});
