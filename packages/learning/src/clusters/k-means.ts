import type { Interval, RowVector } from "@hushstat/core";
import { clamp, defineTask, expr, together, type Steps } from "@hushstat/mechanisms";
import { dot, total } from "@hushstat/numeric";
import * as z from "zod";
import { parseModel } from "../models/parse-model.js";
import { storedColumn } from "../models/stored.js";
import { progressOf } from "../progress.js";
import { bounded, requireColumns, standardised, type BoundedColumn } from "../survey/columns.js";
import { openPurse } from "../survey/purse.js";
import { sketchColumns, type Sketch } from "../survey/sketch.js";
import { MORE_SIGNAL, percent } from "../wording.js";
import {
  countClamped,
  measureClouds,
  sumDeviation,
  type CloudRequest,
  type MeasuredPart,
  type Part,
  type Space,
} from "./measure-clouds.js";
import { mergeParts } from "./merge.js";
import { clustersOf } from "./model.js";
import { leastCluster, partition, partitionRounds } from "./partition.js";

const [MOST_CLUSTERS, MOST_COLUMNS, MOST_STEPS] = [50, 100, 8];
const SHARES = { sketches: 0.2, partition: 0.45, clamped: 0.02 };

const scaleOption = z
  .enum(["auto", "bounds", "sd", "none"])
  .default("auto")
  .describe("what each column is divided by; auto is the width of its bounds, or less if they prove loose.");

/** Bounds that are wider than this many standard deviations say more of their author than of the data. */
const WIDEST_SCALE = 8;

function scalesOf(rule: z.output<typeof scaleOption>, columns: BoundedColumn[], sketches: Sketch[]): number[] {
  const widths = columns.map(({ bounds }) => bounds[1] - bounds[0]);
  if (rule !== "auto") return { bounds: widths, sd: sketches.map(({ sd }) => sd), none: widths.map(() => 1) }[rule];
  // Columns with the same bounds, such as pixels or coordinates, are in the same units, and keep their proportions.
  return columns.map(({ bounds }, axis) => {
    const alike = sketches.filter((_, other) => columns[other].bounds.join() === bounds.join());
    return Math.min(widths[axis], WIDEST_SCALE * Math.max(...alike.map(({ sd }) => sd)));
  });
}

/** Lloyd's steps on the rows. The last gets half of what is left, since only its noise stays in the result. */
function* refine(
  space: Space,
  start: readonly Part[],
  onRound: () => void,
): Steps<{ parts: MeasuredPart[]; countDeviation: number; clampedShare: number }> {
  const { purse } = space;
  const vector: RowVector = { entries: space.axes };
  // An early step is worth its share if its noise is a small part of a cluster's spread.
  const precise = (steps: number): boolean =>
    sumDeviation(space, purse.left / 2 / steps) < (0.02 * purse.rows) / start.length;
  let earlySteps = 0;
  while (start.length > 1 && earlySteps < MOST_STEPS - 1 && precise(earlySteps + 1)) earlySteps++;
  const earlyShare = purse.left / 2 / earlySteps;

  const requestFor = (parts: readonly Part[], share: number): CloudRequest => {
    // Of |x - c|², only -2 x·c + |c|² differs between the centres.
    const [first, ...others] = parts.map(({ mean }) => expr.subtract(dot(mean, mean) / 2, expr.dot(vector, mean)));
    return { partOf: expr.argmin(first, ...others), parts, share: purse.take(share), drift: 0.5 };
  };
  let clusters = start;
  for (let step = 0; step < earlySteps; step++) {
    const { parts } = yield* measureClouds(space, requestFor(clusters, earlyShare));
    const hasSettled = parts.every(({ mean, variance, doubt }, place) => {
      const moves = mean.map((value, axis) => (value - clusters[place].mean[axis]) ** 2);
      return total(moves) <= 3 * total(doubt) + 1e-5 * total(variance);
    });
    clusters = parts;
    onRound();
    if (hasSettled) break;
  }
  const clampedShare = purse.take(SHARES.clamped);
  const last = requestFor(clusters, purse.left);
  const [measured, clamped] = yield* together(measureClouds(space, last), countClamped(space, last, clampedShare));
  return { ...measured, clampedShare: clamped / purse.rows };
}

function warningsOf(parts: readonly MeasuredPart[], countDeviation: number, clampedShare: number): string[] {
  const isFaint = ({ count, doubt, variance }: MeasuredPart): boolean =>
    count < Math.max(0.5, 3 * countDeviation) || total(doubt) > 0.3 * total(variance) + 1e-5;
  const faint = parts.flatMap((part, place) => (isFaint(part) ? [place] : []));
  const warnings: string[] = [];
  if (faint.length === parts.length) warnings.push(`The noise is too large to place any centre well. ${MORE_SIGNAL}`);
  else if (faint.length > 0)
    warnings.push(
      `Too few rows stand out from the noise to place these centres, counting from 0: ${faint.join(", ")}. Try a smaller k.`,
    );
  if (clampedShare > 0.02)
    warnings.push(
      `At least ${percent(clampedShare)} of the rows lie far from their centre, and were drawn in towards it.`,
    );
  return warnings;
}

/**
 * Groups the rows into `k` clusters, and gives each one's centre in the columns' own units, and its size. Choose it to find
 * segments in numeric columns. It cuts the rows into many small parts, clusters their noisy means, and ends with noisy
 * steps of Lloyd's algorithm (Su, Cao, Li, Bertino and Jin, "Differentially Private K-Means Clustering", 2016).
 *
 * @example
 * ```ts
 * import { openBudget } from "@hushstat/accounting";
 * import { kMeans } from "@hushstat/learning";
 *
 * const ages = Array.from({ length: 5000 }, (_, row) => (row % 2 ? 25 : 60) + (row % 7));
 * const clusters = kMeans({ columns: { x: [{ name: "age", type: "numeric", bounds: [0, 120] }] }, k: 2, epsilon: 1 });
 * const { value } = await openBudget({ epsilon: 1 }).run(clusters, { x: [ages] });
 * console.log(value.centres, value.sizes, value.predict({ age: 30 }));
 * ```
 */
export const kMeans = defineTask({
  id: "k-means",
  summary: "The centres and sizes of k clusters of the rows.",
  citation: 'Su, Cao, Li, Bertino and Jin, "Differentially Private K-Means Clustering", 2016',
  resultKind: "centres",
  restore: parseModel,
  roles: { x: { types: ["numeric"], many: true } },
  options: { k: z.int().min(1).max(MOST_CLUSTERS).describe("the number of clusters."), scale: scaleOption },
  example: { k: 2 },
  uses: ["rounds"],
  *run({ x, k, scale, random, onProgress }) {
    requireColumns("x", x, MOST_COLUMNS);
    const [columns, rows] = [x.map(bounded), [{ complete: x }]];
    const purse = yield* openPurse(rows, x[0]);
    const sketches = yield* sketchColumns(columns, rows, purse, SHARES.sketches);
    const scales = scalesOf(scale, columns, sketches);
    // A common factor changes no cluster, and keeps the numbers near 1 in any units.
    const spread = Math.max(...sketches.map(({ sd }, axis) => sd / scales[axis]));
    const units = scales.map((own) => own * spread);
    const axes = columns.map((column, axis) => standardised(column, sketches[axis].mean, units[axis]));
    const box = sketches.map(({ mean }, axis): Interval => [
      (columns[axis].bounds[0] - mean) / units[axis],
      (columns[axis].bounds[1] - mean) / units[axis],
    ]);
    const variance = sketches.map(({ sd }, axis) => (sd / units[axis]) ** 2);
    const [space, whole] = [
      { rows, axes, purse },
      { count: purse.rows, mean: axes.map(() => 0), variance, box },
    ];

    const share = SHARES.partition * purse.left;
    const rounds = partitionRounds(space, k, share);
    const progress = progressOf(onProgress, rounds + MOST_STEPS);
    const small = yield* partition(space, whole, { k, rounds, share, onRound: progress.step });
    // A cluster must be free to move along an axis on which its parts happen to agree.
    const start = mergeParts(small, k, random).map((cloud) => {
      const least = total(cloud.variance) / axes.length / 16 + 1e-6;
      return {
        ...cloud,
        variance: cloud.variance.map((own, axis) => Math.max(own, Math.min(least, variance[axis]))),
        box,
      };
    });
    const { parts, countDeviation, clampedShare } = yield* refine(space, start, progress.step);
    progress.end();

    const sorted = parts.toSorted((one, other) => Math.round(other.count) - Math.round(one.count));
    const value = clustersOf({
      centres: sorted.map(({ mean }) =>
        mean.map((own, axis) => clamp(sketches[axis].mean + own * units[axis], columns[axis].bounds)),
      ),
      sizes: sorted.map(({ count }) => Math.round(count)),
      scales,
      columns: x.map(storedColumn),
      guarantee: null,
    });
    const warnings = warningsOf(sorted, countDeviation, clampedShare);
    const hidden = leastCluster(space, share / rounds);
    if (k > 1 && hidden > purse.rows / k / 3 && warnings.length === 0)
      warnings.push(`The noise can hide a cluster of fewer than about ${Number(hidden.toPrecision(2))} rows.`);
    return { value, ...(warnings.length > 0 && { warnings }) };
  },
});
