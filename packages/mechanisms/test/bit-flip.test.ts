import { expectLaw, expectRelative, rateTolerance } from "#support";
import { insecureSeededRandom, RandomSource } from "@hushstat/core";
import { bitFlip, randomBits } from "@hushstat/mechanisms";
import { countBits } from "@hushstat/numeric";
import { expect, test } from "vitest";

test("random bits are independent, with the given probability in every lane", () => {
  const words = randomBits(20_000, 0.3, insecureSeededRandom(1));
  for (let lane = 0; lane < 32; lane += 2) {
    expectLaw(
      Array.from(words, (word) => (word >>> lane) & 3),
      [0.49, 0.21, 0.21, 0.09],
    );
  }
  expect([0, 1].map((certain) => randomBits(1, certain, insecureSeededRandom(1))[0])).toEqual([0, 0xffffffff]);
});

test("a probability far below 2^-53 is met exactly, not rounded to 0", () => {
  const departingAt = (place) => {
    let drawn = 0;
    return new RandomSource((words) => words.fill(++drawn === place ? 5 : 0), 1);
  };
  expect([99, 100, 101].map((place) => randomBits(1, 2 ** -100, departingAt(place))[0])).toEqual([0, 5, 0]);
});

test.each([
  ["symmetric", 1 / (1 + Math.E), Math.E / (1 + Math.E)],
  ["xor", 0.5 / Math.E, 0.5],
])("the %s variant reports clear and set bits at its two rates", (variant, clear, set) => {
  const flip = bitFlip({ epsilon: 2, sensitivity: 2, variant });
  expect(flip.flipProbability).toBeGreaterThan(clear);
  expectRelative(flip.flipProbability, clear, 1e-11);
  const { words } = flip.sample(new Uint32Array(20_000).fill(0xffffffff, 10_000), insecureSeededRandom(2));
  [clear, set].forEach((rate, half) => {
    const observed = countBits(words, 320_000 * half, 320_000 * (half + 1)) / 320_000;
    expect(Math.abs(observed - rate)).toBeLessThan(rateTolerance(rate, 320_000));
  });
});

test("the flip probability stays strictly between 0 and a half", () => {
  expect(bitFlip({ epsilon: 1e9 }).flipProbability).toBeGreaterThan(0);
  expect(bitFlip({ epsilon: 1e-12, sensitivity: 2 }).flipProbability).toBeLessThan(0.5);
  for (const epsilon of [0, -1, -1e4, NaN, Infinity, 1e-15]) expect(() => bitFlip({ epsilon })).toThrow(/^epsilon/);
});
