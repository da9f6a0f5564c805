import { InputError } from "@hushstat/core";
import { widthOfPoints } from "@hushstat/mechanisms";
import { countUp, maskedCounts, norm, total, type Masks } from "@hushstat/numeric";
import { blanksNote, readColumns, type Columns } from "../columns.js";
import { squaredMeanGaps } from "../kernel/mmd-statistics.js";
import { PUBLIC_GROUPS, requireGroups, requireSameShape, smallerFirst } from "../two-samples.js";
import { drawGroupMasks, requireMaskRoom } from "./group-masks.js";
import { advance, type PermutedStatistic } from "./statistic.js";

/** The integral probability metrics on offer. */
export const METRICS = ["mean", "wasserstein", "total-variation", "kolmogorov"] as const;
type MetricName = (typeof METRICS)[number];

const MOST_COUNTS = 2 ** 26;

interface Split {
  readonly cells: readonly Float64Array[];
  readonly columns: Columns;
  readonly masks: Masks;
  readonly members: number;
  onRows(rows: number): void;
}

interface Metric {
  readonly needs: string;
  fits(columns: Columns): boolean;
  /** How far apart a function of the metric's class can put two records. */
  spread(columns: Columns): number;
  distances(split: Split): Float64Array;
}

const diameterOf = (columns: Columns): number => norm(columns.map(({ bounds: [low, high] = [0, 0] }) => high - low));
const cellCount = (columns: Columns): number => columns.reduce((count, { levels }) => count * (levels?.length ?? 1), 1);

/** For each mask, the gap between the two empirical CDFs: its largest value, or its integral. */
function cdfGaps(
  { cells: [values], masks: { count, words }, members, onRows }: Split,
  integrate: boolean,
): Float64Array {
  const size = values.length;
  const order = countUp(size).sort((first, second) => values[first] - values[second]);
  const below = new Int32Array(count);
  const gaps = new Float64Array(count);
  for (let rank = 1; rank < size; rank++) {
    const point = order[rank - 1];
    const [start, bit, step] = [(point >> 5) * count, point & 31, values[order[rank]] - values[point]];
    const expected = rank * members;
    // Inside a run of ties the weight is 0, so only its end counts.
    const weight = integrate ? step : Math.sign(step);
    for (let mask = 0; mask < count; mask++) {
      const gap = weight * Math.abs((below[mask] += (words[start + mask] >>> bit) & 1) * size - expected);
      if (integrate) gaps[mask] += gap;
      else if (gap > gaps[mask]) gaps[mask] = gap;
    }
    if (rank % 4096 === 0) onRows(rank);
  }
  return gaps.map((gap) => gap / (members * (size - members)));
}

function totalVariations({ cells, columns, masks, members }: Split): Float64Array {
  const codes = cells.reduce((joint, next, at) =>
    joint.map((code, row) => code * cellCount([columns[at]]) + next[row]),
  );
  const pooled = new Float64Array(cellCount(columns));
  for (const code of codes) pooled[code]++;
  const sums = new Float64Array(masks.count);
  maskedCounts(codes, pooled.length, masks).forEach((inside, code) => {
    inside.forEach((held, mask) => (sums[mask] += Math.abs(held * codes.length - pooled[code] * members)));
  });
  return sums.map((sum) => sum / (members * (total(pooled) - members)));
}

const metrics: Record<MetricName, Metric> = {
  mean: {
    needs: "numeric columns with bounds",
    fits: (columns) => columns.every(({ bounds }) => bounds),
    spread: diameterOf,
    distances({ cells, columns, masks, members, onRows }) {
      const shifted = columns.map(({ bounds: [low] = [0] }, at) => cells[at].map((cell) => cell - low));
      return squaredMeanGaps(shifted, masks, members, onRows).map(Math.sqrt);
    },
  },
  wasserstein: {
    needs: "one numeric column with bounds",
    fits: (columns) => columns.length === 1 && columns[0].bounds !== undefined,
    spread: diameterOf,
    distances: (split) => cdfGaps(split, true),
  },
  "total-variation": {
    needs: "columns with levels",
    fits: (columns) => columns.every(({ levels }) => levels),
    spread: () => 2,
    distances: totalVariations,
  },
  kolmogorov: {
    needs: "one column",
    fits: (columns) => columns.length === 1,
    spread: () => 1,
    distances: (split) => cdfGaps(split, false),
  },
};

function defaultMetric(columns: Columns): MetricName {
  if (metrics["total-variation"].fits(columns)) return "total-variation";
  return columns.length === 1 ? "kolmogorov" : "mean";
}

/**
 * The largest gap between two samples' means of a function from a class. One record moves each such mean, and so the
 * largest gap, by at most the class's spread over the smaller size.
 */
export function ipmStatistic(settings: { metric?: MetricName; columns?: Columns }): PermutedStatistic {
  const { columns = [{}] } = settings;
  const name = settings.metric ?? defaultMetric(columns);
  const metric = metrics[name];
  if (!metric.fits(columns)) {
    throw new InputError("metric", `${name} needs ${metric.needs}. Declare that, pick another metric, or use dp-mmd.`);
  }
  return {
    scope: { public: PUBLIC_GROUPS, notes: [blanksNote(columns)] },
    check(data, permutations) {
      const [first, second] = requireGroups(data);
      requireMaskRoom(first + second, permutations);
      requireSameShape(data, settings.columns);
      if (!settings.columns && widthOfPoints(data.x) > 1) {
        throw new InputError("columns", "is required for points with several coordinates. Declare each one's bounds.");
      }
      const most = Math.floor(MOST_COUNTS / (permutations + 1));
      if (name === "total-variation" && cellCount(columns) > most) {
        throw new InputError("columns", `have too many combinations of levels. Use at most ${most}, or use dp-mmd.`);
      }
      return 5 * (first + second) * permutations;
    },
    compute(data, permutations, work) {
      const { groups, members, size } = smallerFirst(data);
      const masks = drawGroupMasks(size, members, permutations, work.random);
      const onRows = (rows: number): void => advance(work, rows, size);
      const values = metric.distances({ cells: readColumns(groups, columns), columns, masks, members, onRows });
      // Each distance adds up at most `size` terms that the spread bounds, and neighbours can err in opposite ways.
      const rounding = 8 * (size + columns.length + 8) * Number.EPSILON;
      return { values, sensitivity: metric.spread(columns) * (1 / members + rounding) };
    },
  };
}
