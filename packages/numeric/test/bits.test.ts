import { repeat } from "#support";
import { insecureSeededRandom } from "@hushstat/core";
import { base64ToWords, countBits, wordsToBase64 } from "@hushstat/numeric";
import { expect, test } from "vitest";

test("bits are counted over any range, and survive base 64", () => {
  const random = insecureSeededRandom(1);
  for (const length of [1, 2, 3, 4000]) {
    const words = new Uint32Array(length).map(() => random.uint32());
    const [start, end] = [random.below(16), 32 * length - random.below(16)];
    const ones = repeat(end - start, (offset) => (words[(start + offset) >> 5] >>> (start + offset)) & 1);
    expect(countBits(words, start, end)).toBe(ones.filter(Boolean).length);
    const text = wordsToBase64(words);
    expect(text).toBe(Buffer.from(words.buffer).toString("base64"));
    expect(base64ToWords(text, length)).toEqual(words);
    expect([base64ToWords(text, length + 1), base64ToWords(`!${text.slice(1)}`, length)]).toEqual([
      undefined,
      undefined,
    ]);
  }
});
