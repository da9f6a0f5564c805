import { createRegistry } from "@hushstat/core";
import { prepare } from "@hushstat/query/internal";
import { builtInPlugins, runPlan } from "hushstat";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { makeTrial } from "../../../examples/study/make-data.js";

test("the example of a study gives its eight results within epsilon 3", async () => {
  const { data, ...plan } = parse(readFileSync("examples/study/plan.yaml", "utf8"));
  const { results, spent } = await runPlan(plan, { data: makeTrial(3000), onNotes() {} });
  expect(results.map(({ value }) => value !== null)).toEqual(new Array(8).fill(true));
  expect(results.filter(({ covers }) => covers === "noise and sampling")).toHaveLength(7);
  expect(spent.epsilon).toBeLessThanOrEqual(3);
});

test("an analysis with more shares gets more of the budget, whichever noise it draws", async () => {
  const registry = (await builtInPlugins()).reduce((all, plugin) => all.use(plugin), createRegistry());
  const plan = parse(readFileSync("examples/study/plan.yaml", "utf8"));
  const { estimators } = (await prepare(plan, async () => registry)).allocation;
  const [table, , dizziness, , , , hazards, admissions] = estimators.map(({ cost }) => cost.stated.epsilon);
  // The shares are 3, 1, 3 and 2.
  expect(Math.min(table, hazards) / dizziness).toBeGreaterThan(2.5);
  expect(admissions / dizziness).toBeGreaterThan(1.7);
});
