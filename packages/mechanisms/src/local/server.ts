// Estimates from the sums of reports. They only post-process, so they cost nothing.
import { InputError, parseWith, type Interval, type Level } from "@hushstat/core";
import { clamp } from "@hushstat/data/internal";
import { normalQuantile, total, wilsonInterval } from "@hushstat/numeric";
import * as z from "zod";
import { option } from "../option.js";
import type { LocalChannel, LocalProtocol, LocalReport } from "./protocol.js";
import { isOfNumber, questionOf, type NamedReport } from "./question.js";
import { addBare, addReport, type ReportFault } from "./reports.js";

/** A category's estimated share. The estimate is unbiased, so it can leave [0, 1]; the interval cannot. */
export interface Frequency {
  readonly key: Level;
  readonly frequency: number;
  readonly interval: Interval;
}

function refuse(fault: ReportFault, { mechanism, levels }: LocalChannel, path: string): never {
  const problems = {
    mismatched: "names another protocol",
    malformed: `is not a ${mechanism} report over ${levels.length} levels`,
    absurd: `is not a ${mechanism} report at this epsilon, since it is far beyond the noise`,
  };
  throw new InputError(path, `${problems[fault]}. Drop it, or use the clients' protocol.`);
}

/** A report as one number for each category. Refuses one that the protocol cannot have produced. */
export function reportVector(channel: LocalChannel, report: LocalReport, path = "report"): Float64Array {
  const vector = new Float64Array(channel.levels.length);
  const fault = addBare(vector, channel, report);
  return fault ? refuse(fault, channel, path) : vector;
}

/** How many standard errors an interval reaches on each side. */
export function deviationsFor(options: { readonly confidence?: number }): number {
  const { confidence } = parseWith(z.strictObject({ confidence: option.confidence }), options);
  return -normalQuantile((1 - confidence) / 2);
}

export function frequenciesOf(
  channel: LocalChannel,
  sums: Float64Array,
  count: number,
  deviations: number,
): Frequency[] {
  const { base, gain, noiseVariance } = channel;
  const toShare = (mean: number): number => Math.min(1, Math.max(0, (mean - base) / gain));
  return channel.levels.map((key, place) => {
    const mean = sums[place] / count;
    const variance = (noiseVariance ?? 0) + gain ** 2 * toShare(mean) * (1 - toShare(mean));
    const reach = deviations * Math.sqrt(variance / count);
    const [low, high] =
      noiseVariance === undefined ? wilsonInterval(sums[place], count, deviations) : [mean - reach, mean + reach];
    return { key, frequency: (mean - base) / gain, interval: [toShare(low), toShare(high)] };
  });
}

/** The mean of a number, from how many reports have named each of its points. It is kept within the bounds. */
export function meanOf(
  { gain }: LocalChannel,
  bounds: Interval,
  counts: Float64Array,
  deviations: number,
): { value: number; interval: Interval } {
  // With the points spread over [-1/2, 1/2], a lie has the mean 0, so a report has `gain` times the value's mean.
  const points = counts.map((_, point) => point / (counts.length - 1) - 0.5);
  const [count, sum, squares] = [0, 1, 2].map((power) => total(counts.map((own, at) => own * points[at] ** power)));
  // Made-up reports at both ends keep the interval open where few reports all agree (Agresti and Coull, 1998).
  const padded = count + deviations ** 2;
  const centre = sum / padded;
  const reach = deviations * Math.sqrt(((squares + deviations ** 2 / 4) / padded - centre ** 2) / padded);
  const inUnits = (mean: number): number => clamp(bounds[0] + (bounds[1] - bounds[0]) * (0.5 + mean / gain), bounds);
  return { value: inUnits(sum / count), interval: [inUnits(centre - reach), inUnits(centre + reach)] };
}

/**
 * The frequencies of a category from a list of reports, all of which must be sound; `openTally` sets aside those that
 * are not. Each interval is a large-sample one for the share in the population that the users were drawn from.
 */
export function estimateFrequencies(
  protocol: LocalProtocol,
  reports: readonly (LocalReport | NamedReport)[],
  options: { readonly confidence?: number } = {},
): Frequency[] {
  const [deviations, { id, channel }] = [deviationsFor(options), questionOf(protocol)];
  if (isOfNumber(protocol)) throw new InputError("protocol", "is for a number. Use openTally for its mean.");
  if (!Array.isArray(reports) || reports.length === 0)
    throw new InputError("reports", "must list at least one report.");
  const sums = new Float64Array(channel.levels.length);
  for (const [index, report] of reports.entries()) {
    const fault = addReport(sums, channel, id, report);
    if (fault) refuse(fault, channel, `reports[${index}]`);
  }
  return frequenciesOf(channel, sums, reports.length, deviations);
}
