import { InputError, type Cost } from "@hushstat/core";
import { distributedGaussian, option, sumQuery, type DistributedGaussian } from "@hushstat/mechanisms";
import { sha256 } from "@noble/hashes/sha2.js";
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import * as z from "zod";
import type { NodeId } from "../../protocol/protocol.js";

const VERSION = 1;

/** The bytes of a hash or a seed. */
export const DIGEST_BYTES = 32;

/** Every message starts with the version and the hash of the round's settings. */
export const HEADER_BYTES = 1 + DIGEST_BYTES;

/** The options that say which faults a sum withstands. */
export const faultOptions = {
  colluders: z.int().min(0).default(0).describe("how many clients may reveal their noise to the adversary."),
  dropouts: z.int().min(0).default(0).describe("how many clients may fail to take part."),
  fractionBits: z.int().min(0).max(48).default(24).describe("the binary digits kept after the point."),
};

const name = z.string().min(1);

/** The schema of {@link SecureSumSettings}. Parsing puts the keys in one order, which the hash relies on. */
export const roundSettings = z.strictObject({
  id: name.describe("a name that no earlier round has had."),
  clients: z.array(name).min(1).readonly().describe("the roster of clients."),
  computeNodes: z.array(name).min(2).readonly().describe("the names of at least two compute nodes."),
  aggregator: name.default("aggregator"),
  query: sumQuery,
  rho: option.rho,
  ...faultOptions,
});

/** All that the parties to one secure sum must agree on. */
export type SecureSumSettings = z.input<typeof roundSettings>;

/** A round's settings, with what each party derives from them for itself. */
export interface Round extends Readonly<z.output<typeof roundSettings>> {
  readonly header: Uint8Array;
  readonly noise: DistributedGaussian;
  /** Each client's place in the roster. */
  readonly places: ReadonlyMap<NodeId, number>;
}

/** The number of clients in any sum who are neither the target nor colluders. Refuses a round that has none. */
export function hiddenClients(clients: number, faults: { colluders: number; dropouts: number }): number {
  const least = faults.colluders + faults.dropouts + 2;
  if (clients >= least) return clients - least + 1;
  const problem = `a sum over ${clients} clients is too small: these colluders and dropouts need at least ${least}.`;
  throw new InputError("colluders", `${problem} Allow fewer, or add clients.`);
}

/** Whom a client of a secure sum is protected from. */
export function sumScope(colluders: number, dropouts: number): Omit<Cost, "events"> & { notes: string[] } {
  const adversary = `the aggregator, all compute nodes but one and ${colluders} clients together`;
  return {
    neighbours: "replace-one",
    trust: "distributed",
    notes: [`holds against ${adversary}, with up to ${dropouts} dropouts`],
  };
}

/** Works out the noise and the header from the settings alone, so that no party takes another's word for them. */
export function openRound(settings: z.output<typeof roundSettings>): Round {
  const { clients, query, rho, fractionBits } = settings;
  const hiddenDraws = hiddenClients(clients.length, settings);
  return {
    ...settings,
    noise: distributedGaussian({ query, rho, fractionBits, clients: clients.length, hiddenDraws }),
    header: concatBytes(Uint8Array.of(VERSION), sha256(utf8ToBytes(JSON.stringify(["hushstat.secure-sum", settings])))),
    places: new Map(clients.map((client, place) => [client, place])),
  };
}

/** A message of this round. */
export function seal({ header }: Round, body: Uint8Array): Uint8Array {
  const payload = new Uint8Array(HEADER_BYTES + body.length);
  payload.set(header);
  payload.set(body, HEADER_BYTES);
  return payload;
}

/** Whether `bytes` starts with `prefix`. */
export function startsWith(bytes: Uint8Array, prefix: Uint8Array): boolean {
  for (let at = 0; at < prefix.length; at++) if (bytes[at] !== prefix[at]) return false;
  return true;
}

/** Whether a message has this round's version and hash, and a body of this length. */
export function fitsRound({ header }: Round, payload: Uint8Array, bodyBytes: number): boolean {
  return payload instanceof Uint8Array && payload.length === HEADER_BYTES + bodyBytes && startsWith(payload, header);
}
