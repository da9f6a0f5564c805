// The one way in which every method of this package offers its protocol.
import { InputError, parseWith, type Context, type Cost, type Estimator } from "@hushstat/core";
import * as z from "zod";
import type { Message, NodeId, Payload, Protocol, ProtocolNode, Slot } from "../protocol/protocol.js";
import { MissingPartyError } from "../protocol/run-protocol.js";
import { requireSomeRows } from "./split.js";

/** Where a compute node notes the digest of each sum before it sends it. It must outlive a restart. */
export interface SumLog {
  get(key: string): string | undefined;
  /** The entry is durable by the time this returns. */
  set(key: string, digest: string): unknown;
}

/** What one run needs besides the method's options. All parties give the same `id` and `sizes`. */
export interface RunSettings {
  /** A name that no earlier run has had. */
  readonly id: string;
  /** Each party's number of rows, in the order of `parties`. Replace-one needs it; add-remove keeps it secret. */
  readonly sizes?: readonly number[];
  /** For a secure sum's compute node that can restart under a transport of your own. `joinRun` needs none. */
  readonly log?: SumLog;
}

/**
 * A method's protocol. Its nodes are the parties, each with a table of its own, and then any that hold no data. A
 * node's result is the method's `value`, or `undefined` if it learns none.
 */
export interface FederatedProtocol<Data, Value> extends Protocol<Data, Value | undefined> {
  /** Refuses a party's data of the wrong public shape or size. Call it before the charge. */
  check(id: NodeId, data: Data): void;
}

/** An estimator that simulates all parties in this process. Its cost is what each party pays, here or apart. */
export interface FederatedEstimator<Data, Value> extends Estimator<Data, Value> {
  readonly cost: Cost;
  /** The same method between separate parties, who are named by the option `parties`. */
  protocol(run: RunSettings): FederatedProtocol<Data, Value>;
}

/** The node that holds no data and has the result, in the protocols that have one. */
export const SERVER = "(server)";

/** The note of a cost that each party meets with its own noise alone. */
export const OWN_NOISE = "each party sees its own rows and trusts no other";

/** The option `dropouts`. */
export const dropoutsOption = z.int().min(0).default(0).describe("how many parties may go missing.");

const runSettings = z.strictObject({
  id: z.string().min(1).describe("a name that no earlier run has had."),
  sizes: z
    .array(
      z
        .int()
        .min(0)
        .lt(2 ** 31),
    )
    .readonly()
    .optional(),
  log: z
    .custom<SumLog>(
      (log) => [Object(log).get, Object(log).set].every((part) => typeof part === "function"),
      "must have get and set, as a Map does.",
    )
    .optional(),
});

/** Checks a run's settings. `sizes` is there exactly under replace-one. */
export function readRun(run: RunSettings, parties: readonly NodeId[], { neighbours }: Cost): RunSettings {
  const settings = parseWith(runSettings, run ?? {});
  if (neighbours === "add-remove" && settings.sizes) {
    throw new InputError("sizes", "are secret under add-remove. Remove them; the option rows takes a public guess.");
  }
  if (neighbours !== "add-remove" && settings.sizes?.length !== parties.length) {
    throw new InputError("sizes", `must give the number of rows of each of the ${parties.length} parties.`);
  }
  if (settings.sizes) requireSomeRows(settings.sizes, "sizes");
  return settings;
}

/** A protocol's own parts. Parties are known by their places. */
export interface ProtocolParts<Data, Value, Body extends Payload> extends Pick<
  Protocol<never, never>,
  "rounds" | "phases" | "slots"
> {
  readonly parties: readonly NodeId[];
  readonly cost: Cost;
  /** The parties' numbers of rows, if those are public. */
  readonly sizes?: readonly number[];
  /** How many parties a node may do without, over the whole run. Any party's message is then optional. */
  readonly dropouts?: number;
  /** Refuses data of the wrong public shape, and gives its number of rows. */
  countRows(data: Data): number;
  party(place: number, data: Data, context: Context): ProtocolNode<Value | undefined, Body>;
  /** The nodes that hold no data. */
  readonly helpers?: ReadonlyMap<NodeId, (context: Context) => ProtocolNode<Value | undefined, Body>>;
}

/** Gives the senders of a node's slots at one step of the run. All local nodes ask about the same step in turn. */
function senderIndex(slotsAt: (tick: number) => readonly Slot[]): (tick: number, to: NodeId) => readonly NodeId[] {
  let indexed = NaN;
  const senders = new Map<NodeId, NodeId[]>();
  return (tick, receiver) => {
    if (tick !== indexed) {
      indexed = tick;
      senders.clear();
      for (const { from, to } of slotsAt(tick)) if (!senders.get(to)?.push(from)) senders.set(to, [from]);
    }
    return senders.get(receiver) ?? [];
  };
}

/** Completes a protocol. A node takes each step once and in order, whoever asks, so it cannot outrun its cost. */
export function federatedProtocol<Data, Value, Body extends Payload>(
  parts: ProtocolParts<Data, Value, Body>,
): FederatedProtocol<Data, Value> {
  const { parties, cost, sizes, rounds, phases, dropouts = 0, helpers = new Map<NodeId, never>() } = parts;
  const places = new Map(parties.map((id, place) => [id, place]));
  const ticks = rounds * phases.length;
  const slots: typeof parts.slots = (round, phase) =>
    dropouts > 0
      ? parts.slots(round, phase).map((slot) => ({ ...slot, optional: places.has(slot.from) }))
      : parts.slots(round, phase);
  const sendersAt = senderIndex((tick) => parts.slots(Math.floor(tick / phases.length), tick % phases.length));

  function check(id: NodeId, data: Data | undefined): number {
    const place = places.get(id);
    if (place === undefined) throw new InputError("parties", `has no party "${id}" that holds data. Check its name.`);
    if (data === undefined) throw new InputError("data", `has nothing for the party "${id}". Add its table.`);
    const rows = parts.countRows(data);
    if (sizes && rows !== sizes[place]) {
      throw new InputError("sizes", `gives "${id}" ${sizes[place]} rows, and it has ${rows}. Correct it.`);
    }
    return place;
  }

  function guarded(id: NodeId, node: ProtocolNode<Value | undefined, Body>): ProtocolNode<Value | undefined> {
    let next = 0;
    let missed: Set<NodeId> | undefined;
    function admit(tick: number, inbox: readonly Message[]): readonly Message<Body>[] {
      if (tick !== next) throw new InputError("", `${id} takes each step once and in order. Start a new run.`);
      // A step that fails ends the run for good.
      next = NaN;
      const senders = dropouts > 0 && tick > 0 ? sendersAt(tick - 1, id) : undefined;
      if (senders && inbox.length < senders.length) {
        const heard = new Set(inbox.map(({ from }) => from));
        missed = new Set([...(missed ?? []), ...senders.filter((from) => !heard.has(from))]);
        if (missed.size > dropouts) throw new MissingPartyError([...missed], `a run that allows ${dropouts} dropouts`);
      }
      return inbox as readonly Message<Body>[];
    }
    return {
      step(round, phase, inbox) {
        const tick = round < rounds && phase >= 0 && phase < phases.length ? round * phases.length + phase : NaN;
        const outbox = node.step(round, phase, admit(tick, inbox));
        next = tick + 1;
        return outbox;
      },
      finish: (inbox) => node.finish(admit(ticks, inbox)),
    };
  }

  return {
    nodes: [...parties, ...helpers.keys()],
    rounds,
    phases,
    slots,
    cost: (id) => (helpers.has(id) ? null : cost),
    check: (id, data) => void check(id, data),
    createNode: (id, data, context) =>
      guarded(id, helpers.get(id)?.(context) ?? parts.party(check(id, data), data as Data, context)),
  };
}

/** Refuses a number of dropouts that could leave nobody. */
export function requireSurvivor(dropouts: number, parties: readonly NodeId[]): void {
  if (dropouts >= parties.length) throw new InputError("dropouts", `must be below the ${parties.length} parties.`);
}
