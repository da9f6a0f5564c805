import { repeat } from "#support";
import { xxh64 } from "@hushstat/numeric";
import { RawSketch } from "@hushstat/sketch";
import { expect, test } from "vitest";
import xxhash from "xxhash-wasm";
import { range } from "./support.js";

const reference = await xxhash();
const hex = (sketch) => Buffer.from(sketch.toPrestoNotPrivate()).toString("hex");
const bytesOf = (typed) => new Uint8Array(typed.buffer);

test("XXH64 agrees with known values and with the reference at every length", () => {
  expect([xxh64(bytesOf(BigInt64Array.of(1n))), xxh64("hello")]).toEqual(["9f29cb17a2a49995", "26c7827d889f6da3"]);
  const texts = [
    ...repeat(130, (length) => "abcdefg".repeat(20).slice(0, length)),
    "é",
    "Ā",
    "😀x",
    "語".repeat(20_000),
  ];
  expect(texts.map((text) => xxh64(text))).toEqual(texts.map((text) => reference.h64ToString(text)));
});

test("each kind of item is hashed as its documented bytes", () => {
  const integer = (value) => bytesOf(BigInt64Array.of(value));
  for (const [item, bytes] of [
    [-5, integer(-5n)],
    [-0, integer(0n)],
    [2 ** 60, integer(2n ** 60n)],
    [2n ** 64n - 1n, integer(-1n)],
    [new Date(77), integer(77n)],
    [0.5, bytesOf(Float64Array.of(0.5))],
    [2 ** 63, bytesOf(Float64Array.of(2 ** 63))],
    [Infinity, bytesOf(Float64Array.of(Infinity))],
    ["1", Buffer.from("1")],
    [true, Buffer.from("true")],
    [2n ** 64n, Buffer.from("18446744073709551616")],
  ]) {
    expect(hex(new RawSketch().add(item))).toBe(hex(new RawSketch().addHash(reference.h64Raw(bytes))));
  }
  expect(hex(new RawSketch().addAll([null, undefined, NaN, "", {}, [1], Symbol(), new Date(NaN)]))).toBe(
    hex(new RawSketch()),
  );
});

test("arrays, typed arrays and pieces of them give one sketch", () => {
  const items = range(0, 5000);
  const expected = hex(new RawSketch().addAll(items));
  for (const same of [
    [...items],
    Int32Array.from(items),
    BigUint64Array.from(items, BigInt),
    Float32Array.of(NaN, ...items),
  ]) {
    expect(hex(new RawSketch().addAll(same))).toBe(expected);
  }
  expect(hex(new RawSketch().addAll(range(0, 3000)).addSketch(new RawSketch().addAll(range(2000, 5000))))).toBe(
    expected,
  );
});

test("doubles hash alike in a batch and alone, on both sides of every boundary", () => {
  for (const value of [
    -7,
    -0,
    0.5,
    1e-20,
    2 ** 51 - 1,
    2 ** 51 - 0.5,
    1 - 2 ** 51,
    2 ** 51,
    -(2 ** 51),
    2 ** 53,
    NaN,
  ]) {
    expect(hex(new RawSketch().addAll([1, 2, value, 3]))).toBe(hex(new RawSketch().add(1).add(2).add(value).add(3)));
  }
});

test("hashes land in Presto's cells", () => {
  expect(hex(new RawSketch().add(1))).toBe(hex(new RawSketch().addCell(2546, 0)));
  const deep = () => new RawSketch({ buckets: 2, precision: 63 });
  expect(
    hex(
      deep()
        .addHash(2n ** 40n)
        .addHash(0n),
    ),
  ).toBe(hex(deep().addCell(0, 40).addCell(0, 99)));
  expect(hex(new RawSketch({ buckets: 16, precision: 8 }).addAll([1, 2, 3]))).toBe(
    "07040000000800000000000000000000000a00000000030000000000000040",
  );
});

test("raw sketches give the reference estimates", () => {
  const sketch = new RawSketch().addAll(range(0, 100_000));
  expect(
    [...sketch.toPrestoNotPrivate().subarray(21)]
      .map((byte) => byte.toString(2))
      .join("")
      .replaceAll("0", ""),
  ).toHaveLength(20_180);
  expect(sketch.estimateNotPrivate()).toMatchObject({ value: expect.closeTo(99_465.8, 1), guarantee: null });
  const fourBytes = repeat(10_000, (index) => bytesOf(Int32Array.of(index)));
  expect(Math.round(new RawSketch().addAll(fourBytes).estimateNotPrivate().value)).toBe(9926);
  expect(new RawSketch().estimateNotPrivate().value).toBe(0);
});

test("a raw sketch shows no bits by accident, and refuses bad settings", () => {
  expect(JSON.stringify(new RawSketch().add(1))).toBe(JSON.stringify(new RawSketch()));
  expect(() => new RawSketch({ buckets: 100 })).toThrow(/power of two/);
  expect(() => new RawSketch({ precision: 53 })).toThrow(/at most 52/);
  expect(() => new RawSketch({ hash: "murmur3" }).add(1)).toThrow(/addHash/);
  expect(() => new RawSketch().addCell(4096, 0)).toThrow(/0 to 4095/);
  expect(() => new RawSketch().addAll("abc")).toThrow(/must be an array/);
});
