import {
  createRegistry,
  defineMethod,
  insecureSeededRandom,
  RandomSource,
  runSeededForTests,
  secureRandom,
} from "@hushstat/core";
import { laplace, plugin } from "@hushstat/mechanisms";
import { expectLaw, expectMean, repeat } from "#support";
import { expect, test } from "vitest";

test("a registry starts empty and refuses a clash or another interface version as a whole", () => {
  const registry = createRegistry();
  expect(registry.list()).toEqual([]);
  registry.use(plugin);
  const fresh = defineMethod({
    id: "fresh",
    kind: "mechanism",
    summary: "",
    options: laplace.options,
    create: laplace,
  });
  expect(() => registry.use({ name: "other", interfaceVersion: 1, methods: [fresh, laplace] })).toThrow(
    /"laplace" is taken/,
  );
  expect(() => registry.use({ name: "other", interfaceVersion: 2, methods: [] })).toThrow(/interface version 2/);
  expect(() => registry.get("fresh")).toThrow(/unknown method/);
  expect(() => registry.get("laplas")).toThrow(/Did you mean "laplace"/);
});

test("a bad option names its key, the cause and the fix", () => {
  expect(() => laplace({ sensitivity: 1, epsilom: 1 })).toThrow('epsilom: unknown key. Did you mean "epsilon"?');
  expect(() => laplace({ sensitivity: 1 })).toThrow(/epsilon: is required. Add it: the privacy loss/);
});

test("a seeded run repeats and has no guarantee", async () => {
  const run = (seed) => runSeededForTests(laplace({ sensitivity: 1, epsilon: 1 }), 0, seed);
  expect(await run(1)).toEqual({ ...(await run(1)), guarantee: null });
  expect((await run(2)).value).not.toBe((await run(1)).value);
});

test("integers and shuffles are uniform, also where a plain modulo would be biased", () => {
  const random = insecureSeededRandom(1);
  for (const third of [1, 2 ** 30, 2 ** 51]) {
    expectLaw(
      repeat(9000, () => Math.floor(random.below(3 * third) / third)),
      [1 / 3, 1 / 3, 1 / 3],
    );
  }
  const orders = ["012", "021", "102", "120", "201", "210"];
  expectLaw(
    repeat(12_000, () => orders.indexOf(random.shuffle([0, 1, 2]).join(""))),
    orders.map(() => 1 / 6),
  );
});

test("a size or a buffer that is no positive whole number is refused", () => {
  for (const size of [0, 2.5, NaN, 2 ** 54]) expect(() => secureRandom().below(size)).toThrow(RangeError);
  for (const words of [0, 1.5]) expect(() => new RandomSource(() => {}, words)).toThrow(RangeError);
});

test("secure bits do not repeat across buffers, and no generator can be serialised", () => {
  const draws = repeat(40_000, () => secureRandom().uniform());
  expect(new Set(draws).size).toBe(draws.length);
  expect(JSON.stringify(secureRandom())).toBe("{}");
  expect(structuredClone(insecureSeededRandom(1))).not.toBeInstanceOf(RandomSource);
});

test("neighbouring seeds give uncorrelated streams", () => {
  const first = repeat(20_000, (seed) => insecureSeededRandom(seed).uniform() - 0.5);
  expectMean(
    first.slice(1).map((draw, seed) => draw * first[seed]),
    0,
  );
});
