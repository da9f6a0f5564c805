// Clients send clipped vectors to a server that they do not trust.
import { InputError, insecureSeededRandom, type Cost } from "@hushstat/core";
import { clip } from "@hushstat/mechanisms";
import { addScaled, norm, subtract, total } from "@hushstat/numeric";
import { SERVER } from "../parties/federated-estimator.js";
import type { Message } from "../protocol/protocol.js";
import { steadyRate, type Learner } from "./learner.js";
import { exampleGradients, gaussianRun, plainGradients, WHOLE_PARTY, type Holder } from "./noise.js";
import type { SharedOptions } from "./options.js";
import type { Algorithm, AlgorithmFor, Layout, TrainingNode } from "./run.js";
import { federatedTrainer, type FederatedTrainer } from "./trainer.js";
import { createWire, modelWire } from "./wire.js";

/** The settings of every variant. */
export interface FeedbackOptions extends SharedOptions {
  readonly rounds: number;
  readonly neighbours: "replace-one" | "add-remove";
  readonly learningRate?: number;
  readonly threshold?: number;
  readonly layers?: readonly { readonly size: number; readonly threshold: number }[];
  /** Without these two there is no error feedback: the clipped gradient itself is sent. */
  readonly gradientWeight?: number;
  readonly updateWeight?: number;
  readonly batchSize?: number;
  readonly calibration?: "default" | "paper";
  readonly clientsPerRound?: number;
  readonly maxMessages?: number;
  readonly clip?: number;
  /** The noise goes on each batch's clipped examples, and not on the message. */
  readonly protectsRows?: boolean;
  readonly samplingRate?: number;
}

/** Where a client adds its noise: to the gradient that it reads, or to the message that it sends. */
interface ClientNoise {
  readonly cost: Cost;
  /** The least standard deviation of the noise, at clients of these sizes. */
  noiseScale(sizes: readonly number[]): number;
  start(holder: Holder): {
    gradient(round: number, point: Float64Array): Float64Array | Promise<Float64Array>;
    message(clipped: Float64Array): Float64Array;
  };
}

/** The default threshold on a whole party's message, as a share of the bound on one example's gradient. */
const THRESHOLD_SHARE = 0.1;
/** Covers the rounding of a norm of thresholds. */
const NORM_ROUNDING = 1 + 2 ** -30;

/**
 * A message lies in the ball of the threshold whatever the client holds or remembers, so its sensitivity is twice
 * that, for any change to the client's data. Neither batches nor the choice of clients amplify: the client's memory
 * holds every batch, and the server knows who sent each message.
 */
function messageNoise(options: FeedbackOptions, threshold: number, messages: number): ClientNoise {
  const { epsilon, delta, calibration } = options;
  const paper = (4 / epsilon) * Math.sqrt(messages * Math.log((5 * messages) / (4 * delta)) * Math.log(1 / delta));
  const noise = gaussianRun(options, messages, calibration === "paper" ? paper : 0);
  return {
    cost: { ...noise.cost, notes: [WHOLE_PARTY] },
    noiseScale: () => 2 * threshold * noise.noiseMultiplier,
    start(holder) {
      const gradients = plainGradients(holder, options.batchSize);
      return {
        gradient: (_round, point) => gradients([point])[0],
        message: (clipped) => noise.release(holder.context, clipped, 2 * threshold * NORM_ROUNDING),
      };
    },
  };
}

/** The gradient is a release of its own, and all that follows is post-processing. */
function gradientNoise(options: FeedbackOptions, learner: Learner): ClientNoise {
  const { start, ...noise } = exampleGradients(options, learner.clip);
  return {
    ...noise,
    start(holder) {
      const ask = start(holder, 1);
      return { gradient: (round, point) => ask(round, [point]), message: (clipped) => clipped };
    },
  };
}

/** Who takes part in each round, drawn by public coins from the clients that are still below their cap. */
function participants(
  options: FeedbackOptions,
  parties: readonly string[],
  perRound: number,
  cap: number,
): Set<string>[] {
  const everyone = new Set(parties);
  const coins = insecureSeededRandom(2 ** 32 + options.publicSeed);
  const left = new Map(parties.map((id) => [id, cap]));
  return Array.from({ length: options.rounds }, (_, round) => {
    if (perRound === parties.length) return round < cap ? everyone : new Set();
    const chosen = coins.shuffle(parties.filter((id) => left.get(id))).slice(0, perRound);
    for (const id of chosen) left.set(id, Number(left.get(id)) - 1);
    return new Set(chosen);
  });
}

/** The server's result includes a step with the last round's messages, which costs nothing more. */
function feedbackAlgorithm(options: FeedbackOptions, learner: Learner): AlgorithmFor {
  const { rounds, protectsRows, gradientWeight, updateWeight } = options;
  const {
    learningRate = steadyRate(learner, rounds),
    threshold = learner.clip * (protectsRows ? 1 : THRESHOLD_SHARE),
  } = options;
  const { size } = learner.model;
  const { layers = [{ size, threshold }] } = options;
  if (options.layers && options.threshold) throw new InputError("threshold", "cannot go with layers. Remove one.");
  if (total(layers.map((layer) => layer.size)) !== size) {
    throw new InputError("layers", `must have sizes that add up to the model's ${size} parameters.`);
  }
  function clipLayers(vector: Float64Array): Float64Array {
    const clipped = new Float64Array(size);
    let start = 0;
    for (const layer of layers) {
      clipped.set(clip(vector.subarray(start, start + layer.size), layer.threshold), start);
      start += layer.size;
    }
    return clipped;
  }

  return (parties) => {
    const { clientsPerRound = parties.length } = options;
    if (clientsPerRound > parties.length) {
      throw new InputError("clientsPerRound", `is more than the ${parties.length} parties. Lower it.`);
    }
    const cap = Math.min(rounds, options.maxMessages ?? Math.ceil((rounds * clientsPerRound) / parties.length));
    const chosen = participants(options, parties, clientsPerRound, cap);
    const partyBound = protectsRows ? undefined : norm(layers.map((layer) => layer.threshold));
    const noise = partyBound === undefined ? gradientNoise(options, learner) : messageNoise(options, partyBound, cap);

    function layout(sizes: readonly number[]): Layout {
      const updates = createWire(size, noise.noiseScale(sizes));
      const models = modelWire(learner.initial(), learningRate * noise.noiseScale(sizes));

      function party(place: number, holder: Holder): TrainingNode {
        const own = noise.start(holder);
        const [momentum, told] = [new Float64Array(size), new Float64Array(size)];
        return {
          async step(round, phase, [model]) {
            // The client consults the schedule itself, so no server can draw it past its cap.
            if (phase === 0 || !model || !chosen[round].has(parties[place])) return [];
            const gradient = await own.gradient(round, model.payload);
            if (gradientWeight) addScaled(momentum, gradientWeight, subtract(gradient, momentum));
            const clipped = clipLayers(gradientWeight ? subtract(momentum, told) : gradient);
            if (updateWeight) addScaled(told, updateWeight, clipped);
            return updates.send("update", own.message(clipped), [SERVER]);
          },
          finish: () => undefined,
        };
      }

      function server(): TrainingNode {
        const point = learner.initial();
        const direction = new Float64Array(size);
        const advance = (inbox: readonly Message<Float64Array>[]): Float64Array => {
          if (!updateWeight) direction.fill(0);
          for (const { payload } of inbox) addScaled(direction, (updateWeight ?? 1) / clientsPerRound, payload);
          addScaled(point, -learningRate, direction);
          return models.box(point);
        };
        return {
          step: (round, phase, inbox) => (phase === 0 ? models.send("model", advance(inbox), [...chosen[round]]) : []),
          finish: advance,
        };
      }

      const slots: Layout["slots"] = (round, phase) =>
        [...chosen[round]].map((id) =>
          phase === 0 ? models.slot(SERVER, id, "model") : updates.slot(id, SERVER, "update"),
        );
      return { rounds, phases: ["down", "up"], slots, party, server };
    }
    // The server's running estimate keeps the noise of every message.
    const noiseGrowth = updateWeight && !protectsRows ? Math.max(1, (updateWeight * rounds) ** 2 / 3) : 1;
    const work: Algorithm["work"] = (rows) => ({
      steps: rounds * clientsPerRound,
      gradients: rounds * Math.min(rows, (options.batchSize ?? rows) * clientsPerRound) * (options.samplingRate ?? 1),
    });
    return { cost: noise.cost, work, usesSizes: protectsRows, partyBound, noiseGrowth, layout };
  };
}

/** Clipping through a server, with or without error feedback. */
export function errorFeedback(options: FeedbackOptions): FederatedTrainer {
  const { learningRate, threshold, layers, calibration } = options;
  const obstacles = { learningRate, threshold, layers, calibration: calibration === "paper" };
  return federatedTrainer(options, feedbackAlgorithm, { obstacles, hasServer: true });
}
