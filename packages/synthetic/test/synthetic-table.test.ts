import { openBudget } from "@hushstat/accounting";
import { createContext, insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { normalVariate, total } from "@hushstat/numeric";
import { average, expectRelative, repeat } from "#support";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseModel, syntheticTable } from "../src/index.js";
import { tablesOnOffer } from "../src/rows/aim.js";

const coded = (name, size) => ({ name, type: "categorical", levels: repeat(size, (level) => level) });
const COLUMNS = {
  age: { type: "numeric", bounds: [0, 120] },
  income: { type: "numeric", bounds: [0, 1e7] },
  joined: { type: "numeric", bounds: [10_957, 21_915], date: true },
  married: { type: "categorical", levels: [false, true] },
  town: { type: "categorical", levels: ["Ayr", "Ely", "Rye", "Wem", "Usk"] },
  land: { type: "categorical", levels: ["north", "south"] },
};
const NESTED = [{ column: "town", within: "land", levels: { north: ["Ayr", "Wem"], south: ["Ely", "Rye", "Usk"] } }];

const random = insecureSeededRandom(1);
const PEOPLE = repeat(6000, (row) => {
  const [age, town] = [random.below(80), ["Ayr", "Ayr", "Ely", "Rye"][random.below(4)]];
  return {
    age,
    income: age < 18 ? 0 : row % 10 === 0 ? null : 600 * age * Math.exp(0.3 * normalVariate(random)),
    joined: 20_454 + random.below(90),
    married: age >= 16 && random.uniform() < 0.7,
    town,
    land: town === "Ayr" ? "north" : "south",
  };
});

const columnsOf = (names) => ({ x: names.map((name) => ({ name, ...COLUMNS[name] })) });
const dataOf = (names, people = PEOPLE) => ({ x: names.map((name) => people.map((person) => person[name])) });
const task = (names, options) => syntheticTable({ epsilon: 3, delta: 1e-6, columns: columnsOf(names), ...options });
const objectsOf = ({ columns, rows }) =>
  rows.map((row) => Object.fromEntries(columns.map((name, at) => [name, row[at]])));
const shareOf = (people, holds) => average(people.map((person) => Number(holds(person))));

async function run(names, options, seed = 1, people = PEOPLE) {
  const release = await runSeededForTests(task(names, options), dataOf(names, people), seed);
  return { ...release, people: objectsOf(release.value) };
}

test.each([1e-6, 0])("with a delta of %f, values come back in their own units, with their relations", async (delta) => {
  const { value, people, warnings } = await run(Object.keys(COLUMNS), { delta });
  expect(value.columns).toEqual(Object.keys(COLUMNS));
  expect(people).toHaveLength(PEOPLE.length);
  expect(people.every(({ age }) => Number.isInteger(age) && age >= 0 && age < 91)).toBe(true);
  expect(people.every(({ joined }) => /^202[56]-\d\d-\d\d$/.test(joined))).toBe(true);
  expect(people.every(({ married, town }) => typeof married === "boolean" && town !== null)).toBe(true);
  const traits = [
    ({ income }) => income === 0,
    ({ income }) => income === null,
    ({ income }) => income > 40_000,
    ({ income, age }) => income > 25_000 && age > 50,
    ({ joined }) => (typeof joined === "number" ? joined < 20_485 : joined < "2026-02-01"),
    ({ town, land }) => town === "Ayr" && land === "north",
  ];
  for (const trait of traits)
    expect(Math.abs(shareOf(people, trait) - shareOf(PEOPLE, trait)), String(trait)).toBeLessThan(0.05);
  // The bounds are a hundred times too wide, and noise must not put rows out there.
  expectRelative(...[people, PEOPLE].map((own) => average(own.map(({ income }) => Number(income)))), 0.06);
  expect(warnings).toEqual([expect.stringMatching(/Ordinary tests.* are not valid/)]);
});

test.each([0.001, 0.1, 100])("at epsilon %f no row is impossible or in the wrong land", async (epsilon) => {
  const impossible = [
    { age: { "<": 16 }, married: true },
    { land: "north", income: { ">": 30_000.5 } },
    { income: null, married: false },
  ];
  const { people, warnings } = await run(["age", "income", "married", "town", "land"], {
    epsilon,
    impossible,
    nested: NESTED,
    rows: 5000,
    maxCells: 3000,
  });
  expect(people).toHaveLength(5000);
  const breaks = ({ age, income, married, town, land }) =>
    (age !== null && age < 16 && married) ||
    (land === "north" && income > 30_000.5) ||
    (income === null && married === false) ||
    (town === null ? land !== null : !NESTED[0].levels[land].includes(town));
  expect(people.filter(breaks)).toEqual([]);
  if (epsilon === 100)
    expectRelative(Number(/About (\d+) real rows/.exec(warnings)[1]), PEOPLE.filter(breaks).length, 0.02);
  if (epsilon === 0.001) expect(warnings).toContainEqual(expect.stringMatching(/Noise swamps the values of age/));
});

/** Half the L1 distance between the shares of the real and the synthetic rows, over the model's bins. */
function errorOf(columns, model, people) {
  const binners = columns.map((name) => {
    const bins = model.bins(name);
    return (person) => {
      const listed = bins.findIndex(({ levels }) => levels.includes(person[name]));
      return listed >= 0 ? listed : bins.findLastIndex(({ range }) => range?.[0] <= person[name]);
    };
  });
  const gaps = new Map();
  for (const [own, sign] of [
    [people, 1],
    [PEOPLE, -1],
  ]) {
    for (const key of own.map((person) => binners.map((binOf) => binOf(person)).join()))
      gaps.set(key, (gaps.get(key) ?? 0) + sign / own.length);
  }
  return total([...gaps.values()].map(Math.abs)) / 2;
}

test.each([1e-6, 0])("with a delta of %f, the error bounds hold and say something", async (delta) => {
  for (let seed = 0; seed < 2; seed++) {
    const { value, people } = await run(["age", "income", "married", "town"], { delta, confidence: 1 - 1e-6 }, seed);
    expect(value.errors).toHaveLength(4 + 6);
    for (const { columns, bound } of value.errors) {
      expect(errorOf(columns, value.model, people), `${columns}`).toBeLessThanOrEqual(bound);
      expect(bound).toBeLessThan(0.3);
    }
  }
});

test("a named marginal keeps a relation that no pair or triple shows", async () => {
  const x = repeat(5, (at) => coded(`bit${at}`, 2));
  const cells = repeat(5, (at) =>
    repeat(4000, (row) => (at === 3 ? (row ^ (row >> 1) ^ (row >> 2)) & 1 : (row >> at) & 1)),
  );
  const evenShare = async (marginals) => {
    const { value } = await runSeededForTests(
      syntheticTable({ epsilon: 2, columns: { x }, marginals }),
      { x: cells },
      1,
    );
    return [shareOf(value.rows, (row) => total(row.slice(0, 4)) % 2 === 0), value.errors.at(-1)];
  };
  expect((await evenShare([]))[0]).toBeLessThan(0.55);
  const [share, { columns, bound }] = await evenShare([["bit3", "bit0", "bit1", "bit2"]]);
  expect(share).toBeGreaterThan(0.95);
  expect(columns).toEqual(["bit0", "bit1", "bit2", "bit3"]);
  expect(bound).toBeLessThan(0.15);
});

test("at a huge epsilon the rows have the real table", async () => {
  const { value, people } = await run(["married", "town", "land"], {
    epsilon: 1e6,
    delta: 0,
    neighbours: "add-remove",
  });
  expect(people).toHaveLength(PEOPLE.length);
  expect(errorOf(value.columns, value.model, people)).toBeLessThan(0.002);
});

test("public bins are the model's bins", async () => {
  const { value } = await run(["age", "joined"], { bins: { age: 4, joined: ["2026-02-01"] } });
  expect(value.model.bins("age").map(({ range }) => range)).toEqual([
    [0, 30],
    [30, 60],
    [60, 90],
    [90, 121],
  ]);
  expect(value.model.bins("joined").map(({ range }) => range)).toEqual([
    ["2000-01-01", "2026-02-01"],
    ["2026-02-01", "2030-01-02"],
  ]);
  expect(() => value.model.bins("agee")).toThrow(/"age"/);
});

test("values beyond the bounds are clamped, and times of day stay times", async () => {
  const people = PEOPLE.map((_, row) => ({ age: row % 2 ? 1e308 : -5, joined: 20_454 + row / 1000 }));
  const made = (await run(["age", "joined"], { epsilon: 50 }, 1, people)).people;
  expect([...new Set(made.map(({ age }) => age))].sort()).toEqual([0, 120]);
  expect(shareOf(made, ({ joined }) => /^2026-01-0\dT\d\d:\d\d:\d\d.000Z$/.test(joined))).toBeGreaterThan(0.95);
});

test("the model stays within maxCells, and a marginal that does not fit is named", async () => {
  const options = { epsilon: 100, maxCells: 400, marginals: [["age", "income", "joined"], ["town"]] };
  const { value, warnings } = await run(["age", "income", "joined", "town"], options);
  expect(warnings.slice(1)).toEqual([
    expect.stringMatching(/only their parts could be measured: age by income by joined\./),
  ]);
  const sizes = value.columns.map((name) => value.model.bins(name).length);
  const cells = value.model.toJSON().cliques.map((scope) => scope.reduce((product, at) => product * sizes[at], 1));
  expect(total(cells)).toBeLessThanOrEqual(400);
  expect(total(cells)).toBeGreaterThan(total(sizes));
});

test("a result says when noise could hide a tail", async () => {
  const { warnings } = await run(["income", "married"], { epsilon: 0.2 });
  expect(warnings.slice(1)).toEqual([expect.stringMatching(/rows of income\. Their tails may be cut short/)]);
});

test("where the candidates would not fit in memory, single columns and named tables go first", () => {
  const [single, named, large, small] = [
    [1, 900, 0.25],
    [2, 600, 1],
    [2, 400, 0.25],
    [2, 100, 0.25],
  ].map(([width, size, weight]) => ({ columns: repeat(width, String), margin: { size }, weight }));
  expect(tablesOnOffer([single, large, named, small], 1000)).toEqual([single, named, small]);
});

test("no rows give none", async () => {
  const { value } = await run(["age", "town"], {}, 1, []);
  expect(value.rows).toEqual([]);
  expect(value.errors.map(({ bound }) => bound)).toEqual([1, 1, 1]);
  expect(value.model.sample(3).rows).toHaveLength(3);
});

test("progress rises to its total, and a signal stops the rounds", () => {
  const names = ["age", "married"];
  const progressOf = (last) => {
    const [stop, seen] = [new AbortController(), []];
    const onProgress = ({ done, total: whole }) =>
      seen.push(done / whole) === last && stop.abort(new Error(`after ${last}`));
    task(names).estimate(dataOf(names), createContext(insecureSeededRandom(1), { signal: stop.signal, onProgress }));
    return seen;
  };
  const seen = progressOf();
  expect(seen).toEqual(seen.toSorted((one, other) => one - other));
  expect([seen.length > 3, seen.at(-1)]).toEqual([true, 1]);
  expect(() => progressOf(2)).toThrow("after 2");
});

const seeded = () => ({ random: insecureSeededRandom(3) });

test("a stored model carries its guarantee, and gives the same rows whatever the order of its keys", async () => {
  const names = ["age", "joined", "town"];
  const { value, guarantee } = await openBudget({ epsilon: 3, delta: 1e-6 }).run(
    task(names, { nested: NESTED }),
    dataOf(names),
  );
  const reversed = (_, entry) =>
    entry?.constructor === Object ? Object.fromEntries(Object.entries(entry).reverse()) : entry;
  const restored = syntheticTable.restore(JSON.parse(JSON.stringify(value), reversed));
  expect(restored.rows).toEqual(value.rows);
  for (const model of [restored.model, parseModel(JSON.stringify(value.model))]) {
    expect(model.guarantee).toEqual(guarantee);
    expect(model.sample(50, seeded())).toEqual(value.model.sample(50, seeded()));
  }
  expect(value.model.columns).toEqual([...names, "land"]);
  expect(() => value.model.sample(1e8)).toThrow(/rows.*from 0 to 5000000/);
});

test("a model of version 1 opens, and damage or a later version is refused", () => {
  const stored = JSON.parse(readFileSync(new URL("fixtures/synthetic-model-v1.json", import.meta.url), "utf8"));
  const model = parseModel(stored);
  expect(model.toJSON()).toEqual(stored);
  expect(model.guarantee).toMatchObject({ epsilon: 3, delta: 1e-6 });
  const people = objectsOf(model.sample(6000, seeded()));
  expect(people.filter(({ age, married }) => age < 16 && married)).toEqual([]);
  expect(people.every(({ joined }) => /^202[56]-\d\d-\d\d$/.test(joined))).toBe(true);
  for (const trait of [
    ({ income }) => income === null,
    ({ age, income }) => age < 18 && income === 0,
    ({ land }) => land === "north",
  ])
    expect(Math.abs(shareOf(people, trait) - shareOf(PEOPLE, trait))).toBeLessThan(0.05);
  expect(() => parseModel({ ...stored, version: 2 })).toThrow(/Upgrade/);
  expect(() => parseModel({ ...stored, cliques: [[0]] })).toThrow(/damaged/);
});

const wide = { x: repeat(4, (at) => coded(`c${at}`, 100)) };

test.each([
  [{ rows: 1e9 }, /rows.*from 0 to 10000000/],
  [{ marginals: [["age", "twon"]] }, /marginals\[0\].*"town"/],
  [{ bins: { town: 3 } }, /bins.town.*not a numeric column/],
  [{ bins: { age: [50, 20] } }, /bins.age.*rise/],
  [{ bins: { age: [500] } }, /bins.age.*within/],
  [{ impossible: [{ age: { "<": 200 } }, { age: null }] }, /rules out every row/],
  [{ columns: { x: [{ name: "age", type: "numeric" }] } }, /columns.age.*needs bounds/],
  [{ columns: { x: repeat(101, (at) => coded(`c${at}`, 2)) } }, /from 1 to 100 columns/],
  [{ columns: wide, maxCells: 100 }, /x: needs a model of 404 cells/],
  [{ columns: wide, marginals: [["c0", "c1", "c2"]] }, /marginals\[0\].*1,030,301 cells, and maxCells is 250,000/],
  [{ columns: wide, impossible: [{ c0: 1, c1: 1, c2: 1 }] }, /impossible.*needs a model of/],
])("it refuses case %# before any noise", (options, message) => {
  const x = (options.columns?.x ?? [0, 1]).map(() => []);
  expect(() => task(["age", "town"], options).check({ x })).toThrow(message);
});
