import { HushstatError, InputError, type Context, type RunOptions } from "@hushstat/core";
import { openMailbox, payloadFault, slotFinder, type Mailbox } from "./mailbox.js";
import type { Message, NodeId, Payload, Protocol, Slot } from "./protocol.js";

/** Carries messages. The runner does all the checking. */
export interface Transport {
  /** Sends one phase's `outbox`, and offers arrivals to `mailbox` until it is full or the wait is over. */
  exchange(outbox: readonly Message[], mailbox: Mailbox): void | Promise<void>;
}

/** Delivers within this process. `lose` picks messages that never arrive, to simulate dropouts. */
export function inProcess(lose?: (message: Message) => boolean): Transport {
  return {
    exchange(outbox, mailbox) {
      for (const message of outbox) if (!lose?.(message)) mailbox.offer(message);
    },
  };
}

const MOST_NAMED = 10;

/** A run stopped because messages that it cannot do without never came. */
export class MissingPartyError extends HushstatError {
  override readonly name = "MissingPartyError";

  constructor(
    readonly parties: readonly NodeId[],
    when: string,
  ) {
    const others = parties.length > MOST_NAMED ? ` and ${parties.length - MOST_NAMED} more` : "";
    const named = parties.slice(0, MOST_NAMED).join(", ") + others;
    super("input", `No valid message came from ${named} in ${when}. Check that each is running, with these settings.`);
  }
}

/** Where and how a protocol runs. */
export interface ProtocolRun<Data> {
  /** The data of each local node that holds any. */
  readonly data: ReadonlyMap<NodeId, Data>;
  /** The source of noise and coins: one for all local nodes, or one for each. */
  readonly context: Context | ((id: NodeId) => Context);
  /** The nodes that run here; all by default. */
  readonly local?: readonly NodeId[];
  /** {@link inProcess} by default. */
  readonly transport?: Transport;
}

const MILLISECONDS_BETWEEN_PAUSES = 50;

/** Reports progress, and now and then pauses so that an abort can arrive. */
function pacer({ signal, onProgress }: RunOptions, total: number): (done: number) => Promise<void> {
  let lastPause = performance.now();
  return async (done) => {
    onProgress?.({ done, total });
    if (signal && performance.now() - lastPause > MILLISECONDS_BETWEEN_PAUSES) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    if (done < total) signal?.throwIfAborted();
  };
}

/** Nothing leaves a node outside its slots. A breach is the protocol's own fault. */
function requireSlots(outbox: readonly Message[], slots: readonly Slot[], places: ReadonlyMap<NodeId, number>): void {
  const find = slotFinder(slots, places);
  const used = new Uint8Array(slots.length);
  for (const message of outbox) {
    const index = find(message);
    const fault = index < 0 ? "no-slot" : used[index]++ ? "duplicate" : payloadFault(slots[index], message.payload);
    if (fault) throw new Error(`${message.from} may not send its "${message.kind}" to ${message.to}: ${fault}.`);
  }
}

/**
 * Drives the local nodes through every phase, and gives each one's result. It charges nobody: call it from an
 * estimator, or pay `protocol.cost(id)` for each local node first.
 */
export async function runProtocol<Data, Output, Body extends Payload>(
  protocol: Protocol<Data, Output, Body>,
  { data, context, local = protocol.nodes, transport = inProcess() }: ProtocolRun<NoInfer<Data>>,
): Promise<Map<NodeId, Output>> {
  const places = new Map(protocol.nodes.map((id, place) => [id, place]));
  if (places.size < protocol.nodes.length) throw new InputError("parties", "names a node twice. Rename one.");
  const stranger = [...local, ...data.keys()].find((id) => !places.has(id));
  if (stranger !== undefined) throw new InputError("parties", `has no node "${stranger}". Check its name.`);
  const contextOf = (id: NodeId): Context => (typeof context === "function" ? context(id) : context);
  const contexts = new Map(local.map((id) => [id, contextOf(id)]));
  const nodes = [...contexts].map(([id, own]) => ({ id, node: protocol.createNode(id, data.get(id), own) }));
  const [controls = {}]: Iterable<RunOptions> = contexts.values();
  const pace = pacer(controls, protocol.rounds);
  controls.signal?.throwIfAborted();

  let inboxes = new Map<NodeId, Message[]>();
  const inboxOf = (id: NodeId): Message<Body>[] => (inboxes.get(id) ?? []) as Message<Body>[];
  for (let round = 0; round < protocol.rounds; round++) {
    for (let phase = 0; phase < protocol.phases.length; phase++) {
      const outbox: Message[] = [];
      for (const { id, node } of nodes) {
        const stepped = node.step(round, phase, inboxOf(id));
        for (const { to, kind, payload } of "then" in stepped ? await stepped : stepped) {
          outbox.push({ round, phase, from: id, to, kind, payload });
        }
      }
      const slots = protocol.slots(round, phase);
      requireSlots(outbox, slots, places);
      const awaited = contexts.size === places.size ? slots : slots.filter(({ to }) => contexts.has(to));
      const opened = openMailbox({ round, phase }, awaited, places);
      await transport.exchange(outbox, opened.mailbox);
      const absent = opened.mailbox.missing().filter(({ optional }) => !optional);
      if (absent.length > 0) {
        const when = `phase "${protocol.phases[phase]}" of round ${round + 1}`;
        throw new MissingPartyError([...new Set(absent.map(({ from }) => from))], when);
      }
      inboxes = opened.inboxes();
    }
    const verdicts: (boolean | undefined)[] = [];
    for (const { id, node } of nodes) verdicts.push(node.isDone && (await node.isDone(inboxOf(id))));
    if (verdicts.length > 0 && verdicts.every(Boolean)) break;
    await pace(round + 1);
  }
  return new Map(nodes.map(({ id, node }) => [id, node.finish(inboxOf(id))]));
}
