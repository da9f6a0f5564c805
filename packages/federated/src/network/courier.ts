import { InputError } from "@hushstat/core";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { Mailbox } from "../protocol/mailbox.js";
import type { Message, NodeId, Protocol } from "../protocol/protocol.js";
import { Assembler } from "./assembler.js";
import { persist, sleep, type BrokerConnection } from "./broker.js";
import type { Endpoint, Parcel, Position } from "./endpoint.js";
import { FRAME_OVERHEAD, LEAST_CHUNK_BYTES, MOST_CHUNK_BYTES, parseFrame } from "./frame.js";

const FRAMES_IN_FLIGHT = 4;
const NOTICES_PER_TIMEOUT = 4;
/** The pause between two looks at the broker grows with the wait so far, within these milliseconds. */
const [LEAST_PAUSE, MOST_PAUSE] = [2, 250];

/** How long to wait, in seconds, and whom to tell. */
export interface Patience {
  readonly timeout: number;
  readonly signal?: AbortSignal;
  readonly onNote?: (note: string) => void;
}

type Schedule = Pick<Protocol<never, unknown>, "rounds" | "phases" | "slots">;

/**
 * Carries one party's frames over a broker, and decides when a peer is missing.
 *
 * A peer that is itself waiting for a missing party must not be given up on too. So each party sends notices to those
 * whom it still owes a message, and a peer is missing once it has been silent for the timeout. Notices cannot hold a
 * run for ever: step k ends at most 2 (k + 1) timeouts after the start, or one timeout after it began.
 */
export class Courier {
  readonly #endpoint: Endpoint;
  readonly #connection: BrokerConnection;
  readonly #patience: Patience;
  readonly #timeout: number;
  readonly #phases: number;
  readonly #chunkBytes: number;
  readonly #started = performance.now();
  /** The last step at which this party sends to each receiver. */
  readonly #owed = new Map<NodeId, number>();
  /** Each peer's latest notice, and when it was read. */
  readonly #notices = new Map<NodeId, { enc: string; sequence: number; step: number; time: number }>();
  /** Dropouts, who are not waited for again until they are heard from. */
  readonly #absent = new Set<NodeId>();
  readonly #disagreeing = new Set<NodeId>();
  #noticeCursor = 0;
  #lastNotice = -Infinity;
  /** When the broker last failed. Its silence is no peer's fault. */
  #lastOutage = -Infinity;

  /** Refuses a key or a broker that could not carry the run. */
  constructor(endpoint: Endpoint, schedule: Schedule, connection: BrokerConnection, patience: Patience) {
    [this.#endpoint, this.#connection, this.#patience] = [endpoint, connection, patience];
    this.#timeout = 1000 * patience.timeout;
    this.#phases = schedule.phases.length;
    this.#chunkBytes = Math.min(MOST_CHUNK_BYTES, connection.maxBytes - FRAME_OVERHEAD);
    if (!(this.#chunkBytes >= LEAST_CHUNK_BYTES)) {
      throw new InputError("broker", `carries only ${connection.maxBytes} bytes a message. Raise its limit to 2 KB.`);
    }
    for (let step = 0; step < schedule.rounds * this.#phases; step++) {
      for (const { from, to } of schedule.slots(Math.floor(step / this.#phases), step % this.#phases)) {
        if (from === endpoint.name) this.#owed.set(to, step);
      }
    }
    for (const to of this.#owed.keys()) endpoint.link(to);
  }

  /** Counts the phases of all rounds from 0. */
  stepOf({ round, phase }: Position): number {
    return round * this.#phases + phase;
  }

  seal(outbox: readonly Message[]): Parcel[] {
    return outbox.flatMap((message) => this.#endpoint.seal(message, this.#chunkBytes));
  }

  /** Resolves once the broker has stored them all. */
  async send(parcels: readonly Parcel[]): Promise<void> {
    if (parcels.some(({ frame }) => frame.length > this.#connection.maxBytes)) {
      throw new InputError("broker", "has a lower limit on messages than when this run began. Raise it again.");
    }
    for (let at = 0; at < parcels.length; at += FRAMES_IN_FLIGHT) {
      const batch = parcels.slice(at, at + FRAMES_IN_FLIGHT);
      await this.#persist(() => Promise.all(batch.map(({ topic, frame }) => this.#connection.publish(topic, frame))));
    }
  }

  /** Waits until a notice under the same agreement has come from each of these peers. Nothing of the data is sent. */
  async meet(peers: readonly NodeId[]): Promise<void> {
    const [deadline, start] = [performance.now() + this.#timeout, { round: 0, phase: 0 }];
    const others = [...new Set([...peers, ...this.#owed.keys()])].filter((peer) => peer !== this.#endpoint.name);
    await this.send(others.flatMap((to) => this.#endpoint.seal({ to, ...start }, this.#chunkBytes)));
    for (let told = ""; ; await sleep(Math.min(MOST_PAUSE, this.#timeout / 10))) {
      await this.#notify(start);
      await this.#readNotices();
      const awaited = others.filter((peer) => peers.includes(peer) && !this.#notices.has(peer));
      const names = awaited.map((peer) => `"${peer}"`).join(", ");
      if (awaited.length === 0) return;
      if (performance.now() > deadline) {
        const fix =
          "Nothing was charged. Compare the plans, rosters and releases, and start again together or with a longer timeout.";
        throw new InputError(
          "",
          `${names} did not join with these settings within ${this.#patience.timeout} s. ${fix}`,
        );
      }
      if (names !== told) this.#patience.onNote?.(`Waiting for ${(told = names)}.`);
    }
  }

  /** Fills the mailbox until it is full or the rest are missing. Frames of later phases stay with the broker. */
  async collect(mailbox: Mailbox): Promise<Message[]> {
    const assembler = new Assembler(this.#endpoint, mailbox);
    const topic = this.#endpoint.topic(this.#endpoint.name, mailbox);
    const step = this.stepOf(mailbox);
    const began = performance.now();
    const latest = Math.max(began + this.#timeout, this.#started + 2 * (step + 1) * this.#timeout);
    const progress = new Map<NodeId, number>();
    const deadlineOf = (peer: NodeId): number => {
      const notice = this.#notices.get(peer);
      // One that has passed this step has nothing more to send for it.
      const noticed = notice && notice.step < step ? notice.time : began;
      return Math.min(latest, Math.max(began, noticed, progress.get(peer) ?? began, this.#lastOutage) + this.#timeout);
    };

    for (let cursor = 0, lastGain = began; ;) {
      await this.#notify(mailbox);
      // Taken first, so that whatever was stored by the deadline is read.
      const looked = performance.now();
      const held = assembler.accepted.length;
      const read = await this.#read(
        topic,
        cursor,
        (frame) => assembler.take(frame),
        () => mailbox.full,
      );
      cursor = read.cursor;
      if (assembler.accepted.length > held) lastGain = performance.now();
      for (const peer of assembler.heard) {
        progress.set(peer, performance.now());
        this.#absent.delete(peer);
      }
      assembler.heard.clear();
      this.#reportDisagreement(assembler.disagreeing);
      if (mailbox.full) break;
      // A long queue is not its senders' silence, unless it has stopped yielding messages.
      if (!read.isAtEnd && looked < Math.min(latest, lastGain + this.#timeout)) continue;
      await this.#readNotices();
      const missing = mailbox.missing();
      if (missing.every(({ from, optional }) => (optional && this.#absent.has(from)) || looked > deadlineOf(from)))
        break;
      await sleep(Math.min(MOST_PAUSE, this.#timeout / 10, LEAST_PAUSE + (looked - began) / 5));
    }

    for (const { from, optional } of mailbox.missing()) {
      if (optional && !this.#absent.has(from)) this.#patience.onNote?.(`"${from}" is silent, and counts as a dropout.`);
      this.#absent.add(from);
    }
    return assembler.accepted;
  }

  #persist<Result>(work: () => Promise<Result>): Promise<Result> {
    const noted = (isRetry: boolean): Promise<Result> => {
      if (isRetry) this.#lastOutage = performance.now();
      return work();
    };
    const problem = `has failed for ${this.#patience.timeout} s`;
    const giveUp = (cause: string): Error =>
      new InputError("broker", `${problem} (${cause}). Bring it back and join again: the run resumes at no new cost.`);
    return persist(noted, this.#patience, giveUp);
  }

  /** Reads to the topic's end, or until notices are due if frames keep coming. */
  async #read(
    topic: string,
    after: number,
    take: (frame: Uint8Array) => unknown,
    isDone = () => false,
  ): Promise<{ cursor: number; isAtEnd: boolean }> {
    let cursor = after;
    const began = performance.now();
    while (!isDone()) {
      const found = await this.#persist(() => this.#connection.next(topic, cursor));
      if (!found) return { cursor, isAtEnd: true };
      cursor = found.cursor;
      take(found.frame);
      if (performance.now() - began > this.#timeout / NOTICES_PER_TIMEOUT) break;
    }
    return { cursor, isAtEnd: false };
  }

  async #notify({ round, phase }: Position): Promise<void> {
    if (performance.now() - this.#lastNotice < this.#timeout / NOTICES_PER_TIMEOUT) return;
    this.#lastNotice = performance.now();
    const waiting = [...this.#owed].filter(([, last]) => last > this.stepOf({ round, phase }));
    await this.send(waiting.flatMap(([to]) => this.#endpoint.seal({ to, round, phase }, this.#chunkBytes)));
  }

  async #readNotices(): Promise<void> {
    const topic = this.#endpoint.topic(this.#endpoint.name);
    this.#noticeCursor = (await this.#read(topic, this.#noticeCursor, (frame) => this.#takeNotice(frame))).cursor;
  }

  #takeNotice(bytes: Uint8Array): void {
    const frame = parseFrame(bytes);
    const from = frame && this.#endpoint.nameOf(frame.sender);
    if (frame?.type !== "notice" || from === undefined) return;
    if (!this.#endpoint.agreesWith(frame)) return this.#reportDisagreement([from]);
    const [enc, last] = [bytesToHex(frame.enc), this.#notices.get(from)];
    if ((last?.enc === enc && frame.sequence <= last.sequence) || !this.#endpoint.open(from, frame)) return;
    this.#notices.set(from, { enc, sequence: frame.sequence, step: this.stepOf(frame), time: performance.now() });
    this.#absent.delete(from);
  }

  #reportDisagreement(peers: Iterable<NodeId>): void {
    for (const peer of peers) {
      if (this.#disagreeing.has(peer)) continue;
      this.#disagreeing.add(peer);
      this.#patience.onNote?.(
        `Messages in the name of "${peer}" have other settings, another roster or another release, and are ignored.`,
      );
    }
  }
}
