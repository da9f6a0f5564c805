import { RandomSource } from "@hushstat/core";
import { chacha20 } from "@noble/ciphers/chacha.js";

/** A 256-bit key. It is as secret as whatever is drawn from it. */
export function drawKey(random: RandomSource): Uint8Array {
  return new Uint8Array(new Uint32Array(8).map(() => random.uint32()).buffer);
}

/** The ChaCha20 stream of a secret key. Different numbers `stream`, below 2^32, give independent bits. */
export function keyedRandom(key: Uint8Array, stream = 0, bufferWords = 128): RandomSource {
  let refills = 0;
  return new RandomSource((words) => {
    const nonce = new Uint8Array(Uint32Array.of(stream, refills, refills / 2 ** 32).buffer);
    const bytes = new Uint8Array(words.fill(0).buffer);
    chacha20(key, nonce, bytes, bytes);
    refills++;
  }, bufferWords);
}
