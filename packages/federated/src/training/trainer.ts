// Makes an estimator of a training protocol, by running all its parties in this process.
import { InputError, insecureSeededRandom } from "@hushstat/core";
import type { AuditCase, Cells, Context, Cost, Estimator, PlanBinding, RandomSource } from "@hushstat/core";
import { columnOption, isList } from "@hushstat/mechanisms";
import { norm, subtract } from "@hushstat/numeric";
import { linearModel, type Model, type TrainedModel, type TrainingData } from "@hushstat/optim";
import type { NodeId, Protocol, ProtocolNode } from "../protocol/protocol.js";
import { runProtocol } from "../protocol/run-protocol.js";
import { partiesOfPlan, partyRole, splitter, takeRows } from "../protocol/split.js";
import type { Learner } from "./learner.js";
import type { Holder } from "./noise.js";
import type { SharedOptions } from "./options.js";
import { average } from "./vectors.js";

/** One data set for each party, or one table to deal out, with each row's party in `group` if it is split so. */
export type FederatedData = readonly TrainingData[] | (TrainingData & { readonly group?: Cells });

/** The model that the parties trained. Where each ends with its own, this is their mean. */
export interface FederatedModel extends TrainedModel {
  /** Each party's own noisy model. */
  readonly parties?: readonly { readonly name: NodeId; readonly parameters: Float64Array }[];
  /** The root mean square distance of those from their mean. */
  readonly disagreement?: number;
}

/** An estimator that simulates a training protocol. Its cost is what each party pays. */
export interface FederatedTrainer extends Estimator<FederatedData, FederatedModel> {
  /** The protocol itself, given each party's public number of rows. Each node's result is a vector of parameters. */
  protocol(sizes: readonly number[]): Protocol<TrainingData, Float64Array, Float64Array>;
}

/** A node that exchanges vectors and ends with a model. */
export type TrainingNode = ProtocolNode<Float64Array, Float64Array>;

/** The node that holds no data, in the protocols that have one. */
export const SERVER = "(server)";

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
  /** The sizes set a scale, so add-remove needs nominal ones. */
  readonly usesSizes?: boolean;
  /** Refuses public sizes that it cannot run on. */
  check?(sizes: readonly number[]): void;
  layout(sizes: readonly number[]): Layout;
}

type Options = SharedOptions & { readonly neighbours?: string; readonly rows?: number | readonly number[] };

function takeExamples({ x, y }: TrainingData, rows: Int32Array): TrainingData {
  const labels = takeRows(y, rows);
  if (!isList(x)) return { x: { columns: x.columns.map((cells) => takeRows(cells, rows)) }, y: labels };
  if (!ArrayBuffer.isView(x)) return { x: takeRows(x, rows), y: labels };
  const width = x.length / Math.max(1, y.length);
  const cell = (_: number, at: number): number => Number(x[rows[Math.floor(at / width)] * width + (at % width)]);
  return { x: new Float64Array(rows.length * width).map(cell), y: labels };
}

function nominalSizes({ rows, neighbours }: Options, parties: number, needed = false): readonly number[] | undefined {
  if (typeof rows === "number") return new Array<number>(parties).fill(rows / parties);
  if (rows && rows.length !== parties) throw new InputError("rows", `must be one total, or ${parties} sizes.`);
  if (rows || neighbours !== "add-remove") return rows;
  if (!needed) return new Array<number>(parties).fill(0);
  throw new InputError("rows", "is required under add-remove, where the true number is secret. Add a public guess.");
}

const isDealt = (data: FederatedData): data is readonly TrainingData[] => Array.isArray(data);

/** Neighbouring data differ at one party, so the run costs what one party pays. */
export function federatedTrainer(
  options: Options,
  learner: Learner,
  algorithmFor: (parties: readonly NodeId[]) => Algorithm,
): FederatedTrainer {
  const { neighbours = "replace-one" } = options;
  const split = splitter({ ...options, neighbours });
  const { parties } = split;
  if (parties.includes(SERVER)) throw new InputError("parties", `cannot include "${SERVER}". Rename it.`);
  const algorithm = algorithmFor(parties);
  const nominal = nominalSizes(options, parties.length, algorithm.usesSizes);
  const known = [...(algorithm.cost.public ?? []), ...split.public];
  const notes = [...(algorithm.cost.notes ?? []), ...learner.notes];
  const cost = { ...algorithm.cost, ...(known.length > 0 && { public: known }), ...(notes.length > 0 && { notes }) };

  function protocol(sizes: readonly number[]): ReturnType<FederatedTrainer["protocol"]> {
    if (sizes.length !== parties.length || !sizes.every((size) => size >= 0 && size < 2 ** 31)) {
      throw new InputError("sizes", `must give the number of rows of each of the ${parties.length} parties.`);
    }
    const { party, server, ...rounds } = algorithm.layout(sizes);
    function createNode(id: NodeId, data: TrainingData | undefined, context: Context): TrainingNode {
      if (id === SERVER && server) return server();
      const place = parties.indexOf(id);
      if (!data || place < 0) throw new InputError("data", `has nothing for a party "${id}". Check its name.`);
      const rows = learner.check(data);
      if (!nominal && rows !== sizes[place]) {
        throw new InputError("sizes", `gives "${id}" ${sizes[place]} rows, and it has ${rows}. Correct it.`);
      }
      return party(place, { objective: learner.model.bind(learner.examples(data)), size: sizes[place], context });
    }
    const nodes = server ? [...parties, SERVER] : parties;
    return { ...rounds, nodes, createNode, cost: (id) => (id === SERVER ? null : cost) };
  }

  const deal = (data: Exclude<FederatedData, readonly unknown[]>, random: RandomSource): Int32Array[] =>
    split.deal(data.y.length, data.group, random);

  return {
    cost,
    protocol,
    check(data) {
      if (isDealt(data) && data.length !== parties.length) {
        throw new InputError(
          "parties",
          `is ${parties.length}, and ${data.length} data sets are given. Make them agree.`,
        );
      }
      if (!isDealt(data)) split.check(learner.check(data), data.group);
      // A random split is judged by a typical draw.
      const sizes = isDealt(data)
        ? data.map(learner.check)
        : deal(data, insecureSeededRandom(0)).map((own) => own.length);
      if (!nominal && sizes.every((size) => size === 0))
        throw new InputError("x", "has no rows of any party. Add some.");
      algorithm.check?.(nominal ?? sizes);
    },
    async estimate(data, context) {
      const shards = isDealt(data) ? data : deal(data, context.random).map((rows) => takeExamples(data, rows));
      const outputs = await runProtocol(protocol(nominal ?? shards.map(({ y }) => y.length)), {
        data: new Map(parties.map((id, place) => [id, shards[place]])),
        context,
      });
      const models = [...outputs.values()];
      if (!algorithm.separateModels) return { value: learner.trained(models[models.length - 1]) };
      const mean = average(models);
      const disagreement = norm(models.map((model) => norm(subtract(model, mean)))) / Math.sqrt(models.length);
      const own = parties.map((name, place) => ({ name, parameters: models[place] }));
      return { value: { ...learner.trained(mean), parties: own, disagreement } };
    },
  };
}

/** Trains a linear model on a plan's columns, with the parties in `group` if there is one. */
export const linearPlan: PlanBinding<
  Pick<SharedOptions, "features" | "target" | "parties" | "split">,
  FederatedData
> = {
  roles: {
    x: { types: ["numeric", "categorical"], many: true },
    y: { types: ["numeric", "categorical"] },
    group: partyRole,
  },
  usesDelta: true,
  options: (analysis) => ({
    features: analysis.x.map(columnOption),
    target: columnOption(analysis.y[0]),
    ...partiesOfPlan(analysis),
  }),
  data: ({ x, y, group }) => ({ x: { columns: x }, y: y[0], group: group[0] }),
};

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
