import { countSetBits, parseReleasedSketch, rrBitOps, sfmCardinality } from "@hushstat/sketch";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), "utf8");

test("a sketch of version 1 opens whole", () => {
  const sketch = parseReleasedSketch(fixture("sketch-v1"));
  expect({ ...sketch }).toEqual({
    layout: { buckets: 32, precision: 8, hash: "xxh64" },
    variant: "symmetric",
    flipProbability: 0.11920292202231532,
    ones: [29, 21, 20, 11, 11, 4, 6, 5],
    ancestry: ["f37b33f47028e169"],
  });
  expect(Buffer.from(sketch.toPresto()).toString("hex")).toBe(
    "0705000000080000005969ac2b1584be3f20000000bffffefbfdf7dc06b9a736e72381162a0494885e520010008404411022040104",
  );
  expect(sfmCardinality(sketch).value).toBeCloseTo(217.18, 2);
});

test("noisy bits of version 1 open whole", () => {
  const bits = JSON.parse(fixture("noisy-bits-v1"));
  expect(rrBitOps("not", [bits])).toMatchObject({
    length: 40,
    flipProbability: 0.04742587317769275,
    words: [0xfffff7f8, 0xfd],
    ancestry: ["4cf8671b647fbdab"],
  });
  expect(countSetBits(bits).value).toBeCloseTo(3.428129, 6);
});
