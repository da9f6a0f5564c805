// Makes an estimator of a training protocol, by running all its parties in this process.
import { InputError, type AuditCase, type PlanBinding } from "@hushstat/core";
import { withWarnings } from "@hushstat/mechanisms/internal";
import { norm, subtract, total } from "@hushstat/numeric";
import { linearModel, type Model, type TrainedModel, type TrainingData } from "@hushstat/optim";
import { requireFeasible } from "@hushstat/optim/internal";
import { federatedProtocol, OWN_NOISE, readRun, requireSurvivor, SERVER } from "../parties/federated-estimator.js";
import type { FederatedEstimator, FederatedProtocol } from "../parties/federated-estimator.js";
import { nominalSizes, requireSomeRows, splitter, takeRows, type Grouped } from "../parties/split.js";
import type { NodeId } from "../protocol/protocol.js";
import { runProtocol } from "../protocol/run-protocol.js";
import { modelPlan } from "../sites/columns.js";
import type { Learner } from "./learner.js";
import type { SharedOptions } from "./options.js";
import type { AlgorithmMaker } from "./run.js";
import { trainingForms, type Needs } from "./standard-forms.js";
import { average } from "./vectors.js";

/** One data set for each party, or one table to deal out, with each row's party in `group` if it is split so. */
export type FederatedData = readonly TrainingData[] | Grouped<TrainingData>;

/** The model that the parties trained. Where each ends with its own, this is their mean. */
export interface FederatedModel extends TrainedModel {
  /** Each party's own noisy model. */
  readonly parties?: readonly { readonly name: NodeId; readonly parameters: Float64Array }[];
  /** The root mean square distance of those from their mean. */
  readonly disagreement?: number;
}

/** A training method. Between separate parties, each one's data is its own `{ x, y }`. */
export type FederatedTrainer = FederatedEstimator<FederatedData, FederatedModel>;

type Options = SharedOptions & { readonly neighbours?: string; readonly rows?: number | readonly number[] };

/** The sizes that set batches and scales, unless the true ones do. */
function guessedSizes({ rows, neighbours }: Options, parties: number, needed = false): readonly number[] | undefined {
  if (rows) return nominalSizes(rows, parties);
  if (neighbours !== "add-remove") return undefined;
  if (!needed) return new Array<number>(parties).fill(0);
  throw new InputError("rows", "is required under add-remove, where the true number is secret. Add a public guess.");
}

const isDealt = (data: FederatedData): data is readonly TrainingData[] => Array.isArray(data);

/** Neighbouring data differ at one party, so the run costs what one party pays. */
export function federatedTrainer<Given extends Options>(
  options: Given,
  make: AlgorithmMaker<Given>,
  needs: Needs,
): FederatedTrainer {
  const { neighbours = "replace-one", dropouts } = options;
  const split = splitter({ ...options, neighbours });
  const { parties } = split;
  requireSurvivor(dropouts, parties);
  const { learner, algorithm, runFor, forewarnings, warningsOf } = trainingForms(options, parties, make, needs);
  const guessed = guessedSizes(options, parties.length, algorithm.usesSizes);
  const known = [...(algorithm.cost.public ?? []), ...split.public];
  const notes = [OWN_NOISE, ...(algorithm.cost.notes ?? []), ...learner.notes];
  const cost = { ...algorithm.cost, ...(known.length > 0 && { public: known }), notes };

  /** Under add-remove the true sizes are not given, so that nothing can depend on them. */
  function protocolOf(
    sizes: readonly number[] | undefined,
    countRows: Learner["check"],
  ): FederatedProtocol<FederatedData, FederatedModel> {
    const scales = guessed ?? (sizes as readonly number[]);
    if (algorithm.usesSizes && scales.includes(0)) {
      const empty = parties[scales.indexOf(0)];
      throw new InputError("parties", `"${empty}" has no rows, and its noise would swamp the model. Leave it out.`);
    }
    requireFeasible(learner.model, algorithm.work(total(scales)), options, "Lower the rounds, steps or epochs");
    const { party, server, ...rounds } = runFor(scales);
    return federatedProtocol({
      ...rounds,
      parties,
      cost,
      sizes,
      dropouts,
      countRows: (data: FederatedData) => countRows(data as TrainingData),
      party: (place, data, context) => party(place, data as TrainingData, context),
      helpers: server && new Map([[SERVER, server]]),
    });
  }

  /** A table is judged as a whole. To refuse one party's share of it would give its rows away. */
  function publicSizes(data: FederatedData): readonly number[] | undefined {
    if (!isDealt(data)) return split.check(learner.check(data), data.group);
    if (data.length !== parties.length) {
      throw new InputError("parties", `is ${parties.length}, and ${data.length} data sets are given. Make them agree.`);
    }
    const sizes = data.map(learner.check);
    return neighbours === "add-remove" ? undefined : requireSomeRows(sizes, "data");
  }
  const simulation = (data: FederatedData): ReturnType<typeof protocolOf> =>
    protocolOf(publicSizes(data), ({ y }) => y.length);

  return {
    cost,
    protocol: (run) => protocolOf(readRun(run, parties, cost).sizes, learner.check),
    check: (data) => void simulation(data),
    forewarn: (rows) => forewarnings(guessed ?? (rows === undefined ? undefined : nominalSizes(rows, parties.length))),
    async estimate(data, context) {
      const shards = isDealt(data)
        ? data
        : split.deal(data.y.length, data.group, context.random).map((rows) => takeRows(data, rows));
      const outputs = await runProtocol(simulation(data), {
        data: new Map(parties.map((id, place) => [id, shards[place]])),
        context,
      });
      const results = [...outputs.values()] as FederatedModel[];
      const last = results[results.length - 1];
      const warnings = warningsOf(guessed ?? (publicSizes(data) as readonly number[]), results.filter(Boolean));
      if (!algorithm.separateModels) return withWarnings({ value: last }, warnings);
      const models = results.map(({ parameters }) => parameters);
      const mean = average(models);
      const disagreement = norm(models.map((model) => norm(subtract(model, mean)))) / Math.sqrt(models.length);
      const own = parties.map((name, place) => ({ name, parameters: models[place] }));
      return withWarnings({ value: { ...learner.trained(mean), parties: own, disagreement } }, warnings);
    },
  };
}

/** Trains a linear model on a plan's columns, with the parties in `group` if there is one. */
export const linearPlan: PlanBinding<Pick<SharedOptions, "features" | "target">, FederatedData> = modelPlan;

/** Two parties with two rows each, and a tiny linear model. */
export function auditCase<const Extra extends object>(
  epsilon: number,
  extra: Extra,
): AuditCase<{ model: Model; epsilon: number; delta: number; parties: number } & Extra, FederatedData> {
  return {
    options: { model: linearModel({ inputs: 1 }), epsilon, delta: 1e-3, parties: 2, ...extra },
    table: {
      domains: [
        { type: "numeric", bounds: [-2, 2] },
        { type: "numeric", bounds: [-2, 2] },
      ],
      rows: 4,
      data: ([x, y]) => ({ x: x.map((cell) => [cell]), y }),
    },
  };
}

const AUDITED_COLUMNS = { features: [{ bounds: [-2, 2] }], target: { bounds: [-2, 2] } } as const;

/** The same rows as declared columns, which a survey standardises. */
export function standardisedCase<const Extra extends object>(
  epsilon: number,
  extra: Extra,
): AuditCase<
  typeof AUDITED_COLUMNS & { epsilon: number; delta: number; parties: number; standardise: true } & Extra,
  FederatedData
> {
  return {
    options: { ...AUDITED_COLUMNS, epsilon, delta: 1e-3, parties: 2, standardise: true, ...extra },
    table: auditCase(epsilon, {}).table,
  };
}
