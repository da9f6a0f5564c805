import { InputError, type Cost, type Mechanism, type RandomSource } from "@hushstat/core";
import { distributedGaussian, option, resolveRho, type DistributedGaussian, type SumQuery } from "@hushstat/mechanisms";
import { norm, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import type { Message, NodeId, Outgoing } from "../../protocol/protocol.js";
import { aggregate, ComputeNode, PHASES, shareMechanism, type NoisySum } from "./parties.js";
import { RingVector, WORD_BYTES } from "./ring.js";
import { faultOptions, hiddenClients, openRound, sumScope, type Round } from "./round.js";

/** The options of every method that is built on secure sums. */
export const sumOptions = z.strictObject({
  epsilon: option.epsilon.optional(),
  delta: option.delta.optional(),
  rho: option.rho.optional(),
  trust: z
    .enum(["distributed", "central", "local"])
    .default("distributed")
    .describe("who adds the noise: each client a sliver, one trusted aggregator, or each client all of it."),
  computeNodes: z.int().min(2).max(100).default(3).describe("how many nodes share each vector; one must be honest."),
  ...faultOptions,
});

/** The parsed {@link sumOptions}. */
export type SumOptions = z.output<typeof sumOptions>;

/** The whole rho of a method, and its cost. */
export function sumCost(options: SumOptions, notes: readonly string[]): { rho: number; cost: Cost } {
  const { trust, colluders, dropouts } = options;
  const { rho, stated } = resolveRho(options);
  const scope = sumScope(colluders, dropouts);
  const cost: Cost = {
    ...scope,
    trust,
    events: [{ mechanism: "zcdp", rho }],
    ...(stated && { stated }),
    notes: [...(trust === "distributed" ? scope.notes : []), ...notes],
  };
  return { rho, cost };
}

/** Gives a client's record, by its place in the roster. Records are made on demand, so that none is stored twice. */
export type Records = (client: number) => Vector;

/** A sum over simulated clients. */
export interface SumMechanism extends Mechanism<Records, NoisySum> {
  /** The variance of the noise on each entry. */
  readonly noiseVariance: number;
}

/** The nodes hold every share until they agree. This is roughly what one takes beyond its words. */
const SHARE_OVERHEAD_BYTES = 300;
const MOST_BYTES = 2 ** 31;

function exactSum(
  noise: DistributedGaussian,
  clients: number,
  records: Records,
  total = new RingVector(noise.length),
  sign: 1 | -1 = 1,
): RingVector {
  for (let client = 0; client < clients; client++) total.addIntegers(noise.encode(records(client)), sign);
  return total;
}

/** The parties of `secureSumProtocol` with nothing lost between them. A mechanism cannot wait for `runProtocol`. */
function runRound(round: Round, cost: Cost, records: Records, random: RandomSource): NoisySum {
  type Letter = Pick<Message<Uint8Array>, "from" | "kind" | "payload">;
  let inboxes = new Map<NodeId, Letter[]>();
  const post = (from: NodeId, outbox: readonly Outgoing<Uint8Array>[]): void => {
    for (const { to, kind, payload } of outbox) {
      if (!inboxes.has(to)) inboxes.set(to, []);
      inboxes.get(to)?.push({ from, kind, payload });
    }
  };
  const shares = shareMechanism(round, cost);
  round.clients.forEach((client, place) => post(client, shares.sample(records(place), random)));
  const nodes = round.computeNodes.map((name) => ({ name, node: new ComputeNode(round, name, new Map()) }));
  for (const phase of PHASES.slice(1)) {
    const arrived = inboxes;
    inboxes = new Map();
    for (const { name, node } of nodes) post(name, node.step(phase, arrived.get(name) ?? []));
  }
  return aggregate(round, inboxes.get(round.aggregator) ?? []);
}

const numbered = (role: string, length: number): string[] => Array.from({ length }, (_, at) => `${role} ${at + 1}`);

/**
 * A whole secure sum as one mechanism, under replace-one. Its input is measured by the exact total of the rounded
 * vectors, which is what the clients' noise must hide, and its output is only what the aggregator decodes.
 * It refuses a number of clients that does not suit the options.
 */
export function sumMechanism(options: SumOptions, query: SumQuery, clients: number, rho: number): SumMechanism {
  const { trust, computeNodes, colluders, dropouts, fractionBits } = options;
  const isShared = trust === "distributed";
  const hiddenDraws = isShared ? hiddenClients(clients, options) : 1;
  const noise = distributedGaussian({ query, rho, fractionBits, clients, hiddenDraws });
  if (isShared && clients * (WORD_BYTES * noise.length + SHARE_OVERHEAD_BYTES * computeNodes) > MOST_BYTES) {
    const problem = `the shares of ${clients} clients with ${noise.length} values each need over 2 GB in one process.`;
    throw new InputError("trust", `${problem} Use fewer rows, columns or compute nodes, or trust: "central".`);
  }
  const cost: Cost = { events: [{ mechanism: "zcdp", rho }], neighbours: "replace-one", trust };
  const draws = trust === "central" ? 1 : clients;
  const noiseVariance = draws * noise.variance * noise.step ** 2;
  const resultOf = (total: RingVector): NoisySum => ({ sum: total.decode(noise.step), clients, noiseVariance });
  return {
    name: "secure-sum",
    cost,
    noiseVariance,
    sensitivity: noise.sensitivity,
    distance: (first, second) => norm(exactSum(noise, clients, second, exactSum(noise, clients, first), -1).decode(1)),
    withoutNoise: (records) => ({ ...resultOf(exactSum(noise, clients, records)), noiseVariance: 0 }),
    sample(records, random) {
      if (isShared) {
        const parties = {
          clients: numbered("client", clients),
          computeNodes: numbered("node", computeNodes),
          aggregator: "aggregator",
        };
        const round = openRound({ id: "simulation", ...parties, query, rho, colluders, dropouts, fractionBits });
        return runRound(round, cost, records, random);
      }
      const total = exactSum(noise, clients, records);
      for (let draw = 0; draw < draws; draw++) total.addIntegers(noise.draw(random));
      return resultOf(total);
    },
  };
}

/** The paper behind every method on secure sums. */
export const SECURE_SUM_CITATION =
  'Heikkilä, Lagerspetz, Kaski, Shimizu, Tarkoma and Honkela, "Differentially Private Bayesian Learning on Distributed Data", 2017';
