// Statistics of the reports of one scale. The reports are already private, so all of this is post-processing.
import type { LocalChannel, LocalReport } from "@hushstat/mechanisms";
import {
  cholesky,
  dot,
  invertLower,
  maskedCounts,
  maskedTotals,
  total,
  zeros,
  type Masks,
  type Rows,
} from "@hushstat/numeric";
import type { LocalStatisticName } from "./protocol.js";

/** Reports as vectors, summed over each mask. Mask 0 holds the first `members` of them. */
export interface ReportSums {
  readonly size: number;
  readonly members: number;
  /** For each coordinate, its total over each mask, and over all reports. */
  readonly inside: readonly Float64Array[];
  readonly pooled: Float64Array;
  /** The same for the reports' squared norms. */
  readonly insideNorms: Float64Array;
  readonly pooledNorms: number;
  /** The reports, coordinate by coordinate. */
  columns(): Float64Array[];
}

/** Well-formed reports as one list for each category. */
function expand({ levels, subsetSize }: LocalChannel, reports: readonly LocalReport[]): Float64Array[] {
  const cells = zeros(levels.length, reports.length);
  reports.forEach((report, row) => {
    if (typeof report === "number") cells[report][row] = 1;
    else if (subsetSize) for (const place of report) cells[place][row] = 1;
    else for (let at = 0; at < report.length; at++) cells[at][row] = report[at];
  });
  return cells;
}

/** Sums well-formed reports. Reports of one index need only be counted. */
export function sumReports(
  channel: LocalChannel,
  reports: readonly LocalReport[],
  masks: Masks,
  members: number,
): ReportSums {
  const [size, width] = [reports.length, channel.levels.length];
  const columns = (): Float64Array[] => expand(channel, reports);
  if (channel.subsetSize === 1 && width > 16) {
    const places = reports.flat();
    const pooled = new Float64Array(width);
    for (const place of places) pooled[place]++;
    const insideNorms = new Float64Array(masks.count).fill(members);
    return {
      size,
      members,
      inside: maskedCounts(places, width, masks),
      pooled,
      insideNorms,
      pooledNorms: size,
      columns,
    };
  }
  const cells = columns();
  const norms = new Float64Array(size);
  for (const column of cells) for (let row = 0; row < size; row++) norms[row] += column[row] * column[row];
  const [insideNorms, ...inside] = maskedTotals([norms, ...cells], masks);
  const pooled = Float64Array.from(cells, total);
  return { size, members, inside, pooled, insideNorms, pooledNorms: total(norms), columns: () => cells };
}

/** The unbiased estimate of the squared distance between the groups' mean reports. */
function l2Statistics({ size, members, inside, pooled, insideNorms, pooledNorms }: ReportSums): Float64Array {
  const others = size - members;
  const [own, rest] = [1 / (members * (members - 1)), 1 / (others * (others - 1))];
  const values = insideNorms.map((norms) => -own * norms - rest * (pooledNorms - norms));
  inside.forEach((sums, at) => {
    for (let mask = 0; mask < values.length; mask++) {
      const [held, left] = [sums[mask], pooled[at] - sums[mask]];
      values[mask] += own * held * held + rest * left * left - (2 * held * left) / (members * others);
    }
  });
  return values;
}

/** The gap between the groups' mean reports under one mask, times √(n₁n₂/N). */
function scaledGaps({ size, members, inside, pooled }: ReportSums, mask: number): Float64Array {
  const scale = Math.sqrt(size * members * (size - members));
  return pooled.map((sum, at) => (inside[at][mask] * size - sum * members) / scale);
}

function chiStatistics(sums: ReportSums): Float64Array {
  const weights = sums.pooled.map((count) => (count > 0 ? sums.size / count : 0));
  return sums.insideNorms.map((_, mask) =>
    dot(
      weights,
      scaledGaps(sums, mask).map((gap) => gap * gap),
    ),
  );
}

/** The lower triangle of the reports' covariance: of all of them, which no permutation changes, or within the groups. */
function covarianceOf(sums: ReportSums, withinGroups: boolean): Rows {
  const centred = sums.columns().map((column, at) => column.map((entry) => entry - sums.pooled[at] / sums.size));
  const gaps = scaledGaps(sums, 0);
  return centred.map((column, row) =>
    centred.slice(0, row + 1).map((other, at) => {
      const scatter = dot(column, other);
      return withinGroups ? (scatter - gaps[row] * gaps[at]) / (sums.size - 2) : scatter / (sums.size - 1);
    }),
  );
}

/** Hotelling's statistic of the gaps less their mean. A singular covariance gets a ridge that ignores the groups. */
function projectedStatistics(sums: ReportSums, withinGroups: boolean): Float64Array {
  const covariance = covarianceOf(sums, withinGroups);
  const factorWith = (ridge: number): Rows => {
    const factor = cholesky(covariance.map((cells, row) => Array.from(cells).with(row, cells[row] + ridge)));
    return factor?.every((cells, row) => cells[row] > 1e-4) ? factor : factorWith(ridge ? 10 * ridge : 1e-3);
  };
  const whitening = invertLower(factorWith(0)).map((cells, row) => cells.subarray(0, row + 1));
  return sums.insideNorms.map((_, mask) => {
    const gaps = scaledGaps(sums, mask);
    const mean = total(gaps) / gaps.length;
    const projected = gaps.map((gap) => gap - mean);
    return whitening.reduce((statistic, cells) => statistic + dot(cells, projected) ** 2, 0);
  });
}

/** A statistic under each mask. `withinGroups` picks the covariance of the large-sample projected test. */
export function reportStatistics(name: LocalStatisticName, sums: ReportSums, withinGroups = false): Float64Array {
  if (name === "projchi") return projectedStatistics(sums, withinGroups);
  return name === "chi" ? chiStatistics(sums) : l2Statistics(sums);
}
