import { createContext, createRegistry, insecureSeededRandom } from "@hushstat/core";
import { parseChunks, parseTable } from "@hushstat/io";
import { tableSource } from "@hushstat/mechanisms";
import { repeat } from "#support";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { builtInPlugins } from "../../cli/src/built-in.js";
import { allocate } from "../src/plan/allocate.js";
import { bindAnalyses } from "../src/plan/analysis.js";
import { execute, stepsOf, usedColumns } from "../src/plan/execute.js";
import { rowsFeed, tableFeed, totalsFeed } from "../src/plan/feeds.js";
import { parsePlan } from "../src/plan/schema.js";
import { openRows } from "../src/data/open.js";
import { fileAt } from "../src/node/places.js";
import { folderWith, hushstat } from "../../cli/test/harness.js";

const coins = () => insecureSeededRandom(1);
const registry = (await builtInPlugins()).reduce((all, plugin) => all.use(plugin), createRegistry());

const columns = {
  age: { bounds: [0, 100] },
  cost: { bounds: [-5.5, 20], missing: 3 },
  rate: { bounds: [0, 1] },
  smoker: { levels: ["no", "yes"] },
  grade: { levels: [1, 2, 3], missing: 2 },
  arm: { levels: ["free", "paid"], public: true },
  town: { type: "text" },
};

function csvOf(rows) {
  const random = insecureSeededRandom(5);
  const spoil = (cell) => (random.below(10) ? cell : ["", "junk", "1e300", "-1e300"][random.below(4)]);
  const pick = (...cells) => cells[random.below(cells.length)];
  const lines = repeat(rows, (row) => {
    const age = random.below(111) - 5;
    const cells = [age, (age / 6 + 6 * random.uniform()).toFixed(2), random.below(9) / 8, pick("no", "yes")];
    return [row, ...[...cells, pick(1, 2, 3), pick("free", "paid"), pick("Ely", "Ayr", "Rye")].map(spoil)].join();
  });
  return `id,${Object.keys(columns)}\n${lines.join("\n")}\n`;
}

async function prepare(entries, rest = {}) {
  const analyses = entries.map((entry) => ({ ...entry, epsilon: 2 }));
  const plan = await parsePlan({ columns, budget: { epsilon: 50, delta: 1e-6 }, analyses, ...rest });
  const bound = bindAnalyses(plan, registry);
  const allocation = allocate(bound, plan.budget);
  return { plan, analyses: bound, allocation, steps: stepsOf(bound, allocation) };
}

/** Every mechanism that a step calls, with the exact value that it is given, and then the result. */
async function trace(feed, steps) {
  await feed.check(steps);
  const [context, calls] = [createContext(insecureSeededRandom(1)), []];
  const release = (mechanism, value) => {
    calls.push({ mechanism, value });
    return context.release(mechanism, value);
  };
  const [finish] = await feed.load(steps, () => ({ ...context, release }));
  return { result: await finish(), calls };
}

const SUMMED = [
  { method: "count" },
  { method: "count", x: "age", where: { town: ["Ely", null], grade: { "!=": 1 } } },
  { method: "count", x: "smoker", where: [{ age: { ">": 18, "<=": 65 } }, { cost: 3 }, { rate: { "!=": [0, 0.5] } }] },
  { method: "count", x: "town", where: [{ age: null }, { town: { "!=": "Ely" }, age: { "<": 0 } }] },
  ...["sum", "mean", "variance", "quantile", "cdf", "histogram", "bounds"].flatMap((method) => [
    { method, x: "age" },
    { method, x: "cost" },
    { method, x: "cost", where: { smoker: "yes" } },
  ]),
  { method: "histogram", x: "grade" },
  { method: "covariance", x: "age", y: "cost" },
  { method: "covariance", x: ["age", "cost", "rate"], where: { grade: 2 } },
  { method: "group-by", group: "grade", x: "age", q: [0.5] },
  { method: "group-by", group: ["smoker", "grade"], x: "cost" },
  { method: "group-by", group: ["town", "smoker"], delta: 1e-6 },
  { method: "select-partitions", group: "town", delta: 1e-6 },
  { method: "contingency-table", x: "smoker", y: "grade" },
  { method: "sparse-histogram", x: ["smoker", "grade"] },
  { method: "one-way-margins", x: ["smoker", "rate"] },
  { method: "gdp-gof-test", x: "age", replicates: 19 },
  { method: "gdp-homogeneity-test", x: "smoker", group: "arm", replicates: 19 },
  { method: "gdp-homogeneity-test", x: "cost", group: "smoker", replicates: 19 },
  { method: "micr-geom", x: "age", y: "cost" },
  ...["town", "age", "grade"].flatMap((x) => ["distinct-count", "sfm-sketch"].map((method) => ({ method, x }))),
  { method: "sfm-sketch-xor", x: "smoker" },
];

const declared = [...(await parsePlan({ columns, analyses: SUMMED })).columns.values()];

/** On rows these use faster kernels, whose rounding differs. */
const ROUNDED = [
  ...["micr-lap", "ticr-lap", "dependence"].map((method) => [{ method, x: "age", y: "cost" }, 1e-9]),
  [{ method: "micr-lap", x: "rate", y: "age", maxCells: 30, clumpFactor: 2 }, 1e-9],
  ...[true, false].flatMap((intercept) => [
    [{ method: "fm-linear", x: ["age", "grade", "smoker"], y: "cost", intercept }, 2e-3],
    [{ method: "fm-linear", x: "cost", y: "smoker", intercept }, 2e-3],
    [{ method: "fm-logistic", x: ["cost", "grade"], y: "smoker", intercept }, 2e-3],
    [{ method: "fm-logistic", x: "age", y: "rate", intercept }, 2e-3],
  ]),
];

describe("totals from chunks reach the noise as the rows do", () => {
  const bytes = new TextEncoder().encode(csvOf(9000));
  const specs = [...declared];
  const table = parseTable(bytes, specs);
  const chunks = [];
  const read = parseChunks(bytes, specs, (chunk) => chunks.push(chunk));

  test.each([...SUMMED.map((analysis) => [analysis, 0]), ...ROUNDED])("%j", async (analysis, tolerance) => {
    const { steps } = await prepare([analysis]);
    await read;
    const whole = await trace(rowsFeed(await table, coins()), steps);
    const streamed = await trace(
      totalsFeed(
        tableSource((add) => chunks.forEach(add)),
        coins(),
      ),
      steps,
    );
    expect([chunks.length, whole.calls.length > 0, streamed.calls.length]).toEqual([2, true, whole.calls.length]);
    whole.calls.forEach(({ mechanism, value }, index) => {
      const other = streamed.calls[index];
      expect([other.mechanism.sensitivity, other.mechanism.cost]).toEqual([mechanism.sensitivity, mechanism.cost]);
      expect(mechanism.distance(value, other.value) / mechanism.sensitivity).toBeLessThanOrEqual(tolerance);
    });
    if (tolerance === 0) expect(JSON.stringify(streamed.result)).toBe(JSON.stringify(whole.result));
    expect(streamed.result.method).toBe(whole.result.method);
  });

  test("a filtered table does not treat the number of rows that pass as public", async () => {
    const { steps } = await prepare([{ method: "contingency-table", x: "arm", y: "grade", where: { smoker: "yes" } }]);
    const { result, calls } = await trace(totalsFeed(tableSource(await table), coins()), steps);
    const totalOf = (counts) => counts.reduce((sum, count) => sum + count);
    expect(calls[0].value).toHaveLength(6);
    const blind = { ...createContext(insecureSeededRandom(1)), release: () => new Float64Array(6).fill(10) };
    const [finish] = await totalsFeed(tableSource(await table), coins()).load(steps, () => blind);
    expect(totalOf((await finish()).value.map(({ count }) => count))).toBeCloseTo(60);
    expect((await trace(tableFeed(await table, coins()), steps)).result).toEqual(result);
  });
});

describe.each(["replace-one", "add-remove"])("under %s, one person moves the totals of a plan", (neighbours) => {
  const crowd = csvOf(60).replace(/^\d+/gm, (id) => id % 20);
  const rowsOf = (...kinds) => repeat(40, (row) => `whale,${kinds[row % kinds.length]}\n`).join("");
  const people = [
    rowsOf("1e9,1e9,1,yes,3,paid,Ely"),
    rowsOf("-1e9,-1e9,0,yes,1,free,Ayr", "50,,0,no,2,paid,Rye", ",,,yes,,,Oz"),
    "whale,,,,,,,\n",
  ];
  const entries = SUMMED.filter(({ method }) => registry.get(method).method.plan.capsPeople);
  const specs = [{ name: "id", type: "text" }, ...declared];
  const tables = ["", ...people].map((rows) => parseTable(new TextEncoder().encode(crowd + rows), specs));
  const pairs =
    neighbours === "add-remove"
      ? [
          [0, 1],
          [0, 2],
          [0, 3],
        ]
      : [
          [1, 2],
          [1, 3],
          [2, 3],
        ];

  test.each(entries)("no more than their sensitivity: %j", async (analysis) => {
    const unit = { column: "id", maxRows: 3, maxGroups: 2 };
    const { steps } = await prepare([analysis], {
      neighbours,
      unit,
      columns: { ...columns, arm: { levels: columns.arm.levels } },
    });
    const traces = [];
    for (const table of tables) {
      traces.push((await trace(totalsFeed(tableSource(await table), insecureSeededRandom(2)), steps)).calls);
    }
    const moves = pairs.flatMap(([first, second]) =>
      // Which keys are found decides the shape of what follows, so only the search itself is compared there. The cuts
      // for a quantile's interval follow from the three draws before them, which only the auditor replays.
      traces[first]
        .slice(0, analysis.delta ? 1 : analysis.q ? 3 : undefined)
        .map(
          ({ mechanism, value }, call) => mechanism.distance(value, traces[second][call].value) / mechanism.sensitivity,
        ),
    );
    expect(Math.max(...moves)).toBeLessThanOrEqual(1);
    expect(Math.max(...moves)).toBeGreaterThan(0);
  });
});

test("under a unit, a method without caps of its own sees one row of each person", async () => {
  const csv = `id,smoker\n${repeat(500, (row) => `${row < 490 ? "whale" : row},yes`).join("\n")}`;
  const entries = [{ method: "gdp-gof-test", x: "smoker" }, { method: "count" }];
  const { steps, analyses } = await prepare(entries, { unit: { column: "id", maxRows: 3 } });
  const source = tableSource(await parseTable(new TextEncoder().encode(csv), usedColumns(analyses)));
  expect(Array.from((await trace(totalsFeed(source, coins()), [steps[0]])).calls[0].value)).toEqual([0, 11]);
  expect((await trace(totalsFeed(source, coins()), [steps[1]])).calls[0].value).toEqual(Float64Array.of(13));
});

test.each([
  [true, [{ method: "mean", x: "age" }], {}],
  [true, [{ method: "micr-lap", x: "age", y: "cost" }], {}],
  [false, [{ method: "micr-lap", x: "age", y: "cost", full: true }], {}],
  [false, [{ method: "count" }, { method: "linear-regression", x: "age", y: "cost" }], {}],
  [true, [{ method: "count" }], { unit: { column: "id" } }],
])(
  "a file is streamed if totals serve every analysis as well as rows: %s for %j",
  async (isStreamed, entries, rest) => {
    const { plan, steps } = await prepare(entries, rest);
    const data = await openRows(
      plan,
      await fileAt(join(folderWith({ "data.csv": csvOf(20) }), "data.csv")),
      steps,
      () => {},
    );
    expect("totals" in data).toBe(isStreamed);
  },
);

test("all totals are fetched at once, and a source that fails is never paid for", async () => {
  const { plan, analyses, allocation } = await prepare([{ method: "count" }, { method: "mean", x: "age" }]);
  const events = [];
  const totals = async (aggregations) => {
    events.push(aggregations.length);
    throw new Error("a shard is down");
  };
  await expect(
    execute(plan, analyses, allocation, { totals }, { beforeNoise: async () => events.push("paid") }),
  ).rejects.toThrow("shard");
  expect(events).toEqual([2]);
});

describe("a database", () => {
  const budget = { epsilon: 1e8 };
  const command = async (name, plan, ...flags) => {
    const folder = folderWith({ "plan.json": { columns, budget, ...plan }, "data.csv": csvOf(300) });
    const ledger = join(folder, "ledger");
    const outcome = await hushstat(
      name,
      join(folder, "plan.json"),
      ...flags,
      ...(name === "run" ? ["--ledger", ledger] : []),
    );
    return { ...outcome, isCharged: existsSync(ledger) };
  };

  test("gives a file's results, with automatic bounds, filters and people", async () => {
    const analyses = [
      { method: "histogram", x: "rate", where: { smoker: "yes" } },
      { method: "group-by", group: "grade" },
      { method: "distinct-count", x: "town" },
    ];
    const plan = { analyses, unit: { column: "id" }, columns: { ...columns, rate: { bounds: "auto" } } };
    const [file, database] = [
      await command("run", { ...plan, data: "data.csv" }, "--json"),
      await command("run", { ...plan, data: "duckdb:data*.csv" }, "--json"),
    ];
    expect([database.code, database.isCharged], database.error).toEqual([0, true]);
    expect(database.out).toBe(file.out);
  });

  test("runs linear-regression by the method that it has on rows", async () => {
    const analyses = [{ method: "linear-regression", x: "age", y: "cost" }];
    const { out } = await command("run", { analyses, data: { url: "duckdb:data.csv" } }, "--json");
    expect(JSON.parse(out).results[0]).toMatchObject({
      method: "whitened-newton",
      value: { coefficients: [{}, { name: "age" }] },
    });
  });

  test("is checked as a file is", async () => {
    const findings = async (data) => {
      const { rows, columns } = JSON.parse(
        (await command("check", { analyses: [{ method: "count" }], data }, "--json")).error,
      );
      return { rows, columns };
    };
    expect(await findings("duckdb:data.csv")).toEqual(await findings("data.csv"));
  });

  const count = [{ method: "count" }];
  test.each([
    [
      { analyses: [...count, { method: "fourier-kde", x: "age", bandwidth: 5 }] },
      /analyses\[1\].method: fourier-kde needs the rows/,
    ],
    [{ analyses: [{ method: "sfm-sketch", x: "town" }] }, /XXH64/],
    [{ analyses: [{ method: "mean", x: "height" }], columns: { height: { bounds: [0, 3] } } }, /height/],
    [
      { analyses: count, read: { decimal: "," }, data: { url: "postgres://127.0.0.1:1/db", table: "t" } },
      /read: says how to read a file/,
    ],
    [{ analyses: count, data: { url: "data.csv", table: "visits" } }, /a table needs a URL/],
    [{ analyses: count, data: { url: "postgres://me:hunter2@127.0.0.1:1/db", table: "t" } }, /PGPASSWORD/],
    [{ analyses: count, data: "mysql://me:hunter2@127.0.0.1:1/db" }, /must start with duckdb:/],
  ])("refuses before any charge, and repeats no password: %j", async (plan, message) => {
    const outcome = await command("run", { data: "duckdb:data.csv", ...plan });
    expect(outcome).toEqual({ code: 2, out: "", error: expect.stringMatching(message), isCharged: false });
    expect(outcome.error).not.toContain("hunter2");
  });
});
