import { ledgerFile } from "@hushstat/accounting/node";
import { repeat } from "#support";
import { checkPlan, openBudget, openDataset, openLedger, previewPlan, runPlan } from "hushstat";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { folderWith } from "../../cli/test/harness.js";

const { tableFromArrays } = createRequire(new URL("../../io/", import.meta.url))("@uwdata/flechette");

const rows = repeat(400, (row) => ({ id: row % 100, age: 20 + 10 * (row % 4), smoker: row % 2 ? "yes" : "no" }));
const columns = { age: { bounds: [0, 100] }, smoker: { levels: ["no", "yes"] } };
const SHARP = { epsilon: 1e6 };
const open = (options) => openDataset({ data: rows, columns, budget: { epsilon: 1e8 }, ...options });
const byColumn = Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
const csv = `id,age,smoker\n${rows.map(Object.values).join("\n")}`;

test.each([
  ["objects", () => rows],
  ["columns", () => ({ ...byColumn, age: Float32Array.from(byColumn.age) })],
  ["an Arrow table", () => tableFromArrays(byColumn)],
  ["bytes", () => new TextEncoder().encode(csv)],
  ["a Blob", () => new Blob([csv])],
  ["a file", () => join(folderWith({ "data.csv": csv }), "data.csv")],
  ["DuckDB", () => `duckdb:${join(folderWith({ "data.csv": csv }), "data.csv")}`],
])("a question takes its data set's relation and unit, on %s", async (_, data) => {
  const visits = await open({ data: data(), neighbours: "add-remove", unit: { column: "id", maxRows: 3 } });
  expect(await visits.run({ method: "sum", x: "age", where: { smoker: "yes" }, ...SHARP })).toMatchObject({
    value: expect.closeTo(150 * 40, 1),
    guarantee: { type: "dp", neighbours: "add-remove", unit: "person", epsilon: 1e6 },
  });
});

test.each([
  [{ method: "mean", x: "agee" }, /^x: .*Did you mean "age"/],
  [{ method: "count", where: async () => true }, /^where: /],
  [{ method: "count", where: { smoker: "maybe" } }, /not a level/],
  [{ method: "count", where: "agee > 3" }, /character 1.*"age"/],
  [{ method: "count", neighbours: "add-remove" }, /holds for the whole data set/],
  [{ method: "micr-lap", x: "age", y: "age", where: { smoker: "yes" } }, /filter/],
  [{ method: "count", epsilon: undefined }, /epsilon/],
  [{ method: "count", private: false, epsilon: undefined }, /not differentially private|private/],
])("%j is refused before any charge", async (question, message) => {
  const visits = await open();
  await expect(visits.run({ epsilon: 1, ...question })).rejects.toThrow(message);
  expect((await visits.budget()).spent.epsilon).toBe(0);
});

test("questions that race cannot pass the limit together", async () => {
  const visits = await open({ budget: { epsilon: 1 } });
  const outcomes = await Promise.allSettled(repeat(6, () => visits.run({ method: "count", x: "age", epsilon: 0.25 })));
  expect(outcomes.map(({ reason }) => reason?.code).sort()).toEqual([
    "budget",
    "budget",
    ...repeat(4, () => undefined),
  ]);
});

test("a data set, a plan and budget.run charge one ledger", async () => {
  const path = join(folderWith({}), "ledger");
  const ledger = await openLedger(ledgerFile(path), { epsilon: 1 });
  await (await open({ budget: path })).run({ method: "mean", x: "age", epsilon: 0.25 });
  await runPlan(
    { columns, budget: { epsilon: 0.25 }, analyses: [{ method: "mean", x: "age" }] },
    { data: rows, ledger },
  );
  const { mean } = await import("@hushstat/statistics");
  const again = () => openBudget({ epsilon: 1, ledger }).run(mean({ bounds: [0, 100], epsilon: 0.375 }), byColumn.age);
  await again();
  await expect(again()).rejects.toMatchObject({ code: "budget" });
  expect((await ledger.read()).spent.epsilon).toBe(0.875);
});

test("a data set can spend from a budget", async () => {
  const budget = openBudget({ epsilon: 1 });
  const visits = await open({ budget });
  await visits.run({ method: "mean", x: "age", epsilon: 0.75 });
  await expect(visits.run({ method: "mean", x: "age", epsilon: 0.5 })).rejects.toMatchObject({ code: "budget" });
  expect(budget.spent.epsilon).toBe(0.75);
});

test("a named release is paid for once, comes back whole, and is only for its own question", async () => {
  const visits = await open({ budget: { epsilon: 3 } });
  const question = { method: "linear-regression", x: "smoker", y: "age", epsilon: 1 };
  const [first, second] = await Promise.all(repeat(2, () => visits.run(question, { release: "fit" })));
  const third = await visits.run(question, { release: "fit" });
  for (const { value } of [second, third])
    expect(value.predict({ smoker: "yes" })).toBe(first.value.predict({ smoker: "yes" }));
  expect(() => third.value.predict({})).toThrow(/no key "smoker"/);
  await expect(visits.run({ ...question, epsilon: 2 }, { release: "fit" })).rejects.toThrow(/"fit"/);
  expect((await visits.budget()).spent.epsilon).toBe(1);
});

test("a release that was charged but not stored is never drawn again for nothing", async () => {
  const ledger = await openLedger(ledgerFile(join(folderWith({}), "ledger")), { epsilon: 3 });
  const notes = [];
  const failing = { ...ledger, keep: () => Promise.reject(new Error("The disk is full.")) };
  const ask = async (budget) =>
    (await open({ budget, onLedgerNote: (note) => notes.push(note) })).run(
      { method: "mean", x: "age", epsilon: 1 },
      { release: "a" },
    );
  expect((await ask(failing)).value).toBeTypeOf("number");
  expect(notes).toEqual([expect.stringMatching(/could not be kept/)]);
  const later = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 60_000);
  await expect(ask(ledger))
    .rejects.toThrow(/its result is not stored/)
    .finally(() => later.mockRestore());
  expect((await ledger.read()).charges).toHaveLength(1);
});

test("the holder hears once that a column is all blank, and the answer does not say so", async () => {
  const notes = [];
  const visits = await open({
    data: rows.map((row) => ({ ...row, age: { years: row.age } })),
    onNotes: (told) => notes.push(...told),
  });
  const answers = [
    await visits.run({ method: "mean", x: "age", epsilon: 1 }),
    await visits.run({ method: "sum", x: "age", epsilon: 1 }),
  ];
  expect(notes.join()).toMatch(/"age".*400|400.*"age"/);
  expect(new Set(notes).size).toBe(notes.length);
  expect(JSON.stringify(answers.map(({ guarantee }) => guarantee))).not.toContain("400");
  expect((await visits.check()).columns[0]).toMatchObject({ name: "age", unreadable: 400 });
});

test("Date cells match ISO levels and limits", async () => {
  const data = repeat(10, (day) => new Date(Date.UTC(2026, 0, 1 + day))).map((date) => ({ day: date, seen: date }));
  const visits = await open({
    data,
    columns: { day: { levels: ["2026-01-01", "2026-01-02"] }, seen: { type: "date" } },
    onNotes() {},
  });
  const count = async (where) => (await visits.run({ method: "count", where, ...SHARP })).value;
  const filters = [
    { day: "2026-01-02" },
    { day: data[0].day },
    { seen: { ">=": "2026-01-08" } },
    { seen: { "<": data[4].day } },
    "seen < DATE '2026-01-03'",
    "seen > '2026-01-09'",
  ];
  expect(await Promise.all(filters.map(count))).toEqual([1, 1, 3, 4, 2, 1]);
});

test("compound keys that join to the same text stay apart", async () => {
  const data = [...repeat(30, () => ({ a: "x / y", b: "z" })), ...repeat(50, () => ({ a: "x", b: "y / z" }))];
  const visits = await open({
    data,
    columns: { a: { type: "text" }, b: { type: "text" } },
    budget: { epsilon: 1e8, delta: 1e-5 },
  });
  const { value } = await visits.run({ method: "group-by", group: ["a", "b"], delta: 1e-6, ...SHARP });
  expect(new Set(value.map(({ keys, count }) => [...keys, count].join("|")))).toEqual(
    new Set(["x / y|z|30", "x|y / z|50"]),
  );
});

test("a plan is previewed and checked from code, for nothing", async () => {
  const plan = { columns, budget: { epsilon: 1 }, analyses: [{ method: "count", x: "age" }] };
  expect(await checkPlan(plan, { data: rows })).toMatchObject({ rows: 400, wouldSpend: { epsilon: 1 }, notes: [] });
  const [{ error }] = await previewPlan(plan, { rows: 400 });
  expect(error).toBeGreaterThan(0.3);
  expect(error).toBeLessThan(5);
});

test("a question is what it was when it was asked, whatever its caller then does to it", async () => {
  const [visits, where] = [await open(), { age: { "<": 0 } }];
  const asked = [25, 100].map((limit) => ((where.age["<"] = limit), visits.run({ method: "count", where, ...SHARP })));
  expect((await Promise.all(asked)).map(({ value }) => value)).toEqual([100, 400]);
});
