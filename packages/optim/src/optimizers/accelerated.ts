import { defineMethod, InputError } from "@hushstat/core";
import {
  binaryTreeMechanism,
  fixedBatches,
  matrixFactorizationNoise,
  matrixFactorizationStrategy,
  option,
  type Strategy,
  type StreamMechanism,
} from "@hushstat/mechanisms";
import { addScaled, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { gradientSensitivity } from "../models/model.js";
import { auditCase, linearPlan } from "../training/bindings.js";
import { setting } from "../training/options.js";
import { standardForms } from "../training/standard-forms.js";
import { publicSize, type Subject } from "../training/subject.js";
import { trainer, type Trainer } from "../training/trainer.js";
import { CORRELATED_CITATION, correlatedCost, correlatedOptions, factorizationOption } from "./correlated-steps.js";
import { moveWithin } from "./updates.js";

const acceleratedOptions = correlatedOptions.extend({
  lipschitz: setting.clip.optional().describe("a bound on each example's gradient, which sets the default clip."),
  smoothness: setting.positive.optional().describe("a bound on the loss's curvature, which sets the default damping."),
  damping: setting.positive.optional().describe("the inverse step size; by default twice the smoothness a step."),
  radius: setting.positive.optional().describe("keeps the parameters within this norm."),
  project: option.callback<(parameters: Float64Array) => Vector>().optional().describe("a projection of your own."),
  gradients: z.enum(["recursive", "plain"]).default("recursive").describe("what each batch measures."),
  noise: z.enum(["tree", "matrix"]).optional().describe("how the noise is correlated; tree for recursive gradients."),
  factorization: factorizationOption,
  calibration: z.enum(["default", "paper"]).default("default").describe("paper: the clip and damping of the theorem."),
});

interface Tuning {
  readonly size: number;
  readonly steps: number;
  readonly batchSize: number;
  readonly clip: number;
  readonly damping: number;
  readonly strategy?: Strategy;
  readonly noise: StreamMechanism;
}

function acceleratedDescent(options: z.output<typeof acceleratedOptions>, subject: Subject): Trainer {
  const { mu, cost } = correlatedCost(options);
  const sizeOf = publicSize(options);
  const { lipschitz = subject.clip, smoothness = subject.smoothness, radius, project, factorization } = options;
  const isRecursive = options.gradients === "recursive";
  const isTree = (options.noise ?? (isRecursive && !factorization ? "tree" : "matrix")) === "tree";
  if (isTree && (!isRecursive || factorization)) {
    throw new InputError("noise", '"tree" goes with neither plain gradients nor a factorization. Use "matrix".');
  }
  const diameter = options.calibration === "paper" ? 2 * Number(radius) : undefined;
  if (Number.isNaN(diameter)) throw new InputError("radius", 'is required by calibration "paper". Add it.');
  if (project && project(new Float64Array(subject.model.size))?.length !== subject.model.size) {
    throw new InputError("project", `must return the ${subject.model.size} parameters after their projection.`);
  }
  let last: Tuning | undefined;

  function tune(rows: number): Tuning {
    const size = sizeOf(rows);
    if (last?.size === size) return last;
    const steps = Math.ceil(size / (options.batchSize ?? Math.ceil(Math.sqrt(size))));
    const batchSize = size / steps;
    const { clip = diameter ? 4 * lipschitz + 8 * smoothness * diameter : lipschitz } = options;
    const theoretical = diameter && smoothness + (2 * clip * size ** 1.5) / (diameter * batchSize ** 2);
    // A table's own bound on the curvature is far above that of most directions, which need longer steps.
    const tableStride = subject.table && options.smoothness === undefined ? Math.max(1, steps / 8) : steps;
    // On standardised rows the curvature is known, and the steps are shortened only where the noise is heavy.
    const stride = subject.scale ? steps * Math.max(1, 4 / subject.scale.width ** 2) : tableStride;
    const strength = { sensitivity: gradientSensitivity(clip, options.neighbours), mu };
    const strategy = isTree ? undefined : matrixFactorizationStrategy({ batchesPerEpoch: steps, factorization });
    const noise = strategy
      ? matrixFactorizationNoise({ ...strength, strategy })
      : binaryTreeMechanism({ ...strength, steps });
    return (last = {
      size,
      steps,
      batchSize,
      clip,
      strategy,
      noise,
      damping: options.damping ?? theoretical ?? 2 * smoothness * stride,
    });
  }

  function move(point: Float64Array, length: number, direction: Float64Array): Vector {
    const moved = moveWithin(point, length, direction, radius);
    return project ? project(moved) : moved;
  }

  return trainer(options, subject, {
    name: `accelerated-dp-srgd ${options.gradients}`,
    cost,
    check: tune,
    start({ objective, parameters, context, gradientSum, open }) {
      const { steps, batchSize, clip, damping, strategy, noise } = tune(objective.rows);
      const batches = fixedBatches(objective.rows, { ...options, batchesPerEpoch: steps }, context.random);
      const addNoise = open(noise);
      // Gradients are taken at `probe`, between the short step in `parameters` and the long one in `lead`.
      const [probe, previous, lead] = [0, 0, 0].map(() => parameters.slice());
      // Estimates batchSize * (step + 1) * gradient(probe).
      const running = new Float64Array(parameters.length);
      return {
        steps,
        terms: [noise.sensitivity, noise.scale, strategy?.rows],
        batches,
        state: [probe, previous, lead, running],
        async step(index) {
          const weight = index + 1;
          const difference = isRecursive && index > 0 ? { weight, previous, previousWeight: index } : undefined;
          const noisy = addNoise(await gradientSum({ parameters: probe, batch: batches[index], clip, difference }));
          // The tree answers with the running sum itself. A plain gradient is weighted only after its noise.
          if (isTree || !isRecursive) running.fill(0);
          addScaled(running, isRecursive ? 1 : weight, noisy);
          lead.set(move(lead, 1 / (damping * batchSize), running));
          parameters.set(move(probe, 1 / (damping * batchSize * weight), running));
          previous.set(probe);
          const mix = 2 / (index + 3);
          for (let at = 0; at < probe.length; at++) probe[at] = (1 - mix) * parameters[at] + mix * lead[at];
        },
      };
    },
  });
}

/**
 * Accelerated descent in a single pass, on running sums of clipped differences of gradients. A row lies in one batch,
 * and the run is one Gaussian mechanism, under zero-out by default. Privacy rests on the clipping alone, never on the
 * declared `lipschitz` and `smoothness`.
 */
export const acceleratedDpSrgd = defineMethod({
  id: "accelerated-dp-srgd",
  kind: "estimator",
  summary: "Trains a smooth convex model in one pass, by accelerated descent on recursive gradients.",
  citation: CORRELATED_CITATION,
  options: acceleratedOptions,
  create(options) {
    const { clip, lipschitz, smoothness, damping, radius, project } = options;
    return standardForms(options, "mu", { clip, lipschitz, smoothness, damping, radius, project }, acceleratedDescent);
  },
  plan: linearPlan(),
  audit: (epsilon) => [
    auditCase(epsilon, { batchSize: 1 }),
    auditCase(epsilon, { batchSize: 1, gradients: "plain", neighbours: "add-remove" }),
  ],
});
