import { option } from "@hushstat/mechanisms";
import * as z from "zod";
import type { LinearModel } from "../model/linear-model.js";
import { problemOptions } from "./problem.js";

/** The tolerable loss of a label, and of a number on rows that are not standardised. */
export const DEFAULT_EXCESS_LOSS = 0.01;

/** The options of every search. */
export const searchOptions = problemOptions.extend({
  epsilon: option.epsilon.describe("the most that the search may spend, which a budget is charged."),
  excessLoss: z
    .number()
    .min(1e-12)
    .max(1e12)
    .optional()
    .describe(
      "the tolerable regularised training loss above the least, with y scaled to ±1: 0.01, or on standardised rows a twentieth of a constant's squared loss.",
    ),
  failureProbability: z
    .number()
    .min(1e-9)
    .lt(0.5)
    .default(0.1)
    .describe("the chance of accepting a model that loses more."),
});

/** Where a search stopped. The release's guarantee is ex-post, and gives what this very output lost. */
export interface AccuracySearch {
  /** The first model that passed the test, or else the last and least noisy one. It is never the exact fit. */
  readonly model: LinearModel;
  /** The chance that this is true of a model whose excess loss is above `excessLoss` is at most `failureProbability`. It is
   * false too if the model was then found to predict no better than a constant. */
  readonly met: boolean;
  /** How many models were tested. It is 0 if the rows are too few to afford a test, and the fit then got all of epsilon. */
  readonly steps: number;
  /** The epsilon of the model itself. */
  readonly fitEpsilon: number;
  /** What testing cost, or would have cost if `steps` is 0. */
  readonly testEpsilon: number;
}
