import { openBudget } from "@hushstat/accounting";
import { kMeans, parseModel, plugin } from "@hushstat/learning";
import { openDataset } from "@hushstat/query";
import { repeat } from "#support";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { APPLICANT, applicants, CUSTOMER, customers, DEFAULTS, fit } from "./made-up.js";

const fixture = (kind) => readFileSync(new URL(`fixtures/${kind}-v1.json`, import.meta.url), "utf8");
const ROW = { age: 61, income: 21_000, debt: 0, tenure: null, region: "east", owner: "no" };

const declared = Object.fromEntries([...APPLICANT, DEFAULTS].map(({ name, type, ...domain }) => [name, domain]));
const QUESTIONS = [
  { method: "k-means", x: ["age", "income"], k: 2 },
  { method: "pca", x: ["age", "tenure"], k: 1 },
  { method: "boosted-trees", x: ["age", "region"], y: "defaults", rounds: 3 },
];
const open = (columns = {}) =>
  openDataset({
    data: applicants(500),
    columns: { ...declared, ...columns },
    budget: { epsilon: 100 },
    plugins: [plugin],
    onNotes() {},
  });

test.each([
  ["k-means", 1],
  ["pca", [expect.closeTo(8.42714062, 7), expect.closeTo(-19.0291824, 7)]],
  ["boosted-trees", [expect.closeTo(0.33069721, 7), expect.closeTo(0.66930279, 7)]],
])("the first stored form of %s opens whole", (kind, prediction) => {
  const model = parseModel(fixture(kind));
  expect(JSON.parse(JSON.stringify(model))).toEqual(JSON.parse(fixture(kind)));
  expect(model.guarantee).toMatchObject({ type: "dp", epsilon: 1, delta: 1e-6 });
  expect(model.probabilities?.(ROW) ?? model.predict(ROW)).toEqual(prediction);
});

test.each(QUESTIONS)("a model of $method carries its release's guarantee, and is kept as a model", async (question) => {
  const people = await open();
  const ask = () => people.run({ ...question, epsilon: 10 }, { release: "first" });
  const [{ value, guarantee }, again] = [await ask(), await ask()];
  expect(guarantee).toMatchObject({ epsilon: 10 });
  for (const model of [value, again.value, parseModel(JSON.stringify(value))]) {
    expect(model.guarantee).toEqual(guarantee);
    expect(model.predict(ROW)).toEqual(value.predict(ROW));
  }
});

test("a budget's model has its guarantee, and a seeded one has none", async () => {
  const estimator = kMeans({ columns: { x: [CUSTOMER[0]] }, k: 1, epsilon: 1 });
  const { value, guarantee } = await openBudget({ epsilon: 1 }).run(estimator, { x: [[30, 40]] });
  expect(value.guarantee).toEqual(guarantee);
  expect((await fit(kMeans, customers(10), { x: CUSTOMER, k: 1, epsilon: 1 })).value.guarantee).toBeNull();
});

test("evaluate finds a model's columns in a data set by itself", async () => {
  const model = JSON.parse(fixture("boosted-trees"));
  const { value } = await (await open()).run({ method: "evaluate", model, y: "defaults", epsilon: 50 });
  expect(value.auc).toBeGreaterThan(0.65);
});

test.each([
  ["k-means", (stored) => stored.centres[0].pop(), /centres: does not fit/],
  ["k-means", (stored) => (stored.version = 2), /Upgrade @hushstat\/learning/],
  ["k-means", (stored) => (stored.kind = "kmeans"), /Did you mean "k-means"/],
  ["k-means", (stored) => (stored.format = "hushstat-model"), /parseModel of @hushstat\/regression/],
  ["pca", (stored) => delete stored.guarantee, /guarantee/],
  ["pca", (stored) => (stored.scales[0] = 0), /scales/],
  ["boosted-trees", (stored) => (stored.ensembles[0].trees[0].column = 99), /ensembles: does not fit/],
  ["boosted-trees", (stored) => delete stored.ensembles[0].trees[0].left, /ensembles/],
])("a damaged model of %s is refused", (kind, damage, message) => {
  const stored = JSON.parse(fixture(kind));
  damage(stored);
  expect(() => parseModel(stored)).toThrow(message);
});

test("text that was cut short, and a misspelt column, are refused", () => {
  expect(() => parseModel(fixture("pca").slice(0, 50))).toThrow("cut short");
  expect(() => parseModel(fixture("k-means")).predict({ age: 30, incom: 5 })).toThrow('no key "income"');
});

test("what is too large or cannot work is refused before the charge", async () => {
  const many = repeat(201, (place) => `copy${place}`);
  const people = await open({
    ...Object.fromEntries(many.map((name) => [name, { expression: "age" }])),
    job: { levels: repeat(1001, String) },
  });
  for (const [question, message] of [
    [{ method: "k-means", x: "age", k: 51 }, /k/],
    [{ method: "k-means", x: many, k: 2 }, /201 columns, and the limit is/],
    [{ method: "pca", x: many, k: 2 }, /201 columns, and the limit is/],
    [{ method: "pca", x: ["age"], k: 2 }, /k: is 2/],
    [{ method: "boosted-trees", x: many, y: "defaults" }, /201 columns, and the limit is 100/],
    [{ method: "boosted-trees", x: "job", y: "defaults" }, /1001 levels, and the limit is 1000/],
    [{ method: "boosted-trees", x: "age", y: "job" }, /the limit is 20 for y/],
    [{ method: "boosted-trees", x: ["age", "defaults"], y: "defaults" }, /defaults/],
  ])
    await expect(people.run({ ...question, epsilon: 1 })).rejects.toThrow(message);
  expect((await people.budget()).spent.epsilon).toBe(0);
});

test.each(QUESTIONS)("$method reports its progress, and can be cancelled", async (question) => {
  const [people, seen, stop] = [await open(), [], new AbortController()];
  await people.run({ ...question, epsilon: 10 }, { onProgress: ({ done, total }) => seen.push(done / total) });
  expect(seen.length).toBeGreaterThan(2);
  expect([seen, seen.at(-1)]).toEqual([seen.toSorted(), 1]);
  const settings = { signal: stop.signal, onProgress: () => stop.abort(new Error("enough")) };
  await expect(people.run({ ...question, epsilon: 10 }, settings)).rejects.toThrow("enough");
});
