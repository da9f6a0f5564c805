import { InputError, type Mechanism, type RandomSource } from "@hushstat/core";
import { norm } from "@hushstat/numeric";
import { SERVER } from "../../parties/federated-estimator.js";
import type { NodeId, Outgoing } from "../../protocol/protocol.js";
import type { NoisySum, SumOptions } from "./program.js";
import { RingVector, WORD_BYTES } from "./ring.js";
import { addHolding, aggregate, ComputeNode, NODE_PHASES, sharesOf, sumCost, type Letter } from "./roles.js";
import { openRound, rosterOf, type Holding, type Round, type Sum } from "./round.js";

/** Gives a party's part in a sum. */
export type Holdings = (party: number) => Holding;

/** The nodes hold every share until they agree. This is roughly what one takes beyond its words. */
const SHARE_OVERHEAD_BYTES = 300;
const MOST_BYTES = 2 ** 31;

/** Refuses a sum whose shares would not fit in this process. */
export function requireRoom({ trust, computeNodes }: SumOptions, { members, noise }: Sum): void {
  const bytes = members.length * (WORD_BYTES * noise.length + SHARE_OVERHEAD_BYTES * computeNodes);
  if (trust !== "distributed" || bytes <= MOST_BYTES) return;
  const problem = `the shares of ${members.length} clients with ${noise.length} values each need over 2 GB in one process.`;
  throw new InputError("parties", `${problem} Deal the rows to fewer parties, or use trust: "central".`);
}

/** The roles of the protocol with nothing lost between them. A mechanism cannot wait for `runProtocol`. */
function runRound(round: Round, { members }: Sum, holdings: Holdings, random: RandomSource): NoisySum {
  let inboxes = new Map<NodeId, Letter[]>();
  const post = (from: NodeId, outbox: readonly Outgoing<Uint8Array>[]): void => {
    for (const { to, kind, payload } of outbox) {
      if (!inboxes.has(to)) inboxes.set(to, []);
      inboxes.get(to)?.push({ from, kind, payload });
    }
  };
  round.clients.forEach((client, place) => post(client, sharesOf(round, holdings(members[place]), random)));
  const nodes = round.computeNodes.map((name) => ({ name, node: new ComputeNode(round, name, new Map()) }));
  for (const phase of NODE_PHASES) {
    const arrived = inboxes;
    inboxes = new Map();
    for (const { name, node } of nodes) post(name, node[phase](arrived.get(name) ?? []));
  }
  return aggregate(round, inboxes.get(SERVER) ?? []);
}

/**
 * A whole secure sum as one mechanism, under replace-one. Its input is measured by the exact total of the rounded
 * records, which is what the clients' noise must hide, and its output is only what the server decodes.
 */
export function sumMechanism(options: SumOptions, sum: Sum): Mechanism<Holdings, NoisySum> {
  const { trust } = options;
  const { noise, members, rows, noiseVariance } = sum;
  const exactSum = (holdings: Holdings, total = new RingVector(noise.length), sign: 1 | -1 = 1): RingVector =>
    members.reduce((running, party) => addHolding(running, noise, holdings(party), sign), total);
  const resultOf = (total: RingVector): NoisySum => ({
    sum: total.decode(noise.step),
    clients: members.length,
    rows,
    noiseVariance,
  });
  let round: Round | undefined;
  return {
    name: "secure-sum",
    cost: sumCost(sum.rho, trust),
    sensitivity: noise.sensitivity,
    distance: (first, second) => norm(exactSum(second, exactSum(first), -1).decode(1)),
    withoutNoise: (holdings) => ({ ...resultOf(exactSum(holdings)), noiseVariance: 0 }),
    sample(holdings, random) {
      if (trust === "distributed") {
        round ??= openRound(rosterOf(options, sum, String, null), "simulation", 0);
        return runRound(round, sum, holdings, random);
      }
      const total = exactSum(holdings);
      for (let draws = trust === "central" ? 1 : members.length; draws > 0; draws--)
        total.addIntegers(noise.draw(random));
      return resultOf(total);
    },
  };
}
