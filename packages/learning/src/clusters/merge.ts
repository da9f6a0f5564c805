// Ordinary k-means on a few weighted points that have already been released. It costs no privacy, so it can restart often.
import type { RandomSource } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import { drawByWeight } from "../draw-by-weight.js";

type Point = readonly number[];

/** Some rows, summed up. */
export interface Cloud {
  readonly count: number;
  readonly mean: Point;
  readonly variance: Point;
}

const [RESTARTS, MOST_PASSES] = [40, 50];

/** An axis on which the point is blank adds nothing. */
function squaredDistance(point: Point, centre: Point): number {
  let sum = 0;
  for (let axis = 0; axis < point.length; axis++) sum += (point[axis] - centre[axis]) ** 2 || 0;
  return sum;
}

/** The place of the nearest centre. Of equally near ones the first counts. */
export function nearest(point: Point, centres: readonly Point[]): number {
  const distances = centres.map((centre) => squaredDistance(point, centre));
  return distances.indexOf(Math.min(...distances));
}

function pooled(parts: readonly Cloud[]): Cloud {
  const count = total(parts.map((part) => part.count));
  const average = (of: (part: Cloud) => number): number => total(parts.map((part) => part.count * of(part))) / count;
  const mean = parts[0].mean.map((_, axis) => average((part) => part.mean[axis]));
  const variance = mean.map((centre, axis) => average((part) => part.variance[axis] + (part.mean[axis] - centre) ** 2));
  return { count, mean, variance };
}

/** Arthur and Vassilvitskii, "k-means++: The Advantages of Careful Seeding", 2007. */
function seeds(parts: readonly Cloud[], k: number, random: RandomSource): Cloud[] {
  const [chosen, gaps] = [[] as Cloud[], parts.map(() => Infinity)];
  while (chosen.length < k) {
    const weights = parts.map(({ count }, at) => count * (chosen.length > 0 ? gaps[at] : 1));
    const seed = parts[drawByWeight(weights, random)];
    parts.forEach(({ mean }, at) => (gaps[at] = Math.min(gaps[at], squaredDistance(mean, seed.mean))));
    chosen.push(seed);
  }
  return chosen;
}

function lloyd(parts: readonly Cloud[], start: readonly Cloud[]): readonly Cloud[] {
  let [clusters, before] = [start, ""];
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const centres = clusters.map(({ mean }) => mean);
    const homes = parts.map(({ mean }) => nearest(mean, centres));
    if (homes.join() === before) break;
    before = homes.join();
    clusters = clusters.map((cluster, place) => {
      const own = parts.filter((_, at) => homes[at] === place);
      return own.length > 0 ? pooled(own) : { ...cluster, count: 0 };
    });
  }
  return clusters;
}

/** The best `k` clusters of some parts, whose counts must be above 0. */
export function mergeParts(parts: readonly Cloud[], k: number, random: RandomSource): readonly Cloud[] {
  let [best, least]: [readonly Cloud[], number] = [[], Infinity];
  for (let restart = 0; restart < Math.min(RESTARTS, parts.length); restart++) {
    const clusters = lloyd(parts, seeds(parts, k, random));
    const cost = total(clusters.map(({ count, variance }) => count * total(variance)));
    // The same clusters in another order differ by rounding alone, which should not decide.
    if (restart === 0 || cost < least * (1 - 1e-9)) [best, least] = [clusters, cost];
  }
  return best;
}
