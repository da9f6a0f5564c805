// Centres and scales each column by itself. It needs far less privacy than decorrelating them does, so it comes first
// where that is scarce.
import type { Expression } from "@hushstat/core";
import { expr } from "@hushstat/data/internal";
import { identity } from "@hushstat/numeric";
import type { Steps } from "../measure/request.js";
import type { Measurer } from "./measurer.js";

const ROUNDS = 3;
/** The standard deviation of a normal law over its mean absolute deviation. */
const SPREAD_PER_DISTANCE = 1.25;
/** A round aims at this much noise on a mean, in units of the column's spread, and is not worth more than the second. */
const [AIMED_NOISE, USELESS_NOISE] = [0.1, 0.3];

/**
 * The map that standardises some columns in [-1, 1], which follow a leading 1. Each round measures the mean of every column
 * and its mean distance from the last centre, so a scale can shrink by several times a round. At most `mostNonZero` of the
 * columns are not zero in a row. It gives nothing, and spends nothing, if the noise would be too large.
 */
export function* standardise(
  measurer: Measurer,
  {
    entries: columns,
    isLevel,
    mostNonZero,
  }: { entries: readonly Expression[]; isLevel: readonly boolean[]; mostNonZero: number },
  mostShare: number,
): Steps<Float64Array[] | undefined> {
  const [count, people] = [columns.length, measurer.count];
  const radius = Math.sqrt(2 * count);
  const noise = (radius * (yield* measurer.unitDeviation(mostShare, 2 * count))) / people;
  if (noise > USELESS_NOISE) return undefined;
  const share = mostShare * Math.max(0.1, Math.min(1, (noise / AIMED_NOISE) ** (measurer.isPure ? 1 : 2)));
  const [centres, scales] = [columns.map(() => 0), columns.map(() => 1)];

  for (let round = 0; round < ROUNDS; round++) {
    // Distances from a centre that is far off say nothing of the spread, so the first round only finds centres.
    const standard = columns.map((column, at) => expr.divide(expr.subtract(column, centres[at]), scales[at]));
    const entries = round === 0 ? columns : [...standard, ...standard.map(expr.abs)];
    const term = { vector: { entries }, size: entries.length, factor: 1 };
    const part = { share, radius: round === 0 ? Math.sqrt(mostNonZero) : radius };
    const { value, deviation } = yield* measurer.sumOfRows(term, part);
    const doubt = deviation / people;
    columns.forEach((_, at) => {
      centres[at] = Math.max(isLevel[at] ? 0 : -1, Math.min(1, centres[at] + (scales[at] * value[at]) / people));
      const seen = round === 0 ? 1 / 2 : (SPREAD_PER_DISTANCE * value[count + at]) / people;
      const scale = isLevel[at]
        ? Math.sqrt(centres[at] * (1 - centres[at]) + doubt * scales[at])
        : scales[at] * Math.max(seen, 2 * doubt);
      scales[at] = Math.min(1, Math.max(1e-4, scale));
    });
  }
  const map = identity(count + 1);
  columns.forEach((_, at) => {
    map[at + 1][0] = -centres[at] / scales[at];
    map[at + 1][at + 1] = 1 / scales[at];
  });
  return map;
}
