// The centre's work. All of it is post-processing of the releases, apart from a centre's own raw rows.
import { InputError, parseWith, secureRandom, type Coefficient, type RandomSource } from "@hushstat/core";
import { inOwnUnits } from "@hushstat/mechanisms";
import {
  addOuter,
  addScaled,
  cholesky,
  dot,
  identity,
  mapEigenvalues,
  multiplyVector,
  norm,
  normalQuantile,
  subtract,
  symmetricEigen,
  total,
  type Rows,
  type Vector,
} from "@hushstat/numeric";
import type { LinearModel, RegressionData } from "@hushstat/regression";
import * as z from "zod";
import { nominalSizes, rowsOption } from "../../parties/split.js";
import { addProduct, invertSymmetric } from "../algebra.js";
import { modelEncoding, rowOf, variance, type ModelEncoding } from "../columns.js";
import { copiesOption, drawCopies, maximise, type SiteFit } from "./em.js";
import { parseSiteRelease, rowDerivatives, WEIGHT_LIMIT, type SiteRelease } from "./site-release.js";

/** The options of the centre. */
export const combinerOptions = z.strictObject({
  combiner: z.enum(["gls", "em"]).default("gls").describe("one weighted solve, or the paper's EM on copies."),
  rows: rowsOption.describe("for em, a public guess at the rows of all sites together, or of each."),
  copies: copiesOption.describe("for em, the copies to draw of each site's estimate."),
  residualVariance: variance.optional().describe("the variance of a linear model's residuals."),
});

/** A regression across sites, in the columns' own units. */
export interface FederatedFit {
  readonly coefficients: readonly Coefficient[];
  /** The covariance of the coefficients if all sites follow one model. Under `em`, its coverage is not established. */
  readonly covariance: number[][];
  readonly model: LinearModel;
  /** The coefficients on the encoded scale, which can be the `initial` of a further fit. */
  readonly weights: number[];
  /** `false` if the centre's raw rows went in. The result then gives them no privacy at all. */
  readonly centreProtected: boolean;
}

/** A prior of standard deviation 10 on each encoded weight, for directions on which no site has information. */
const PRIOR_PRECISION = 0.01;
/** Keeps a centre's own fit finite when its columns are collinear or its labels separate. */
const TIE_RIDGE = 1e-6;
const MOST_NEWTON_STEPS = 50;
const LEAST_DISPERSION = 1e-12;

type CombinerOptions = z.output<typeof combinerOptions>;

/** Each site's nominal size. The other combiner needs none. */
export function sizesForEm({ combiner, rows }: CombinerOptions, sites: number): readonly number[] {
  if (rows) return nominalSizes(rows, sites);
  if (combiner !== "em") return [];
  throw new InputError("rows", "is required by the em combiner. Add a public guess at the sites' rows.");
}

/** A centre's own fit, with the dispersion that its information assumes. */
interface Centre extends SiteFit {
  readonly rows: number;
  readonly dispersion: number;
}

function fitCentre(encoding: ModelEncoding, data: RegressionData, given?: number): Centre {
  const { family, width } = encoding;
  const rows = encoding.check(data, width + 1);
  const { x, y } = encoding.encode(data);
  const estimate = new Float64Array(width);
  for (let step = 1; ; step++) {
    const [score, hessian] = [estimate.map((weight) => -TIE_RIDGE * weight), identity(width, TIE_RIDGE)];
    let squares = 0;
    y.forEach((response, place) => {
      const row = rowOf(x, place);
      const [residual, curvature] = rowDerivatives(family, dot(row, estimate), response);
      addScaled(score, residual, row);
      addOuter(hessian, curvature, row);
      squares += residual ** 2;
    });
    const move = multiplyVector(invertSymmetric(hessian), score);
    if (norm(move) < 1e-8 || step === MOST_NEWTON_STEPS) {
      const dispersion = given ?? Math.max(LEAST_DISPERSION, squares / (rows - width));
      return { estimate, information: hessian.map((row) => row.map((entry) => entry / dispersion)), rows, dispersion };
    }
    addScaled(estimate, 1, move);
  }
}

interface Combined {
  readonly estimate: Vector;
  readonly covariance: Rows;
}

/** Each score is H (θ - θ₀) plus errors from sampling, from its own noise, and from the noise in H times that gap. */
function leastSquares(start: SiteFit, releases: readonly SiteRelease[], dispersion: number, pilot?: Vector): Combined {
  const information = start.information.map((row) => Float64Array.from(row));
  const pull = multiplyVector(information, start.estimate);
  for (const { reference, score, hessian, scoreNoise, hessianNoise } of releases) {
    const gap = pilot ? norm(subtract(pilot, reference)) : 0;
    const { values, vectors } = symmetricEigen(hessian);
    vectors.forEach((direction, at) => {
      const curvature = Math.max(0, values[at]);
      const weight = curvature / (dispersion * curvature + scoreNoise ** 2 + (hessianNoise * gap) ** 2 / 2);
      addOuter(information, weight * curvature, direction);
      addScaled(pull, weight * (curvature * dot(direction, reference) + dot(direction, score)), direction);
    });
  }
  const covariance = invertSymmetric(information);
  return { estimate: multiplyVector(covariance, pull), covariance };
}

/** One Newton step from the reference, with curvature below the noise counted as the noise. */
function siteMean({ reference, score, hessian, hessianNoise }: SiteRelease): Float64Array {
  const mean = Float64Array.from(reference);
  addProduct(
    mean,
    1,
    mapEigenvalues(hessian, (value) => 1 / Math.max(value, hessianNoise)),
    score,
  );
  return mean;
}

function siteFit(release: SiteRelease, dispersion: number): SiteFit {
  const information = mapEigenvalues(release.hessian, (value) => {
    const curvature = Math.max(value, release.hessianNoise);
    return curvature ** 2 / (dispersion * curvature + release.scoreNoise ** 2);
  });
  return { estimate: siteMean(release), information };
}

/** The Cholesky factor of a matrix that only rounding can keep from having one. */
function factorWithJitter(matrix: Rows): Rows {
  const trace = total(matrix.map((row, at) => row[at]));
  const jittered = matrix.map((row, at) =>
    Array.from(row, (entry, column) => entry + (at === column ? 1e-12 * trace : 0)),
  );
  return cholesky(jittered) ?? identity(matrix.length, Math.sqrt(trace / matrix.length));
}

/** Combines releases that are known to be well formed and of one model. */
export function combine(
  encoding: ModelEncoding,
  releases: readonly SiteRelease[],
  options: CombinerOptions & { readonly sizes: readonly number[] },
  random: RandomSource,
  centreRows?: RegressionData,
): FederatedFit {
  const { family, width, features, response } = encoding;
  const given = family === "logistic" ? 1 : options.residualVariance && options.residualVariance / response.radius ** 2;
  const centre = centreRows && fitCentre(encoding, centreRows, given);
  // Clamped residuals have at most this variance.
  const dispersion = centre?.dispersion ?? given ?? releases[0].residualBound ** 2;

  let combined: Combined;
  if (options.combiner === "em") {
    const fits = releases.map((release, at) => ({ ...siteFit(release, dispersion), rows: options.sizes[at] }));
    const [first, ...others] = centre ? [centre, ...fits] : fits;
    const sites = others.map(({ estimate, information, rows }) => ({
      copies: drawCopies(estimate, factorWithJitter(information), options.copies, 1, random),
      inflation: 1,
      rows,
    }));
    combined = maximise({ centre: first, sites, maxIterations: 500 });
  } else {
    const start = centre ?? { estimate: releases[0].reference, information: identity(width, PRIOR_PRECISION) };
    const pilot = (centre ?? leastSquares(start, releases, dispersion)).estimate;
    combined = leastSquares(start, releases, dispersion, pilot);
  }
  const weights = Array.from(combined.estimate, (weight) => Math.max(-WEIGHT_LIMIT, Math.min(WEIGHT_LIMIT, weight)));
  const { covariance = [] } = inOwnUnits(features, { weights, response, covariance: combined.covariance });
  const model = encoding.model(weights);
  return { coefficients: model.coefficients, covariance, model, weights, centreProtected: !centre };
}

/** The fit with standard errors and 95% intervals, for the noise and the sampling together. */
export function withIntervals(fit: FederatedFit): FederatedFit {
  const coefficients = fit.coefficients.map(({ name, estimate }, at): Coefficient => {
    const standardError = Math.sqrt(fit.covariance[at][at]);
    const margin = normalQuantile(0.975) * standardError;
    return { name, estimate, standardError, interval: [estimate - margin, estimate + margin] };
  });
  return { ...fit, coefficients };
}

function readReleases(stored: readonly (SiteRelease | string)[]): { releases: SiteRelease[]; encoding: ModelEncoding } {
  if (!Array.isArray(stored) || stored.length === 0)
    throw new InputError("releases", "must list at least one release.");
  const releases = stored.map(parseSiteRelease);
  const [{ model }] = releases;
  const odd = releases.findIndex((release) => JSON.stringify(release.model) !== JSON.stringify(model));
  if (odd < 0) return { releases, encoding: modelEncoding(model, model.family) };
  throw new InputError(`releases[${odd}]`, "is of another model than the first. Give every site the same columns.");
}

const withCentre = combinerOptions.extend({ unprotectedCentre: z.custom<RegressionData>().optional() });

/**
 * Fits one model to the sites' releases, given as values or as JSON text, at no further cost to them.
 * `unprotectedCentre` adds the centre's own raw rows, for a result that stays with the centre.
 */
export function combineSiteReleases(
  stored: readonly (SiteRelease | string)[],
  options: z.input<typeof withCentre> = {},
  random: RandomSource = secureRandom(),
): FederatedFit {
  const { releases, encoding } = readReleases(stored);
  const { unprotectedCentre, ...parsed } = parseWith(withCentre, options);
  if (unprotectedCentre && releases[0].model.custom) {
    throw new InputError("unprotectedCentre", "needs a built-in family. Give the centre's own release instead.");
  }
  return combine(
    encoding,
    releases,
    { ...parsed, sizes: sizesForEm(parsed, releases.length) },
    random,
    unprotectedCentre,
  );
}

/** The baseline: the mean of the sites' own estimates, weighted by public `rows` or equally. It costs nothing more. */
export function federatedMleAverage(
  stored: readonly (SiteRelease | string)[],
  options: { readonly rows?: number | readonly number[] } = {},
): Pick<FederatedFit, "coefficients" | "model" | "weights"> {
  const { releases, encoding } = readReleases(stored);
  const { rows = 1 } = parseWith(combinerOptions.pick({ rows: true }), options);
  const shares = nominalSizes(rows, releases.length);
  const weights = new Float64Array(encoding.width);
  releases.forEach((release, at) => addScaled(weights, shares[at] / total(shares), siteMean(release)));
  const model = encoding.model(weights);
  return { coefficients: model.coefficients, model, weights: Array.from(weights) };
}
