import { InputError } from "@hushstat/core";
import { option, type ColumnOption } from "@hushstat/mechanisms";
import { standardiseOption, workOptions } from "@hushstat/mechanisms/internal";
import { sigmoid } from "@hushstat/numeric";
import * as z from "zod";
import { calibrationOption, columnOptions, interceptOption } from "../model/columns.js";
import { guarded, responseEncoder, type ResponseEncoder } from "../model/encoded-data.js";
import type { Link } from "../model/linear-model.js";

/** The paper behind every method of this family. */
export const GLM_CITATION = 'Cai, Wang and Zhang, "The Cost of Privacy in Generalized Linear Models", 2020';

/** The options of every descent in this family. */
export const descentOptions = {
  ...columnOptions,
  intercept: interceptOption,
  standardise: standardiseOption,
  ...workOptions,
  learningRate: z.number().positive().max(1e6).optional().describe("the step size on the encoded scale."),
  calibration: calibrationOption("the published, far larger noise."),
  epsilon: option.epsilon.optional(),
  delta: option.delta.optional(),
  rho: option.rho.optional(),
};

/** The options that choose a generalised linear model. */
export const familyOptions = {
  family: z
    .union([z.enum(["linear", "logistic", "poisson"]), option.callback<(predictor: number) => number>()])
    .optional()
    .describe("a name or a mean function; by default logistic if the response has levels, else linear."),
  residualBound: option.sensitivity
    .optional()
    .describe("residuals are clamped to this size, in the response's units; by default its range."),
};

/** A generalised linear model with its residual clamped. */
export interface Family extends ResponseEncoder {
  readonly link: Link;
  /** The clamped mean minus response, on the encoded scale. */
  residual(predictor: number, target: number): number;
  readonly residualBound: number;
  /** The largest slope of the mean function near a fit. */
  readonly curvature: number;
  /** The paper's sensitivity of a gradient coordinate, over `residualBound`. */
  readonly paperSensitivity: number;
}

/**
 * The paper needs a bounded mean function, which only the logistic family has. Clamping the residual covers the rest:
 * it is unbiased for symmetric errors, and biases a Poisson fit whose residuals reach the bound. A mean function that
 * the user supplies works in the response's own units, and the model then predicts the linear predictor.
 */
export function resolveFamily(options: {
  readonly family?: z.output<typeof familyOptions.family>;
  readonly residualBound?: number;
  readonly target: ColumnOption;
  readonly intercept: boolean;
}): Family {
  const { target, intercept, family = target.levels ? "logistic" : "linear" } = options;
  const [low, high] = target.bounds ?? [0, 1];
  const link = family === "logistic" ? "logit" : family === "poisson" ? "log" : "identity";
  let { response, encode } = responseEncoder(target, link, intercept);
  if (typeof family === "function") {
    const [{ centre, radius }, encodeScaled] = [response, encode];
    encode = (data) => encodeScaled(data).map((encoded) => centre + radius * encoded);
    response = { ...response, centre: 0, radius: 1 };
  }
  const means = { logistic: sigmoid, linear: (predictor: number) => predictor, poisson: Math.exp };
  const mean = typeof family === "function" ? guarded(family) : means[family];
  const residualBound = (options.residualBound ?? high - low) / response.radius;
  return {
    link,
    column: target,
    response,
    encode,
    residualBound,
    residual: (predictor, observed) => Math.max(-residualBound, Math.min(residualBound, mean(predictor) - observed)),
    curvature: family === "logistic" ? 1 / 4 : family === "poisson" ? Math.max(1, high) : 1,
    // The paper bounds a logistic residual by 2, where 1 is enough.
    paperSensitivity: family === "logistic" ? 8 : 4,
  };
}

/** The point that `calibration: "paper"` needs. */
export function requireStated<Point>(stated: Point | undefined): Point {
  if (!stated) throw new InputError("calibration", '"paper" needs epsilon and delta. Give those, or use the default.');
  return stated;
}
