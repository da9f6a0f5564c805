import { insecureSeededRandom } from "@hushstat/core";
import { parseTrainedModel } from "@hushstat/optim";
import { repeat } from "#support";
import { expect, test } from "vitest";
import { runPlan } from "../../cli/test/harness.js";
import * as methods from "../src/training/methods.js";

const random = insecureSeededRandom(1);
const lines = repeat(3000, (row) => {
  const age = 20 + random.below(40);
  return `${age},${100 + 2 * age + random.below(5)},${"ab"[row % 2]}`;
});
const csv = ["age,pressure,site", ...lines].join("\n");
const columns = { age: { bounds: [20, 60] }, pressure: { bounds: [130, 230] } };
const roles = { x: "age", y: "pressure" };

async function resultsOf(plan) {
  const { code, out, error } = await runPlan({ columns, budget: { epsilon: 10, delta: 1e-6 }, ...plan }, csv, "--json");
  expect(code, error).toBe(0);
  return JSON.parse(out).results;
}

test("every protocol runs from a plan on a share, and those that protect rows find the slope", async () => {
  const validation = { x: [30, 50], y: [162, 202] };
  const analyses = Object.values(methods).map(({ id }) => ({
    method: id,
    ...roles,
    group: "site",
    ...(id === "deep-q-sgd" && { validation }),
  }));
  const results = await resultsOf({ analyses, columns: { ...columns, site: { levels: ["a", "b"], public: true } } });
  expect(results).toHaveLength(12);
  for (const { method, value, guarantee } of results) {
    expect(value.coefficients.map(({ name }) => name)).toEqual(["(intercept)", "age"]);
    expect(parseTrainedModel(value).coefficients).toEqual(value.coefficients);
    expect(guarantee.public).toContain("each row's party");
    const wholeParty = guarantee.notes.some((note) => note.includes("all of one party's rows"));
    if (!wholeParty) expect(Math.abs(value.coefficients[1].estimate - 2), method).toBeLessThan(0.6);
  }
});

test("under add-remove the rows are dealt at random", async () => {
  const analyses = [{ method: "gossip-dp-sgd", ...roles, rows: 3000, rounds: 30, samplingRate: 1 }];
  const [{ value, guarantee }] = await resultsOf({ analyses, neighbours: "add-remove" });
  expect(guarantee).toMatchObject({ neighbours: "add-remove", trust: "local" });
  expect(Math.abs(value.coefficients[1].estimate - 2)).toBeLessThan(0.2);
});
