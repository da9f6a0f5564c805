import { InputError, parseWith, type Schema } from "@hushstat/core";
import * as z from "zod";
import { cellValues } from "./aggregate.js";
import { growTree } from "./grow.js";
import { adaptiveLayout, fixedLayout, type Layout, type Masks } from "./layout.js";
import { isPartition, potentialCells } from "./partition.js";
import {
  cellSchema,
  channelsOf,
  ENVELOPE,
  featureList,
  labelSchema,
  partitionSchema,
  placesOf,
  sharedOptions,
  type CellMessage,
  type Channels,
  type HistOfTreeProtocol,
  type LabelMessage,
  type PartitionMessage,
} from "./protocol.js";
import { treeKind, type TreeModel } from "./tree-model.js";

/** With the paper's weight of 1 the rule picks so many cells that it does no better than a constant. */
export const BIAS_WEIGHT = 0.01;
/** No honest label strays this many noise scales. */
const FARTHEST_LABEL = 1000;

/** Every option of the server. Each method offers some of them. */
export const serverOptions = z.strictObject({
  ...sharedOptions,
  hidden: featureList.default([]).describe("the features that every user hides, by name or by place from 0."),
  histogramFeatures: z
    .int()
    .nonnegative()
    .optional()
    .describe("how many of the most hidden features go in the histogram; by default those that most users hide."),
  bins: z.int().positive().default(2).describe("the equal bins along each feature of the histogram."),
  depth: z.int().min(0).max(16).default(2).describe("the depth of the tree on the other features."),
  biasWeight: z
    .number()
    .positive()
    .optional()
    .describe("chooses histogramFeatures, bins and depth by rule; a larger weight gives more cells."),
  split: z.enum(["max-edge", "cart"]).default("max-edge").describe("halve a longest side, or cut anywhere."),
  estimator: z
    .enum(["shrunk", "ratio"])
    .default("shrunk")
    .describe("ratio: the published estimate, which is unstable."),
});

/** The server's half of HistOfTree. It holds no state, and only post-processes, so repeating a step costs nothing. */
export interface HistOfTreeServer {
  /** Send this to every client. */
  readonly protocol: HistOfTreeProtocol;
  /** Grows the partition from the messages of round 1. Send it to every client. */
  partition(labels: readonly LabelMessage[]): PartitionMessage;
  /** Fits the model. `cells[i]` is the reply of the user who sent `labels[i]`, or `null` if there was none. */
  fit(partition: PartitionMessage, labels: readonly LabelMessage[], cells: readonly (CellMessage | null)[]): TreeModel;
}

/** A server that trusts its messages, with what a simulation needs besides. */
export interface Aggregator extends HistOfTreeServer {
  readonly channels: Channels;
  layout(masks: Masks): Layout;
}

/** Builds an {@link Aggregator}, and refuses a partition that is too large whoever answers. */
export function aggregatorOf(options: z.output<typeof serverOptions>): Aggregator {
  const { features, target, epsilon, labelShare, report, bins, depth, biasWeight, histogramFeatures: size } = options;
  const hidden = placesOf(features, options.hidden, "hidden");
  const layout = (masks: Masks): Layout =>
    biasWeight === undefined
      ? fixedLayout(masks, features.length, { hidden, size, bins, depth })
      : adaptiveLayout(masks, features.length, { hidden, epsilon, biasWeight });
  const surely = layout([]).histogram.filter((feature) => hidden.includes(feature));
  const uncut = biasWeight === undefined && bins === 1 ? surely : [];
  const protocol = {
    ...ENVELOPE,
    type: "protocol",
    features,
    target,
    epsilon,
    labelShare,
    report,
    hidden,
    uncut,
  } as const;
  const channels = channelsOf(protocol);
  return {
    protocol,
    channels,
    layout,
    partition(labels) {
      const { histogram, bins, depth } = layout(
        labels.map(({ published }) => published.map((value) => value === null)),
      );
      const inTree = features.map((_, feature) => feature).filter((feature) => !histogram.includes(feature));
      return {
        ...ENVELOPE,
        type: "partition",
        histogram,
        bins,
        splits: growTree(labels, inTree, depth, options.split),
      };
    },
    fit({ histogram, bins, splits }, labels, cells) {
      const { centre, radius } = channels.labels;
      const values = cellValues({ histogram, bins, splits }, channels, labels, cells, options.estimator);
      return treeKind({
        columns: features,
        histogram,
        bins,
        splits,
        values: values.map((value) => centre + radius * value),
      });
    },
  };
}

/** Validates one message, and names its place in a refusal. */
function readMessage<Message>(schema: Schema<unknown, Message>, message: unknown, path: string): Message {
  try {
    return parseWith(schema, message);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.path ? `${path}.${error.path}` : path, error.problem);
  }
}

/** The server of HistOfTree in all its forms. It refuses a message that no client can have sent, and says which. */
export function histOfTreeServer(options: z.input<typeof serverOptions>): HistOfTreeServer {
  const { protocol, channels, partition, fit } = aggregatorOf(parseWith(serverOptions, options ?? {}));
  const foreign = (path: string): InputError =>
    new InputError(path, "does not fit this protocol. Drop that user's messages.");
  const readLabels = (labels: readonly LabelMessage[]): LabelMessage[] => {
    if (!Array.isArray(labels)) throw new InputError("labels", "must list the messages of round 1.");
    return Array.from(labels, (given, user) => {
      const message = readMessage(labelSchema, given, `labels[${user}]`);
      const farthest = 1 + FARTHEST_LABEL * channels.labelNoise(message.published).scale;
      if (message.published.length === protocol.features.length && Math.abs(message.label) <= farthest) return message;
      throw foreign(`labels[${user}]`);
    });
  };
  return {
    protocol,
    partition: (labels) => partition(readLabels(labels)),
    fit(givenPartition, labels, cells) {
      const [shape, firsts] = [readMessage(partitionSchema, givenPartition, "partition"), readLabels(labels)];
      if (!isPartition(shape, protocol.features.length)) {
        throw new InputError(
          "partition",
          "does not divide this protocol's features. Pass the one that clients answered.",
        );
      }
      if (!Array.isArray(cells) || cells.length !== firsts.length) {
        throw new InputError(
          "cells",
          `must have ${firsts.length} entries, in the order of labels. Use null for no reply.`,
        );
      }
      const cellsOf = potentialCells(shape);
      const seconds = firsts.map(({ published }, user) => {
        if (cells[user] === null || cells[user] === undefined) return null;
        const message = readMessage(cellSchema, cells[user], `cells[${user}]`);
        const [{ marked }, { size }] = [message, cellsOf(published)];
        const ascends = marked.every((place, at) => place < size && (at === 0 || place > marked[at - 1]));
        if (size > 1 && ascends && (marked.length === 1 || channels.cellNoise(size).name !== "grr")) return message;
        throw foreign(`cells[${user}]`);
      });
      return fit(shape, firsts, seconds);
    },
  };
}
