import { createRegistry, defineMethod } from "@hushstat/core";
import { laplace } from "@hushstat/mechanisms";
import { plugin as statistics } from "@hushstat/statistics";
import { repeat } from "#support";
import { expect, test } from "vitest";
import * as z from "zod";
import { allocate } from "../src/plan/allocate.js";
import { bindAnalyses } from "../src/plan/analysis.js";
import { execute } from "../src/plan/execute.js";
import { parsePlan } from "../src/plan/schema.js";
import { runPlan } from "../../cli/test/harness.js";

const columns = { age: { bounds: [0, 100] }, smoker: { levels: ["no", "yes"] }, town: { type: "text" } };
const rows = repeat(
  600,
  (row) => `p${row % 200},${20 + (row % 4) * 10},${["no", "yes"][row % 2]},${["Ely", "Ayr"][+(row % 200 < 50)]}`,
);
const whale = repeat(10_000, (row) => `whale,100,yes,own ${row % 100}`);
const csvOf = (lines) => `person,age,smoker,town\n${lines.join("\n")}`;
const unit = { column: "person", maxRows: 5, maxGroups: 2 };
const planOf = (analyses, rest) => ({ columns, budget: { epsilon: 1e7, delta: 1e-9 }, analyses, ...rest });
const sharp = (analysis) => ({ ...analysis, epsilon: 1e6 });
const release = async (plan, lines = rows) => {
  const { out, error } = await runPlan(plan, csvOf(lines), "--json");
  expect(out, error).not.toBe("");
  return JSON.parse(out);
};
const valuesOf = async (...given) => (await release(...given)).results.map(({ value }) => value);

/** A registry with a method that hands its cells to `see`, at a cost that `priceOf` takes from its bounds. */
function registryWithSpy(see, priceOf = () => 1) {
  const spy = defineMethod({
    id: "spy",
    kind: "estimator",
    summary: "Shows what it is given.",
    options: z.strictObject({ bounds: z.array(z.number()), epsilon: z.number() }),
    create: ({ bounds, epsilon }) => ({
      cost: laplace({ sensitivity: 1, epsilon: epsilon * priceOf(bounds) }).cost,
      estimate: (cells) => ({ value: see(Array.from(cells), bounds) }),
    }),
    plan: {
      roles: { x: { types: ["numeric"] } },
      options: ({ x }) => ({ bounds: x[0].bounds }),
      data: ({ x }) => x[0],
    },
  });
  return createRegistry()
    .use(statistics)
    .use({ name: "spy", interfaceVersion: 1, methods: [spy] });
}

async function runOn(document, registry, cells) {
  const plan = await parsePlan(document);
  const analyses = bindAnalyses(plan, registry);
  const table = {
    rowCount: cells.age.length,
    columns: new Map(Object.entries(cells).map(([name, each]) => [name, { cells: each }])),
  };
  return execute(plan, analyses, allocate(analyses, plan.budget), table);
}

test.each([
  [{ smoker: "yes" }, 300],
  [{ age: { ">=": 30, "<": 50 } }, 300],
  [{ age: [20, 50], smoker: { "!=": "no" } }, 150],
  [[{ age: 20 }, { smoker: "yes" }], 450],
  [{ town: "Ayr" }, 150],
  [{ age: null }, 1],
  [{ age: { "!=": null } }, 600],
  [{ age: { "<=": 1000 } }, 600],
])("where %j keeps %d rows", async (where, expected) => {
  expect(await valuesOf(planOf([sharp({ method: "count", where })]), [...rows, "q,,,"])).toEqual([expected]);
});

test("a filter drops rows and a fill value still fills blanks", async () => {
  const plan = planOf([sharp({ method: "mean", x: "age", where: { smoker: "yes" } })], {
    columns: { ...columns, age: { bounds: [0, 100], missing: 90 } },
  });
  const [{ value, guarantee }] = (await release(plan, ["a,10,yes,", "b,,yes,", "c,0,no,", "d,,no,"])).results;
  expect(value).toBeCloseTo(50, 1);
  expect(guarantee.notes).toEqual([
    'blanks in "age" count as 90',
    'only rows where {"smoker":"yes"}',
    expect.stringMatching(/^empty rows/),
  ]);
});

test("a method's own fill does not bring back the rows that a filter drops", async () => {
  const analysis = sharp({ method: "mean", x: "age", missing: 90, where: { smoker: "yes" } });
  expect(await valuesOf(planOf([analysis]), ["a,10,yes,", "b,,yes,", "c,0,no,", "d,,no,"])).toEqual([
    expect.closeTo(50, 1),
  ]);
});

test("every statistic runs by person and with a filter, and prints", async () => {
  const analyses = [
    ...["count", "sum", "mean", "variance", "quantile", "histogram", "cdf", "bounds", "sparse-histogram"].map(
      (method) => ({ method, x: "age" }),
    ),
    ...["gp-kde", "fourier-kde", "caratheodory-kde"].map((method) => ({ method, x: "age", grid: 3 })),
    ...["bayes-optimal-count", "minimax-count", "one-way-margins"].map((method) => ({ method, x: "smoker" })),
    { method: "quantile", x: "age", q: [0.25, 0.75] },
    { method: "covariance", x: "age", y: "age" },
    { method: "contingency-table", x: "smoker", y: "smoker" },
    { method: "select-partitions", group: "town" },
    { method: "group-by", group: ["town", "smoker"], x: "age", q: 0.5 },
  ].map((analysis) => ({ ...analysis, where: { age: { ">": 20 } } }));
  const { code, out, error } = await runPlan(
    planOf(analyses, { unit, budget: { epsilon: 200, delta: 1e-6 } }),
    csvOf(rows),
  );
  expect([code, error]).toEqual([0, ""]);
  expect(out).not.toMatch(/undefined|NaN|\[object/);
  expect(out).toMatch(
    /key +count +interval +sum +sum interval +mean +mean interval +quantiles +quantile intervals\n +\w+ \/ (no|yes) /,
  );
  expect(out).toMatch(/all the rows of any one person \("person"\).*the number of people treated as public/);
});

test("one person with 10,000 rows in 100 groups counts five times, and shows no key", async () => {
  const analyses = [
    { method: "count" },
    { method: "sum", x: "age" },
    { method: "group-by", group: "town", delta: 1e-10 },
  ];
  const { results } = await release(planOf(analyses.map(sharp), { unit }), [...whale, ...rows]);
  expect(results.map(({ guarantee }) => guarantee.unit)).toEqual(["person", "person", "person"]);
  expect(results.map(({ value }) => value)).toMatchObject([
    605,
    expect.closeTo(21_500, 1),
    [
      { key: "Ayr", count: 150 },
      { key: "Ely", count: 450 },
    ],
  ]);
});

test("any other method sees one row of each person, in a random order, and its guarantee says so", async () => {
  const person = [...repeat(300, (row) => `p${row % 100}`), null];
  const { results } = await runOn(
    planOf([{ method: "spy", x: "age", epsilon: 1 }], { unit }),
    registryWithSpy((cells) => cells),
    { person, age: Float64Array.from(person.keys()) },
  );
  const [{ value, guarantee }] = results;
  const people = value.map((row) => row % 100);
  expect(people.toSorted((first, second) => first - second)).toEqual(repeat(100, Number));
  expect(people).not.toEqual(repeat(100, Number));
  expect(new Set(value.map((row) => Math.floor(row / 100)))).toEqual(new Set([0, 1, 2]));
  expect(guarantee).toMatchObject({ unit: "person", notes: ["it sees one row of each person, chosen at random"] });
});

test("automatic bounds are found once, paid for, and used", async () => {
  const plan = planOf(
    [
      { method: "mean", x: "age" },
      { method: "sum", x: "age" },
      { method: "count", x: "age" },
    ],
    {
      columns: { age: { bounds: "auto" } },
      budget: { epsilon: 4e6 },
    },
  );
  const { results, bounds, spent } = await release(plan);
  expect(bounds).toMatchObject([{ name: "bounds of age", value: [19, 51], guarantee: { epsilon: 1e6 } }]);
  expect(results.map(({ value }) => value)).toEqual([expect.closeTo(35, 2), expect.closeTo(21_000, 1), 600]);
  expect(results[0].guarantee.notes.at(-1)).toMatch(/\[19, 51\]/);
  expect(spent.epsilon).toBe(4e6);
});

test("where no bounds are found, the analysis has no value and says why", async () => {
  const document = planOf([{ method: "spy", x: "age", epsilon: 1 }], {
    columns: { age: { bounds: "auto", boundsEpsilon: 1e3 } },
  });
  const { results, spent } = await runOn(
    document,
    registryWithSpy(() => 1),
    { age: [] },
  );
  expect(results).toMatchObject([{ value: null, guarantee: { notes: [expect.stringMatching(/too few rows/)] } }]);
  expect(spent.epsilon).toBe(1001);
});

test("a cost that depends on the bounds never runs, even if that shows only under the released ones", async () => {
  const document = planOf([{ method: "spy", x: "age", epsilon: 1 }], { columns: { age: { bounds: "auto" } } });
  const runAt = (priceOf) =>
    runOn(
      document,
      registryWithSpy(() => expect.unreachable(), priceOf),
      { age: [50, 50] },
    );
  const refusal = /columns.age.bounds: cannot be "auto"/;
  await expect(runAt(([low, high]) => 1 / (high - low))).rejects.toThrow(refusal);
  const [{ value, guarantee }] = (await runAt(([low]) => (low > 20 && low <= 50 ? 2 : 1))).results;
  expect([value, guarantee.notes.at(-1)]).toEqual([null, expect.stringMatching(refusal)]);
});

test.each([
  [{ method: "sparse-histogram", x: "age" }, 0.3, /must be whole numbers/],
  [{ method: "fourier-kde", x: "age", bandwidth: 5 }, 1e9, /too many coefficients/],
])("found bounds that %j refuses cost the plan none of its other results", async (analysis, age, cause) => {
  const plan = planOf([{ method: "count" }, analysis], { columns: { age: { bounds: "auto" } } });
  const { results } = await release(
    plan,
    repeat(9, () => `p,${age},,`),
  );
  expect(results.map(({ value }) => value)).toEqual([9, null]);
  expect(results[1].guarantee.notes.at(-1)).toMatch(cause);
});

test("random DP is never counted or shown as DP", async () => {
  const weak = { method: "random-dp-proportion", x: "smoker", epsilon: 5, gamma: 0.1, acceptRandomDp: true };
  const plan = planOf([weak, { method: "count" }], { budget: { epsilon: 1 } });
  expect(await release(plan)).toMatchObject({
    warning: expect.stringMatching(/^NOT PRIVATE/),
    results: [{ guarantee: { type: "random-dp", gamma: 0.1 } }, { guarantee: { type: "dp", epsilon: 1 } }],
    spent: { epsilon: 1 },
  });
  const { out } = await runPlan(plan, csvOf(rows));
  expect(out).toMatch(/random DP, NOT PRIVATE/);
  expect(out).not.toMatch(/are differentially private/);
});

const countWhere = (where) => planOf([{ method: "count", where }]);
const proportion = { method: "random-dp-proportion", x: "smoker", gamma: 0.1 };

test.each([
  [countWhere({ agee: 1 }), 'analyses[0].where.agee: unknown column "agee". Did you mean "age"?'],
  [countWhere({ smoker: "yess" }), 'where.smoker: "yess" is not a level. Did you mean "yes"?'],
  [countWhere({ smoker: { ">": 1 } }), "compares a numeric column"],
  [countWhere({ age: "old" }), "Compare it with a number"],
  [countWhere({ town: [1234] }), '"town" is text. Put the value in quotes'],
  [
    planOf([{ method: "mean", x: "age", missing: 7 }], { columns: { age: { bounds: [0, 9], missing: 3 } } }),
    'missing: would never apply, as "age" fills its blanks with 3',
  ],
  [countWhere({ age: { min: 1 } }), 'unknown operator "min"'],
  [countWhere({ age: [] }), "must be a value, a list"],
  [countWhere({}), "has no condition"],
  [countWhere("age >"), "analyses[0].where: "],
  [countWhere(3), "analyses[0].where: must give conditions by column"],
  [planOf([{ method: "micr-lap", x: "age", y: "age", where: { age: 1 } }]), "needs a public number of rows"],
  [planOf([{ method: "count", unit }]), "analyses[0].unit: holds for the whole plan"],
  [planOf([{ method: "count" }], { unit: { ...unit, maxRows: 0 } }), "unit.maxRows"],
  [
    planOf([{ method: "count" }], { unit: { ...unit, maxRow: 1 } }),
    'unit.maxRow: unknown key. Did you mean "maxRows"?',
  ],
  [planOf([{ method: "count" }], { unit: { column: "age" } }), "columns.age: holds the unit's ids"],
  [planOf([{ method: "group-by", group: "town" }], { budget: { epsilon: 1 } }), "delta: must be above 0"],
  [planOf([{ method: "count" }], { columns: { age: { bounds: [0, 1], boundsEpsilon: 1 } } }), 'needs "bounds": "auto"'],
  [planOf([{ ...proportion, epsilon: 1 }]), "acceptRandomDp: must be true"],
  [planOf([{ ...proportion, acceptRandomDp: true }]), "epsilon: is required, because random DP"],
])("a bad filter, unit or opt-in is refused before the data is opened: %#", async (plan, message) => {
  expect(await runPlan(plan)).toEqual({ code: 2, out: "", error: expect.stringContaining(message) });
});

test("bounds are paid for only where a method makes use of them", async () => {
  const settings = { columns: { age: { bounds: "auto" } } };
  expect(await release(planOf([{ method: "count", x: "age", epsilon: 1 }], settings))).not.toHaveProperty("bounds");
  const { results } = await release(planOf([sharp({ method: "sparse-histogram", x: "age" })], settings));
  expect(results[0].value.map(({ key }) => key)).toEqual([20, 30, 40, 50]);
});

test("a lone analysis gets the whole of delta", async () => {
  const { results } = await release(planOf([{ method: "gp-kde", x: "age" }], { budget: { epsilon: 1, delta: 1e-6 } }));
  expect(results[0].guarantee).toMatchObject({ epsilon: 1, delta: 1e-6 });
});
