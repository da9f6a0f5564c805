// The log-rank statistic of a noisy life table, judged against its sampling and its noise together.
import { errorTail, summedError, type ErrorPart } from "@hushstat/mechanisms/internal";
import {
  addOuter,
  addScaled,
  chiSquareSurvival,
  dot,
  mapEigenvalues,
  multiplyVector,
  norm,
  normalQuantile,
  projectOntoSimplex,
  total,
  zeros,
  type Rows,
} from "@hushstat/numeric";
import { countsFrom, isFirm, type LifeTable } from "./life-table.js";

/** A test, and the variances that the sampling and the noise each give its scores. */
export interface ScoreTest {
  readonly pValue: number;
  readonly sampling: number;
  readonly noise: number;
}

/** Each group's events beyond those expected, their covariance from sampling, and how they move with each count. */
function scoresOf({ groups, noise }: LifeTable): { scores: Float64Array; sampling: Rows; slopes: Float64Array[] } {
  const [size, pieces] = [groups.length, groups[0].pieces.length];
  const [scores, sampling, slopes] = [new Float64Array(size), zeros(size), [] as Float64Array[]];
  // For each group, what one more of its people at risk in all the pieces so far adds to the scores.
  const ofSurvivor = zeros(size);
  for (let piece = 0; piece < pieces; piece++) {
    const own = groups.map((group) => group.pieces[piece]);
    const [events, atRisk] = [total(own.map((one) => one.events)), total(own.map((one) => one.atRisk))];
    const counts = isFirm(atRisk, size * countsFrom(piece, pieces), noise) && atRisk > 1;
    const shares = own.map((one) => (counts ? one.atRisk / atRisk : 0));
    own.forEach((one, group) => {
      const ofEvent = Float64Array.from(shares, (share, other) => (counts ? Number(other === group) - share : 0));
      slopes.push(ofSurvivor[group].slice());
      if (counts) {
        scores[group] += one.events - events * shares[group];
        addScaled(ofSurvivor[group], -events / atRisk, ofEvent);
      }
      addScaled(ofEvent, 1, ofSurvivor[group]);
      slopes.push(ofSurvivor[group].slice(), ofEvent);
    });
    if (!counts) continue;
    const [possible, spread] = [projectOntoSimplex(shares, 1), (events * Math.max(0, atRisk - events)) / (atRisk - 1)];
    addOuter(sampling, -spread, possible);
    possible.forEach((share, group) => (sampling[group][group] += spread * share));
  }
  return {
    scores,
    sampling: mapEigenvalues(sampling, (value) => Math.max(0, value)),
    slopes: [...slopes, ...ofSurvivor],
  };
}

const traceOf = (matrix: Rows): number => total(matrix.map((row, place) => row[place]));
/** A direction with less variance than this, such as that of all groups together, holds no information. */
const NEGLIGIBLE = 1e-6;

export function scoreTest(table: LifeTable): ScoreTest {
  const { scores, sampling, slopes } = scoresOf(table);
  const covariance = sampling.map((row) => Float64Array.from(row));
  for (const slope of slopes) addOuter(covariance, table.noise.variance, slope);
  let degrees = 0;
  const inverse = mapEigenvalues(covariance, (value) => {
    if (!(value > NEGLIGIBLE)) return 0;
    degrees++;
    return 1 / value;
  });
  const noise = summedError(
    table.noise,
    slopes.map((slope) => norm(slope, 2)),
  );
  const parts: ErrorPart[] = [{ variance: traceOf(sampling) }, noise];
  // The chi-square law takes the noise for normal, so its p-value is carried over to the noise's own tails.
  const ifNormal = degrees > 0 ? chiSquareSurvival(dot(scores, multiplyVector(inverse, scores)), degrees) : 1;
  const deviations = Math.abs(normalQuantile(Math.max(ifNormal, 1e-300) / 2));
  return { pValue: errorTail(parts, deviations), sampling: parts[0].variance, noise: noise.variance };
}
