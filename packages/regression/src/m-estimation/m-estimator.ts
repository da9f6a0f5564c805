import { InputError, type Estimator } from "@hushstat/core";
import { createEncoder, fillNote, resolveMu } from "@hushstat/mechanisms";
import { requireWork } from "@hushstat/mechanisms/internal";
import { addScaled } from "@hushstat/numeric";
import { requireRows, requireWidth, type RegressionData } from "../model/columns.js";
import { checkpoint, withDesign } from "../model/encoded-data.js";
import { linearModel, type LinearModel } from "../model/linear-model.js";
import { Objective } from "./objective.js";
import type { Optimizer, Step } from "./optimizers.js";
import type { DescentOptions } from "./options.js";
import type { RobustLoss } from "./robust-loss.js";
import { sandwich, type Correction } from "./sandwich.js";

/**
 * Runs an optimiser on a loss, under replace-one. The whole mu² is split evenly among the optimiser's parts and, with
 * `inference`, the two matrices of the sandwich.
 */
export function mEstimator(
  options: DescentOptions,
  model: RobustLoss,
  optimizer: Optimizer,
  inference?: { readonly correction: Correction; readonly confidence: number },
): Estimator<RegressionData, LinearModel> {
  const { features, intercept } = options;
  const encoder = createEncoder(features, { centred: intercept });
  const size = encoder.features.length + Number(intercept);
  requireWidth(size);
  const start = Array.from(options.initial ?? new Float64Array(size));
  if (start.length !== size) throw new InputError("initial", `has ${start.length} weights. Give ${size}.`);
  const { mu, stated } = resolveMu(options);
  const partMu = mu / Math.sqrt(optimizer.parts + (inference ? 2 : 0));
  const averaged = options.average ? Math.ceil(optimizer.steps / 2) : 1;
  return {
    cost: {
      events: [{ mechanism: "gaussian", noiseMultiplier: 1 / mu }],
      ...(stated && { stated }),
      neighbours: "replace-one",
      trust: "central",
      notes: [fillNote([...features, model.column])],
    },
    check: (data) =>
      requireWork(requireRows(data, features) * optimizer.steps * optimizer.rowWork(size), options, "Lower steps"),
    estimate: (data, context) =>
      withDesign(data, options, encoder, (design) => {
        const objective = new Objective(model, design, model.encode(data), context);
        const advance = optimizer.begin(objective, partMu);
        const first = model.joint ? [...start, model.scale] : start;
        let point: Float64Array = Float64Array.from(first);
        const fit = new Float64Array(point.length);
        const steps: Step[] = [];
        for (let index = 0; index < optimizer.steps; index++) {
          const step = advance(point, index);
          point = step.point;
          if (inference) steps.push(step);
          if (index >= optimizer.steps - averaged) addScaled(fit, 1 / averaged, point);
          checkpoint(context, index + 1, optimizer.steps);
        }
        const whole =
          inference &&
          sandwich(objective, { start: first, fit, steps, averaged }, design.rows, partMu, inference.correction);
        const value = linearModel(features, {
          weights: fit.subarray(0, size),
          features: encoder.features,
          response: model.response,
          link: model.link,
          covariance: whole?.slice(0, size).map((row) => row.subarray(0, size)),
          confidence: inference?.confidence,
          scale: model.joint && fit[size],
        });
        return { value, ...(inference && { covers: "noise and sampling" as const }) };
      }),
  };
}
