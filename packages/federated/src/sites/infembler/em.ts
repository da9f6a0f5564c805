import { InputError, parseWith, secureRandom, type RandomSource } from "@hushstat/core";
import { option } from "@hushstat/mechanisms";
import {
  addOuter,
  addScaled,
  backSubstitute,
  cholesky,
  multiplyVector,
  norm,
  normalVariate,
  subtract,
  zeros,
  type Rows,
  type Vector,
} from "@hushstat/numeric";
import * as z from "zod";
import { addProduct, invertSymmetric, toLists, weightedSum } from "../algebra.js";

/** An estimate with its total information, which is the inverse of its covariance. */
export interface SiteFit {
  readonly estimate: Vector;
  readonly information: Rows;
}

const vectors = z.array(option.vector).min(1).readonly();
const fit = { estimate: option.vector, information: vectors };
const positive = z.number().positive();

function factorOf({ estimate, information }: SiteFit, path: string): Rows {
  const isSquare = [information, ...information].every(({ length }) => length === estimate.length);
  const factor = isSquare && cholesky(information);
  if (factor) return factor;
  throw new InputError(path, "must be a positive definite matrix with one row and column for each coefficient.");
}

/** The option `copies`. */
export const copiesOption = z.int().min(1).max(1e5).default(160);

const copiesOptions = z.strictObject({
  ...fit,
  /** `raw-simulation` admits that the fit has no privacy noise, and so neither have its copies. */
  source: z.enum(["private-release", "raw-simulation"]).describe('"private-release", or "raw-simulation".'),
  copies: copiesOption,
  inflation: positive.default(1),
});

/** Draws of one site's estimate, with the factor on their covariance. */
export interface SiteCopies {
  readonly copies: readonly Vector[];
  readonly inflation: number;
}

/** The draws of {@link infemblerCopies}, for a fit that is known to be well formed. */
export function drawCopies(
  estimate: Vector,
  factor: Rows,
  count: number,
  inflation: number,
  random: RandomSource,
): number[][] {
  return Array.from({ length: count }, () => {
    const offset = backSubstitute(
      factor,
      Array.from(estimate, () => normalVariate(random)),
    );
    return Array.from(offset, (entry, at) => estimate[at] + Math.sqrt(inflation) * entry);
  });
}

/**
 * Draws normal `copies` of an estimate, with covariance `inflation` times the inverse information. This adds no
 * privacy: the copies of a private fit share its guarantee, and those of a raw fit have none at any inflation, because
 * their scatter shows the shape of the information. Heo, Feng, Kang, Kim and Chang, "Private and Efficient Federated
 * Statistical Learning".
 */
export function infemblerCopies(
  options: z.input<typeof copiesOptions>,
  random: RandomSource = secureRandom(),
): SiteCopies & { readonly guarantee?: null } {
  const asked = ["epsilon", "delta", "mu", "rho"].find((key) => key in Object(options));
  if (asked) throw new InputError(asked, "no inflation makes copies private. Remove it, and use infemblerSiteRelease.");
  const { copies: count, inflation, source, ...site } = parseWith(copiesOptions, options);
  const copies = drawCopies(site.estimate, factorOf(site, "information"), count, inflation, random);
  return { copies, inflation, ...(source === "raw-simulation" && { guarantee: null }) };
}

const emOptions = z.strictObject({
  centre: z.strictObject({ ...fit, rows: positive }),
  sites: z.array(z.object({ copies: vectors, inflation: positive, rows: positive })).readonly(),
  maxIterations: z.int().min(1).default(500),
});

/** The result of {@link infemblerEm}. */
export interface EmFit {
  readonly estimate: number[];
  /** The information of one record, shared by all sites. */
  readonly information: number[][];
  /** The total information of each site, the centre first. */
  readonly siteInformation: number[][][];
  /** The covariance of the estimate if the model holds. Its coverage is not established. */
  readonly covariance: number[][];
  readonly iterations: number;
  readonly converged: boolean;
}

const TOLERANCE = 1e-10;

function summarise({ copies, inflation }: SiteCopies): { mean: Float64Array; scatter: Rows; weight: number } {
  const mean = new Float64Array(copies[0].length);
  for (const copy of copies) addScaled(mean, 1 / copies.length, copy);
  const scatter = zeros(mean.length);
  for (const copy of copies) addOuter(scatter, 1 / inflation, subtract(copy, mean));
  return { mean, scatter, weight: copies.length / (copies.length + inflation) };
}

/** The iteration of {@link infemblerEm}, for input that is known to be well formed. */
export function maximise({ centre, sites, maxIterations }: z.output<typeof emOptions>): EmFit {
  const width = centre.estimate.length;
  const remote = sites.map((site) => ({ ...summarise(site), rows: site.rows, count: site.copies.length }));
  const all = [{ mean: centre.estimate, weight: 1, rows: centre.rows }, ...remote];
  const records = all.reduce((sum, site) => sum + site.rows, 0);
  let estimate: Float64Array = new Float64Array(width);
  for (const site of all) addScaled(estimate, site.rows / records, site.mean);
  let information = weightedSum([[1 / centre.rows, centre.information]]);

  for (let iterations = 1; ; iterations++) {
    const inverse = invertSymmetric(information);
    const totals = [centre.information];
    for (const { mean, scatter, weight, rows, count } of remote) {
      const spread = weightedSum([
        [1, inverse],
        [1, scatter],
      ]);
      addOuter(spread, weight, subtract(estimate, mean));
      totals.push(weightedSum([[rows + count, invertSymmetric(spread)]]));
    }
    const covariance = invertSymmetric(weightedSum(totals.map((total, at) => [all[at].weight, total])));
    const pull = new Float64Array(width);
    totals.forEach((total, at) => addProduct(pull, all[at].weight, total, all[at].mean));

    const before = [estimate, ...information];
    estimate = multiplyVector(covariance, pull);
    information = weightedSum(totals.map((total) => [1 / (records + width + 1), total]));
    const converged = [estimate, ...information].every((row, at) => norm(subtract(row, before[at]), "max") < TOLERANCE);
    if (converged || iterations === maxIterations) {
      return {
        estimate: Array.from(estimate),
        information: toLists(information),
        siteInformation: totals.map(toLists),
        covariance: toLists(covariance),
        iterations,
        converged,
      };
    }
  }
}

/**
 * Combines the centre's fit with other sites' copies, learning each site's information from the scatter of its copies.
 * It adds no privacy. Heo, Feng, Kang, Kim and Chang, "Private and Efficient Federated Statistical Learning".
 */
export function infemblerEm(options: z.input<typeof emOptions>): EmFit {
  const parsed = parseWith(emOptions, options);
  const width = factorOf(parsed.centre, "centre.information").length;
  const odd = parsed.sites.findIndex(({ copies }) => copies.some(({ length }) => length !== width));
  if (odd >= 0) throw new InputError(`sites[${odd}].copies`, `must each have the centre's ${width} coefficients.`);
  return maximise(parsed);
}
