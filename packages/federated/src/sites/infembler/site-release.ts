import { defineMethod, InputError, parseWith, type Context, type Cost, type Estimator } from "@hushstat/core";
import {
  attempt,
  ClippedSum,
  Design,
  fillNote,
  gaussian,
  gaussianStrength,
  option,
  READ_ROUNDING,
  resolveMu,
} from "@hushstat/mechanisms";
import { dot, sigmoid, unpackSymmetric, type Rows, type Vector } from "@hushstat/numeric";
import type { RegressionData } from "@hushstat/regression";
import * as z from "zod";
import { toLists } from "../algebra.js";
import {
  auditModel,
  familyOption,
  modelEncoding,
  modelOptions,
  columnsPlan,
  rowOf,
  type ModelEncoding,
} from "../columns.js";

/** One row's score and negative Hessian, on the encoded scale. It must depend on its arguments alone. */
export type RowTerms = (
  weights: readonly number[],
  x: readonly number[],
  y: number,
) => { score: Vector; hessian: Rows };

/** No encoded weight of a reference point is larger in size. */
export const WEIGHT_LIMIT = 1e6;

/** The paper behind the site releases. */
export const INFEMBLER_CITATION =
  'Heo, Feng, Kang, Kim and Chang, "Private and Efficient Federated Statistical Learning"';

const bound = z.number().min(1e-6).max(1e6);
const weights = z.array(z.number().min(-WEIGHT_LIMIT).max(WEIGHT_LIMIT)).readonly();

/** The options of one site. */
export const siteOptions = z.strictObject({
  ...gaussianStrength,
  neighbours: option.neighbours,
  ...modelOptions,
  family: familyOption,
  rowNorm: bound.optional().describe("encoded rows that are longer get less weight; by default none is."),
  residualBound: option.sensitivity
    .optional()
    .describe("where linear residuals are clamped; half the target's range by default."),
  initial: weights.optional().describe("the public encoded weights at which rows are first summarised; 0 by default."),
  rowTerms: option.callback<RowTerms>().optional().describe("replaces the family's score and Hessian."),
});

const FORMAT = "hushstat-site-release";
const entries = z.array(z.number().min(-1e50).max(1e50)).readonly();
const scale = z.number().min(1e-50).max(1e50);

const storedRelease = z
  .strictObject({
    format: z.literal(FORMAT, `must be "${FORMAT}". Pass the value that infemblerSiteRelease gave.`),
    version: z.literal(1, "is not 1, the version that this release reads. Upgrade @hushstat/federated."),
    model: z.strictObject({ ...modelOptions, family: familyOption.unwrap(), custom: z.boolean() }),
    reference: weights,
    /** The bound on encoded residuals. */
    residualBound: scale,
    score: entries,
    hessian: z.array(entries).readonly(),
    /** The standard deviation of the noise on the score. */
    scoreNoise: scale,
    /** The same on the Hessian's diagonal. Off it the variance is half as large. */
    hessianNoise: scale,
  })
  .readonly();

/** A site's noisy score and Hessian at a public point, as plain JSON. It holds no count of rows. */
export type SiteRelease = z.output<typeof storedRelease>;

/** Reads a release, given as JSON text or parsed, and refuses a damaged one. */
export function parseSiteRelease(stored: unknown): SiteRelease {
  if (typeof stored === "string" && stored.includes("\uFFFD")) {
    throw new InputError("release", "has characters that were lost in decoding. Store and read it as UTF-8.");
  }
  let parsed = stored;
  try {
    if (typeof stored === "string") parsed = JSON.parse(stored.replace(/^\uFEFF/, ""));
  } catch {
    throw new InputError("release", "is not valid JSON. It was edited or cut short: have the site send it again.");
  }
  const release = parseWith(storedRelease, parsed);
  const { model, reference, score, hessian } = release;
  const { width } = modelEncoding(model, model.family);
  const isWhole = [reference, score, hessian, ...hessian].every(({ length }) => length === width);
  if (isWhole && hessian.every((row, at) => row.every((entry, column) => entry === hessian[column][at])))
    return release;
  throw new InputError("release", "does not fit its own columns. It is damaged: have the site send it again.");
}

const SCORE_SHARE = 0.8;

/** What a site and the centre both work out from the options. */
export interface SiteDesign {
  readonly encoding: ModelEncoding;
  readonly cost: Cost;
  readonly reference: readonly number[];
  /** The count of numbers in a summary. */
  readonly length: number;
  /** One noisy summary of a site's rows. */
  summarise(data: RegressionData, reference: readonly number[], context: Context): Float64Array;
  /** A summary with all that a reader needs. */
  toRelease(summary: Float64Array, reference: readonly number[]): SiteRelease;
}

/** A row's residual and curvature at its linear predictor. */
export function rowDerivatives(
  family: ModelEncoding["family"],
  predictor: number,
  y: number,
): [residual: number, curvature: number] {
  if (family === "linear") return [y - predictor, 1];
  const chance = sigmoid(predictor);
  return [y - chance, chance * (1 - chance)];
}

/**
 * Plans `rounds` summaries, each at mu / √rounds. A row's score is at most R c long, and its Hessian at most v R² in
 * Frobenius norm, at any reference; the sums enforce both. Replacing a row moves the first twice as far, and the second
 * √2 times, because two positive semidefinite terms have a non-negative inner product (twice for `rowTerms`).
 * The two are scaled to sensitivities √0.8 and √0.2 and released as one vector of sensitivity 1.
 */
export function siteDesign(options: z.output<typeof siteOptions>, rounds: number): SiteDesign {
  const { features, target, intercept, neighbours, rowTerms } = options;
  const encoding = modelEncoding(options, options.family);
  const { family, width } = encoding;
  const { initial: reference = new Array<number>(width).fill(0), rowNorm = encoding.rowNorm } = options;
  if (reference.length !== width) throw new InputError("initial", `must have ${width} weights, any intercept first.`);
  const isLinear = family === "linear";
  const residualBound = (options.residualBound ?? encoding.response.radius) / encoding.response.radius;
  if (!bound.safeParse(residualBound).success) {
    throw new InputError("residualBound", "must be within a factor of a million of the target's range.");
  }
  const [scoreBound, rootHessianBound] = [rowNorm * residualBound, isLinear ? rowNorm : rowNorm / 2];
  const replaces = neighbours === "replace-one";
  const scoreUnit = ((replaces ? 2 : 1) * READ_ROUNDING) / Math.sqrt(SCORE_SHARE);
  const hessianUnit = ((replaces ? (rowTerms ? 2 : Math.SQRT2) : 1) * READ_ROUNDING) / Math.sqrt(1 - SCORE_SHARE);
  // With these weights, the norm of the upper triangle is the Frobenius norm of the matrix.
  const triangle = reference.flatMap((_, row) =>
    reference.slice(row).map((_, offset) => ({ row, column: row + offset, weight: offset ? Math.SQRT2 : 1 })),
  );

  const { mu, stated } = resolveMu(options);
  // Scaling a sum rounds it again, by less than its first reading did.
  const noise = gaussian({ sensitivity: READ_ROUNDING ** 4, mu: mu / Math.sqrt(rounds) });

  /** The score over its bound, and the weighted triangle of the Hessian over its bound. */
  function familySums(x: Float64Array[], y: Float64Array, at: readonly number[]): [Float64Array, Float64Array] {
    return Design.using(x, (design) => {
      const [residuals, curvatures] = [new Float64Array(y.length), new Float64Array(y.length)];
      design.predict(at).forEach((predictor, row) => {
        const [residual, curvature] = rowDerivatives(family, predictor, y[row]);
        const weight = Math.min(1, (rowNorm / design.norms[row]) ** 2);
        residuals[row] = weight * Math.max(-residualBound, Math.min(residualBound, residual));
        curvatures[row] = Math.abs(residual) <= residualBound ? Math.sqrt(weight * curvature) : 0;
      });
      const hessian = design.outer(curvatures, rootHessianBound).map((entry, place) => entry * triangle[place].weight);
      return [design.sum(residuals, scoreBound), hessian];
    });
  }

  function customSums(
    terms: RowTerms,
    x: Float64Array[],
    y: Float64Array,
    at: readonly number[],
  ): [Float64Array, Float64Array] {
    const [scores, hessians] = [new ClippedSum(width, 1), new ClippedSum(triangle.length, 1)];
    // An error would give the row away, so the row adds nothing.
    y.forEach((response, place) =>
      attempt(() => {
        const { score, hessian } = terms(at.slice(), rowOf(x, place), response);
        const scaled = Array.from(score, (entry) => entry / scoreBound);
        const packed = triangle.map(
          ({ row, column, weight }) =>
            (weight * (hessian[row][column] + hessian[column][row])) / (2 * rootHessianBound ** 2),
        );
        if (scaled.length !== width || !Number.isFinite(dot(scaled, scaled) + dot(packed, packed))) return;
        scores.add(scaled);
        hessians.add(packed);
      }),
    );
    return [scores.read(), hessians.read()];
  }

  return {
    encoding,
    reference,
    length: width + triangle.length,
    cost: {
      events: [{ mechanism: "gaussian", noiseMultiplier: 1 / mu }],
      ...(stated && { stated }),
      neighbours,
      trust: "central",
      notes: [fillNote([...features, target])],
    },
    summarise(data, at, context) {
      const { x, y } = encoding.encode(data);
      const [score, hessian] = rowTerms ? customSums(rowTerms, x, y, at) : familySums(x, y, at);
      return context.release(noise, [
        ...score.map((entry) => entry / scoreUnit),
        ...hessian.map((entry) => entry / hessianUnit),
      ]);
    },
    toRelease(summary, at) {
      const [scoreScale, hessianScale] = [scoreUnit * scoreBound, hessianUnit * rootHessianBound ** 2];
      const packed = triangle.map(({ weight }, place) => (summary[width + place] * hessianScale) / weight);
      return {
        format: FORMAT,
        version: 1,
        model: { features, target, intercept, family, custom: Boolean(rowTerms) },
        reference: at,
        residualBound,
        score: Array.from(summary.subarray(0, width), (entry) => entry * scoreScale),
        hessian: toLists(unpackSymmetric(packed, width)),
        scoreNoise: noise.scale * scoreScale,
        hessianNoise: noise.scale * hessianScale,
      };
    },
  };
}

/** Terms that are not positive semidefinite and exceed every bound, for the auditor. */
const unrulyTerms: RowTerms = (_, [one, x], y) => ({
  score: [9 * y, 9 * x],
  hessian: [
    [9 * y, 9 * x],
    [one, 0],
  ],
});

/**
 * One site's message: the score and Hessian of its rows at a public point, with Gaussian noise. It replaces the paper's
 * noisy copies, which no amount of inflation makes private. Give the releases to `combineSiteReleases`.
 */
export const infemblerSiteRelease = defineMethod({
  id: "infembler-site-release",
  kind: "estimator",
  summary: "One site's private summary for a regression across sites.",
  citation: INFEMBLER_CITATION,
  options: siteOptions,
  create(options): Estimator<RegressionData, SiteRelease> {
    const { encoding, cost, reference, summarise, toRelease } = siteDesign(options, 1);
    return {
      cost,
      check: (data) => void encoding.check(data),
      estimate: (data, context) => ({ value: toRelease(summarise(data, reference, context), reference) }),
    };
  },
  plan: columnsPlan,
  audit: (epsilon) => [
    auditModel({ epsilon, delta: 1e-3, neighbours: "add-remove" }),
    auditModel({ epsilon, delta: 1e-3, rowNorm: 1, initial: [0.1, -0.3] }, { levels: [0, 1] }),
    auditModel({ epsilon, delta: 1e-3, rowTerms: unrulyTerms }),
  ],
});
