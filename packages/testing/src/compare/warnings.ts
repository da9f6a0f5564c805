// What may make a comparison mislead.
import type { Level } from "@hushstat/core";
import { errorOfMean, groupsLack, hasRows, meanOf, varianceOf, type NoisyMean } from "@hushstat/mechanisms/internal";
import { total } from "@hushstat/numeric";
import type { GroupMeans } from "./group-means.js";

/** With fewer rows than this the normal law may not hold for a mean. */
const FEW_ROWS = 30;

/** Noise with this many times the variance of the sampling doubles the width of an interval. */
const MUCH_NOISE = 3;

const noiseOfMean = (mean: NoisyMean): number => varianceOf(errorOfMean(mean).slice(1));

/** What a group lacks, if anything. */
function lackOf({ count, mean }: GroupMeans["groups"][number], isShare: boolean): string | undefined {
  if (!hasRows(mean, 3)) return "too few rows to stand out from the noise, and may have none";
  if (!isShare) return count < FEW_ROWS ? "so few rows that the intervals may be too narrow" : undefined;
  const rarer = Math.min(meanOf(mean), 1 - meanOf(mean));
  const isHidden = rarer <= 3 * Math.sqrt(noiseOfMean(mean)) || rarer * count < 1 / 2;
  return isHidden ? "too few rows of one outcome to stand out from the noise, and may have none" : undefined;
}

/** What the measured means show by themselves. `cures` says what would lessen the noise. */
export function meanWarnings(
  { groups, hidesSpread }: GroupMeans,
  keys: readonly Level[],
  isShare: boolean,
  cures: string,
): string[] {
  const lacks = groups.map((group) => lackOf(group, isShare));
  if (lacks.some(Boolean)) return groupsLack(keys, lacks);
  const noise = total(groups.map(({ mean }) => noiseOfMean(mean)));
  const sampling = varianceOf(groups.map(({ mean }) => errorOfMean(mean)[0]));
  return hidesSpread || noise > MUCH_NOISE * sampling
    ? [`The width of the intervals comes mostly from the noise. ${cures}`]
    : [];
}
