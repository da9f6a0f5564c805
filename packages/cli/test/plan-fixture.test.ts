import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { parse } from "yaml";
import * as z from "zod";
import { planJsonSchema } from "@hushstat/query/internal";
import { hushstat, runPlan } from "./harness.js";

test("a stored plan of version 1 runs, and gives what it always has", async () => {
  const { out, error } = await hushstat(
    "run",
    fileURLToPath(new URL("fixtures/plan-v1.yaml", import.meta.url)),
    "--json",
  );
  expect(error).toBe("");
  const near = (value) => expect.closeTo(value, 1);
  const { results, bounds, spent } = JSON.parse(out);
  // Found bounds hold the data, and are no wider than those of release 1.
  const between = (low, high) => expect.toSatisfy((end) => low <= end && end <= high);
  expect(bounds).toMatchObject([{ name: "bounds of cost", value: [between(8, 10), between(60, 64)] }]);
  expect(results).toMatchObject([
    { name: "visits", value: 7, guarantee: { unit: "person", neighbours: "replace-one", public: ["arm"] } },
    { name: "mean of age", value: near(50) },
    { name: "sum of cost", value: near(110) },
    {
      value: [
        { key: "no", count: 4 },
        { key: "yes", count: 2 },
      ],
    },
    { value: near(3370 / 7) },
    {
      value: [
        { key: "free / north", count: 4, sum: near(120) },
        { key: "paid / south", count: 3, sum: near(230) },
      ],
    },
  ]);
  expect(spent.epsilon).toBeLessThanOrEqual(1e8);
});

test("a plan of a later version is refused for that, whatever keys it has", async () => {
  const { code, error } = await runPlan({ version: 2, novelty: true, analyses: [{ method: "count" }] });
  expect([code, error]).toEqual([2, expect.stringMatching(/version: this Hushstat reads plans of version 1/)]);
});

test("the JSON Schema for editors takes that plan, and not a misspelt one", () => {
  const schema = z.fromJSONSchema(planJsonSchema());
  const plan = parse(readFileSync("packages/cli/test/fixtures/plan-v1.yaml", "utf8"));
  const verdicts = [plan, { ...plan, unit: { colum: "id" } }, { ...plan, read: { decimal: ";" } }];
  expect(verdicts.map((each) => schema.safeParse(each).success)).toEqual([true, false, false]);
});
