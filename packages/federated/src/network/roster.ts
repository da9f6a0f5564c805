import { InputError, parseWith } from "@hushstat/core";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";
import * as z from "zod";
import type { NodeId } from "../protocol/protocol.js";
import { KEY_BYTES } from "./hpke.js";

/** Who takes part in one run. Every party holds its own copy, and all copies must be equal. */
export interface Roster {
  readonly version: 1;
  /** A name that no earlier run of these parties has had: up to 64 letters, digits, `-`, `_` and `.`. */
  readonly run: string;
  /** Every node of the protocol, those without data too. */
  readonly parties: readonly {
    readonly name: NodeId;
    /** Its public key, as `partyKey` gives it. */
    readonly key: string;
    /** Its public number of rows, under replace-one. */
    readonly rows?: number;
  }[];
}

const KEY_PREFIX = "hush1";
const KEY_TEXT = /^hush1[0-9a-f]{72}$/;
const FIELD_PRIME = 2n ** 255n - 19n;

/** A public key as people pass it on, with a checksum against slips. */
export function publicKeyText(key: Uint8Array): string {
  return KEY_PREFIX + bytesToHex(key) + bytesToHex(sha256(key).subarray(0, 4));
}

/** The key in a text that a roster has accepted. */
export function publicKeyBytes(text: string): Uint8Array {
  return hexToBytes(text.slice(KEY_PREFIX.length, KEY_PREFIX.length + 2 * KEY_BYTES));
}

/** X25519 reduces a key before use, so any other form would let one key appear twice. */
const isReduced = (key: Uint8Array): boolean => BigInt(`0x${bytesToHex(key.toReversed())}`) < FIELD_PRIME;

// No message repeats a key's text, in case a secret one was pasted.
const NOT_A_KEY = `must be a public key, which is "${KEY_PREFIX}" and 72 hexadecimal digits. Ask its owner for it.`;
const key = z
  .string(NOT_A_KEY)
  .transform((text) => text.replace(/\s/g, "").toLowerCase())
  .refine((text) => KEY_TEXT.test(text), { error: NOT_A_KEY, abort: true })
  .refine(
    (text) => publicKeyText(publicKeyBytes(text)) === text && isReduced(publicKeyBytes(text)),
    "fails its check, so a digit is wrong. Copy it again from its owner.",
  );

const text = z
  .string({
    error: ({ input }) => ((input ?? null) === null ? "is required. Add it." : "must be text. Put it in quotes."),
  })
  .trim()
  .normalize("NFC");
const ROWS = "must be a whole number of rows, such as 2000, with no quotes or separators.";

const versioned = z.object({
  version: z.literal(
    1,
    "must be 1 without quotes, the version of roster that this Hushstat reads. Set it, or upgrade Hushstat.",
  ),
});

const rosterSchema = z.strictObject({
  ...versioned.shape,
  run: text.regex(/^\w([\w.-]{0,62}[\w-])?$/, 'must be up to 64 letters, digits, "-", "_" and inner ".". Rename it.'),
  parties: z
    .array(
      z.strictObject({
        name: text.regex(/^\P{Cc}{1,200}$/u, "must be 1 to 200 printable characters."),
        key,
        rows: z.int(ROWS).min(0, ROWS).optional(),
      }),
      "must be a list of parties, each with a name and a key.",
    )
    .min(2, "must list at least two parties."),
});

/** Checks a roster that came from JSON or YAML, and puts its names and keys in their standard form. */
export function parseRoster(document: unknown): Roster {
  // The version comes first, so that a later roster is not reported by its unknown keys.
  if (Object(document).version > 1) parseWith(z.object({ roster: versioned }), { roster: document });
  const { roster } = parseWith(z.object({ roster: rosterSchema }), { roster: document });
  for (const field of ["name", "key"] as const) {
    const owners = new Map<string, string>();
    roster.parties.forEach((party, place) => {
      const owner = owners.get(party[field]);
      if (owner !== undefined) {
        throw new InputError(`roster.parties[${place}].${field}`, `is also that of "${owner}". Give each its own.`);
      }
      owners.set(party[field], party.name);
    });
  }
  return roster;
}
