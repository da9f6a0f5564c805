import type { Message, NodeId, Payload, Slot } from "./protocol.js";

/** Why a message was turned away. */
export type Rejection =
  | "malformed"
  | "stale"
  | "early"
  | "unknown-sender"
  | "no-slot"
  | "duplicate"
  | "wrong-type"
  | "wrong-length"
  | "not-finite"
  | "too-large";

/** What is wrong with a payload for this slot, if anything. */
export function payloadFault({ bytes, length, limit = Infinity }: Slot, payload: Payload): Rejection | undefined {
  if (!(payload instanceof (bytes ? Uint8Array : Float64Array))) return "wrong-type";
  if (bytes) return payload.length > length ? "wrong-length" : undefined;
  if (payload.length !== length) return "wrong-length";
  for (let at = 0; at < length; at++) {
    if (!Number.isFinite(payload[at])) return "not-finite";
    if (Math.abs(payload[at]) > limit) return "too-large";
  }
  return undefined;
}

/** Finds the place of a message's slot in a list, or -1. `places` numbers the nodes. */
export function slotFinder(
  slots: readonly Slot[],
  places: ReadonlyMap<NodeId, number>,
): (message: Pick<Slot, "from" | "to" | "kind">) => number {
  const link = (from: NodeId, to: NodeId): number => (places.get(to) ?? NaN) * places.size + (places.get(from) ?? NaN);
  const kinds = new Map<string, Map<number, number>>();
  slots.forEach(({ from, to, kind }, index) => {
    const links = kinds.get(kind) ?? new Map<number, number>();
    const key = link(from, to);
    if (Number.isNaN(key) || links.has(key)) {
      throw new Error(`The "${kind}" slot from ${from} to ${to} is repeated, or names an unknown node.`);
    }
    kinds.set(kind, links.set(key, index));
  });
  return ({ from, to, kind }) => kinds.get(kind)?.get(link(from, to)) ?? -1;
}

/** Collects one phase's messages. A rejected message changes nothing. */
export interface Mailbox {
  readonly round: number;
  readonly phase: number;
  /** Whether every slot is filled, the optional ones too. */
  readonly full: boolean;
  /** Takes a message, or says why not. A transport keeps an `early` one for its phase. */
  offer(message: Message): Rejection | undefined;
  /** The slots that are still empty. */
  missing(): Slot[];
}

/** A mailbox for these slots, and the way to read each receiver's messages in sender order. */
export function openMailbox(
  { round, phase }: Pick<Message, "round" | "phase">,
  slots: readonly Slot[],
  places: ReadonlyMap<NodeId, number>,
): { mailbox: Mailbox; inboxes(): Map<NodeId, Message[]> } {
  const find = slotFinder(slots, places);
  const held = new Array<Message | undefined>(slots.length).fill(undefined);
  let filled = 0;
  const mailbox: Mailbox = {
    round,
    phase,
    get full() {
      return filled === slots.length;
    },
    offer(message) {
      if (!Number.isInteger(message?.round) || !Number.isInteger(message.phase)) return "malformed";
      const ahead = message.round - round || message.phase - phase;
      if (ahead !== 0) return ahead < 0 ? "stale" : "early";
      if (!places.has(message.from)) return "unknown-sender";
      const index = find(message);
      if (index < 0) return "no-slot";
      if (held[index]) return "duplicate";
      const fault = payloadFault(slots[index], message.payload);
      if (fault) return fault;
      held[index] = message;
      filled++;
      return undefined;
    },
    missing: () => slots.filter((_, index) => !held[index]),
  };
  function inboxes(): Map<NodeId, Message[]> {
    const byReceiver = new Map<NodeId, Message[]>();
    for (const message of held) {
      if (message && !byReceiver.get(message.to)?.push(message)) byReceiver.set(message.to, [message]);
    }
    // Floating-point sums depend on their order, which must not be that of arrival.
    const placeOf = ({ from }: Message): number => Number(places.get(from));
    for (const inbox of byReceiver.values()) inbox.sort((first, second) => placeOf(first) - placeOf(second));
    return byReceiver;
  }
  return { mailbox, inboxes };
}
