// What may make a comparison mislead.
import type { Level } from "@hushstat/core";
import { errorOfMean, hasRows, meanOf, varianceOf } from "@hushstat/mechanisms/internal";
import type { GroupMeans } from "./group-means.js";

/** With fewer rows than this the normal law may not hold for a mean. */
const FEW_ROWS = 30;

/** What the measured means show by themselves. `cures` says what would lessen the noise. */
export function meanWarnings(
  { groups, hidesSpread }: GroupMeans,
  keys: readonly Level[],
  isShare: boolean,
  cures: string,
): string[] {
  const ofGroups = groups.flatMap(({ count, mean }, place) => {
    const subject = `The group "${keys[place]}"`;
    if (!hasRows(mean, 3)) return `${subject} has too few rows to stand out from the noise, and may have none.`;
    if (!isShare) return count < FEW_ROWS ? `${subject} has so few rows that the intervals may be too narrow.` : [];
    const rarer = Math.min(meanOf(mean), 1 - meanOf(mean));
    const isHidden = rarer <= 2 * Math.sqrt(varianceOf(errorOfMean(mean).slice(1))) || rarer * count < 1 / 2;
    return isHidden ? `${subject} has too few rows of one outcome to stand out from the noise, and may have none.` : [];
  });
  if (ofGroups.length > 0) return ofGroups;
  const errors = groups.map(({ mean }) => errorOfMean(mean));
  const isNoisy =
    varianceOf(errors.flatMap((parts) => parts.slice(1))) > varianceOf(errors.map(([sampling]) => sampling));
  return isNoisy || hidesSpread
    ? [`The width of the intervals comes more from the noise than from the sampling. ${cures}`]
    : [];
}
