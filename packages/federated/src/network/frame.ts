// Version 1 of the wire format. A frame is a header in the clear and one sealed chunk of a message.
import { utf8ToBytes } from "@noble/hashes/utils.js";
import type { Payload } from "../protocol/protocol.js";
import { KEY_BYTES, TAG_BYTES } from "./hpke.js";

/** "HUSH" and the version. */
export const PREAMBLE = Uint8Array.of(0x48, 0x55, 0x53, 0x48, 1);

const TYPES = ["notice", "numbers", "bytes"] as const;
const KEYS = ["agreement", "sender", "enc"] as const;
const COUNTS = ["sequence", "round", "phase", "totalBytes", "chunkBytes", "index"] as const;
const KEYS_AT = PREAMBLE.length + 1;
const COUNTS_AT = KEYS_AT + KEY_BYTES * KEYS.length;
const KIND_AT = COUNTS_AT + 4 * COUNTS.length + 1;
const MOST_KIND_BYTES = 255;

export const NUMBER_BYTES = 8;
/** Smaller chunks would let a sender multiply a receiver's bookkeeping. */
export const LEAST_CHUNK_BYTES = 256;
export const MOST_CHUNK_BYTES = 256 * 1024;
/** The most that a frame adds to its chunk. */
export const FRAME_OVERHEAD = KIND_AT + MOST_KIND_BYTES + TAG_BYTES;

/** What a frame says of itself. None of it counts until the chunk has been opened, which authenticates it all. */
export type Header = Readonly<Record<(typeof KEYS)[number], Uint8Array> & Record<(typeof COUNTS)[number], number>> & {
  readonly type: (typeof TYPES)[number];
  readonly kind: string;
};

export function encodeHeader(header: Header): Uint8Array {
  const kind = utf8ToBytes(header.kind);
  if (kind.length > MOST_KIND_BYTES) throw new Error(`The kind "${header.kind}" is over ${MOST_KIND_BYTES} bytes.`);
  const bytes = new Uint8Array(KIND_AT + kind.length);
  const view = new DataView(bytes.buffer);
  bytes.set([...PREAMBLE, TYPES.indexOf(header.type)]);
  KEYS.forEach((field, place) => bytes.set(header[field], KEYS_AT + KEY_BYTES * place));
  COUNTS.forEach((field, place) => view.setUint32(COUNTS_AT + 4 * place, header[field], true));
  bytes.set([kind.length, ...kind], KIND_AT - 1);
  return bytes;
}

/** An empty message still takes one frame. */
export const chunkCount = ({ totalBytes, chunkBytes }: Pick<Header, "totalBytes" | "chunkBytes">): number =>
  Math.max(1, Math.ceil(totalBytes / chunkBytes));

/** A frame in its parts. */
export interface Frame extends Header {
  readonly aad: Uint8Array;
  readonly ciphertext: Uint8Array;
}

/** Splits a frame of this version whose lengths agree with each other. */
export function parseFrame(bytes: Uint8Array): Frame | undefined {
  const type = TYPES.at(bytes[PREAMBLE.length]);
  if (bytes.length < KIND_AT || !type || PREAMBLE.some((byte, at) => bytes[at] !== byte)) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = KIND_AT + bytes[KIND_AT - 1];
  const frame = Object.fromEntries([
    ...KEYS.map((field, place) => [field, bytes.subarray(KEYS_AT + KEY_BYTES * place).subarray(0, KEY_BYTES)]),
    ...COUNTS.map((field, place) => [field, view.getUint32(COUNTS_AT + 4 * place, true)]),
  ]) as Omit<Header, "type" | "kind">;
  const { totalBytes, chunkBytes, index } = frame;
  if (chunkBytes < LEAST_CHUNK_BYTES || chunkBytes > MOST_CHUNK_BYTES || index >= chunkCount(frame)) return undefined;
  if (bytes.length !== end + Math.min(chunkBytes, totalBytes - index * chunkBytes) + TAG_BYTES) return undefined;
  const kind = new TextDecoder().decode(bytes.subarray(KIND_AT, end));
  return { ...frame, type, kind, aad: bytes.subarray(0, end), ciphertext: bytes.subarray(end) };
}

export const typeOf = (payload: Payload): "numbers" | "bytes" => (payload instanceof Uint8Array ? "bytes" : "numbers");

/** Numbers travel as little-endian doubles. */
export function payloadToBytes(payload: Payload): Uint8Array {
  if (payload instanceof Uint8Array) return payload;
  const view = new DataView(new ArrayBuffer(payload.byteLength));
  payload.forEach((value, at) => view.setFloat64(NUMBER_BYTES * at, value, true));
  return new Uint8Array(view.buffer);
}

export function payloadFromBytes(type: Header["type"], bytes: Uint8Array): Payload {
  if (type !== "numbers") return bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return new Float64Array(bytes.length / NUMBER_BYTES).map((_, at) => view.getFloat64(NUMBER_BYTES * at, true));
}
