// The three roles in a secure sum. Each checks every message itself, and relies on its transport only for the sender.
import { InputError, type Cost, type Mechanism } from "@hushstat/core";
import { drawKey } from "@hushstat/mechanisms";
import { norm, subtract, type Vector } from "@hushstat/numeric";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, concatBytes } from "@noble/hashes/utils.js";
import type { SumLog } from "../../parties/federated-estimator.js";
import type { Message, NodeId, Outgoing } from "../../protocol/protocol.js";
import { MissingPartyError } from "../../protocol/run-protocol.js";
import { RingVector, WORD_BYTES } from "./ring.js";
import { DIGEST_BYTES, fitsRound, HEADER_BYTES, seal, startsWith, type Round } from "./round.js";

/** The phases of a round, which are also the kinds of its messages. */
export const PHASES = ["share", "received", "agree", "sum"] as const;

type Kind = (typeof PHASES)[number];
type Inbox = readonly Pick<Message<Uint8Array>, "from" | "kind" | "payload">[];

const COUNT_BYTES = 4;
/** A sum names the clients that it covers by their hash and their number. */
const COVER_BYTES = DIGEST_BYTES + COUNT_BYTES;

/** The length of a message after its header. Only the first compute node gets whole vectors; the rest get seeds. */
export function bodyBytes(round: Round, kind: Kind, to?: NodeId): number {
  const vectorBytes = WORD_BYTES * round.noise.length;
  if (kind === "share") return to === round.computeNodes[0] ? vectorBytes : DIGEST_BYTES;
  if (kind === "received") return Math.ceil(round.clients.length / 8);
  return kind === "agree" ? COVER_BYTES : COVER_BYTES + vectorBytes;
}

/**
 * A client's record as one share for each compute node. The shares add up to the rounded record plus the client's
 * draw of noise, and any that lack one look uniform. The cost holds for shares that go to their own nodes alone.
 */
export function shareMechanism(round: Round, cost: Cost): Mechanism<Vector, Outgoing<Uint8Array>[]> {
  const { noise, computeNodes } = round;
  return {
    name: "secure-sum-shares",
    cost,
    sensitivity: noise.sensitivity,
    distance: (first, second) => norm(subtract(noise.encode(first), noise.encode(second))),
    sample(record, random) {
      const masked = new RingVector(noise.length).addIntegers(noise.encode(record)).addIntegers(noise.draw(random));
      const seeds = computeNodes.slice(1).map(() => drawKey(random));
      for (const seed of seeds) masked.addMask(seed, -1);
      return [masked.toBytes(), ...seeds].map((body, at) => ({
        to: computeNodes[at],
        kind: "share",
        payload: seal(round, body),
      }));
    },
  };
}

/** The body of one valid message from each sender. */
function bodiesFrom(round: Round, senders: readonly NodeId[], kind: Kind, inbox: Inbox): Uint8Array[] {
  const valid = inbox.filter(
    (message) => message.kind === kind && fitsRound(round, message.payload, bodyBytes(round, kind)),
  );
  const bodies = senders.map((sender) => valid.find(({ from }) => from === sender)?.payload.subarray(HEADER_BYTES));
  const absent = senders.filter((_, at) => !bodies[at]);
  if (absent.length > 0) throw new MissingPartyError(absent, `phase "${kind}" of the sum "${round.id}"`);
  return bodies as Uint8Array[];
}

function requireOneCover(bodies: readonly Uint8Array[], cover: Uint8Array): void {
  if (bodies.every((body) => startsWith(body, cover))) return;
  throw new InputError("", "The compute nodes disagree on which clients took part. Run a new round, with a new id.");
}

/** Adds up the shares of the clients that reached every compute node. It gives one sum for a round, ever. */
export class ComputeNode {
  readonly #round: Round;
  readonly #name: NodeId;
  readonly #log: SumLog;
  readonly #peers: readonly NodeId[];
  #next?: Kind = "received";
  #shares: (Uint8Array | undefined)[] = [];
  /** One bit a client: those heard from, and later those that every node has heard from. */
  #included: Uint8Array;
  #cover: Uint8Array = new Uint8Array();

  constructor(round: Round, name: NodeId, log: SumLog) {
    [this.#round, this.#name, this.#log] = [round, name, log];
    this.#peers = round.computeNodes.filter((node) => node !== name);
    this.#included = new Uint8Array(bodyBytes(round, "received"));
  }

  /** Takes the previous phase's messages. A failure ends the round for good, and erases the shares. */
  step(phase: Kind, inbox: Inbox): Outgoing<Uint8Array>[] {
    if (phase === "share") return [];
    if (phase !== this.#next) {
      throw new InputError("", `${this.#name} takes each phase once and in order. Run a new round, with a new id.`);
    }
    this.#next = undefined;
    try {
      const body =
        phase === "received" ? this.#collect(inbox) : phase === "agree" ? this.#agree(inbox) : this.#sum(inbox);
      const payload = seal(this.#round, body);
      this.#next = PHASES[PHASES.indexOf(phase) + 1];
      return (phase === "sum" ? [this.#round.aggregator] : this.#peers).map((to) => ({ to, kind: phase, payload }));
    } finally {
      if (!this.#next) this.#shares = [];
    }
  }

  #includes(place: number): boolean {
    return ((this.#included[place >> 3] >> (place & 7)) & 1) === 1;
  }

  /** A client without a valid share is a dropout. Only its first valid share counts. */
  #collect(inbox: Inbox): Uint8Array {
    const length = bodyBytes(this.#round, "share", this.#name);
    this.#shares = this.#round.clients.map(() => undefined);
    for (const { from, kind, payload } of inbox) {
      const place = this.#round.places.get(from);
      if (place === undefined || kind !== "share" || !fitsRound(this.#round, payload, length)) continue;
      this.#shares[place] ??= payload;
      this.#included[place >> 3] |= 1 << (place & 7);
    }
    return this.#included;
  }

  /** The set lies within this node's own list, so no peer can make it sum over too few clients. */
  #agree(inbox: Inbox): Uint8Array {
    for (const list of bodiesFrom(this.#round, this.#peers, "received", inbox)) {
      this.#included = this.#included.map((bits, at) => bits & list[at]);
    }
    const { clients, dropouts, id } = this.#round;
    const absent = clients.filter((_, place) => !this.#includes(place));
    if (absent.length > dropouts) {
      throw new MissingPartyError(absent, `the sum "${id}", which allows ${dropouts} dropouts`);
    }
    this.#cover = concatBytes(sha256(this.#included), new Uint8Array(COUNT_BYTES));
    new DataView(this.#cover.buffer).setUint32(DIGEST_BYTES, clients.length - absent.length, true);
    return this.#cover;
  }

  /** Two sums over different clients would expose their difference, so a restarted node may only repeat itself. */
  #sum(inbox: Inbox): Uint8Array {
    const { noise, computeNodes, header, id } = this.#round;
    requireOneCover(bodiesFrom(this.#round, this.#peers, "agree", inbox), this.#cover);
    const total = new RingVector(noise.length);
    this.#shares.forEach((share, place) => {
      if (!share || !this.#includes(place)) return;
      if (this.#name === computeNodes[0]) total.addBytes(share.subarray(HEADER_BYTES));
      else total.addMask(share.subarray(HEADER_BYTES));
    });
    const body = concatBytes(this.#cover, total.toBytes());
    const [key, digest] = [`${bytesToHex(header)} ${this.#name}`, bytesToHex(sha256(body))];
    if ((this.#log.get(key) ?? digest) !== digest) {
      throw new InputError("id", `${this.#name} has already sent another sum for "${id}". Run a round with a new id.`);
    }
    this.#log.set(key, digest);
    return body;
  }
}

/** What the aggregator learns. */
export interface NoisySum {
  readonly sum: Float64Array;
  /** How many clients the sum covers. */
  readonly clients: number;
  /** The variance of the noise on each entry. */
  readonly noiseVariance: number;
}

/** The aggregator's work: it needs a sum from every compute node, all over the same clients. */
export function aggregate(round: Round, inbox: Inbox): NoisySum {
  const { length, step, variance } = round.noise;
  const bodies = bodiesFrom(round, round.computeNodes, "sum", inbox);
  const [first] = bodies;
  requireOneCover(bodies, first.subarray(0, COVER_BYTES));
  const total = new RingVector(length);
  for (const body of bodies) total.addBytes(body.subarray(COVER_BYTES));
  const clients = new DataView(first.buffer, first.byteOffset).getUint32(DIGEST_BYTES, true);
  return { sum: total.decode(step), clients, noiseVariance: clients * variance * step ** 2 };
}
