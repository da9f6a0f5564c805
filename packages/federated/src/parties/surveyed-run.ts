// Rounds that come before a protocol's own, in which the parties find where their rows lie. Each adds its own noise to its own
// sums and sends them to one node, which sends back their total. A party trusts nothing in that total: it only sets
// windows and a map, and every later sum clamps its terms whatever those are.
import type { Context } from "@hushstat/core";
import { startSurvey, type EncodedTable, type Frame, type SurveyDesign } from "@hushstat/mechanisms/internal";
import { SERVER } from "./federated-estimator.js";
import type { NodeId, Protocol, ProtocolNode, Slot } from "../protocol/protocol.js";
import { boxed, combine } from "../training/vectors.js";

/** Above any honest total, and far from overflow. Nothing secret is ever added to one. */
const TOTAL_LIMIT = 1e20;

type Node<Value> = ProtocolNode<Value | undefined, Float64Array>;

/** A protocol whose parties are known by their places. */
export interface PartyRun<Data, Value> extends Pick<Protocol<never, never>, "rounds" | "phases" | "slots"> {
  party(place: number, data: Data, context: Context): Node<Value>;
  server?(context: Context): Node<Value>;
}

/** A survey, and the run that follows it. */
export interface SurveyedRun<Data, Value> {
  readonly design: SurveyDesign;
  readonly parties: readonly NodeId[];
  /** The node that adds up. */
  readonly hub: NodeId;
  /** Each party sends its means in place of its sums, so that the guarantee covers all of its rows at once. */
  readonly isWholeParty: boolean;
  encode(data: Data): EncodedTable;
  /** The run's messages, which do not depend on the frame. */
  readonly shape: Pick<PartyRun<Data, Value>, "rounds" | "phases" | "slots" | "server">;
  runOn(frame: Frame): PartyRun<Data, Value>;
}

/** Each round of the survey takes two steps, and the last ends just as the run's own first round begins. */
export function surveyedRun<Data, Value>(settings: SurveyedRun<Data, Value>): PartyRun<Data, Value> {
  const { design, parties, hub, isWholeParty, encode, shape, runOn } = settings;
  const { phases } = shape;
  const extraRounds = Math.ceil((2 * design.rounds.length) / phases.length);
  const lastStep = 2 * design.rounds.length;
  const stepOf = (round: number, phase: number): number => (round - extraRounds) * phases.length + phase + lastStep;
  const others = parties.filter((id) => id !== hub);

  function slots(round: number, phase: number): readonly Slot[] {
    if (round >= extraRounds) return shape.slots(round - extraRounds, phase);
    const step = stepOf(round, phase);
    if (step < 0) return [];
    const size = { length: design.rounds[step >> 1].length, limit: TOTAL_LIMIT };
    return others.map((id) =>
      step % 2 === 0
        ? { from: id, to: hub, kind: "survey", ...size }
        : { from: hub, to: id, kind: "surveyed", ...size },
    );
  }

  function node(
    id: NodeId,
    start: (run: PartyRun<Data, Value>) => Node<Value>,
    own?: { table: EncodedTable; context: Context },
  ): Node<Value> {
    const survey = startSurvey(design.settings, design.deviations);
    let kept: Float64Array[] = [];
    let started: Node<Value> | undefined;
    return {
      step(round, phase, inbox) {
        if (started) return started.step(round - extraRounds, phase, inbox);
        const step = stepOf(round, phase);
        if (step < 0) return [];
        if (step % 2 === 1) {
          if (id !== hub) return [];
          const total = boxed(
            combine([...kept, ...inbox.map(({ payload }) => payload)].map((each) => [1, each])),
            TOTAL_LIMIT,
          );
          survey.absorb(total);
          return others.map((to) => ({ to, kind: "surveyed", payload: total }));
        }
        if (step > 0 && id !== hub) survey.absorb(inbox[0].payload);
        if (step === lastStep) return (started = start(runOn(survey.frame()))).step(0, 0, []);
        if (!own) return [];
        const divisor = isWholeParty ? Math.max(1, own.table.counted.length) : 1;
        const exact = survey.sums(own.table).map((sum) => sum / divisor);
        const payload = boxed(own.context.release(design.noises[step >> 1], exact), TOTAL_LIMIT);
        if (id !== hub) return [{ to: hub, kind: "survey", payload }];
        kept = [payload];
        return [];
      },
      finish: (inbox) => (started as Node<Value>).finish(inbox),
    };
  }

  return {
    rounds: extraRounds + shape.rounds,
    phases,
    slots,
    party: (place, data, context) =>
      node(parties[place], (run) => run.party(place, data, context), { table: encode(data), context }),
    server: shape.server && ((context) => node(SERVER, (run) => run.server?.(context) as Node<Value>)),
  };
}
