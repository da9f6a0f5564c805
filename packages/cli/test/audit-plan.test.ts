import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { folderWith, hushstat, runPlan } from "./harness.js";
import { auditOf, expectClean, randomPlan } from "./random-plans.js";

const SPECIMENS = ["--plugin", fileURLToPath(new URL("specimen-plugin.js", import.meta.url))];
const specimenPlan = (method) => ({
  neighbours: "add-remove",
  unit: { column: "id", maxRows: 2 },
  columns: { x: { bounds: [0, 1] } },
  budget: { epsilon: 1 },
  analyses: [{ method, x: "x" }],
});

test.each([0, 1, 2, 3])("random plan %d is clean in every format of file", async (seed) => {
  expectClean(await auditOf(randomPlan(seed), "--pairs", "12"));
});

test("a random plan is clean in DuckDB", async () => {
  expectClean(await auditOf(randomPlan(1, { inEngine: true }), "--pairs", "2", "--engine", "duckdb:"));
});

test("a plan whose method adds no noise to its totals is flagged", async () => {
  const { violated, stores } = await auditOf(specimenPlan("noiseless"), ...SPECIMENS);
  expect([violated, stores[0].finding.kind]).toEqual([true, "leak"]);
});

test("a run refuses a method that asks for more of a person's rows than the plan allows", async () => {
  expect(await runPlan(specimenPlan("greedy"), "id,x\n1,0\n", ...SPECIMENS)).toMatchObject({
    code: 2,
    out: "",
    error: expect.stringMatching(/asks for 50 rows of each person, and the cap is 2/),
  });
});

test.each([
  [specimenPlan("greedy"), SPECIMENS, /nothing was audited: .*the cap is 2/],
  [{ analyses: [{ method: "mice", x: "a", y: "b", private: false }] }, [], /no claim to audit/],
  [randomPlan(1), ["--epsilon", "2"], /--epsilon: does not apply to a plan/],
  [randomPlan(1), ["--engine", "duckdb:mine.duckdb"], /--engine: takes no file/],
])("an audit that would show nothing is refused", async (plan, flags, message) => {
  const path = join(folderWith({ "plan.json": plan }), "plan.json");
  expect(await hushstat("audit", path, ...flags)).toMatchObject({ code: 2, error: expect.stringMatching(message) });
});
