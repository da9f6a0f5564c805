import { isHushstatError } from "@hushstat/core";
import { RawSketch, parseReleasedSketch, ReleasedSketch, sfmCardinality, sfmSketchXor } from "@hushstat/sketch";
import fc from "fast-check";
import { expect, test } from "vitest";
import { writeEnvelope } from "../src/envelope.js";
import { prestoBytes } from "./presto-bytes.js";
import { range, released } from "./support.js";

const sketch = await released(range(0, 50), 1, { buckets: 4, precision: 5 });
const seeded = { seed: 1, numRuns: 1000 };

/** What a reader returns, or `undefined` if it refuses in the proper way. */
function attempt(read) {
  try {
    return read();
  } catch (error) {
    if (isHushstatError(error)) return undefined;
    throw error;
  }
}

test("both formats round-trip at any size", async () => {
  for (const [buckets, precision] of [
    [2, 1],
    [4, 5],
    [32, 3],
    [4096, 24],
  ]) {
    const original = await released(range(0, 500), 2, { buckets, precision });
    const stored = original.toJSON();
    expect(parseReleasedSketch(`\uFEFF${JSON.stringify(original)}\r\n`).toJSON()).toEqual(stored);
    const { bits, flipProbability } = ReleasedSketch.fromPresto(
      Uint8Array.of(0, ...original.toPresto()).subarray(1),
    ).toJSON();
    expect({ bits, flipProbability }).toEqual({ bits: stored.bits, flipProbability: stored.flipProbability });
  }
});

test("a sketch with more buckets than Velox reads is not exported", async () => {
  const raw = (buckets) => new RawSketch({ buckets, precision: 8 }).add(1);
  expect(RawSketch.fromPresto(raw(2 ** 16).toPrestoNotPrivate()).layout.buckets).toBe(2 ** 16);
  expect(() => raw(2 ** 17).toPrestoNotPrivate()).toThrow(/more than the 65536 that Velox reads/);
  const noisy = await released(raw(2 ** 17), 1, { buckets: 2 ** 17, precision: 8 });
  expect(() => noisy.toPresto()).toThrow(/store it as JSON/);
});

test("raw, released and xor sketches cannot pass for each other", async () => {
  const raw = new RawSketch().add(1).toPrestoNotPrivate();
  expect(RawSketch.fromPresto(raw).toPrestoNotPrivate()).toEqual(raw);
  expect(() => ReleasedSketch.fromPresto(raw)).toThrow(/without noise/);
  expect(() => RawSketch.fromPresto(sketch.toPresto())).toThrow(/noisy sketch/);
  const xor = await released([], 1, {}, sfmSketchXor);
  expect(() => xor.toPresto()).toThrow(/xor/);
  expect(parseReleasedSketch(xor.toJSON()).variant).toBe("xor");
  const foreign = await released(new RawSketch({ hash: "murmur3" }), 1);
  expect(() => foreign.toPresto()).toThrow(/murmur3/);
});

test("truncated and oversized bytes are refused", () => {
  const bytes = prestoBytes([3, 16], 0.25);
  for (let length = 0; length < bytes.length; length++) {
    expect(() => ReleasedSketch.fromPresto(bytes.subarray(0, length))).toThrow(/not a Presto sketch/);
  }
  expect(() => ReleasedSketch.fromPresto(Uint8Array.of(...bytes, 0))).toThrow(/announces 4 bytes of bitmap, and 5/);
  for (const [offset, value, message] of [
    [1, 31, /2\^31 buckets/],
    [5, 2 ** 31 - 1, /precision/],
    [5, 1, /longer/],
    [17, 2 ** 31 - 1, /announces/],
    [17, -1, /announces/],
  ]) {
    const changed = Buffer.from(bytes);
    changed.writeInt32LE(value, offset);
    expect(() => ReleasedSketch.fromPresto(changed)).toThrow(message);
  }
  for (const flip of [0.5, -0.1, NaN])
    expect(() => ReleasedSketch.fromPresto(prestoBytes([1], flip))).toThrow(/flip probability/);
});

test("any edit of Presto's bytes is refused, or read as a sketch with a finite estimate", () => {
  const edits = fc.array(fc.tuple(fc.nat(23), fc.oneof(fc.nat(8), fc.nat(255))), { minLength: 1, maxLength: 3 });
  const outcomes = new Set();
  const property = fc.property(edits, fc.constantFrom(24, 24, 24, 10, 22, 30), (changes, length) => {
    const bytes = new Uint8Array(30);
    bytes.set(sketch.toPresto());
    for (const [offset, byte] of changes) bytes[offset] = byte;
    const read = attempt(() => ReleasedSketch.fromPresto(bytes.subarray(0, length)));
    outcomes.add(Boolean(read));
    if (!read) return;
    expect(ReleasedSketch.fromPresto(read.toPresto()).ones).toEqual(read.ones);
    const { value, standardError, interval } = sfmCardinality(read);
    expect(interval[0] <= value && value <= interval[1] && Number.isFinite(interval[1] + standardError)).toBe(true);
  });
  fc.assert(property, seeded);
  expect(outcomes.size).toBe(2);
});

test("a damaged envelope is never read as another sketch", () => {
  const text = JSON.stringify(sketch);
  const edited = fc
    .tuple(fc.nat(text.length - 1), fc.nat(2), fc.string({ maxLength: 2 }))
    .map(([at, removed, inserted]) => text.slice(0, at) + inserted + text.slice(at + removed));
  const property = fc.property(fc.oneof(edited, edited, fc.jsonValue()), (stored) => {
    expect(JSON.stringify(attempt(() => parseReleasedSketch(stored)) ?? sketch)).toBe(text);
  });
  fc.assert(property, seeded);
  expect(() => parseReleasedSketch({ ...sketch.toJSON(), version: 2, extra: 1 })).toThrow(/version 1. Upgrade/);
  expect(() => parseReleasedSketch({ ...sketch.toJSON(), buckets: 2 ** 20 })).toThrow(/^checksum/);
  const tooShort = writeEnvelope({
    ...sketch,
    layout: { ...sketch.layout, buckets: 2 ** 20 },
    words: new Uint32Array(1),
  });
  expect(() => parseReleasedSketch(tooShort)).toThrow(/^bits/);
});
