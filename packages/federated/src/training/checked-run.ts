// One round after a training run in which every party ends with the model. Each tells the hub, under its own noise, how the
// model does on its rows beside a constant.
import type { Context } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import type { TrainedModel, TrainingData } from "@hushstat/optim";
import type { NodeId } from "../protocol/protocol.js";
import type { Run } from "./run.js";
import { boxed } from "./vectors.js";

/** Above any honest sum, and far from overflow. */
const SUM_LIMIT = 1e20;

/** How a model is checked. */
export interface ModelCheck {
  readonly parties: readonly NodeId[];
  readonly hub: NodeId;
  /** One party's noisy sum, as a list of one number. */
  release(model: TrainedModel, data: TrainingData, context: Context): Float64Array;
  /** Hears the total of all the parties' sums, at the hub. */
  onTotal(model: TrainedModel, noisyTotal: number): void;
}

/** The same run with the check as its last round. */
export function checkedRun(run: Run, { parties, hub, release, onTotal }: ModelCheck): Run {
  const toHub = parties
    .filter((id) => id !== hub)
    .map((from) => ({ from, to: hub, kind: "check", length: 1, limit: SUM_LIMIT }));
  return {
    ...run,
    rounds: run.rounds + 1,
    slots: (round, phase) =>
      round < run.rounds ? run.slots(round, phase) : phase === run.phases.length - 1 ? toHub : [],
    party(place, data, context) {
      const node = run.party(place, data, context);
      let [model, own]: [TrainedModel | undefined, number] = [undefined, 0];
      return {
        step(round, phase, inbox) {
          if (round < run.rounds) return node.step(round, phase, inbox);
          if (phase === 0) model = node.finish(inbox);
          if (phase < run.phases.length - 1) return [];
          const payload = boxed(release(model as TrainedModel, data, context), SUM_LIMIT);
          [own] = payload;
          return parties[place] === hub ? [] : [{ to: hub, kind: "check", payload }];
        },
        finish(inbox) {
          if (model && parties[place] === hub) onTotal(model, own + total(inbox.map(({ payload }) => payload[0])));
          return model;
        },
      };
    },
  };
}
