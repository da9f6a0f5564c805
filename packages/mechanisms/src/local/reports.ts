// Checks a report that has come from a device, and adds it to one sum for each category.
import { addScaled } from "@hushstat/numeric";
import type { LocalChannel } from "./protocol.js";
import type { NamedReport } from "./question.js";

/**
 * Why a report is set aside. A `mismatched` one names another protocol. A `malformed` one has a shape that the protocol
 * cannot give, and an `absurd` one a number far beyond what its noise gives.
 */
export type ReportFault = "mismatched" | "malformed" | "absurd";

/** Laplace noise passes this many times its scale less than once in 10^13 draws. */
const MOST_SCALES = 31;

function isWellFormed({ mechanism, levels, subsetSize }: LocalChannel, entries: unknown): entries is number[] {
  if (!Array.isArray(entries) || entries.length !== (subsetSize ?? levels.length)) return false;
  return Array.from(entries).every((entry, index) => {
    if (mechanism === "ldp-laplace") return Number.isFinite(entry);
    if (mechanism === "ldp-rappor") return entry === 0 || entry === 1;
    if (!Number.isSafeInteger(entry)) return false;
    return !subsetSize || (entry > (index > 0 ? entries[index - 1] : -1) && entry < levels.length);
  });
}

/** Adds a bare report, in time that follows its own length, or else says why not. */
export function addBare(sums: Float64Array, channel: LocalChannel, report: unknown): ReportFault | undefined {
  const entries = channel.mechanism === "ldp-genrr" ? [report] : report;
  if (!isWellFormed(channel, entries)) return "malformed";
  const { noiseScale, gain } = channel;
  if (
    noiseScale !== undefined &&
    entries.some((entry) => Math.abs(entry - gain / 2) > gain / 2 + MOST_SCALES * noiseScale)
  )
    return "absurd";
  if (channel.subsetSize) for (const place of entries) sums[place]++;
  else addScaled(sums, 1, entries);
  return undefined;
}

export const isNamed = (report: unknown): report is NamedReport =>
  typeof (report as Partial<NamedReport> | null)?.protocol === "string";

/** The same for a report that may name its protocol, which must then be `id`. */
export function addReport(
  sums: Float64Array,
  channel: LocalChannel,
  id: string,
  report: unknown,
): ReportFault | undefined {
  if (!isNamed(report)) return addBare(sums, channel, report);
  return report.protocol === id && report.version === 1 ? addBare(sums, channel, report.value) : "mismatched";
}
