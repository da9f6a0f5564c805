// Peers agree on a model by exchanging dual variables, once for every few local steps.
import { defineMethod, InputError } from "@hushstat/core";
import { addScaled, countUp } from "@hushstat/numeric";
import * as z from "zod";
import { steadyRate, type Learner } from "./learner.js";
import { gaussianRun, safeReach, SUM_ERROR, UPDATE_ERROR, type Holder } from "./noise.js";
import { setting, sharedOptions } from "./options.js";
import type { Algorithm, AlgorithmFor, Layout, TrainingNode } from "./run.js";
import { createTopology, edgeSlots } from "./topology.js";
import { auditCase, federatedTrainer, linearPlan, type FederatedTrainer, standardisedCase } from "./trainer.js";
import { boxed, combine } from "./vectors.js";
import { createWire, modelWire } from "./wire.js";

const consensusOptions = sharedOptions.extend({
  topology: setting.topology,
  rounds: setting.rounds,
  localSteps: setting.count.max(1e6).default(10).describe("the gradient steps between two exchanges."),
  batchSize: setting.count.optional().describe("the rows in a batch; by default a round is one pass."),
  learningRate: setting.learningRate,
  clip: setting.clip,
  ridge: setting.ridge,
  calibration: setting.calibration,
  mode: z
    .enum(["convex", "smooth", "anchored"])
    .optional()
    .describe("what bounds the sensitivity: convex where that is proven, else anchored, which suits any model."),
});

type Options = z.output<typeof consensusOptions> & { readonly dualPenalty: number };

/** A step on a convex loss brings no two models apart while rate times smoothness is below 2. */
const STABLE_STEP = 1.999;
/** Default rates, times smoothness. An anchored round takes all its steps along the gradient at one point. */
const DEFAULT_STEP = 0.15;

/**
 * How far one replaced record moves a party's hidden model at the end of any round, given all earlier messages. Each
 * step multiplies the gap by `contraction`, and adds `gain` if its batch has the record, and `rounding` in any case.
 * At worst the record is in a round's last step and every `batches`-th before it; the denominator sums over rounds.
 */
export function hiddenModelGap(step: {
  gain: number;
  rounding: number;
  contraction: number;
  localSteps: number;
  batches: number;
}): number {
  const { gain, rounding, contraction, localSteps, batches } = step;
  let gap = 0;
  for (let before = 0; before < localSteps; before++) {
    gap += contraction ** before * (rounding + (before % batches === 0 ? gain : 0));
  }
  return gap / (1 - contraction ** localSteps);
}

/** The most that the rounding of updates may add to a record's own effect. It is met by a smaller box for the model. */
const ROUNDING_SHARE = 2 ** -6;

/**
 * What rounding adds to the gap in one step, as shares of a record's own effect. An anchored step whose batch lacks the
 * record sums the same rows at the same point, and so gets the very same sum: only its update rounds differently. Where
 * gradients are compared at two points the model is linear, and it sums b rows in doubles with under 2^11 roundings of
 * each, which errs by under 2^-42 b clip. Four times that leaves room for the products.
 */
function stepRounding(compared: boolean, batchSize: number, error: number): { withRecord: number; inAnyStep: number } {
  return compared
    ? { withRecord: 0, inAnyStep: 2 ** -40 * batchSize + 2 * error }
    : { withRecord: SUM_ERROR, inAnyStep: error };
}

/** The noise over the sensitivity in the paper's Theorem 1. */
function paperMultiplier({ epsilon, delta, rounds }: Options): number {
  const log = Math.log(Math.E + (Math.SQRT2 * epsilon) / ((1 + Math.sqrt(1 + epsilon)) * delta));
  const slack = (1 + Math.sqrt(1 + epsilon / log)) ** 2 / 4;
  const tail = Math.log(Math.E + epsilon / (Math.sqrt(2 * slack) * delta));
  return Math.max(Math.sqrt(2 * slack * rounds * tail) / epsilon, Math.sqrt(rounds / (2 * epsilon)));
}

function modeOf({ mode, ridge }: Options, learner: Learner, rate: number): NonNullable<Options["mode"]> {
  const convex = learner.proven === "convex" && rate * (learner.smoothness + ridge) <= STABLE_STEP;
  if ((mode === "convex" && !convex) || (mode === "smooth" && !learner.proven)) {
    throw new InputError(
      "mode",
      `"${mode}" is not proven here. It needs a smooth linear model with rowNorm or features, and if convex, a ` +
        'learningRate below 2 / smoothness and no clipping of a softmax gradient. Use "anchored".',
    );
  }
  return mode ?? (convex ? "convex" : "anchored");
}

/**
 * Under replace-one. Each round releases the hidden model once, for all edges, with the sensitivity of
 * {@link hiddenModelGap}. Anchored gradients are taken at the last release, where those of other records cancel.
 * The paper's sensitivity and multiplier are proven for short steps alone, so each is used only where it is larger.
 */
function consensus(options: Options, learner: Learner): AlgorithmFor {
  const { rounds, localSteps, ridge, dualPenalty } = options;
  const usual = learner.pace ? Math.min(steadyRate(learner, rounds) / localSteps, 1 / learner.smoothness) : undefined;
  const { learningRate: rate = usual ?? DEFAULT_STEP / (learner.smoothness + ridge) } = options;
  const mode = modeOf(options, learner, rate);
  const asInPaper = options.calibration === "paper";
  const noise = gaussianRun(options, rounds, asInPaper ? paperMultiplier(options) : 0);
  const { size } = learner.model;

  return (parties) => {
    const graph = createTopology(options.topology ?? "ring", parties.length);
    // One dual rate for all: with each party's own, the losses would be weighted by degree.
    const dualRate = 1 / (rate * localSteps * Math.max(...graph.neighbours.map((others) => others.length)));
    const damping = 1 + dualPenalty * dualRate;
    const shrinks = graph.neighbours.map((others) => damping / (damping + dualRate * rate * others.length));
    const expansion = mode === "smooth" ? 1 + rate * (learner.smoothness + ridge) : 1;
    if (shrinks.some((shrink) => shrink * expansion > 1 - 1e-9)) {
      throw new InputError(
        "learningRate",
        "leaves the sensitivity unbounded. Lower dualPenalty, or change it or mode.",
      );
    }

    function stepsOf(
      rows: number,
      place: number,
    ): { batchSize: number; batches: number; sensitivity: number; reach: number } {
      const batchSize = Math.max(1, Math.min(rows, options.batchSize ?? Math.floor(rows / localSteps)));
      const batches = Math.max(1, Math.floor(rows / batchSize));
      const stepGap = (2 * rate * learner.clip) / batchSize;
      const compared = mode !== "anchored";
      const error = Math.min(UPDATE_ERROR, ROUNDING_SHARE / Math.min(localSteps, batches));
      const reach = safeReach(learner, { rate, batchSize, compared }, error);
      const { withRecord, inAnyStep } = stepRounding(compared, batchSize, error);
      const gap = hiddenModelGap({
        gain: (shrinks[place] + withRecord) * stepGap,
        rounding: inAnyStep * stepGap,
        contraction: shrinks[place] * expansion,
        localSteps,
        batches,
      });
      const paperGap = (2 * damping + 3) * stepGap * (localSteps / batches + 1);
      return { batchSize, batches, reach, sensitivity: asInPaper ? Math.max(gap, paperGap) : gap };
    }

    function layout(sizes: readonly number[]): Layout {
      const steps = sizes.map(stepsOf);
      const leastGap = Math.min(...steps.map(({ sensitivity }) => sensitivity));
      const models = modelWire(learner.initial(), leastGap * noise.noiseMultiplier);
      const wire = createWire(size, (2 * leastGap * noise.noiseMultiplier) / damping);

      function party(place: number, { objective, context }: Holder): TrainingNode {
        const [{ batchSize, batches, sensitivity, reach }, shrink] = [steps[place], shrinks[place]];
        const edges = graph.neighbours[place].map((other) => ({ id: parties[other], sign: place < other ? 1 : -1 }));
        const duals = new Map<string, Float64Array>(edges.map(({ id }) => [id, new Float64Array(size)]));
        const dualOf = (id: string): Float64Array => duals.get(id) as Float64Array;
        const order = countUp(objective.rows);
        let released = learner.initial();
        let hidden = boxed(released, reach);
        return {
          step(_round, _phase, inbox) {
            for (const { from, payload } of inbox) duals.set(from, payload);
            const pull = combine(edges.map(({ id, sign }) => [(sign * rate * dualRate) / damping, dualOf(id)]));
            if (mode === "anchored") addScaled(pull, -rate * ridge, released);
            const kept = mode === "anchored" ? 1 : 1 - rate * ridge;
            context.random.shuffle(order);
            for (let step = 0; step < localSteps; step++) {
              const batch = order.subarray((step % batches) * batchSize, ((step % batches) + 1) * batchSize);
              const parameters = mode === "anchored" ? released : hidden;
              const sum = objective.gradientSum({ parameters, batch, clip: learner.clip });
              const moved = hidden.map(
                (entry, at) => shrink * (kept * entry - (rate / batchSize) * sum[at] + pull[at]),
              );
              hidden = boxed(moved, reach);
            }
            released = models.box(noise.release(context, hidden, sensitivity));
            return edges.flatMap(({ id, sign }) => {
              const dual = dualOf(id).map((entry, at) => ((2 - damping) * entry - 2 * sign * released[at]) / damping);
              return wire.send("dual", dual, [id]);
            });
          },
          finish: () => released,
        };
      }

      const slots = edgeSlots(graph, parties, wire, "dual");
      return { rounds, phases: ["dual"], slots: () => slots, party };
    }
    const steps = rounds * localSteps * parties.length;
    const work: Algorithm["work"] = (rows) => ({
      steps,
      gradients: options.batchSize ? steps * Math.min(options.batchSize, rows) : rounds * rows,
    });
    return { cost: noise.cost, work, usesSizes: true, separateModels: true, layout };
  };
}

function primalDual(options: Options): FederatedTrainer {
  const { learningRate, ridge, calibration } = options;
  const obstacles = { learningRate, ridge: ridge > 0, calibration: calibration === "paper" };
  return federatedTrainer(options, consensus, { obstacles, boundsRows: true });
}

const citation =
  'Fukami, Murata, Niwa and Tyou, "DP-Norm: Differential Privacy Primal-Dual Algorithm for Decentralized Federated ' +
  'Learning", 2024';
const AUDITED = { rounds: 3, localSteps: 3, batchSize: 1, clip: 0.25 };

/**
 * Edge-consensus learning with a penalty that keeps noise from piling up in the dual variables. Each party's result is
 * its last noisy release, and the penalty leaves the parties a little apart.
 */
export const dpNorm = defineMethod({
  id: "dp-norm",
  kind: "estimator",
  summary: "Peers on a graph exchange noisy, penalised dual variables once for every few local steps.",
  citation,
  options: consensusOptions.extend({
    dualPenalty: z.number().min(0).max(1e6).default(0.2).describe("damps the duals' noise, and loosens the consensus."),
  }),
  create: primalDual,
  plan: linearPlan,
  audit: (epsilon) => [
    auditCase(epsilon, { ...AUDITED, rowNorm: 1 }),
    auditCase(epsilon, AUDITED),
    standardisedCase(epsilon, { rounds: 2, localSteps: 2 }),
  ],
});

/** {@link dpNorm} without the penalty, so that the parties tend to exact consensus. */
export const dpEcl = defineMethod({
  id: "dp-ecl",
  kind: "estimator",
  summary: "Edge-consensus learning: peers on a graph exchange noisy dual variables.",
  citation,
  options: consensusOptions,
  create: (options) => primalDual({ ...options, dualPenalty: 0 }),
  plan: linearPlan,
  audit: (epsilon) => [auditCase(epsilon, { ...AUDITED, rowNorm: 1, mode: "smooth" })],
});
