import type { Context, Cost } from "@hushstat/core";

/** The name of a party, or of a server that holds no data. */
export type NodeId = string;

/** What a message carries: numbers, or bytes. */
export type Payload = Float64Array | Uint8Array;

/** Room for one message in one phase. Slots follow from public settings alone. */
export interface Slot {
  readonly from: NodeId;
  readonly to: NodeId;
  /** Tells apart the slots between the same two nodes. */
  readonly kind: string;
  /** The exact count of numbers, or the greatest count of bytes. */
  readonly length: number;
  /** The payload is a `Uint8Array`. */
  readonly bytes?: boolean;
  /** The largest size of a number. Any finite one passes by default. */
  readonly limit?: number;
  /** The run goes on if the message never comes, because the receiver has a rule for that. */
  readonly optional?: boolean;
}

/** What a node hands over to be sent. */
export interface Outgoing<Body extends Payload = Payload> {
  readonly to: NodeId;
  readonly kind: string;
  /** It may be shared with the receivers, so nobody changes it afterwards. */
  readonly payload: Body;
}

/** A message as plain data. Rounds and phases count from 0. */
export interface Message<Body extends Payload = Payload> extends Outgoing<Body> {
  readonly round: number;
  readonly phase: number;
  readonly from: NodeId;
}

/** One node's state machine. It does no input or output, and draws noise and coins from its context alone. */
export interface ProtocolNode<Output, Body extends Payload = Payload> {
  /** `inbox` holds the previous phase's messages to this node, in the order of the protocol's `nodes`. */
  step(
    round: number,
    phase: number,
    inbox: readonly Message<Body>[],
  ): readonly Outgoing<Body>[] | Promise<readonly Outgoing<Body>[]>;
  /** Takes each round's last messages, in a protocol that may need fewer than its `rounds`. True ends the run. */
  isDone?(inbox: readonly Message<Body>[]): Promise<boolean>;
  /** Takes the last phase's messages, and gives the node's only exportable result. */
  finish(inbox: readonly Message<Body>[]): Output;
}

/** Rounds of fixed phases, with a barrier after each phase. It holds public settings alone. */
export interface Protocol<Data, Output, Body extends Payload = Payload> {
  readonly nodes: readonly NodeId[];
  readonly rounds: number;
  readonly phases: readonly string[];
  slots(round: number, phase: number): readonly Slot[];
  /** What the whole run costs this node; `null` if it holds no data. */
  cost(id: NodeId): Cost | null;
  /** `data` is `undefined` for a node that holds none. */
  createNode(id: NodeId, data: Data | undefined, context: Context): ProtocolNode<Output, Body>;
}
