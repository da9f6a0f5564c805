import { bytesToHex } from "@noble/hashes/utils.js";
import type { Mailbox, Rejection } from "../protocol/mailbox.js";
import type { Message, NodeId, Slot } from "../protocol/protocol.js";
import type { Endpoint } from "./endpoint.js";
import { chunkCount, NUMBER_BYTES, parseFrame, payloadFromBytes } from "./frame.js";

/** Why a frame was turned away. */
export type FrameRejection = Rejection | "other-settings" | "forged" | "other-message";

interface Draft {
  /** The same for all chunks of one message, and for no two messages. */
  readonly identity: string;
  readonly bytes: Uint8Array;
  readonly seen: Set<number>;
}

/**
 * Turns frames into one phase's messages. It keeps only authentic chunks that fit an empty slot, so it never holds more
 * than the phase's slots do.
 */
export class Assembler {
  /** What the mailbox took. */
  readonly accepted: Message[] = [];
  /** The senders of authentic frames. */
  readonly heard = new Set<NodeId>();
  /** Those in whose name frames came with other settings. Nothing proves that they sent them. */
  readonly disagreeing = new Set<NodeId>();
  readonly #endpoint: Endpoint;
  readonly #mailbox: Mailbox;
  readonly #slots: Map<string, { readonly slot: Slot; draft?: Draft; filled?: boolean }>;

  constructor(endpoint: Endpoint, mailbox: Mailbox) {
    [this.#endpoint, this.#mailbox] = [endpoint, mailbox];
    this.#slots = new Map(mailbox.missing().map((slot) => [JSON.stringify([slot.from, slot.kind]), { slot }]));
  }

  /** Takes a frame, or says why not. The cheap checks come before any decryption. */
  take(bytes: Uint8Array): FrameRejection | undefined {
    const frame = parseFrame(bytes);
    if (!frame) return "malformed";
    const { round, phase, kind, type, totalBytes, chunkBytes, index } = frame;
    const from = this.#endpoint.nameOf(frame.sender);
    if (from === undefined) return "unknown-sender";
    if (!this.#endpoint.agreesWith(frame)) {
      this.disagreeing.add(from);
      return "other-settings";
    }
    const ahead = round - this.#mailbox.round || phase - this.#mailbox.phase;
    if (ahead !== 0) return ahead < 0 ? "stale" : "early";
    const place = this.#slots.get(JSON.stringify([from, kind]));
    if (!place) return "no-slot";
    if (place.filled) return "duplicate";
    const { slot } = place;
    if (type !== (slot.bytes ? "bytes" : "numbers")) return "wrong-type";
    if (slot.bytes ? totalBytes > slot.length : totalBytes !== NUMBER_BYTES * slot.length) return "wrong-length";
    const chunk = this.#endpoint.open(from, frame);
    if (!chunk) return "forged";

    const identity = [bytesToHex(frame.enc), frame.sequence - index, totalBytes, chunkBytes].join();
    const draft = (place.draft ??= { identity, bytes: new Uint8Array(totalBytes), seen: new Set() });
    if (draft.identity !== identity) return "other-message";
    if (draft.seen.has(index)) return "duplicate";
    draft.seen.add(index);
    draft.bytes.set(chunk, index * chunkBytes);
    this.heard.add(from);
    if (draft.seen.size < chunkCount(frame)) return undefined;

    place.draft = undefined;
    const message = { round, phase, from, to: slot.to, kind, payload: payloadFromBytes(type, draft.bytes) };
    const fault = this.#mailbox.offer(message);
    if (fault) return fault;
    place.filled = true;
    this.accepted.push(message);
    return undefined;
  }
}
