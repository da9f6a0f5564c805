// Peers take noisy gradient steps, and average with their neighbours.
import { defineMethod, InputError } from "@hushstat/core";
import { clip } from "@hushstat/mechanisms";
import { addScaled } from "@hushstat/numeric";
import * as z from "zod";
import type { Message, NodeId } from "../protocol/protocol.js";
import { steadyRate, type Learner } from "./learner.js";
import {
  DEFAULT_SAMPLING_RATE,
  exampleGradients,
  gaussianRun,
  plainGradients,
  WHOLE_PARTY,
  type Holder,
  type NoisyGradients,
} from "./noise.js";
import { samplingOptions, setting, sharedOptions } from "./options.js";
import type { Algorithm, AlgorithmFor, Layout, TrainingNode } from "./run.js";
import { MOST_EXACT_PLAYERS, shapleyExact, shapleyMonteCarlo, sharesOf } from "./shapley.js";
import { createTopology, edgeSlots, type Topology } from "./topology.js";
import { auditCase, federatedTrainer, linearPlan, standardisedCase } from "./trainer.js";
import { VALIDATION_SET, validationOf } from "./validation.js";
import { combine, stack } from "./vectors.js";
import { createWire, modelWire } from "./wire.js";

const gossipOptions = sharedOptions.extend({
  ...samplingOptions,
  topology: setting.topology,
  rounds: setting.rounds,
  learningRate: setting.learningRate,
});

const shapleyOptions = gossipOptions.extend({
  momentum: z.number().min(0).lt(1).default(0.5).describe("the share of the last move that is kept."),
  validation: setting.validation.optional().describe("PUBLIC examples that weigh the gradients; else all are equal."),
  score: z.enum(["accuracy", "loss"]).optional().describe("how a model is valued: by accuracy if it classifies."),
  permutations: setting.count.default(20).describe("the orders sampled where exact Shapley values cost more."),
  clipping: z.enum(["example", "batch"]).default("example").describe('"batch" protects a party\'s whole data set.'),
  batchSize: setting.count.optional().describe("with batch clipping: the rows in a batch; all by default."),
});

/** One party's view of the graph. */
interface Neighbourhood {
  readonly others: readonly NodeId[];
  weight(id: NodeId): number;
  /** The weighted mean with the neighbours' vectors. The weight of one that is missing goes to the party's own. */
  mix(own: Float64Array, inbox: readonly Message<Float64Array>[]): Float64Array;
}

function neighbourhood(graph: Topology, parties: readonly NodeId[], place: number): Neighbourhood {
  const weights = new Map([place, ...graph.neighbours[place]].map((at) => [parties[at], graph.weight(place, at)]));
  const weight = (id: NodeId): number => weights.get(id) ?? 0;
  return {
    others: [...weights.keys()].slice(1),
    weight,
    mix(own, inbox) {
      const kept = inbox.reduce((left, { from }) => left - weight(from), 1);
      return combine([[kept, own], ...inbox.map(({ from, payload }) => [weight(from), payload] as const)]);
    },
  };
}

function workOf(
  { rounds, samplingRate = DEFAULT_SAMPLING_RATE }: z.output<typeof gossipOptions>,
  parties: readonly NodeId[],
): Algorithm["work"] {
  return (rows) => ({ steps: rounds * parties.length, gradients: rounds * samplingRate * rows });
}

function gossip(options: z.output<typeof gossipOptions>, learner: Learner): AlgorithmFor {
  const { rounds, learningRate = steadyRate(learner, rounds) } = options;
  const gradients = exampleGradients(options, learner.clip);
  return (parties) => {
    const graph = createTopology(options.topology ?? "ring", parties.length);
    function layout(sizes: readonly number[]): Layout {
      const wire = modelWire(learner.initial(), learningRate * gradients.noiseScale(sizes));
      function party(place: number, holder: Holder): TrainingNode {
        const { others, mix } = neighbourhood(graph, parties, place);
        const ask = gradients.start(holder, 1);
        let point = learner.initial();
        return {
          async step(round, _phase, inbox) {
            point = wire.box(mix(point, inbox));
            addScaled(point, -learningRate, await ask(round, [point]));
            return wire.send("model", point, others);
          },
          finish: (inbox) => wire.box(mix(point, inbox)),
        };
      }
      const slots = edgeSlots(graph, parties, wire, "model");
      return { rounds, phases: ["mix"], slots: () => slots, party };
    }
    return { cost: gradients.cost, work: workOf(options, parties), usesSizes: true, separateModels: true, layout };
  };
}

/** Clips each batch's mean gradient as a whole, so k of them move by at most 2 clip √k, whatever the party holds. */
function batchGradients(options: z.output<typeof shapleyOptions>, bound: number): NoisyGradients {
  const noise = gaussianRun(options, options.rounds);
  return {
    cost: { ...noise.cost, notes: [WHOLE_PARTY] },
    noiseScale: () => 2 * bound * noise.noiseMultiplier,
    start(holder, most) {
      const gradients = plainGradients(holder, options.batchSize);
      const sensitivity = 2 * bound * Math.sqrt(most) * (1 + 2 ** -50);
      return (_round, points) =>
        noise.release(holder.context, stack(gradients(points).map((gradient) => clip(gradient, bound))), sensitivity);
    },
  };
}

function shapleyWeighted(options: z.output<typeof shapleyOptions>, learner: Learner): AlgorithmFor {
  const { rounds, momentum, permutations, clipping } = options;
  if (options.batchSize && clipping === "example") {
    throw new InputError("batchSize", 'goes with clipping: "batch". Use samplingRate.');
  }
  if (options.score && !options.validation) throw new InputError("score", "needs validation. Add it, or remove this.");
  const { size, spec } = learner.model;
  const classifies = ["softmax", "logistic", "hinge"].includes(Object(spec).loss);
  const { score = classifies ? "accuracy" : "loss" } = options;
  const validation = options.validation && validationOf(learner, options.validation);
  const gradients =
    clipping === "batch" ? batchGradients(options, learner.clip) : exampleGradients(options, learner.clip);

  return (parties) => {
    const graph = createTopology(options.topology ?? "ring", parties.length);
    // A party's weights sum to about the size of its neighbourhood.
    const widest = 1 + Math.max(...graph.neighbours.map((others) => others.length));
    const { learningRate = ((1 - momentum) * steadyRate(learner, rounds)) / widest } = options;

    function layout(sizes: readonly number[]): Layout {
      const noiseScale = gradients.noiseScale(sizes);
      const wires = {
        model: modelWire(learner.initial(), learningRate * noiseScale),
        cross: createWire(size, noiseScale),
        mix: createWire(2 * size, Math.max(1, learningRate) * noiseScale),
      };

      function party(place: number, holder: Holder): TrainingNode {
        const { others, weight, mix } = neighbourhood(graph, parties, place);
        const ask = gradients.start(holder, others.length + 1);
        /** The velocity, then the model. */
        let state = stack([new Float64Array(size), learner.initial()]);
        let ownGradient: Float64Array;

        function shares(point: Float64Array, answers: readonly Float64Array[]): Float64Array {
          const players = answers.length;
          if (!validation) return new Float64Array(players).fill(1 / players);
          const candidates = answers.map((answer) => point.map((entry, at) => entry - learningRate * answer[at]));
          const game = validation.game(point, candidates, score);
          const exact = players <= MOST_EXACT_PLAYERS && 2 ** players <= permutations * players;
          const { random } = holder.context;
          return sharesOf(
            exact ? shapleyExact(players, game) : shapleyMonteCarlo(players, game, { permutations, random }),
          );
        }

        return {
          async step(round, phase, inbox) {
            if (phase === 0) state = mix(state, inbox);
            const point = wires.model.box(state.subarray(size));
            if (phase === 0) return wires.model.send("model", point, others);
            if (phase === 1) {
              // A neighbour whose model was lost still waits for an answer, and gets one at this party's model.
              const asked = new Map(inbox.map(({ from, payload }) => [from, payload]));
              // The party's own gradient steers what it sends later, so it gets noise like the rest.
              const noisy = await ask(round, [point, ...others.map((id) => asked.get(id) ?? point)]);
              ownGradient = noisy.subarray(0, size);
              return others.flatMap((id, at) =>
                wires.cross.send("cross", noisy.subarray((at + 1) * size, (at + 2) * size), [id]),
              );
            }
            const answers = [ownGradient, ...inbox.map(({ payload }) => payload)];
            const senders = [parties[place], ...inbox.map(({ from }) => from)];
            const velocity = state.slice(0, size).map((entry) => momentum * entry);
            shares(point, answers).forEach((share, at) =>
              addScaled(velocity, share / weight(senders[at]), answers[at]),
            );
            state = wires.mix.box(stack([velocity, point.map((entry, at) => entry - learningRate * velocity[at])]));
            return wires.mix.send("mix", state, others);
          },
          finish: (inbox) => mix(state, inbox).slice(size),
        };
      }

      const slots = Object.entries(wires).map(([kind, wire]) => edgeSlots(graph, parties, wire, kind));
      return { rounds, phases: Object.keys(wires), slots: (_round, phase) => slots[phase], party };
    }
    return {
      cost: { ...gradients.cost, ...(validation && { public: [VALIDATION_SET] }) },
      work: workOf(options, parties),
      usesSizes: clipping === "example",
      separateModels: true,
      partyBound: clipping === "batch" ? learner.clip : undefined,
      layout,
    };
  };
}

const AUDITED = { rounds: 2, clip: 0.25, samplingRate: 0.5, rows: 4 };

/** Each party takes a step of DP-SGD on its own rows, then averages its model with its neighbours'. */
export const gossipDpSgd = defineMethod({
  id: "gossip-dp-sgd",
  kind: "estimator",
  summary: "Peers on a graph take DP-SGD steps and average with their neighbours.",
  options: gossipOptions,
  create: (options) => federatedTrainer(options, gossip, { obstacles: { learningRate: options.learningRate } }),
  plan: linearPlan,
  audit: (epsilon) => [
    auditCase(epsilon, { ...AUDITED, rounds: 3, neighbours: "replace-one" }),
    standardisedCase(epsilon, { rounds: 2, rows: 4 }),
  ],
});

/**
 * Each party asks its neighbours for noisy gradients of its own model, and weighs them by their Shapley values on
 * public examples. A party's k answers in a round are one release, of √k times one answer's sensitivity, and all rounds
 * are composed; the paper's bound for a single round is not used.
 */
export const pdsl = defineMethod({
  id: "pdsl",
  kind: "estimator",
  summary: "Peers on a graph exchange noisy gradients of each other's models, weighted by Shapley values.",
  citation:
    'Wang, Yuan, Wang and Li, "PDSL: Privacy-Preserved Decentralized Stochastic Learning with Heterogeneous Data ' +
    'Distribution", 2025',
  options: shapleyOptions,
  create: (options) =>
    federatedTrainer(options, shapleyWeighted, { obstacles: { learningRate: options.learningRate } }),
  plan: linearPlan,
  audit: (epsilon) => [
    auditCase(epsilon, { ...AUDITED, validation: { x: [[1]], y: [1] } }),
    auditCase(epsilon, { rounds: 1, clip: 0.25, clipping: "batch", neighbours: "replace-one" }),
  ],
});
