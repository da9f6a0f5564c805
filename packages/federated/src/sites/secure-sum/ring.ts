import type { Vector } from "@hushstat/numeric";
import { chacha20 } from "@noble/ciphers/chacha.js";

const LIMB = 2 ** 32;
/** A seed makes one mask and nothing else, so the nonce need not vary. */
const NONCE = new Uint8Array(12);

/** The bytes of one entry on the wire. */
export const WORD_BYTES = 8;

/** A vector of integers modulo 2^64, held as pairs of 32-bit limbs because a double cannot hold one. */
export class RingVector {
  readonly #limbs: Uint32Array;
  #mask?: Uint8Array;

  constructor(readonly length: number) {
    this.#limbs = new Uint32Array(2 * length);
  }

  /** Storing a limb reduces it modulo 2^32, negative or not. */
  #add(axis: number, low: number, high: number): void {
    const sum = this.#limbs[2 * axis] + low;
    this.#limbs[2 * axis] = sum;
    this.#limbs[2 * axis + 1] += high + Math.floor(sum / LIMB);
  }

  /** Adds, or subtracts, integers of size at most 2^52. */
  addIntegers(integers: Vector, sign: 1 | -1 = 1): this {
    for (let axis = 0; axis < this.length; axis++) this.#add(axis, sign * integers[axis], 0);
    return this;
  }

  /** Adds, or subtracts, the uniform vector that ChaCha20 expands from a seed. */
  addMask(seed: Uint8Array, sign: 1 | -1 = 1): this {
    const mask = (this.#mask ??= new Uint8Array(WORD_BYTES * this.length)).fill(0);
    return this.addBytes(chacha20(seed, NONCE, mask, mask), sign);
  }

  /** Adds, or subtracts, a vector in the form that {@link toBytes} writes. */
  addBytes(bytes: Uint8Array, sign: 1 | -1 = 1): this {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let axis = 0, at = 0; axis < this.length; axis++, at += WORD_BYTES) {
      this.#add(axis, sign * view.getUint32(at, true), sign * view.getUint32(at + 4, true));
    }
    return this;
  }

  /** Little-endian words. */
  toBytes(): Uint8Array {
    const view = new DataView(new ArrayBuffer(WORD_BYTES * this.length));
    this.#limbs.forEach((limb, at) => view.setUint32(4 * at, limb, true));
    return new Uint8Array(view.buffer);
  }

  /** The entries as signed integers times `step`, each rounded once. */
  decode(step: number): Float64Array {
    const limbs = this.#limbs;
    return new Float64Array(this.length).map((_, axis) => ((limbs[2 * axis + 1] | 0) * LIMB + limbs[2 * axis]) * step);
  }
}
