// Both tasks as a plan runs them, with several columns, on several sources.
import { openDataset, runPlan } from "@hushstat/query";
import { runStatements } from "@hushstat/sql/internal";
import { average, repeat } from "#support";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { plugin } from "../src/index.js";

/** Each person has two rows. People are married from 40 on, and those of Ayr came in February. */
const ROWS = repeat(1200, (row) => {
  const [age, town] = [(row >> 1) % 80, ["Ayr", "Ely", "Rye"][(row >> 1) % 3]];
  const at = `2026-0${town === "Ayr" ? 2 : 1}-1${age % 7}`;
  return { id: `p${row >> 1}`, age, married: age >= 40 ? "yes" : "no", town, at };
});

const shared = {
  nested: [{ column: "town", within: "land", levels: { north: ["Ayr"], south: ["Ely", "Rye"] } }],
  where: "age < 60",
};
const PLAN = {
  neighbours: "add-remove",
  unit: { column: "id", maxRows: 2 },
  columns: {
    age: { bounds: [0, 100] },
    married: { levels: ["no", "yes"] },
    town: { levels: ["Ayr", "Ely", "Rye"] },
    at: { type: "date", bounds: ["2026-01-01", "2026-12-31"] },
  },
  // The noise is so small that these runs need no seed.
  budget: { epsilon: 1e6, delta: 1e-6 },
  analyses: [
    { method: "consistent-tables", x: ["town", "married"], tables: [["land", "married"]], ...shared },
    {
      method: "synthetic-table",
      x: ["age", "married", "town", "at"],
      impossible: [{ age: { "<": 16 }, married: "yes" }],
      bins: { age: [20, 40] },
      maxCells: 300,
      ...shared,
    },
  ],
};

const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function inDuckDb() {
  const url = `duckdb:${join(folder, "people.duckdb")}`;
  const values = ROWS.map((row) => `(${Object.values(row).map((cell) => `'${cell}'`)})`);
  await runStatements(url, [
    'CREATE TABLE people (id varchar, age integer, married varchar, town varchar, "at" date)',
    `INSERT INTO people VALUES ${values}`,
  ]);
  return runPlan(PLAN, { plugins: [plugin], data: { url, table: "people" } });
}

test.each([
  ["in memory", () => runPlan(PLAN, { plugins: [plugin], data: ROWS })],
  ["in DuckDB", inDuckDb],
  ["across sites", () => runPlan({ ...PLAN, sites: 3 }, { plugins: [plugin], data: ROWS })],
])("a plan with a unit, a filter and dates runs %s", async (_, run) => {
  const [tables, { value }] = (await run()).results;
  const kept = ROWS.filter(({ age }) => age < 60);
  for (const { keys, count } of tables.value[0].cells) {
    const isHere = ({ town, married }) => (town === "Ayr" ? "north" : "south") === keys[0] && married === keys[1];
    expect(count).toBe(kept.filter(isHere).length);
  }
  expect(value.columns).toEqual(["age", "married", "town", "at", "land"]);
  expect(value.rows).toHaveLength(kept.length);
  const isLikeReal = ([age, married, , at, land]) =>
    age < 60 && age >= 40 === (married === "yes") && new RegExp(`^2026-0${land === "north" ? 2 : 1}-1[0-6]$`).test(at);
  expect(average(value.rows.map((row) => Number(isLikeReal(row))))).toBeGreaterThan(0.97);
});

test("a kept release gives its model back, and what is too large costs nothing", async () => {
  const people = await openDataset({ data: ROWS, columns: PLAN.columns, budget: { epsilon: 1 }, plugins: [plugin] });
  const question = { method: "synthetic-table", x: ["age", "married"], epsilon: 1 };
  await expect(people.run({ ...question, rows: 1e9 })).rejects.toThrow(/rows/);
  const [first, again] = [
    await people.run(question, { release: "file" }),
    await people.run(question, { release: "file" }),
  ];
  expect(again.value.rows).toEqual(first.value.rows);
  expect(again.value.model.guarantee).toEqual(first.guarantee);
  expect(again.value.model.sample(7).rows).toHaveLength(7);
});
