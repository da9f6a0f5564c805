import { InputError, parseWith, type Interval, type Level } from "@hushstat/core";
import { addScaled, normalQuantile, wilsonInterval } from "@hushstat/numeric";
import * as z from "zod";
import { option } from "../option.js";
import { localChannel, type LocalChannel, type LocalProtocol, type LocalReport } from "./protocol.js";

/** A category's estimated share. The estimate is unbiased, so it can leave [0, 1]; the interval cannot. */
export interface Frequency {
  readonly key: Level;
  readonly frequency: number;
  readonly interval: Interval;
}

function isWellFormed({ mechanism, levels, subsetSize }: LocalChannel, entries: unknown): entries is number[] {
  if (!Array.isArray(entries) || entries.length !== (subsetSize ?? levels.length)) return false;
  return Array.from(entries).every((entry, index) => {
    if (mechanism === "ldp-laplace") return Number.isFinite(entry);
    if (mechanism === "ldp-rappor") return entry === 0 || entry === 1;
    if (!Number.isSafeInteger(entry)) return false;
    return !subsetSize || (entry > (index > 0 ? entries[index - 1] : -1) && entry < levels.length);
  });
}

/** Adds a report to one sum for each category, in time that follows the report's own length. */
function addReport(sums: Float64Array, channel: LocalChannel, report: LocalReport, path: string): void {
  const entries = channel.mechanism === "ldp-genrr" ? [report] : report;
  if (!isWellFormed(channel, entries)) {
    throw new InputError(
      path,
      `is not a ${channel.mechanism} report over ${channel.levels.length} levels. Drop it, or use the clients' protocol.`,
    );
  }
  if (channel.subsetSize) for (const place of entries) sums[place]++;
  else addScaled(sums, 1, entries);
}

/** A report as one number for each category. Refuses one that the protocol cannot have produced. */
export function reportVector(channel: LocalChannel, report: LocalReport, path = "report"): Float64Array {
  const vector = new Float64Array(channel.levels.length);
  addReport(vector, channel, report, path);
  return vector;
}

/**
 * The server half of the local randomisers. It only post-processes, so it costs nothing. Each interval is a
 * large-sample one for the share in the population that the users were drawn from.
 */
export function estimateFrequencies(
  protocol: LocalProtocol,
  reports: readonly LocalReport[],
  options: { readonly confidence?: number } = {},
): Frequency[] {
  const { confidence } = parseWith(z.strictObject({ confidence: option.confidence }), options);
  const channel = localChannel(protocol);
  if (!Array.isArray(reports) || reports.length === 0)
    throw new InputError("reports", "must list at least one report.");
  const sums = new Float64Array(channel.levels.length);
  for (const [index, report] of reports.entries()) addReport(sums, channel, report, `reports[${index}]`);

  const { base, gain, noiseVariance } = channel;
  const deviations = -normalQuantile((1 - confidence) / 2);
  const toShare = (mean: number): number => Math.min(1, Math.max(0, (mean - base) / gain));
  return channel.levels.map((key, place) => {
    const mean = sums[place] / reports.length;
    const variance = (noiseVariance ?? 0) + gain ** 2 * toShare(mean) * (1 - toShare(mean));
    const reach = deviations * Math.sqrt(variance / reports.length);
    const [low, high] =
      noiseVariance === undefined
        ? wilsonInterval(sums[place], reports.length, deviations)
        : [mean - reach, mean + reach];
    return { key, frequency: (mean - base) / gain, interval: [toShare(low), toShare(high)] };
  });
}
