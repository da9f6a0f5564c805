// How a simulation deals one table out to its parties.
import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { dcaBayesLinear, dcaSecureSum, dpNorm, infembler } from "@hushstat/federated";
import { expectLaw, repeat } from "#support";
import { expect, test } from "vitest";
import { splitter } from "../src/parties/split.js";

const dealOf = (options, rows, group, seed = 1) =>
  splitter({ parties: 3, neighbours: "replace-one", ...options })
    .deal(rows, group, insecureSeededRandom(seed))
    .map((own) => [...own]);
const partyOfEach = (dealt) => dealt.flatMap((own, party) => own.map((row) => [row, party])).sort(([a], [b]) => a - b);

test("by position the parties get consecutive blocks", () => {
  expect(dealOf({}, 7)).toEqual([
    [0, 1, 2],
    [3, 4],
    [5, 6],
  ]);
});

test("by group a row with no party's name goes to nobody", () => {
  expect(dealOf({ parties: ["a", "b"], split: "group" }, 5, ["b", "a", null, "c", "b"])).toEqual([[1], [0, 4]]);
});

test.each([{ neighbours: "add-remove" }, { split: "random" }])("at random rows go their own ways: %j", (options) => {
  const chosen = partyOfEach(dealOf(options, 3000)).map(([, party]) => party);
  const pairs = repeat(1500, (at) => 3 * chosen[2 * at] + chosen[2 * at + 1]);
  expectLaw(
    pairs,
    repeat(9, () => 1 / 9),
  );
});

test("the coins are fresh under add-remove, and under replace-one the deal is the one that was checked", () => {
  expect(dealOf({ neighbours: "add-remove" }, 50)).not.toEqual(dealOf({ neighbours: "add-remove" }, 50, undefined, 2));
  const sizes = splitter({ parties: 3, split: "random", neighbours: "replace-one" }).check(50);
  for (const seed of [1, 2, 3]) {
    expect(dealOf({ split: "random" }, 50, undefined, seed).map(({ length }) => length)).toEqual(sizes);
  }
});

test.each(["position", "group"])("a split by %s is refused under add-remove", (split) => {
  expect(() => splitter({ parties: ["a"], split, neighbours: "add-remove" })).toThrow(/needs replace-one/);
});

const unit = { bounds: [0, 1] };
const regression = { features: [unit, unit], target: unit, epsilon: 1, delta: 1e-6 };
const tableOf = (x) => ({ x, y: x.map(() => 1) });
const good = repeat(6, () => [0, 1]);

test.each([dcaBayesLinear, infembler, dpNorm])(
  "a table that cannot be meant is refused before the charge: %#",
  (method) => {
    const check = (table, options) => () => method({ ...regression, ...options }).check(table);
    expect(check(tableOf(repeat(6, () => [1])))).toThrow(/^x: has another number of cells/);
    expect(check(tableOf(repeat(6, () => ({ age: 1 }))))).toThrow(/^features: need names/);
    expect(check(tableOf([]))).toThrow(/gives no party any row/);
    const strangers = { ...tableOf(good), group: good.map(() => "A") };
    expect(check(strangers, { parties: ["a", "b"], split: "group" })).toThrow(/^group: gives no party any row/);
  },
);

test.each([dcaBayesLinear, infembler, dpNorm])("one party's malformed rows stop no simulation: %#", async (method) => {
  const table = tableOf([[1], [1], ...good.slice(2)]);
  const { value } = await runSeededForTests(method({ ...regression, parties: 3 }), table, 1);
  expect(value.coefficients).toHaveLength(3);
});

test("a secure sum refuses vectors of another length, but not a client's only one", () => {
  const method = dcaSecureSum({ clip: 1, dimension: 3, rho: 1, parties: ["a", "b"] });
  expect(() => method.check(good)).toThrow(/dimension lists 3/);
  const protocol = method.protocol({ id: "run", sizes: [1, 6] });
  expect(() => protocol.check("a", [[0, 1]])).not.toThrow();
  expect(() => protocol.check("b", good)).toThrow(/dimension lists 3/);
});
