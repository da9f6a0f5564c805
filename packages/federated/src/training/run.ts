// What a training protocol gives to the trainer, and the run of models that is made from it.
import type { Cost } from "@hushstat/core";
import type { TrainedModel, TrainingData } from "@hushstat/optim";
import type { NodeId, Protocol, ProtocolNode } from "../protocol/protocol.js";
import type { Work } from "@hushstat/optim/internal";
import type { PartyRun } from "../parties/surveyed-run.js";
import type { Learner } from "./learner.js";
import type { Holder } from "./noise.js";

/** A node that exchanges vectors, and ends with a model's parameters if it learns the result. */
export type TrainingNode = ProtocolNode<Float64Array | undefined, Float64Array>;

/** A protocol's own parts. Parties are known by their places. */
export interface Layout extends Pick<Protocol<never, never>, "rounds" | "phases" | "slots"> {
  party(place: number, holder: Holder): TrainingNode;
  server?(): TrainingNode;
}

/** An algorithm with its options resolved. */
export interface Algorithm {
  readonly cost: Cost;
  /** Each party ends with a model of its own. */
  readonly separateModels?: boolean;
  /** A party's noise is in inverse proportion to its size, so add-remove needs nominal ones, and none may be 0. */
  readonly usesSizes?: boolean;
  /** The bound on a message whose noise covers a party's whole data set, if the protocol's messages are such. */
  readonly partyBound?: number;
  /** How many times the noise's variance grows by piling up from round to round. 1 by default. */
  readonly noiseGrowth?: number;
  /** The size of a run on all the parties' rows together. */
  work(rows: number): Work;
  /** Refuses public sizes that it cannot run on. */
  layout(sizes: readonly number[]): Layout;
}

/** An algorithm that waits only for its parties. */
export type AlgorithmFor = (parties: readonly NodeId[]) => Algorithm;

/** Resolves an algorithm for a model, at the cost that the options state. */
export type AlgorithmMaker<Options> = (options: Options, learner: Learner) => AlgorithmFor;

/** A protocol whose parties start from their tables, and whose nodes end with a model if they learn the result. */
export type Run = PartyRun<TrainingData, TrainedModel>;

/** Lays an algorithm out for parties of these public sizes. */
export function runOf(algorithm: Algorithm, learner: Learner, sizes: readonly number[]): Run {
  const { party, server, ...rounds } = algorithm.layout(sizes);
  const withModel = ({ step, finish }: TrainingNode): ReturnType<Run["party"]> => ({
    step,
    finish(inbox) {
      const parameters = finish(inbox);
      return parameters && learner.trained(parameters);
    },
  });
  return {
    ...rounds,
    party: (place, data, context) =>
      withModel(party(place, { objective: learner.model.bind(learner.examples(data)), size: sizes[place], context })),
    server: server && (() => withModel(server())),
  };
}
