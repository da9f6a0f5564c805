// Lists of bits, 32 to a word, least significant first.

/** The number of set bits in a 32-bit word. */
export function popcount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The word whose lowest `count` bits are set; none for a count below 0, all for one above 32. */
export function lowBits(count: number): number {
  return count <= 0 ? 0 : count >= 32 ? -1 : -1 >>> (32 - count);
}

/** The number of set bits from bit `start` up to, but not including, bit `end`. */
export function countBits(words: ArrayLike<number>, start: number, end: number): number {
  let count = 0;
  for (let index = start >>> 5; 32 * index < end; index++) {
    count += popcount(words[index] & lowBits(end - 32 * index) & ~lowBits(start - 32 * index));
  }
  return count;
}

/** Clears the bits of the last word that lie beyond `length` bits, in place. */
export function maskTail(words: Uint32Array, length: number): Uint32Array {
  words[words.length - 1] &= lowBits(length - 32 * (words.length - 1));
  return words;
}

/** The words as little-endian bytes. */
export function wordsToBytes(words: Uint32Array): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * words.length));
  for (let index = 0; index < words.length; index++) view.setUint32(4 * index, words[index], true);
  return new Uint8Array(view.buffer);
}

/** Little-endian bytes as `wordCount` words, padded with zeros. */
export function bytesToWords(bytes: Uint8Array, wordCount: number): Uint32Array {
  const words = new Uint32Array(wordCount);
  for (let index = 0; index < bytes.length; index++) words[index >>> 2] |= bytes[index] << (8 * (index & 3));
  return words;
}

/** The words' little-endian bytes in base 64. */
export function wordsToBase64(words: Uint32Array): string {
  const bytes = wordsToBytes(words);
  const parts: string[] = [];
  // A multiple of 3 bytes needs no padding, so the parts join up.
  for (let start = 0; start < bytes.length; start += 6144) {
    parts.push(btoa(String.fromCharCode.apply(null, bytes.subarray(start, start + 6144) as unknown as number[])));
  }
  return parts.join("");
}

/** The inverse of {@link wordsToBase64}, or `undefined` unless the text holds exactly `wordCount` words. */
export function base64ToWords(text: string, wordCount: number): Uint32Array | undefined {
  const padding = (3 - ((4 * wordCount) % 3)) % 3;
  if (text.length !== (4 * (4 * wordCount + padding)) / 3) return undefined;
  if (!text.endsWith("=".repeat(padding)) || /[^A-Za-z0-9+/]/.test(text.slice(0, text.length - padding)))
    return undefined;
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytesToWords(bytes, wordCount);
}
