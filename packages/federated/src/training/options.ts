import { isList, option } from "@hushstat/mechanisms";
import { standardiseOption, workOptions } from "@hushstat/mechanisms/internal";
import { subjectOptions, type TrainingData } from "@hushstat/optim";
import * as z from "zod";
import { dropoutsOption } from "../parties/federated-estimator.js";
import { partyOptions, rowsOption } from "../parties/split.js";

const positive = z.number().min(1e-12).max(1e12);
const count = z.int().min(1).max(1e9);
const place = z.int().min(0);

/** Schemas that several protocols use. */
export const setting = {
  positive,
  count,
  share: z.number().min(1e-6).max(1),
  clip: z.number().min(1e-6).max(1e9).optional().describe("the bound on each example's gradient."),
  rounds: count.max(1e6).default(100).describe("the number of rounds."),
  learningRate: positive.optional().describe("the length of a step; by default it follows from the model's curvature."),
  calibration: z.enum(["default", "paper"]).default("default").describe("paper: the far larger published noise."),
  ridge: z.number().min(0).max(1e6).default(0).describe("the weight of half the squared norm in the loss."),
  topology: z
    .union(
      [z.enum(["ring", "complete", "star", "bipartite"]), z.array(z.tuple([place, place]).readonly()).readonly()],
      'must be "ring", "complete", "star", "bipartite", or edges between parties counted from 0, such as [[0, 1], [1, 2]].',
    )
    .optional()
    .describe(
      "who talks to whom: a ring by default, another shape, or a list of edges between parties counted from 0.",
    ),
  validation: z
    .custom<TrainingData>(
      (value) => isList(Object(value).y) && Object(value).y.length > 0,
      "must be { x, y } with rows.",
    )
    .describe("PUBLIC examples, which get no protection. Never take them from a party's data."),
};

/** The options of every training protocol. */
export const sharedOptions = z.strictObject({
  epsilon: option.epsilon,
  delta: option.delta,
  ...partyOptions,
  ...subjectOptions,
  standardise: standardiseOption,
  ...workOptions,
  rowNorm: positive.optional().describe("with a linear model: rows are scaled to at most this L2 norm."),
  publicSeed: z
    .int()
    .min(0)
    .max(2 ** 31)
    .default(0)
    .describe("fixes the coins that all parties know, such as the starting point. No noise comes from it."),
  dropouts: dropoutsOption,
});

/** The options of every training protocol, parsed. */
export type SharedOptions = z.output<typeof sharedOptions> & {
  /** Multiplies the noise, to leave a part of the cost for a survey. It is at least 1. */
  readonly noiseFactor?: number;
};

/** The options of the protocols that sample examples. */
export const samplingOptions = {
  clip: setting.clip,
  samplingRate: setting.share
    .optional()
    .describe("the share of a party's rows in one batch: 0.1, or all where they may be standardised."),
  neighbours: option.neighbours.unwrap().default("add-remove").describe("how neighbours differ."),
  rows: rowsOption.describe("a public guess at the rows of all parties together, or of each; add-remove needs it."),
};
