// Every task of the registry, under each relation, with and without a filter and a unit. All sources must agree.
import { createContext, createRegistry, insecureSeededRandom } from "@hushstat/core";
import { toJson } from "@hushstat/data/internal";
import { defineTask, expr, measure } from "@hushstat/mechanisms";
import { taskOf } from "@hushstat/mechanisms/internal";
import { repeat } from "#support";
import { expect, test } from "vitest";
import { builtInPlugins } from "../../cli/src/built-in.js";
import { perform, prepare } from "../src/internal.js";

const random = insecureSeededRandom(5);
const sometimes = (cell) => (random.below(12) === 0 ? null : cell);

/** A person's rows are all alike, so the totals are the same whichever of them a cap keeps. Person 0 has 30. */
export const ROWS = repeat(300, (person) => {
  const age = random.below(110) - 5;
  const row = {
    id: `p${person}`,
    age: sometimes(age),
    cost: sometimes(Math.round(8 * (age / 10 + 6 * random.uniform())) / 8),
    smoker: sometimes(random.uniform() < age / 100 ? "yes" : "no"),
    grade: sometimes(["a", "b", "c"][random.below(3)]),
    town: sometimes(["Ely", "Ayr", "Rye"][random.below(3)]),
    kept: random.below(4),
  };
  return repeat(person === 0 ? 30 : 1 + random.below(3), () => row);
}).flat();

export const CSV = [Object.keys(ROWS[0]), ...ROWS.map(Object.values)].map((cells) => `${cells.join()}\n`).join("");
export const sqlColumns = (text, number) =>
  Object.keys(ROWS[0])
    .map((name) => `${name} ${["age", "cost", "kept"].includes(name) ? number : text}`)
    .join();
export const SQL_ROWS = ROWS.map(
  (row) => `(${Object.values(row).map((cell) => (typeof cell === "string" ? `'${cell}'` : String(cell)))})`,
);

const columns = {
  age: { bounds: [0, 100] },
  cost: { bounds: [0, 20] },
  smoker: { levels: ["no", "yes"] },
  grade: { levels: ["a", "b", "c"] },
  town: { type: "text" },
  kept: { bounds: [0, 3] },
  spend: {
    expression: "round(ln(1 + greatest(cost, 0)) * 4) + age % 7 - sqrt(abs(age - 50)) / (kept - 1)",
    bounds: [-10, 30],
  },
  band: {
    expression:
      "CASE WHEN age < 18 THEN 'young' WHEN age BETWEEN 18 AND 64 AND smoker <> 'yes' THEN 'adult' WHEN town IN ('Ely') THEN 'old' END",
  },
};

/** A plugin's task, which sums up each person's rows before it measures. */
const perPerson = defineTask({
  id: "per-person",
  summary: "Adds up each person's total and highest value, by group.",
  roles: { x: { types: ["numeric"] }, group: { types: ["categorical"] } },
  *run({ x: [of], group }) {
    const [total, highest] = ["total", "highest"].map((name) => ({ name, type: "numeric", bounds: [0, 250] }));
    const groupByOwner = [
      { column: total, of, aggregate: "sum", bounds: [0, 100] },
      { column: highest, of: expr.add(of, 1), aggregate: "max" },
    ];
    return {
      value: (yield* measure({ rows: [{ groupByOwner, keys: group }], by: group, sums: [1, total, highest] })).groups,
    };
  },
});

const registry = [...(await builtInPlugins()), { name: "own", interfaceVersion: 1, methods: [perPerson] }].reduce(
  (all, plugin) => all.use(plugin),
  createRegistry(),
);
const BY_TYPE = {
  numeric: ["age", "cost", "cost"],
  categorical: ["grade", "smoker", "smoker"],
  text: ["town", "town", "town"],
};

/** What the types of these roles do not say: a column must have two levels. */
const NEEDS = {
  "k-means": { x: ["age", "cost"], k: 2 },
  pca: { x: ["age", "cost"], k: 2 },
  "logistic-regression": { y: "smoker" },
  "poisson-regression": { y: "kept" },
  "cox-regression": { y: ["cost", "smoker"] },
  "one-way-margins": { x: "smoker" },
};

const plans = new Map();

function planOf(analysis, { neighbours, unit, where }, delta = 1e-6) {
  const plan = { neighbours, unit, columns, budget: { epsilon: 50, delta }, analyses: [{ ...analysis, where }] };
  const key = JSON.stringify(plan);
  if (!plans.has(key))
    plans.set(
      key,
      prepare(plan, async () => registry),
    );
  return plans.get(key);
}

/** One analysis for each method that runs as a task, on columns that suit its roles. */
async function tasksOfRegistry() {
  const analyses = [];
  for (const { method } of registry.list().filter(({ method }) => method.plan)) {
    const roles = ["x", "y", "group"].flatMap((name, place) => {
      const role = method.plan.roles[name];
      return role ? [[name, BY_TYPE[role.types[0]][place]]] : [];
    });
    const analysis = {
      method: method.id,
      ...Object.fromEntries(roles),
      ...NEEDS[method.id],
    };
    const prepared = await planOf(analysis, { neighbours: "add-remove" }).catch(() => undefined);
    if (taskOf(prepared?.allocation.estimators[0].fromTotals)) analyses.push(analysis);
  }
  return analyses;
}

export const TASKS = await tasksOfRegistry();

const VARIANTS = [
  { method: "linear-regression", x: ["age", "grade"], y: "spend" },
  { method: "linear-regression", x: ["age", "grade"], y: "cost", pure: true },
  { method: "logistic-regression", x: ["cost", "band"], y: "smoker", pure: true },
  { method: "poisson-regression", formula: "kept ~ cut(age, c(0, 50, 100)) + offset(log(cost))", weights: "age" },
  { method: "group-by", group: ["town", "band"], x: "spend", q: [0.5] },
  { method: "quantile", x: "spend", q: [0.25, 0.75] },
  { method: "compare", x: "cost", group: "smoker", covariate: "age", weights: "kept" },
  { method: "describe", x: ["age", "grade"], group: "smoker", weights: "kept" },
];

/** The result without additive noise. What is selected at random has the same coins every time. */
async function noiseless({ pure, ...analysis }, twist, data) {
  const contextFor = () => {
    const context = createContext(insecureSeededRandom(1));
    return {
      ...context,
      release: (mechanism, value) => ("variance" in mechanism ? value : context.release(mechanism, value)),
    };
  };
  const rehearsal = { random: insecureSeededRandom(2), contextFor };
  const { results } = await perform(
    await planOf(analysis, twist, pure ? 0 : undefined),
    { data, onNotes() {} },
    { rehearsal },
  );
  // A model's copy of the guarantee says how the data was read, which differs between the sources.
  const value = JSON.parse(toJson(results[0].value), (key, entry) =>
    ["guarantee", "checksum"].includes(key) ? undefined : entry,
  );
  return { method: results[0].method, value };
}

/** Engines differ in the last digits of a logarithm, and in the order in which they add up a dot product. */
const roughly = (value) =>
  JSON.parse(JSON.stringify(value), (_, entry) =>
    typeof entry === "number" ? expect.closeTo(entry, 5 - Math.log10(1 + Math.abs(entry))) : entry,
  );

const MANY_ROUNDS = /^(boosted-trees|k-means|pca|synthetic-table|poisson-regression|cox-regression)$/;
const UNIT = { column: "id", maxRows: 3, maxGroups: 2, maxRowsPerGroup: 2 };

export function everyTaskAgrees(sources, isSlow = false) {
  test.each([...TASKS, ...VARIANTS])("every source gives the same %j", async (analysis) => {
    for (const neighbours of ["replace-one", "add-remove"]) {
      const seen = new Set();
      for (const unit of [undefined, UNIT]) {
        for (const where of [undefined, unit ? "kept > 0 AND NOT age = 7" : { kept: { ">": 0 } }]) {
          const twist = { neighbours, unit, where };
          const expected = await noiseless(analysis, twist, ROWS);
          seen.add(JSON.stringify(expected));
          // A server takes seconds over a wide regression or many rounds, so there those run with everything at once.
          const isLong = VARIANTS.includes(analysis) || MANY_ROUNDS.test(analysis.method);
          const isSpared = isSlow && isLong && !(unit && where && neighbours === "add-remove");
          for (const [name, data] of isSpared ? [] : Object.entries(sources())) {
            expect(await noiseless(analysis, twist, data), `${name} under ${JSON.stringify(twist)}`).toEqual(
              roughly(expected),
            );
          }
          if (!where || unit || neighbours !== "add-remove") continue;
          expect(
            await noiseless(
              analysis,
              { neighbours },
              ROWS.filter(({ kept }) => kept > 0),
            ),
          ).toEqual(roughly(expected));
        }
      }
      // Bounds and lists of keys are too coarse to show a filter or a cap.
      if (!["bounds", "select-partitions"].includes(analysis.method)) expect(seen.size).toBeGreaterThan(2);
    }
  });
}
