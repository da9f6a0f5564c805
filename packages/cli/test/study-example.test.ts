import { runPlan } from "hushstat";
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
