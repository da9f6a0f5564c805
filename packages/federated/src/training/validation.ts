// Scores models on public examples.
import { InputError, isHushstatError } from "@hushstat/core";
import { toNumber } from "@hushstat/mechanisms";
import { countUp } from "@hushstat/numeric";
import type { TrainingData } from "@hushstat/optim";
import type { Learner } from "./learner.js";
import type { Game } from "./shapley.js";
import { average } from "./vectors.js";

/** What public examples say of a model. */
export interface Validation {
  /** The mean loss, to which an example that cannot be read adds nothing. */
  loss(parameters: Float64Array): number;
  /** Values a coalition by the mean of its `candidates`, and the empty one by `current`. */
  game(current: Float64Array, candidates: readonly Float64Array[], score: "accuracy" | "loss"): Game;
}

/** The entry of a cost's `public` list. */
export const VALIDATION_SET = "the validation set";

/** Refuses examples of the wrong shape. */
export function validationOf(learner: Learner, data: TrainingData): Validation {
  try {
    learner.check(data);
  } catch (error) {
    throw isHushstatError(error) ? new InputError("validation", error.message) : error;
  }
  const { model } = learner;
  const examples = learner.examples(data);
  const objective = model.bind(examples);
  const labels = Array.from(examples.y, toNumber);
  const rows = countUp(labels.length);
  const loss = (parameters: Float64Array): number =>
    objective.losses(parameters, rows).reduce((sum, each) => sum + (Number.isFinite(each) ? each / rows.length : 0), 0);
  const scoresOf = (parameters: Float64Array): Float64Array => model.forward(parameters, examples.x);
  function accuracy(scores: Float64Array): number {
    const isRight = (label: number, row: number): boolean =>
      Math.round(model.decide(scores.subarray(row * model.outputs, (row + 1) * model.outputs))) === label;
    return labels.filter(isRight).length / labels.length;
  }
  return {
    loss,
    game(current, candidates, score) {
      // A linear model's scores can be averaged in place of its parameters, which saves a pass for each coalition.
      const linear = score === "accuracy" && model.spec?.type === "linear";
      const [alone, ...vectors] = [current, ...candidates].map((point) => (linear ? scoresOf(point) : point));
      return (coalition) => {
        const mean = coalition.length > 0 ? average(coalition.map((player) => vectors[player])) : alone;
        return score === "loss" ? -loss(mean) : accuracy(linear ? mean : scoresOf(mean));
      };
    },
  };
}
