import { createContext, insecureSeededRandom } from "@hushstat/core";
import { drawKey, fixedBatches, keyedRandom, poissonBatch, poissonSteps } from "@hushstat/mechanisms";
import { expectLaw, expectMean, repeat } from "#support";
import { expect, test } from "vitest";

test("a Poisson batch takes each row independently, at the stated rate", () => {
  const random = insecureSeededRandom(1);
  const patterns = repeat(8000, () => poissonBatch(3, 0.3, random).reduce((bits, row) => bits | (1 << row), 0));
  expectLaw(
    patterns,
    repeat(8, (bits) => [1, 2, 4].reduce((chance, bit) => chance * (bits & bit ? 0.3 : 0.7), 1)),
  );
  expectMean(
    repeat(2000, () => (poissonBatch(500, 0.1, random).length - 50) ** 2),
    45,
  );
});

test("an appended row changes no other coin", () => {
  const order = { batchesPerEpoch: 3, neighbours: "add-remove" };
  const [before, after] = [200, 201].map((rows) => {
    const random = insecureSeededRandom(2);
    const batches = [...fixedBatches(rows, order, random), ...repeat(20, () => poissonBatch(rows, 0.5, random))];
    return batches.map((batch) => batch.filter((row) => row < 200));
  });
  expect(after).toEqual(before);
});

test.each(["replace-one", "add-remove"])("under %s, fixed batches hold each row once", (neighbours) => {
  const batches = fixedBatches(10, { batchesPerEpoch: 4, neighbours, shuffle: true }, insecureSeededRandom(3));
  expect(batches).toHaveLength(4);
  expect(batches.flatMap((batch) => [...batch]).sort()).toEqual(repeat(10, (row) => row));
});

test("a keyed stream is ChaCha20, and repeats neither across refills nor across streams", () => {
  expect(keyedRandom(new Uint8Array(32)).uint32()).toBe(0xade0b876);
  const key = drawKey(insecureSeededRandom(4));
  const words = [0, 1].flatMap((stream) => {
    const random = keyedRandom(key, stream, 16);
    return repeat(100, () => random.uint32());
  });
  expect(new Set(words).size).toBe(200);
});

test("steps that were not paid for are refused", async () => {
  const context = createContext(insecureSeededRandom(5));
  const take = poissonSteps({ samplingRate: 0.5, steps: 2 }, { noiseMultiplier: 1 }).start({ rows: 0 }, context);
  const step = { sensitivity: 1, sum: () => [0] };
  expect((await take(context, { ...step, index: 0 }))[0]).not.toBe(0);
  for (const unpaid of [{ index: 0 }, { index: 2 }, { index: 1, doubled: true }]) {
    await expect(take(context, { ...step, ...unpaid })).rejects.toThrow(/repeated or not paid for/);
  }
});
