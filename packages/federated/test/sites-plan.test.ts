import { expect, test } from "vitest";
import { repeat } from "../../../test/support/index.js";
import { runPlan } from "../../cli/test/harness.js";

const lines = repeat(300, (at) => `${at % 11},${3 + 2 * (at % 11)},${["north", "south"][at % 2]}`);
const csv = ["dose,level,site", ...lines].join("\n");
const columns = {
  dose: { bounds: [0, 10] },
  level: { bounds: [0, 30] },
  site: { levels: ["north", "south"], public: true },
};
const budget = { epsilon: 500, delta: 1e-6 };

async function resultsOf(plan) {
  const { code, out, error } = await runPlan({ columns, budget, ...plan }, csv, "--json");
  expect(code, error).toBe(0);
  return JSON.parse(out).results;
}

test("every statistic across clients and sites runs from a plan, on a share of the budget", async () => {
  const models = ["dca-bayes-linear", "dca-bayes-linear-projected", "dca-variational", "infembler"];
  const [sum, family, release, grouped, ...fits] = await resultsOf({
    analyses: [
      { method: "dca-secure-sum", x: ["dose", "level"] },
      { method: "dca-exponential-family", x: "dose" },
      { method: "infembler-site-release", x: "dose", y: "level" },
      { method: "infembler", x: "dose", y: "level", group: "site" },
      ...models.map((method) => ({ method, x: "dose", y: "level" })),
    ],
  });
  expect(sum).toMatchObject({ value: { names: ["dose", "level"], clients: 300 }, guarantee: { trust: "distributed" } });
  expect(family.value.distribution).toBe("normal-gamma");
  expect(release.value.score).toHaveLength(2);
  expect(grouped.value.centreProtected).toBe(true);
  for (const { value } of [grouped, ...fits]) {
    expect(value.coefficients.map(({ name }) => name)).toEqual(["(intercept)", "dose"]);
  }
});

test("under add-remove, sites run and secure sums are refused", async () => {
  const neighbours = "add-remove";
  const plan = (method) => ({
    neighbours,
    columns: { ...columns, site: undefined },
    budget,
    analyses: [{ method, x: "dose", y: "level" }],
  });
  expect((await resultsOf(plan("infembler")))[0].guarantee.neighbours).toBe(neighbours);
  const { code, error } = await runPlan(plan("dca-bayes-linear"), csv);
  expect(code).toBe(2);
  expect(error).toMatch(/private under replace-one/);
});
