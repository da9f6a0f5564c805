// The sparse fits on narrower bounds. Whitening would mix the features, and lose the sparsity.
import type { Estimator } from "@hushstat/core";
import { createEncoder, resolveRho } from "@hushstat/mechanisms";
import { clipWidth, encodePaired, mayStandardise, standardised, type StandardFit } from "@hushstat/mechanisms/internal";
import type * as z from "zod";
import { featureCells, type RegressionData } from "../model/columns.js";
import { linearKind, type Link } from "../model/linear-model.js";
import { declaredCells, narrowedFeatures } from "../standard/narrowed.js";
import { MEANS, NO_COST, responseSpread } from "../standard/whitened.js";
import { hardThresholding, type SparseLoss, type SparseModel, type thresholdingOptions } from "./hard-thresholding.js";
import { SparseRows } from "./sparse-rows.js";

type Options = z.output<typeof thresholdingOptions>;

/** What the standardised form must know of a loss. */
export interface SparseFamily {
  readonly plain: SparseLoss;
  /** The link by which the response is read. */
  readonly responseLink: Link;
  /** The options that are stated on the encoded scale, and whether each was given. */
  readonly obstacles: Readonly<Record<string, unknown>>;
  /** The user bounded the gradient in the response's own units. */
  readonly keepsBound?: boolean;
}

/** A survey holds every encoded cell at once, and the thresholding itself only one column. */
const MOST_SURVEYED = 200;

/** The loss around the response's mean, with its gradient clamped at `width` spreads. */
function centredLoss(
  options: Options,
  { plain, responseLink, keepsBound }: SparseFamily,
  { frame }: StandardFit<RegressionData>,
  width: number,
): SparseLoss {
  if (responseLink === "logit") return plain;
  const { mean, spread, rate } = responseSpread(options, frame);
  const [{ centre, radius }, [low, high]] = [plain.response, options.target.bounds ?? [0, 1]];
  const gradientBound = keepsBound ? plain.gradientBound : Math.min(high - low, width * spread) / radius;
  if (responseLink === "log") return { ...plain, gradientBound, start: Math.log(rate), curvature: 1.5 * rate };
  return { ...plain, gradientBound, start: (mean - centre) / radius };
}

/** Each row's prediction. It encodes only the columns that have a coefficient. */
function supportPredictions(model: SparseModel, options: Options, data: RegressionData): Float64Array {
  const { features } = options;
  const encoders = features.map((column) => createEncoder([column]));
  const coordinates = encoders.flatMap((encoder) => encoder.features);
  const slopes = model.coefficients.slice(-coordinates.length).map(({ estimate }) => estimate);
  const kept = [...slopes.keys()].filter((axis) => slopes[axis] !== 0);
  const intercept = model.coefficients.length > slopes.length ? model.coefficients[0].estimate : 0;
  const constant = kept.reduce((sum, axis) => sum + slopes[axis] * coordinates[axis].centre, intercept);
  const weights = kept.map((axis) => slopes[axis] * coordinates[axis].radius);
  return new SparseRows(encoders, featureCells(data.x, features))
    .combine(constant, kept, weights)
    .map(MEANS[model.link]);
}

/** A sparse method in both forms. The bounds widen, and the steps grow in number, as the noise falls. */
export function sparseForms(options: Options, family: SparseFamily): Estimator<RegressionData, SparseModel> {
  const { features, target, standardise, learningRate, calibration, intercept } = options;
  const plain = hardThresholding(options, family.plain);
  const obstacles = { ...family.obstacles, learningRate, calibration: calibration === "paper", intercept: !intercept };
  if (!mayStandardise(standardise, obstacles)) return plain;
  const { rho } = resolveRho(options);
  const isNarrow = features.length <= MOST_SURVEYED;
  const surveyed = { features: isNarrow ? features : [], target };
  const givesLabels = family.responseLink === "logit" && family.plain.link === "identity";
  return standardised({
    ...surveyed,
    plain,
    whole: { mu: Math.sqrt(2 * rho) },
    events: [{ mechanism: "zcdp", rho }],
    extent: "columns",
    isReplaced: true,
    isForced: standardise,
    givesLabels,
    encode: (data) => encodePaired(surveyed, isNarrow ? data : { x: { columns: [] }, y: data.y }),
    async fit(given) {
      const { data, frame, rest, context } = given;
      const selected = options.sparsity ?? Math.min(10, features.length);
      const width = 2 * Math.sqrt(clipWidth({ ...frame, typicalNorm: Math.sqrt(selected + 1) }, 2 / rest));
      const narrower = isNarrow ? narrowedFeatures(options, frame, { width, isCentred: true }) : features;
      const { steps = Math.max(5, Math.min(40, Math.round(width ** 2 / 2))) } = options;
      const standard = { ...options, ...NO_COST, rho: rest ** 2 / 2, features: narrower, steps };
      const indicator = narrower.some((column, index) => column !== features[index]) ? 2.5 / width : 1;
      const x = isNarrow ? { columns: declaredCells(features, data.x) } : data.x;
      const fitter = hardThresholding(standard, { ...centredLoss(options, family, given, width), indicator });
      const { link, coefficients, support } = (await fitter.estimate({ x, y: data.y }, context)).value;
      return { value: { ...linearKind({ link, coefficients, columns: features }), support } };
    },
    predict: (model, { data }) =>
      supportPredictions(model, options, data).map((value) => (givesLabels ? Number(value > 0) : value)),
  });
}
