import { addScaled, total, zeros, type Rows, type Uniforms, type Vector } from "@hushstat/numeric";

/** Points split into clusters. A cluster is empty only if there are too few distinct points. */
export interface Clustering {
  readonly labels: Int32Array;
  readonly centres: Float64Array[];
  /** The sum of the points' squared distances (k-means) or distances (k-medians) to their centres. */
  readonly cost: number;
}

/** A point's cost and its weight in the next centre, from its squared distance to the present one. */
interface Objective {
  cost(squared: number): number;
  weight(squared: number): number;
}

const MOST_ROUNDS = 300;
const MEANS: Objective = { cost: (squared) => squared, weight: () => 1 };
const MEDIANS: Objective = { cost: Math.sqrt, weight: (squared) => 1 / Math.sqrt(squared + 1e-24) };

/** The squared Euclidean distance between two points. */
export function squaredGap(first: Vector, second: Vector): number {
  let sum = 0;
  for (let axis = 0; axis < first.length; axis++) sum += (first[axis] - second[axis]) * (first[axis] - second[axis]);
  return sum;
}

/** Arthur and Vassilvitskii, "k-means++: The Advantages of Careful Seeding", 2007. */
function seedCentres(points: Rows, clusters: number, objective: Objective, source: Uniforms): Float64Array[] {
  const centres: Float64Array[] = [];
  const costs = new Float64Array(points.length).fill(1);
  while (centres.length < clusters) {
    let pick = 0;
    for (let rest = source.uniform() * total(costs); pick < points.length - 1 && rest >= costs[pick]; pick++) {
      rest -= costs[pick];
    }
    centres.push(Float64Array.from(points[pick]));
    for (let index = 0; index < points.length; index++) {
      const cost = objective.cost(squaredGap(points[index], points[pick]));
      costs[index] = centres.length === 1 ? cost : Math.min(costs[index], cost);
    }
  }
  return centres;
}

/** Alternates between assigning points and moving centres, until the cost stops falling. */
function descend(points: Rows, centres: Float64Array[], objective: Objective): Clustering {
  const labels = new Int32Array(points.length);
  for (let round = 0, previous = Infinity; ; round++) {
    const sums = zeros(centres.length, points[0].length);
    const weights = new Float64Array(centres.length);
    let cost = 0;
    for (let index = 0; index < points.length; index++) {
      let nearest = Infinity;
      for (let cluster = 0; cluster < centres.length; cluster++) {
        const squared = squaredGap(points[index], centres[cluster]);
        if (squared < nearest) {
          nearest = squared;
          labels[index] = cluster;
        }
      }
      // Weiszfeld's step never leaves a point that it starts on, so the first step is a mean.
      const weight = round === 0 ? 1 : objective.weight(nearest);
      addScaled(sums[labels[index]], weight, points[index]);
      weights[labels[index]] += weight;
      cost += objective.cost(nearest);
    }
    if (round === MOST_ROUNDS || (round > 1 && !(cost < previous * (1 - 1e-9)))) return { labels, centres, cost };
    previous = cost;
    centres = sums.map((sum, at) => (weights[at] > 0 ? sum.map((entry) => entry / weights[at]) : centres[at]));
  }
}

function bestOf(points: Rows, clusters: number, objective: Objective, source: Uniforms, restarts: number): Clustering {
  const attempt = (): Clustering => descend(points, seedCentres(points, clusters, objective, source), objective);
  let best = attempt();
  for (let restart = 1; restart < restarts; restart++) {
    const candidate = attempt();
    if (candidate.cost < best.cost) best = candidate;
  }
  return best;
}

/** Lloyd's k-means on at least one point: the best of several starts. */
export function kMeans(points: Rows, clusters: number, source: Uniforms, restarts = 10): Clustering {
  return bestOf(points, clusters, MEANS, source, restarts);
}

/** k-medians on at least one point, with geometric medians by Weiszfeld's steps: the best of several starts. */
export function kMedians(points: Rows, clusters: number, source: Uniforms, restarts = 10): Clustering {
  return bestOf(points, clusters, MEDIANS, source, restarts);
}
