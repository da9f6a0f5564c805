// The three roles in a secure sum. Each checks every message itself, and relies on its transport only for the sender.
import { InputError, type Cost, type Mechanism, type RandomSource, type Trust } from "@hushstat/core";
import { drawKey, type DistributedGaussian } from "@hushstat/mechanisms";
import { norm } from "@hushstat/numeric";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, concatBytes } from "@noble/hashes/utils.js";
import { SERVER, type SumLog } from "../../parties/federated-estimator.js";
import type { Message, NodeId, Outgoing } from "../../protocol/protocol.js";
import { MissingPartyError } from "../../protocol/run-protocol.js";
import type { NoisySum } from "./program.js";
import { RingVector, WORD_BYTES } from "./ring.js";
import { DIGEST_BYTES, fitsRound, HEADER_BYTES, seal, startsWith } from "./round.js";
import type { Holding, Roster, Round } from "./round.js";

/** The phases in which compute nodes speak, which are also the kinds of their messages. */
export const NODE_PHASES = ["received", "agree", "sum"] as const;

type Kind = "share" | (typeof NODE_PHASES)[number];

/** What a role reads of a message. */
export type Letter = Pick<Message, "from" | "kind" | "payload">;

type Inbox = readonly Letter[];

const COUNT_BYTES = 4;
/** A sum names the clients that it covers by their hash, their number and the number of their rows. */
const COVER_BYTES = DIGEST_BYTES + 2 * COUNT_BYTES;

/** The length of a message after its header. Only the first compute node gets whole vectors; the rest get seeds. */
export function bodyBytes(roster: Roster, kind: Kind, to?: NodeId): number {
  const vectorBytes = WORD_BYTES * roster.noise.length;
  if (kind === "share") return to === roster.computeNodes[0] ? vectorBytes : DIGEST_BYTES;
  if (kind === "received") return Math.ceil(roster.clients.length / 8);
  return kind === "agree" ? COVER_BYTES : COVER_BYTES + vectorBytes;
}

/** The cost of sums that use this much rho. */
export function sumCost(rho: number, trust: Trust = "distributed"): Cost {
  return { events: [{ mechanism: "zcdp", rho }], neighbours: "replace-one", trust };
}

/** Adds, or subtracts, a client's records exactly, each bounded and rounded on its own. */
export function addHolding(
  total: RingVector,
  noise: DistributedGaussian,
  { rows, record }: Holding,
  sign: 1 | -1 = 1,
): RingVector {
  for (let at = 0; at < rows; at++) total.addIntegers(noise.encode(record(at)), sign);
  return total;
}

/** One share for each compute node. They add up to the client's total and its noise, and any fewer look uniform. */
export function sharesOf(round: Round, holding: Holding, random: RandomSource): Outgoing<Uint8Array>[] {
  const { noise, computeNodes } = round;
  const masked = addHolding(new RingVector(noise.length), noise, holding).addIntegers(noise.draw(random));
  const seeds = computeNodes.slice(1).map(() => drawKey(random));
  for (const seed of seeds) masked.addMask(seed, -1);
  return [masked.toBytes(), ...seeds].map((body, at) => ({
    to: computeNodes[at],
    kind: "share",
    payload: seal(round, body),
  }));
}

/** {@link sharesOf} as a mechanism. Its cost holds for shares that go to their own nodes alone. */
export function shareMechanism(round: Round, rho: number): Mechanism<Holding, Outgoing<Uint8Array>[]> {
  const { noise } = round;
  return {
    name: "secure-sum-shares",
    cost: sumCost(rho),
    sensitivity: noise.sensitivity,
    distance: (first, second) =>
      norm(addHolding(addHolding(new RingVector(noise.length), noise, first), noise, second, -1).decode(1)),
    sample: (holding, random) => sharesOf(round, holding, random),
  };
}

/** The body of one valid message from each sender. */
function bodiesFrom(round: Round, senders: readonly NodeId[], kind: Kind, inbox: Inbox): Uint8Array[] {
  const valid = inbox.filter(
    (message) => message.kind === kind && fitsRound(round, message.payload, bodyBytes(round, kind)),
  );
  const bodies = senders.map((sender) => valid.find(({ from }) => from === sender)?.payload.subarray(HEADER_BYTES));
  const absent = senders.filter((_, at) => !bodies[at]);
  if (absent.length > 0) throw new MissingPartyError(absent, `phase "${kind}" of ${round.title}`);
  return bodies as Uint8Array[];
}

function requireOneCover(bodies: readonly Uint8Array[], cover: Uint8Array): void {
  if (bodies.every((body) => startsWith(body, cover))) return;
  throw new InputError("", "The compute nodes disagree on which clients took part. Start a new run, with a new id.");
}

/** Adds up the shares of the clients that reached every compute node. Its three steps come once each, in order. */
export class ComputeNode {
  readonly #round: Round;
  readonly #name: NodeId;
  readonly #log: SumLog;
  readonly #peers: readonly NodeId[];
  #shares: (Uint8Array | undefined)[];
  /** One bit a client: those heard from, and later those that every node has heard from. */
  #included: Uint8Array;
  #cover: Uint8Array = new Uint8Array();

  constructor(round: Round, name: NodeId, log: SumLog) {
    [this.#round, this.#name, this.#log] = [round, name, log];
    this.#peers = round.computeNodes.filter((node) => node !== name);
    this.#shares = round.clients.map(() => undefined);
    this.#included = new Uint8Array(bodyBytes(round, "received"));
  }

  #send(kind: Kind, body: Uint8Array, receivers = this.#peers): Outgoing<Uint8Array>[] {
    const payload = seal(this.#round, body);
    return receivers.map((to) => ({ to, kind, payload }));
  }

  #includes(place: number): boolean {
    return ((this.#included[place >> 3] >> (place & 7)) & 1) === 1;
  }

  /** The number of included clients. Refuses to go on with too few. */
  #countIncluded(): number {
    const { clients, dropouts, title } = this.#round;
    const absent = clients.filter((_, place) => !this.#includes(place));
    if (absent.length > dropouts) throw new MissingPartyError(absent, `${title}, which allows ${dropouts} dropouts`);
    return clients.length - absent.length;
  }

  /**
   * A client without a valid share is a dropout. Only its first valid share counts. A list that is already too short
   * is not sent, so that the node can try again when the clients are back.
   */
  received(inbox: Inbox): Outgoing<Uint8Array>[] {
    const length = bodyBytes(this.#round, "share", this.#name);
    for (const { from, kind, payload } of inbox) {
      const place = this.#round.places.get(from);
      if (place === undefined || kind !== "share" || !fitsRound(this.#round, payload, length)) continue;
      this.#shares[place] ??= payload;
      this.#included[place >> 3] |= 1 << (place & 7);
    }
    this.#countIncluded();
    return this.#send("received", this.#included);
  }

  /** The set lies within this node's own list, so no peer can make it sum over too few clients. */
  agree(inbox: Inbox): Outgoing<Uint8Array>[] {
    for (const list of bodiesFrom(this.#round, this.#peers, "received", inbox)) {
      this.#included = this.#included.map((bits, at) => bits & list[at]);
    }
    const clients = this.#countIncluded();
    const rows = this.#round.sizes.reduce((sum, size, place) => sum + (this.#includes(place) ? size : 0), 0);
    this.#cover = concatBytes(sha256(this.#included), new Uint8Array(2 * COUNT_BYTES));
    const counts = new DataView(this.#cover.buffer, DIGEST_BYTES);
    counts.setUint32(0, clients, true);
    counts.setUint32(COUNT_BYTES, rows, true);
    return this.#send("agree", this.#cover);
  }

  /** Two sums over different clients would expose their difference, so a restarted node may only repeat itself. */
  sum(inbox: Inbox): Outgoing<Uint8Array>[] {
    const { noise, computeNodes, header, title } = this.#round;
    const shares = this.#shares;
    this.#shares = [];
    requireOneCover(bodiesFrom(this.#round, this.#peers, "agree", inbox), this.#cover);
    const total = new RingVector(noise.length);
    shares.forEach((share, place) => {
      if (!share || !this.#includes(place)) return;
      if (this.#name === computeNodes[0]) total.addBytes(share.subarray(HEADER_BYTES));
      else total.addMask(share.subarray(HEADER_BYTES));
    });
    const body = concatBytes(this.#cover, total.toBytes());
    const [key, digest] = [`${bytesToHex(header)} ${this.#name}`, bytesToHex(sha256(body))];
    if ((this.#log.get(key) ?? digest) !== digest) {
      throw new InputError(
        "id",
        `${this.#name} has already sent another total for ${title}. Start a run with a new id.`,
      );
    }
    this.#log.set(key, digest);
    return this.#send("sum", body, [SERVER]);
  }
}

/** The server's work: it needs a sum from every compute node, all over the same clients. */
export function aggregate(round: Round, inbox: Inbox): NoisySum {
  const { length, step, variance } = round.noise;
  const bodies = bodiesFrom(round, round.computeNodes, "sum", inbox);
  const [first] = bodies;
  requireOneCover(bodies, first.subarray(0, COVER_BYTES));
  const total = new RingVector(length);
  for (const body of bodies) total.addBytes(body.subarray(COVER_BYTES));
  const counts = new DataView(first.buffer, first.byteOffset + DIGEST_BYTES);
  const [clients, rows] = [counts.getUint32(0, true), counts.getUint32(COUNT_BYTES, true)];
  return { sum: total.decode(step), clients, rows, noiseVariance: clients * variance * step ** 2 };
}
