import { InputError } from "@hushstat/core";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, hexToBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { openStored } from "./stored.js";

const FORMAT = "hushstat.checkpoint";
const WARNING =
  "SECRET: this holds the key to the privacy noise. Guard it like the training data, and never publish it.";

/** A run in progress, as plain JSON. It is as secret as the data. */
export interface Checkpoint {
  readonly format: typeof FORMAT;
  readonly version: 1;
  readonly warning: string;
  /** The number of steps done. */
  readonly step: number;
}

/** All that is needed to go on exactly as the run would have. */
export interface Snapshot {
  readonly step: number;
  /** All coins and noise of the run follow from this. */
  readonly key: Uint8Array;
  /** False if the key came from a test's seed. */
  readonly secure: boolean;
  /** The {@link fingerprint}s of the options and of the data. */
  readonly options: string;
  readonly data: string;
  readonly state: readonly Float64Array[];
  /** The exact sums given to a stream of correlated noise, from which its state is rebuilt. */
  readonly asked: readonly Float64Array[];
}

const bytesOf = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** Rows may hold anything, cycles included, so the walk stops here. */
const MOST_DEPTH = 12;

/** A SHA-256 digest of numbers, text, lists, plain objects and the source of functions. */
export function fingerprint(value: unknown): string {
  const hash = sha256.create();
  const label = (text: string): unknown => hash.update(utf8ToBytes(`${text.length}:${text}`));
  function feed(node: unknown, above: readonly unknown[]): void {
    const numeric = Array.isArray(node) && node.every((cell) => typeof cell === "number");
    const view = numeric ? Float64Array.from(node) : node;
    if (ArrayBuffer.isView(view)) {
      label(`${view.constructor.name} ${view.byteLength}`);
      hash.update(bytesOf(view));
    } else if (typeof node !== "object" || node === null) {
      label(`${typeof node} ${String(node)}`);
    } else if (above.length < MOST_DEPTH && !above.includes(node)) {
      const entries = node instanceof Map || node instanceof Set ? [...node.entries()] : Object.entries(node);
      label(`object ${entries.length} ${node instanceof Date ? node.getTime() : ""}`);
      for (const entry of entries) for (const part of entry) feed(part, [...above, node]);
    }
  }
  feed(value, []);
  return bytesToHex(hash.digest());
}

type Fields = Omit<Snapshot, "key" | "state" | "asked"> & { key: string; state: string[]; asked: string[] };

const checksumOf = ({ step, key, secure, options, data, state, asked }: Fields): string =>
  fingerprint([step, key, secure, options, data, state, asked]);

/** The stored form of a snapshot. */
export function toCheckpoint(snapshot: Snapshot): Checkpoint {
  const [state, asked] = [snapshot.state, snapshot.asked].map((list) => list.map((each) => bytesToHex(bytesOf(each))));
  const fields = { ...snapshot, key: bytesToHex(snapshot.key), state, asked };
  const stored = { format: FORMAT, version: 1, warning: WARNING, ...fields, checksum: checksumOf(fields) } as const;
  return stored;
}

/** Reads a checkpoint, as text or parsed, and refuses a damaged one. */
export function fromCheckpoint(stored: unknown): Snapshot {
  const fields = openStored(stored, FORMAT, "checkpoint") as Fields & { checksum: unknown };
  if (fields.checksum !== checksumOf(fields)) {
    throw new InputError("checkpoint", "is damaged: its checksum does not match. Use an earlier one.");
  }
  const [state, asked] = [fields.state, fields.asked].map((list) =>
    list.map((text) => new Float64Array(hexToBytes(text).buffer)),
  );
  return { ...fields, key: hexToBytes(fields.key), state, asked };
}
