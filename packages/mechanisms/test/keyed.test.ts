import { insecureSeededRandom } from "@hushstat/core";
import { LargeMap, partitionSelection, sparseCounts } from "@hushstat/mechanisms";
import { expectLaw, expectRelative, repeat } from "#support";
import { expect, test } from "vitest";

const selection = { epsilon: 1, delta: 0.1, keysTouched: 2 };
const table = { epsilon: 1, sensitivity: 2, cells: 4, sparsity: 2 };

test("a key is kept with the chance that its share of epsilon and delta allows", () => {
  const [mechanism, random] = [partitionSelection(selection), insecureSeededRandom(1)];
  const holders = new LargeMap(1).set("b", 2).set("a", 1);
  const kept = repeat(20_000, () => mechanism.sample(holders, random));
  for (const [key, chance] of Object.entries({ a: 0.05, b: 0.05 * (1 + Math.exp(0.5)) })) {
    expectRelative(mechanism.keepProbability(holders.get(key)), chance, 1e-9);
    expectLaw(
      kept.map((keys) => Number(keys.includes(key))),
      [1 - chance, chance],
    );
  }
  expect(kept.find((keys) => keys.length === 2)).toEqual(["a", "b"]);
});

test("empty and occupied cells pass the threshold by one law", () => {
  const [mechanism, random] = [sparseCounts(table), insecureSeededRandom(2)];
  const releases = repeat(20_000, () => new Map(mechanism.sample(new Map([[1, 1]]), random)));
  const ratio = Math.exp(-0.5);
  for (const [cell, count] of [0, 1, 0, 0].entries()) {
    const passes = ratio ** (mechanism.threshold - count) / (1 + ratio);
    expectLaw(
      releases.map((release) => (release.has(cell) ? 1 + Number(release.get(cell) > mechanism.threshold) : 0)),
      [1 - passes, passes * (1 - ratio), passes * ratio],
    );
  }
});

test("a missing setting is refused, and never read as no protection", () => {
  for (const [create, options] of [
    [partitionSelection, selection],
    [sparseCounts, table],
  ]) {
    for (const key of Object.keys(options)) {
      for (const bad of [undefined, NaN, 0]) expect(() => create({ ...options, [key]: bad })).toThrow(`${key}: `);
    }
  }
});
