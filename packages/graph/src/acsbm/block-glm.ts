import {
  cholesky,
  invertLower,
  multiplyVector,
  normalCdf,
  normalDensity,
  normalQuantile,
  total,
  transpose,
  zeros,
} from "@hushstat/numeric";

/** The scale on which the effects on an edge's probability add up. */
export type LinkName = "identity" | "log" | "logit" | "probit";

/** The pairs of nodes between two groups. */
export interface BlockCell {
  /** The coefficients whose sum is the cell's predictor. */
  readonly terms: readonly number[];
  readonly pairs: number;
  /** An unbiased estimate of the share of pairs that are edges. */
  readonly density: number;
}

interface Link {
  forward(mean: number): number;
  inverse(predictor: number): number;
  /** The derivative of the mean by the predictor. */
  slope(mean: number): number;
}

const same = (value: number): number => value;
const LINKS: Record<LinkName, Link> = {
  identity: { forward: same, inverse: same, slope: () => 1 },
  log: { forward: Math.log, inverse: Math.exp, slope: same },
  logit: {
    forward: (mean) => Math.log(mean / (1 - mean)),
    inverse: (predictor) => 1 / (1 + Math.exp(-predictor)),
    slope: (mean) => mean * (1 - mean),
  },
  probit: { forward: normalQuantile, inverse: normalCdf, slope: (mean) => normalDensity(normalQuantile(mean)) },
};

const MOST_ROUNDS = 50;

/** Keeps a density half an edge away from none and from all. */
const inside = (density: number, pairs: number): number =>
  Math.min(Math.max(density, 0.5 / (pairs + 1)), 1 - 0.5 / (pairs + 1));

/** The maximum-likelihood coefficients by Fisher scoring, with each cell weighted by its variance after flipping. */
export function fitBlockGlm(
  cells: readonly BlockCell[],
  size: number,
  linkName: LinkName,
  flipProbability: number,
): Float64Array {
  const link = LINKS[linkName];
  let coefficients: Float64Array = new Float64Array(size);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const [information, score] = [zeros(size), new Float64Array(size)];
    for (const { terms, pairs, density } of cells) {
      const observed = inside(density, pairs);
      const mean = round === 0 ? observed : inside(link.inverse(total(terms.map((term) => coefficients[term]))), pairs);
      const [reported, slope] = [flipProbability + (1 - 2 * flipProbability) * mean, link.slope(mean)];
      const weight = (pairs * slope ** 2) / (reported * (1 - reported));
      const response = link.forward(mean) + (observed - mean) / slope;
      for (const term of terms) {
        score[term] += weight * response;
        for (const other of terms) information[term][other] += weight;
      }
    }
    // The ridge settles coefficients that no cell determines, such as those of an empty community.
    information.forEach((row, term) => (row[term] = row[term] * (1 + 1e-9) || 1));
    const factor = cholesky(information);
    if (!factor) break;
    const inverse = invertLower(factor);
    const [previous, next] = [coefficients, multiplyVector(transpose(inverse), multiplyVector(inverse, score))];
    coefficients = next;
    if (next.every((value, term) => Math.abs(value - previous[term]) < 1e-7)) break;
  }
  return coefficients;
}
