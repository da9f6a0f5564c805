import { insecureSeededRandom } from "@hushstat/core";
import { parseTrainedModel, plugin } from "@hushstat/optim";
import { repeat } from "#support";
import { expect, test } from "vitest";
import { runPlan } from "../../cli/test/harness.js";

const random = insecureSeededRandom(1);
const lines = repeat(600, () => {
  const age = 20 + random.below(40);
  return `${age},${age > 40 ? "yes" : "no"}`;
});
const csv = ["age,ill", ...lines].join("\n");
const columns = { age: { bounds: [20, 60] }, ill: { levels: ["no", "yes"] } };

test.each([
  ["replace-one", {}],
  ["add-remove", { rows: 500 }],
])("every optimiser runs from a plan under %s, on a share of the budget", async (neighbours, size) => {
  const analyses = plugin.methods.map(({ id }) => ({ method: id, x: "age", y: "ill", ...size }));
  const plan = { neighbours, columns, budget: { epsilon: 5, delta: 1e-6 }, analyses };
  const { code, out, error } = await runPlan(plan, csv, "--json");
  expect(code, error).toBe(0);
  const { results, spent } = JSON.parse(out);
  expect(spent.epsilon).toBeGreaterThan(4.99);
  expect(spent.epsilon).toBeLessThanOrEqual(5);
  for (const { value, guarantee } of results) {
    expect(guarantee.neighbours).toBe(neighbours);
    expect(value.coefficients.map(({ name }) => name)).toEqual(["(intercept)", "age"]);
    expect(parseTrainedModel(value).coefficients).toEqual(value.coefficients);
  }
});

test("a plan under add-remove must declare its rows, and cannot switch the noise off", async () => {
  const plan = (analysis) => ({
    neighbours: "add-remove",
    columns,
    budget: { epsilon: 1, delta: 1e-6 },
    analyses: [{ method: "dp-sgd", x: "age", y: "ill", ...analysis }],
  });
  expect(await runPlan(plan({}), csv)).toMatchObject({ code: 2, error: expect.stringMatching(/rows: is required/) });
  for (const cost of [{}, { epsilon: 1, delta: 1e-6 }, { epsilon: null }]) {
    expect(await runPlan(plan({ rows: 500, notPrivate: true, ...cost }), csv)).toMatchObject({ code: 2, out: "" });
  }
});
