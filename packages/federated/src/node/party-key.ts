import { InputError } from "@hushstat/core";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";
import { join } from "node:path";
import * as z from "zod";
import { keyPair, type KeyPair } from "../network/hpke.js";
import { publicKeyText } from "../network/roster.js";
import { makeFolder, readSecret, requireOwnFolder, writeSecret } from "./secret-files.js";

const FILE = "key.json";
const FORMAT = "hushstat-party-key";
const VERSION = 1;
const MOST_BYTES = 65_536;

const marks = z.looseObject({ format: z.literal(FORMAT), version: z.int() });
const contents = z.object({
  publicKey: z.string().trim(),
  secretKey: z
    .string()
    .trim()
    .regex(/^[0-9a-f]{64}$/i),
});

/** A parser's error would quote the secret, so none is passed on. */
function jsonOf(bytes: Uint8Array): unknown {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return JSON.parse(new TextDecoder(encoding).decode(bytes));
  } catch {
    return undefined;
  }
}

/** The keys in a party's folder. */
export async function readKeys(folder: string): Promise<KeyPair> {
  const path = join(folder, FILE);
  const bytes = await readSecret(path, MOST_BYTES);
  if (!bytes) throw new InputError("folder", `there is no key at ${path}. Check the path, or make a key first.`);
  await requireOwnFolder(folder);
  const { data: file } = marks.safeParse(jsonOf(bytes));
  if (file && file.version !== VERSION) {
    throw new InputError(
      "folder",
      `${path} has version ${file.version}, and this Hushstat reads ${VERSION}. Upgrade it.`,
    );
  }
  const { data } = contents.safeParse(file);
  const keys = data && keyPair(hexToBytes(data.secretKey));
  if (keys && publicKeyText(keys.publicKey) === data.publicKey.toLowerCase()) return keys;
  const fix = "Make a key in a new folder, and give the others its public key.";
  throw new InputError("folder", `${path} is damaged, or is not a party's key. ${fix}`);
}

/**
 * The public key of the party that lives in `folder`, for a roster. If there is none yet it makes the folder and a key;
 * it never replaces one. The folder is secret, and later holds the party's journals too.
 */
export async function partyKey(folder: string): Promise<string> {
  if (!folder) throw new InputError("folder", "is required. Name a new folder for this party's secrets.");
  const path = join(folder, FILE);
  if (!(await readSecret(path, MOST_BYTES))) {
    const { publicKey, secretKey } = keyPair();
    const file = {
      format: FORMAT,
      version: VERSION,
      publicKey: publicKeyText(publicKey),
      secretKey: bytesToHex(secretKey),
    };
    await makeFolder(folder);
    await requireOwnFolder(folder);
    await writeSecret(path, `${JSON.stringify(file, null, 2)}\n`);
  }
  return publicKeyText((await readKeys(folder)).publicKey);
}
