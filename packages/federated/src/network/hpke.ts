// Hybrid Public Key Encryption (RFC 9180) in Auth mode, with DHKEM(X25519, HKDF-SHA256), HKDF-SHA256 and
// ChaCha20-Poly1305. The names follow the RFC's sections 4.1, 5.1 and 5.2.
import { chacha20poly1305 } from "@noble/ciphers/chacha.js";
import { x25519 } from "@noble/curves/ed25519.js";
import { expand, extract } from "@noble/hashes/hkdf.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils.js";

export const KEY_BYTES = 32;
export const TAG_BYTES = 16;

const NONCE_BYTES = 12;
const MODE_AUTH = 2;
const EMPTY = new Uint8Array();
const KEM_SUITE = "HPKE-v1KEM\x00\x20";
const HPKE_SUITE = "HPKE-v1HPKE\x00\x20\x00\x01\x00\x03";

export interface KeyPair {
  readonly secretKey: Uint8Array;
  readonly publicKey: Uint8Array;
}

/** The pair of this secret key, or a new one. */
export function keyPair(secretKey: Uint8Array = x25519.utils.randomSecretKey()): KeyPair {
  return { secretKey, publicKey: x25519.getPublicKey(secretKey) };
}

const labeledExtract = (suite: string, salt: Uint8Array, label: string, material: Uint8Array): Uint8Array =>
  extract(sha256, concatBytes(utf8ToBytes(suite + label), material), salt);

const labeledExpand = (suite: string, key: Uint8Array, label: string, info: Uint8Array, length: number): Uint8Array =>
  expand(sha256, key, concatBytes(Uint8Array.of(0, length), utf8ToBytes(suite + label), info), length);

/** The cipher for each sequence number. */
function keySchedule(
  exchanges: readonly Uint8Array[],
  kemContext: Uint8Array,
  info: Uint8Array,
): (sequence: number, aad: Uint8Array) => ReturnType<typeof chacha20poly1305> {
  const extracted = labeledExtract(KEM_SUITE, EMPTY, "eae_prk", concatBytes(...exchanges));
  const shared = labeledExpand(KEM_SUITE, extracted, "shared_secret", kemContext, KEY_BYTES);
  const context = concatBytes(
    Uint8Array.of(MODE_AUTH),
    labeledExtract(HPKE_SUITE, EMPTY, "psk_id_hash", EMPTY),
    labeledExtract(HPKE_SUITE, EMPTY, "info_hash", info),
  );
  const secret = labeledExtract(HPKE_SUITE, shared, "secret", EMPTY);
  const key = labeledExpand(HPKE_SUITE, secret, "key", context, KEY_BYTES);
  const baseNonce = labeledExpand(HPKE_SUITE, secret, "base_nonce", context, NONCE_BYTES);
  return (sequence, aad) => {
    const nonce = baseNonce.slice();
    const view = new DataView(nonce.buffer);
    view.setUint32(NONCE_BYTES - 4, view.getUint32(NONCE_BYTES - 4) ^ sequence);
    return chacha20poly1305(key, nonce, aad);
  };
}

/** Encrypts for one receiver. It counts for itself and is never stored, so no nonce serves twice. */
export interface SenderContext {
  /** The ephemeral public key. */
  readonly enc: Uint8Array;
  /** The sequence number of the next `seal`. */
  readonly sequence: number;
  seal(aad: Uint8Array, plaintext: Uint8Array): Uint8Array;
}

/** Throws if the receiver's key is of low order. Only a test vector gives `ephemeral`. */
export function setupSender(
  sender: KeyPair,
  receiver: Uint8Array,
  info: Uint8Array,
  ephemeral = keyPair(),
): SenderContext {
  const exchanges = [ephemeral, sender].map(({ secretKey }) => x25519.getSharedSecret(secretKey, receiver));
  const cipher = keySchedule(exchanges, concatBytes(ephemeral.publicKey, receiver, sender.publicKey), info);
  let sequence = 0;
  return {
    enc: ephemeral.publicKey,
    get sequence() {
      return sequence;
    },
    seal(aad, plaintext) {
      if (sequence === 2 ** 32) throw new RangeError("A link has used all of its nonces.");
      return cipher(sequence++, aad).encrypt(plaintext);
    },
  };
}

/** Decrypts in any order, and throws on a forgery. */
export type ReceiverContext = (sequence: number, aad: Uint8Array, ciphertext: Uint8Array) => Uint8Array;

/** Throws if `enc` or the sender's key is of low order. */
export function setupReceiver(
  receiver: KeyPair,
  sender: Uint8Array,
  enc: Uint8Array,
  info: Uint8Array,
): ReceiverContext {
  const exchanges = [enc, sender].map((publicKey) => x25519.getSharedSecret(receiver.secretKey, publicKey));
  const cipher = keySchedule(exchanges, concatBytes(enc, receiver.publicKey, sender), info);
  return (sequence, aad, ciphertext) => cipher(sequence, aad).decrypt(ciphertext);
}
