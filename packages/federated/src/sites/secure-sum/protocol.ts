import { InputError, parseWith, type Cost } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import type { SumLog } from "../../parties/federated-estimator.js";
import type { NodeId, Outgoing, Protocol, Slot } from "../../protocol/protocol.js";
import { aggregate, bodyBytes, ComputeNode, PHASES, shareMechanism, type NoisySum } from "./parties.js";
import { HEADER_BYTES, openRound, roundSettings, sumScope, type SecureSumSettings } from "./round.js";

/**
 * One secure sum between separate parties. Each party makes the protocol from its own copy of the settings, and
 * ignores messages made under any others. A client's data is its record; only the aggregator has a result. Links must
 * be authenticated and encrypted end to end, and a compute node that can restart needs a `log` that survives it.
 *
 * Under replace-one, an honest compute node reveals only one total, over all but `dropouts` clients. The draws of
 * those who are neither colluders nor the target give it rho-zCDP.
 * Heikkilä, Lagerspetz, Kaski, Shimizu, Tarkoma and Honkela, "Differentially Private Bayesian Learning on Distributed
 * Data", 2017.
 */
export function secureSumProtocol(
  settings: SecureSumSettings,
  log: SumLog = new Map<string, string>(),
): Protocol<Vector, NoisySum | undefined, Uint8Array> {
  const round = openRound(parseWith(roundSettings, settings));
  const { clients, computeNodes, aggregator, places, rho } = round;
  const nodes = [...clients, ...computeNodes, aggregator];
  if (new Set(nodes).size < nodes.length) {
    throw new InputError("clients", "every client, compute node and the aggregator needs a name of its own.");
  }
  const cost: Cost = {
    ...sumScope(round.colluders, round.dropouts),
    events: [{ mechanism: "zcdp", rho }],
    public: ["which clients took part"],
  };
  const shares = shareMechanism(round, cost);
  return {
    nodes,
    rounds: 1,
    phases: PHASES,
    slots(_, phase) {
      const kind = PHASES[phase];
      const optional = kind === "share";
      const slot = (from: NodeId, to: NodeId): Slot => ({
        from,
        to,
        kind,
        length: HEADER_BYTES + bodyBytes(round, kind, to),
        bytes: true,
        optional,
      });
      const receivers = kind === "sum" ? [aggregator] : computeNodes;
      const senders = kind === "share" ? clients : computeNodes;
      return senders.flatMap((from) => receivers.filter((to) => to !== from).map((to) => slot(from, to)));
    },
    cost: (id) => (places.has(id) ? cost : null),
    createNode(id, record, context) {
      if (id === aggregator) return { step: () => [], finish: (inbox) => aggregate(round, inbox) };
      if (computeNodes.includes(id)) {
        const node = new ComputeNode(round, id, log);
        return { step: (_, phase, inbox) => node.step(PHASES[phase], inbox), finish: () => undefined };
      }
      if (!places.has(id)) throw new InputError("clients", `does not list "${id}". Check its name.`);
      if (record === undefined) throw new InputError("data", `has no record for the client "${id}". Add one.`);
      // Fresh shares would be a second release, so a retry gets the same bytes.
      let sent: Outgoing<Uint8Array>[] | undefined;
      return {
        step: (_, phase) => (phase === 0 ? (sent ??= context.release(shares, record)) : []),
        finish: () => undefined,
      };
    },
  };
}
