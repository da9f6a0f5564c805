// A checkpoint is a line of JSON, then little-endian doubles, then the SHA-256 digest of both.
import { InputError, parseWith } from "@hushstat/core";
import { attempt, type StreamHistory } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, hexToBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import * as z from "zod";
import { bytesOf } from "./fingerprint.js";
import { openStored } from "./stored.js";

const FORMAT = "hushstat-checkpoint";
const WARNING = "SECRET: guard this like the training data. Never publish it, and never resume a copy of it.";
const DIGEST_BYTES = 32;
const NEW_LINE = 10;

/** A run between two steps. It holds no noise that a later step uses. */
export interface Checkpoint {
  /** The number of steps done. */
  readonly step: number;
  /** False if any noise came from a test. */
  readonly secure: boolean;
  /** Deals the rows into fixed batches. */
  readonly batchKey: Uint8Array;
  /** The fingerprints of what the cost was proved for: the public terms, and the data with its batches. */
  readonly options: string;
  readonly data: string;
  /** The parameters, then the optimiser's own state. */
  readonly state: readonly Float64Array[];
  /** What a stream of correlated noise still needs. Each vector is as long as the parameters. */
  readonly recent: StreamHistory["recent"];
}

const count = z.int().min(0);
const hex = z.string().regex(/^[0-9a-f]{64}$/);
const headerSchema = z.strictObject({
  warning: z.string(),
  step: count,
  secure: z.boolean(),
  batchKey: hex,
  options: hex,
  data: hex,
  stateLengths: z.array(count).min(1),
  recentSteps: count,
});

/** The stored form. */
export function writeCheckpoint({ step, secure, batchKey, options, data, state, recent }: Checkpoint): Uint8Array {
  const header = {
    ...{ format: FORMAT, version: 1, warning: WARNING },
    ...{ step, secure, batchKey: bytesToHex(batchKey), options, data },
    ...{ stateLengths: state.map(({ length }) => length), recentSteps: recent.length },
  };
  const vectors = [...state, ...recent.flatMap(({ query, answer }) => [query, answer])];
  const parts = [utf8ToBytes(`${JSON.stringify(header)}\n`), ...vectors.map(bytesOf)];
  const bytes = new Uint8Array(total(parts.map(({ length }) => length)) + DIGEST_BYTES);
  let end = 0;
  for (const part of parts) {
    bytes.set(part, end);
    end += part.length;
  }
  bytes.set(sha256(bytes.subarray(0, end)), end);
  return bytes;
}

/** Reads the stored form, and refuses a damaged one. */
export function parseCheckpoint(bytes: Uint8Array): Checkpoint {
  const damaged = (cause: string): InputError =>
    new InputError("checkpoint", `is damaged: ${cause}. Empty its store, and pay for a new run.`);
  if (!(bytes instanceof Uint8Array)) throw new InputError("checkpoint", "must be read as the bytes that were stored.");
  let next = bytes.indexOf(NEW_LINE) + 1;
  const line = attempt(() => JSON.parse(new TextDecoder().decode(bytes.subarray(0, next))));
  if (line === undefined) throw damaged("it does not start with a line of JSON");
  const fields = openStored(line, FORMAT, "checkpoint");
  const body = bytes.subarray(0, -DIGEST_BYTES);
  if (bytesToHex(sha256(body)) !== bytesToHex(bytes.subarray(body.length)))
    throw damaged("its checksum does not match");

  const { warning, stateLengths, recentSteps, batchKey, ...rest } = parseWith(headerSchema, fields);
  const [size] = stateLengths;
  if (next + 8 * (total(stateLengths) + 2 * recentSteps * size) !== body.length) throw damaged("its length is wrong");
  const take = (length: number): Float64Array => {
    const vector = new Float64Array(length);
    bytesOf(vector).set(body.subarray(next, (next += 8 * length)));
    return vector;
  };
  const state = stateLengths.map(take);
  const recent = Array.from({ length: recentSteps }, () => ({ query: take(size), answer: take(size) }));
  return { ...rest, batchKey: hexToBytes(batchKey), state, recent };
}
