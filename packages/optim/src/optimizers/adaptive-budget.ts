import { defineMethod, InputError, type Context, type Method } from "@hushstat/core";
import { gaussian, noisyMax, option, poissonBatch, refineEstimate, resolveRho } from "@hushstat/mechanisms";
import { addScaled, norm } from "@hushstat/numeric";
import * as z from "zod";
import { gradientSensitivity, type Batch } from "../models/model.js";
import { auditCase, linearPlan, standardisedCase } from "../training/bindings.js";
import { setting, trainingOptions } from "../training/options.js";
import { standardForms } from "../training/standard-forms.js";
import { publicSize, type Subject } from "../training/subject.js";
import type { TraceEntry } from "../training/trained-model.js";
import { trainer, type Trainer } from "../training/trainer.js";
import { LOSS_UNITS, stepScores } from "./line-search.js";
import { moveWithin } from "./updates.js";

const agdOptions = trainingOptions.extend({
  rho: option.rho.optional(),
  neighbours: setting.neighbours.default("add-remove"),
  clip: setting.clip.optional().describe("the bound on each example's gradient; 3 on rows that are not standardised."),
  lossClip: setting.clip.optional().describe("the bound on each example's loss: 3, or 0.5 for a numeric target."),
  maxStep: setting.positive
    .optional()
    .describe("the longest step that the search tries; 2 on rows that are not standardised."),
  growth: z.number().min(0.01).max(10).default(0.1).describe("how much a failed search raises a gradient's budget."),
  initialShare: z.number().min(1e-4).max(0.49).optional().describe("the first gradient's and each search's share."),
  ridge: z.number().min(0).max(1e12).default(0).describe("the weight of half the squared norm in the mean loss."),
  radius: setting.positive.optional().describe("keeps the parameters within this norm."),
  samplingRate: z.number().min(1e-9).max(1).default(1).describe("each row's chance of a step; it saves time only."),
  calibration: z.enum(["default", "paper"]).default("default").describe("paper: the published split and noise."),
});

/** The options of adaptive-budget descent. */
export type AdaptiveBudgetOptions = z.input<typeof agdOptions>;
type Options = z.output<typeof agdOptions>;

const CANDIDATES = 21;
const STEPS_BETWEEN_RESCALES = 10;
/** Covers the rounding in the running total of up to 10^5 charges. */
const SPENDABLE = 1 - 1e-10;

/** The zCDP of the whole run, of each search, and of the first gradient. */
export function splitBudget(options: Options): { total: number; search: number; gradient: number } {
  const { epsilon, delta, rho, initialShare, calibration } = options;
  const tight = resolveRho({ epsilon, delta, rho }).rho;
  const even = (total: number, share: number): ReturnType<typeof splitBudget> => ({
    total,
    search: total * share,
    gradient: total * share,
  });
  if (calibration === "default") return even(tight, initialShare ?? 1 / 200);
  if (!epsilon || !delta) throw new InputError("calibration", '"paper" needs epsilon and delta. Give them for rho.');
  const total = (epsilon / (Math.sqrt(epsilon - Math.log(delta)) + Math.sqrt(-Math.log(delta)))) ** 2;
  if (initialShare) return even(total, initialShare);
  const each = epsilon / 120;
  return { total, search: each ** 2 / 2, gradient: each ** 2 / (4 * Math.log(1.25 / delta)) };
}

/**
 * The spending adapts to earlier releases, so the run is a zCDP filter: each query is checked against what is left
 * before it is asked, and the charge is always the full rho.
 */
function adaptiveDescent(options: Options, subject: Subject): Trainer {
  const { epsilon, delta, neighbours, growth, radius, samplingRate } = options;
  const [{ scale }, isSquared] = [subject, subject.table?.spec.loss === "squared"];
  const { clip = scale ? subject.clip : 3, maxStep = scale && isSquared ? 0.5 : 2 } = options;
  // An encoded response lies in [-1, 1], so predicting 0 already has a squared loss of at most a half.
  const { lossClip = scale ? 2 + scale.width / 8 : isSquared ? 0.5 : 3 } = options;
  const budget = splitBudget(options);
  const sizeOf = options.ridge > 0 ? publicSize(options) : () => 0;
  const sensitivity = gradientSensitivity(clip, neighbours);
  const search = noisyMax({
    sensitivity: LOSS_UNITS,
    rho: budget.search,
    noise: options.calibration === "paper" ? "laplace" : "gumbel",
    // A new row can only raise every score.
    monotone: neighbours !== "replace-one",
    minimize: true,
  });
  const steps = Math.ceil(budget.total / (budget.search + budget.gradient));

  return trainer(options, subject, {
    name: "dp-agd",
    cost: {
      events: [{ mechanism: "zcdp", rho: budget.total }],
      neighbours,
      trust: "central",
      ...(epsilon && delta && { stated: { epsilon, delta } }),
    },
    check: sizeOf,
    start({ objective, parameters, gradientSum }) {
      const ridge = options.ridge * samplingRate * sizeOf(objective.rows);
      // One row for each accepted step: its length, its rejections, the gradient's rho and the rho spent.
      const log = new Float64Array(4 * steps);
      const entry = (step: number): TraceEntry => {
        const [length, rejections, gradientRho, spentRho] = log.subarray(4 * step);
        return { length, rejections, gradientRho, spentRho };
      };
      const accepted = (): TraceEntry[] =>
        Array.from({ length: steps }, (_, step) => entry(step)).filter(({ length }) => length > 0);

      function reach(step: number): number {
        const end = step - (step % STEPS_BETWEEN_RESCALES);
        if (end === 0) return maxStep;
        const lengths = Array.from({ length: STEPS_BETWEEN_RESCALES }, (_, back) => entry(end - 1 - back).length);
        return Math.min(maxStep, 1.1 * Math.max(...lengths));
      }

      /** Takes the best step along a noisy gradient, and returns its length. */
      function lineSearch(noisy: Float64Array, batch: Batch, longest: number, context: Context): number {
        const slope = noisy.slice();
        addScaled(slope, ridge, parameters);
        const size = norm(slope) || 1;
        const direction = slope.map((each) => each / size);
        const lengths = Array.from({ length: CANDIDATES }, (_, at) => (longest * at) / (CANDIDATES - 1));
        const scores = stepScores(objective, { parameters, direction, lengths, batch, lossClip, ridge, radius });
        const length = lengths[context.release(search, scores)];
        if (length > 0) parameters.set(moveWithin(parameters, length, direction, radius));
        return length;
      }

      return {
        steps,
        state: [log],
        async step(index, context) {
          let { gradientRho, spentRho } = index > 0 ? entry(index - 1) : { gradientRho: budget.gradient, spentRho: 0 };
          const pay = (rho: number): boolean => (spentRho += rho + budget.search) <= budget.total * SPENDABLE;
          if (!pay(gradientRho)) return true;
          const batch = poissonBatch(objective.rows, samplingRate, context.random);
          const exact = await gradientSum({ parameters, batch, clip });
          const measure = (rho: number): Float64Array => context.release(gaussian({ sensitivity, rho }), exact);
          let noisy = measure(gradientRho);
          for (let rejections = 0; ; rejections++) {
            const length = lineSearch(noisy, batch, reach(index), context);
            if (length > 0) {
              log.set([length, rejections, gradientRho, spentRho], 4 * index);
              return false;
            }
            const extra = growth * gradientRho;
            if (!pay(extra)) return true;
            noisy = refineEstimate(noisy, gradientRho, measure(extra), extra);
            gradientRho += extra;
          }
        },
        details: () => ({ trace: accepted() }),
      };
    },
  });
}

function preset(id: string, summary: string, loss?: "logistic" | "hinge"): Method<AdaptiveBudgetOptions, Trainer> {
  const audited = { initialShare: 0.24, growth: 1, lossClip: 1 };
  return defineMethod({
    id,
    kind: "estimator",
    summary,
    citation:
      'Lee and Kifer, "Concentrated Differentially Private Gradient Descent with Adaptive per-Iteration Privacy Budget", 2018',
    options: agdOptions,
    create(options) {
      const given = options.model
        ? (options.model.spec as { loss?: string } | undefined)?.loss
        : (options.loss ?? loss);
      if (loss && given !== loss) {
        throw new InputError(options.model ? "model" : "loss", `must have the ${loss} loss. Use dp-agd for any other.`);
      }
      const { clip, lossClip, maxStep, radius, ridge, calibration } = options;
      const obstacles = { clip, lossClip, maxStep, radius, ridge: ridge > 0, calibration: calibration === "paper" };
      return standardForms(
        options.model ? options : { ...options, loss: options.loss ?? loss },
        "rho",
        obstacles,
        adaptiveDescent,
      );
    },
    plan: linearPlan(loss && ["categorical"]),
    audit: (epsilon) => [
      auditCase(
        epsilon,
        {
          ...audited,
          ...(loss === "logistic" && { neighbours: "replace-one", ridge: 0.1 }),
          ...(loss === "hinge" && { calibration: "paper", samplingRate: 0.9 }),
        },
        loss,
      ),
      ...(loss ? [] : [standardisedCase(epsilon, { initialShare: 0.24, growth: 1 })]),
    ],
  });
}

/**
 * Descent with no learning rate or number of steps to tune. A private line search picks each step, and a gradient gets
 * more budget only when its direction fails. One row moves the summed gradient by `clip` and each summed loss by
 * `lossClip`, under add-remove by default.
 */
export const dpAgd = preset("dp-agd", "Trains a model by private line search, with no learning rate to tune.");

/** {@link dpAgd} for logistic regression. */
export const dpAgdLogistic = preset("dp-agd-logistic", "Logistic regression by private line search.", "logistic");

/** {@link dpAgd} for a linear support vector machine. */
export const dpAgdSvm = preset("dp-agd-svm", "A linear support vector machine by private line search.", "hinge");
