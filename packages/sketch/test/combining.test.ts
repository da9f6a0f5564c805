import { expectRelative, rateTolerance } from "#support";
import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { countBits } from "@hushstat/numeric";
import {
  countSetBits,
  mergeSketches,
  noisyBits,
  RawSketch,
  parseReleasedSketch,
  ReleasedSketch,
  rrBitOps,
  sfmCardinality,
  sfmIntersection,
  sfmSketchXor,
} from "@hushstat/sketch";
import { expect, test } from "vitest";
import { toNoisyBits } from "../src/noisy-bits.js";
import { range, released } from "./support.js";

const QUARTER = 32 * 4000;
const random = insecureSeededRandom(9);

/** Each quarter of the words has ones at its own rate. */
function expectRates({ words }, rates) {
  rates.forEach((rate, quarter) => {
    const observed = countBits(words, quarter * QUARTER, (quarter + 1) * QUARTER) / QUARTER;
    expect(Math.abs(observed - rate)).toBeLessThanOrEqual(rateTolerance(rate, QUARTER));
  });
}

test("OR emits 1 with the published chances", () => {
  const operand = (epsilon, quarters) => {
    const words = new Uint32Array(QUARTER / 8).map((_, word) => -quarters[Math.floor(word / 4000)]);
    return toNoisyBits({ words, flipProbability: 1 / (1 + Math.exp(epsilon)) }, 4 * QUARTER, [
      String(epsilon).repeat(16),
    ]);
  };
  const union = rrBitOps("or", [operand(1, [0, 0, 1, 1]), operand(2, [0, 1, 0, 1])], { random });
  expect(union.flipProbability).toBeCloseTo(0.311971, 6);
  expect(Math.log(1 / union.flipProbability - 1)).toBeCloseTo(0.79092, 6);
  expectRates(union, [0, 0.781143, 0.94114, 0.653774]);
});

test("each Boolean operation is randomised response on the true answer", async () => {
  const release = async (items, epsilon) =>
    (await runSeededForTests(noisyBits({ epsilon, length: 4 * QUARTER, neighbours: "add-remove" }), items, epsilon))
      .value;
  const first = await release(range(2 * QUARTER, 5 * QUARTER), 1);
  const second = await release(
    range(0, 4 * QUARTER).filter((place) => Math.floor(place / QUARTER) % 2),
    2,
  );
  for (const [operation, truth] of Object.entries({
    not: [1, 1, 0, 0],
    or: [0, 1, 1, 1],
    and: [0, 0, 0, 1],
    xor: [0, 1, 1, 0],
  })) {
    const result = rrBitOps(operation, operation === "not" ? [first] : [first, second], { random });
    expectRates(
      result,
      truth.map((bit) => Math.abs(bit - result.flipProbability)),
    );
    const { interval } = countSetBits(result, { confidence: 1 - 1e-6 });
    const ones = QUARTER * truth.filter(Boolean).length;
    expect(interval[0] < ones && ones < interval[1]).toBe(true);
  }
  expect(() => rrBitOps("and", [first, rrBitOps("not", [first])])).toThrow(/shares a release/);
  const short = await released([], 3, { length: 5 }, noisyBits);
  expect(() => rrBitOps("or", [first, short])).toThrow(/one length/);
  for (const change of [{ words: second.words.with(0, 1) }, { flipProbability: 0.1 }]) {
    expect(() => rrBitOps("or", [first, { ...second, ...change }])).toThrow(/operands\[1\].checksum/);
  }
});

test.each([
  ["symmetric", undefined, (odds) => odds / (1 + odds)],
  ["xor", sfmSketchXor, (odds) => odds / 2],
])("a merge of %s sketches with unequal epsilons counts the union", async (_, method, flipOf) => {
  const epsilons = [2, 3, 4];
  const parts = await Promise.all(
    epsilons.map((epsilon, part) => released(range(50_000 * part, 50_000 * part + 100_000), part, { epsilon }, method)),
  );
  const merged = mergeSketches(parts, { random });
  expectRelative(
    merged.flipProbability,
    flipOf(1 - epsilons.reduce((product, epsilon) => product * (1 - Math.exp(-epsilon)), 1)),
    1e-9,
  );
  for (const [{ interval }, truth] of [
    [sfmCardinality(merged, { confidence: 1 - 1e-6 }), 200_000],
    [sfmIntersection(parts, { confidence: 1 - 1e-6 }), 0],
  ]) {
    expect(interval[0] <= truth && truth <= interval[1] && interval[1] - interval[0] < 100_000, String(interval)).toBe(
      true,
    );
  }
});

test("mismatched and raw sketches are refused", async () => {
  const sketch = await released([1], 1);
  for (const [other, message] of [
    [await released([1], 2, { buckets: 16 }), /buckets 16, not 4096/],
    [await released([1], 2, { precision: 8 }), /precision 8, not 24/],
    [await released(new RawSketch({ hash: "murmur3" }), 2), /hash murmur3, not xxh64/],
    [await released([1], 2, {}, sfmSketchXor), /is xor, not symmetric/],
    [new RawSketch(), /release it with sfmSketch first/],
    [sketch.toJSON(), /parseReleasedSketch/],
  ]) {
    for (const combine of [mergeSketches, sfmCardinality, sfmIntersection])
      expect(() => combine([sketch, other])).toThrow(message);
  }
  expect(() => new RawSketch().addSketch(sketch)).toThrow(/must be a RawSketch/);
  expect(() => mergeSketches([])).toThrow(/at least one/);
});

test("a release is never combined with itself, whatever it went through", async () => {
  const [first, second, third] = await Promise.all([1, 2, 3].map((seed) => released([], seed)));
  const merged = parseReleasedSketch(JSON.stringify(mergeSketches([first, second])));
  const viaPresto = () => ReleasedSketch.fromPresto(first.toPresto());
  for (const pair of [
    [first, first],
    [merged, second],
    [merged, mergeSketches([second, third])],
    [viaPresto(), viaPresto()],
    [merged, viaPresto()],
  ]) {
    expect(() => mergeSketches(pair)).toThrow(/sketches\[1\]: shares a release with sketches\[0\]/);
  }
  expect(mergeSketches([merged, third]).flipProbability).toBeGreaterThan(merged.flipProbability);
});

test("independent releases merge even if their bits agree, and pure noise is refused", async () => {
  const twins = await Promise.all([1, 2].map((seed) => released([], seed, { epsilon: 1000 })));
  expect(sfmCardinality(mergeSketches(twins)).value).toBe(0);
  expect(sfmCardinality(twins)).toMatchObject({ value: 0, interval: [0, expect.closeTo(0, 3)] });
  const faint = await Promise.all([1, 2].map((seed) => released([], seed, { epsilon: 1e-4 })));
  expect(() => mergeSketches(faint)).toThrow(/pure noise/);
});

test("blanks take none of a row's places, and items beyond them are dropped", async () => {
  const options = { epsilon: 1e4, length: 8, itemsPerRow: 2 };
  expect((await released([[null, 1, "", 1, 2, 3]], 1, options, noisyBits)).words).toEqual([0b110]);
});
