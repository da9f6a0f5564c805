import { InputError } from "@hushstat/core";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, concatBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import type { Message, NodeId, Protocol } from "../protocol/protocol.js";
import { chunkCount, encodeHeader, payloadToBytes, PREAMBLE, typeOf, type Frame } from "./frame.js";
import { setupReceiver, setupSender, type KeyPair, type ReceiverContext, type SenderContext } from "./hpke.js";
import { publicKeyBytes, publicKeyText, type Roster } from "./roster.js";

/** A phase of a round. */
export type Position = Pick<Message, "round" | "phase">;

/** A frame on its way. */
export interface Parcel {
  readonly topic: string;
  readonly frame: Uint8Array;
}

/** JSON whose keys are sorted, so that equal settings give equal text. */
function canonicalJson(value: unknown): string {
  function sorted(key: string, entry: unknown): unknown {
    // JSON writes every map and set as {}, so parties would agree on different ones.
    if (entry instanceof Map || entry instanceof Set || typeof entry === "bigint") {
      throw new InputError("settings", `must be JSON, and "${key}" is not. Use a list, an object or text.`);
    }
    if (typeof entry !== "object" || entry === null || Array.isArray(entry)) return entry;
    return Object.fromEntries(Object.entries(entry).sort(([first], [second]) => (first < second ? -1 : 1)));
  }
  return JSON.stringify(value, sorted);
}

/** The hash of all that the parties must agree on. Test seeds are part of it: one party's would weaken the others. */
export function agreementOf(
  roster: Roster,
  { nodes, rounds, phases }: Pick<Protocol<never, unknown>, "nodes" | "rounds" | "phases">,
  settings: unknown,
  seeded: boolean,
): Uint8Array {
  return sha256(utf8ToBytes(canonicalJson({ roster, nodes, rounds, phases, settings, seeded })));
}

/** One party's end of its links: it seals frames for the others, and opens theirs. */
export class Endpoint {
  readonly name: NodeId;
  readonly #keys: KeyPair;
  readonly #run: string;
  readonly #agreement: Uint8Array;
  readonly #info: Uint8Array;
  readonly #publicKeys = new Map<NodeId, Uint8Array>();
  readonly #names = new Map<string, NodeId>();
  readonly #sending = new Map<NodeId, SenderContext>();
  /** The last context of each sender. A restarted sender has a new one. */
  readonly #receiving = new Map<NodeId, { enc: string; open: ReceiverContext }>();

  constructor(roster: Roster, keys: KeyPair, agreement: Uint8Array) {
    [this.#keys, this.#run, this.#agreement] = [keys, roster.run, agreement];
    this.#info = concatBytes(PREAMBLE, agreement);
    for (const { name, key } of roster.parties) {
      const publicKey = publicKeyBytes(key);
      this.#publicKeys.set(name, publicKey);
      this.#names.set(bytesToHex(publicKey), name);
    }
    const name = this.nameOf(keys.publicKey);
    if (name === undefined) {
      const problem = `does not list this party's key, ${publicKeyText(keys.publicKey)}.`;
      throw new InputError("roster", `${problem} Add it, or use the folder whose key is listed.`);
    }
    this.name = name;
  }

  nameOf(publicKey: Uint8Array): NodeId | undefined {
    return this.#names.get(bytesToHex(publicKey));
  }

  /** Where a node's messages of one phase wait, or with no position its notices. */
  topic(to: NodeId, position?: Position): string {
    const box = sha256(concatBytes(this.#publicKeys.get(to) as Uint8Array, utf8ToBytes(this.#run)));
    return `${bytesToHex(box.subarray(0, 16))}.${position ? `${position.round}-${position.phase}` : "notices"}`;
  }

  /** Sets up the link to a receiver, unless that is done. */
  link(to: NodeId): SenderContext {
    try {
      const context =
        this.#sending.get(to) ?? setupSender(this.#keys, this.#publicKeys.get(to) as Uint8Array, this.#info);
      this.#sending.set(to, context);
      return context;
    } catch {
      throw new InputError("roster", `the key of "${to}" would keep nothing secret. Ask its owner for a real one.`);
    }
  }

  /** A message as frames. Without a payload it is a notice that the sender has come this far. */
  seal(
    { to, round, phase, kind = "", payload }: Partial<Message> & Position & { to: NodeId },
    chunkBytes: number,
  ): Parcel[] {
    const context = this.link(to);
    const bytes = payload ? payloadToBytes(payload) : new Uint8Array();
    const topic = this.topic(to, payload && { round, phase });
    const sizes = { totalBytes: bytes.length, chunkBytes };
    const keys = { agreement: this.#agreement, sender: this.#keys.publicKey, enc: context.enc };
    const type = payload ? typeOf(payload) : "notice";
    return Array.from({ length: chunkCount(sizes) }, (_, index) => {
      const header = encodeHeader({ type, ...keys, sequence: context.sequence, round, phase, ...sizes, index, kind });
      const chunk = bytes.subarray(index * chunkBytes, (index + 1) * chunkBytes);
      return { topic, frame: concatBytes(header, context.seal(header, chunk)) };
    });
  }

  agreesWith({ agreement }: Frame): boolean {
    return agreement.every((byte, at) => byte === this.#agreement[at]);
  }

  /** The frame's chunk, if `from` sealed it for this party under these settings. */
  open(from: NodeId, frame: Frame): Uint8Array | undefined {
    const enc = bytesToHex(frame.enc);
    const known = this.#receiving.get(from);
    try {
      const sender = this.#publicKeys.get(from) as Uint8Array;
      const open = known?.enc === enc ? known.open : setupReceiver(this.#keys, sender, frame.enc, this.#info);
      const chunk = open(frame.sequence, frame.aad, frame.ciphertext);
      this.#receiving.set(from, { enc, open });
      return chunk;
    } catch {
      return undefined;
    }
  }
}
