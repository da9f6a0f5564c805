// A program of secure sums between separate parties.
import type { Context, Cost } from "@hushstat/core";
import { federatedProtocol, SERVER, type FederatedProtocol, type SumLog } from "../../parties/federated-estimator.js";
import type { NodeId, ProtocolNode, Slot } from "../../protocol/protocol.js";
import type { SumOptions, SumProgram } from "./program.js";
import { aggregate, bodyBytes, ComputeNode, NODE_PHASES, shareMechanism } from "./roles.js";
import { computeNodesOf, HEADER_BYTES, openRound, rosterOf, type Round, type Sum } from "./round.js";

const PHASES = ["request", "share", ...NODE_PHASES] as const;

/** One run, with its sums planned. */
export interface SumRun {
  readonly id: string;
  readonly parties: readonly NodeId[];
  readonly sizes: readonly number[];
  readonly sums: readonly Sum[];
  readonly cost: Cost;
  readonly log: SumLog;
}

/**
 * One sum a round. Each party works out its own noise, and ignores messages made under other settings. An honest
 * compute node reveals only one total a round, over all but `dropouts` clients, and the draws of those who are neither
 * colluders nor the target give it rho-zCDP under replace-one. Links must be authenticated and encrypted end to end.
 */
export function sumProtocol<Data, Value>(
  options: SumOptions,
  program: SumProgram<Data, Value>,
  { id, parties, sizes, sums, cost, log }: SumRun,
): FederatedProtocol<Data, Value> {
  const computeNodes = computeNodesOf(options);
  const rosters = sums.map((sum) => rosterOf(options, sum, (party) => parties[party], program.features));
  let opened: { number: number; round: Round } | undefined;
  /** All local nodes ask for the same round in turn. */
  function roundAt(number: number): Round {
    if (opened?.number !== number) opened = { number, round: openRound(rosters[number % sums.length], id, number) };
    return opened.round;
  }

  function slots(round: number, phase: number): Slot[] {
    const [kind, roster] = [PHASES[phase], rosters[round % sums.length]];
    if (kind === "request") {
      const { requestLength: length } = sums[round % sums.length];
      return length ? roster.clients.map((to) => ({ from: SERVER, to, kind, length })) : [];
    }
    const optional = kind === "share" && options.dropouts > 0;
    const receivers = kind === "sum" ? [SERVER] : computeNodes;
    return (kind === "share" ? roster.clients : computeNodes).flatMap((from) =>
      receivers
        .filter((to) => to !== from)
        .map((to) => ({ from, to, kind, length: HEADER_BYTES + bodyBytes(roster, kind, to), bytes: true, optional })),
    );
  }

  function client(place: number, data: Data, context: Context): ProtocolNode<undefined> {
    const recordsFor = program.read(data);
    return {
      step(round, phase, [request]) {
        const index = round % sums.length;
        const sum = sums[index];
        if (PHASES[phase] !== "share" || sum.rowsOf(place) === 0) return [];
        const records = recordsFor(index, Float64Array.from(request?.payload ?? []));
        return context.release(shareMechanism(roundAt(round), sum.rho), sum.holding(place, records));
      },
      finish: () => undefined,
    };
  }

  function computeNode(name: NodeId): ProtocolNode<undefined> {
    let node: ComputeNode;
    return {
      step(round, phase, inbox) {
        const kind = PHASES[phase];
        if (kind === "request" || kind === "share") return [];
        if (kind === "received") node = new ComputeNode(roundAt(round), name, log);
        return node[kind](inbox);
      },
      finish: () => undefined,
    };
  }

  function server({ random }: Context): ProtocolNode<Value> {
    const rows = sizes.reduce((sum, size) => sum + size);
    const steps = program.serve({ rows, noiseVariances: sums.map(({ noiseVariance }) => noiseVariance), random });
    return {
      step(round, phase, inbox) {
        if (PHASES[phase] !== "request") return [];
        const request = (round > 0 ? steps.next(aggregate(roundAt(round - 1), inbox)) : steps.next()).value;
        const payload = Float64Array.from(request as ArrayLike<number>);
        return slots(round, phase).map(({ to, kind }) => ({ to, kind, payload }));
      },
      finish: (inbox) => steps.next(aggregate(roundAt(rounds - 1), inbox)).value as Value,
    };
  }

  const rounds = sums.length * (program.epochs ?? 1);
  const helpers = new Map<NodeId, (context: Context) => ProtocolNode<Value | undefined>>([[SERVER, server]]);
  for (const name of computeNodes) helpers.set(name, () => computeNode(name));
  const { countRows } = program;
  return federatedProtocol({ parties, cost, sizes, rounds, phases: PHASES, slots, countRows, party: client, helpers });
}
