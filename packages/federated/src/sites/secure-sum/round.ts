// What every party works out for itself about each sum, so that none takes another's word for it.
import { InputError } from "@hushstat/core";
import { distributedGaussian, type DistributedGaussian } from "@hushstat/mechanisms";
import type { Vector } from "@hushstat/numeric";
import { sha256 } from "@noble/hashes/sha2.js";
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import type { NodeId } from "../../protocol/protocol.js";
import type { Records, SumOptions, SumProgram, SumSpec } from "./program.js";

const VERSION = 1;
/** Counts of rows travel in 32 bits. */
const MOST_ROWS = 2 ** 32 - 1;

/** The bytes of a hash or a seed. */
export const DIGEST_BYTES = 32;

/** Every message of a sum starts with the version and the hash of the round's settings. */
export const HEADER_BYTES = 1 + DIGEST_BYTES;

/** One client's part in a sum. */
export interface Holding {
  readonly rows: number;
  record(at: number): Vector;
}

/** One sum of an epoch, among parties of known sizes. */
export interface Sum extends SumSpec {
  readonly rho: number;
  readonly noise: DistributedGaussian;
  /** The places of the parties that have a row in it. They are its clients. */
  readonly members: readonly number[];
  readonly rows: number;
  /** The variance of the noise on each entry, if no client drops out. */
  readonly noiseVariance: number;
  /** How many of a party's rows are in it. */
  rowsOf(party: number): number;
  /** A party's part, given the records of all its rows. */
  holding(party: number, records: Records): Holding;
}

/** The number of clients in any sum who are neither the target nor colluders. Refuses a sum that has none. */
function hiddenClients(clients: number, { colluders, dropouts }: SumOptions): number {
  const least = colluders + dropouts + 2;
  if (clients >= least) return clients - least + 1;
  const problem = `a sum over ${clients} clients is too small: these colluders and dropouts need at least ${least}.`;
  throw new InputError("colluders", `${problem} Allow fewer, or add clients with rows.`);
}

/** Where each party's rows start if all are counted through in order, and at the end their number. */
export function offsetsOf(sizes: ArrayLike<number>): Float64Array {
  const offsets = new Float64Array(sizes.length + 1);
  for (let party = 0; party < sizes.length; party++) offsets[party + 1] = offsets[party] + sizes[party];
  return offsets;
}

/**
 * The sums of one epoch. A client adds up the bounded, rounded records of its rows exactly, so replacing a row moves
 * the total as it would move one record, however many rows the client has. The noise is therefore that of one record,
 * and is divided among clients, not rows: a colluder reveals one draw, and a dropout takes one away.
 */
export function planSums(
  options: SumOptions,
  program: Pick<SumProgram<never, unknown>, "sums" | "epochs">,
  wholeRho: number,
  offsets: Float64Array,
): Sum[] {
  const { trust, fractionBits } = options;
  const parties = offsets.length - 1;
  if (offsets[parties] > MOST_ROWS) throw new InputError("sizes", `add up to over ${MOST_ROWS} rows. Use fewer.`);
  return program.sums(offsets[parties]).map((spec) => {
    const { index, count } = spec.batch ?? { index: 0, count: 1 };
    const before = (party: number): number => Math.ceil((offsets[party] - index) / count);
    const rowsOf = (party: number): number => before(party + 1) - before(party);
    const members: number[] = [];
    for (let party = 0; party < parties; party++) if (rowsOf(party) > 0) members.push(party);
    const [rho, rows] = [(wholeRho * spec.share) / (program.epochs ?? 1), before(parties)];
    const hiddenDraws = trust === "distributed" ? hiddenClients(members.length, options) : 1;
    const noise = distributedGaussian({ query: spec.query, rho, fractionBits, clients: rows, hiddenDraws });
    return {
      ...spec,
      rho,
      noise,
      members,
      rows,
      noiseVariance: (trust === "central" ? 1 : members.length) * noise.variance * noise.step ** 2,
      rowsOf,
      holding(party, records) {
        const first = index + before(party) * count - offsets[party];
        return { rows: rowsOf(party), record: (at) => records(first + at * count) };
      },
    };
  });
}

/** A sum between named nodes. */
export interface Roster {
  readonly noise: DistributedGaussian;
  readonly clients: readonly NodeId[];
  /** Each client's place among the clients, and by that place its rows in the sum. */
  readonly places: ReadonlyMap<NodeId, number>;
  readonly sizes: readonly number[];
  readonly computeNodes: readonly NodeId[];
  readonly dropouts: number;
  /** The hash of all the settings. */
  readonly digest: Uint8Array;
}

/** The names of the compute nodes. */
export function computeNodesOf({ computeNodes }: SumOptions): NodeId[] {
  return Array.from({ length: computeNodes }, (_, at) => `(compute ${at + 1})`);
}

/** Names the nodes of a sum. `subject` is whatever else they must agree on. */
export function rosterOf(options: SumOptions, sum: Sum, nameOf: (party: number) => NodeId, subject: unknown): Roster {
  const { colluders, dropouts, fractionBits, computeNodes } = options;
  const [clients, sizes] = [sum.members.map(nameOf), sum.members.map(sum.rowsOf)];
  const settings = {
    subject,
    clients,
    sizes,
    computeNodes,
    query: sum.query,
    rho: sum.rho,
    colluders,
    dropouts,
    fractionBits,
  };
  return {
    noise: sum.noise,
    clients,
    places: new Map(clients.map((client, place) => [client, place])),
    sizes,
    computeNodes: computeNodesOf(options),
    dropouts,
    digest: sha256(utf8ToBytes(JSON.stringify(["hushstat-secure-sum", settings]))),
  };
}

/** One sum of one run. */
export interface Round extends Roster {
  /** Names it in errors. */
  readonly title: string;
  readonly header: Uint8Array;
}

/** The round with this number, counted from 0, of the run `id`. */
export function openRound(roster: Roster, id: string, round: number): Round {
  const hash = sha256(concatBytes(roster.digest, utf8ToBytes(JSON.stringify([id, round]))));
  return { ...roster, title: `sum ${round + 1} of "${id}"`, header: concatBytes(Uint8Array.of(VERSION), hash) };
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
export function fitsRound({ header }: Round, payload: unknown, bodyBytes: number): payload is Uint8Array {
  return payload instanceof Uint8Array && payload.length === HEADER_BYTES + bodyBytes && startsWith(payload, header);
}
