import { repeat } from "#support";
import { parseModel } from "@hushstat/regression";
import { expect, test } from "vitest";
import { runPlan } from "./harness.js";

const csv = `age,height,tall\n${repeat(60, (age) => `${age},${100 + age},${age < 30 ? "no" : "yes"}`).join("\n")}`;
const planOf = (analysis, isPublic) => ({
  columns: {
    age: { bounds: [0, 60], public: isPublic },
    height: { bounds: [100, 160] },
    tall: { levels: ["no", "yes"] },
  },
  budget: { epsilon: 1, delta: /^(gp-(cloaking|prior)|rkhs|eptr)/.test(analysis.method) ? 1e-6 : 0 },
  analyses: [{ x: "age", y: "height", ...analysis }],
});
const revealing = ["gp-cloaking", "gp-prior-noise", "binned-means", "gp-integral-binning", "label-ldp-tree"];

test.each([
  ...revealing.map((method) => ({ method })),
  ...["hist-of-tree", "ad-hist-of-tree", "ldp-histogram"].map((method) => ({ method })),
  ...["covariance-perturbation", "cov-nr", "doubling-method"].map((method) => ({ method })),
  ...["rkhs-erm", "output-perturbation", "output-nr"].map((method) => ({ method, y: "tall" })),
])("$method runs from its columns alone, and prints a model that loads", async (analysis) => {
  const { out, error } = await runPlan(planOf(analysis, revealing.includes(analysis.method)), csv, "--json");
  expect(out, error).not.toBe("");
  const [{ value }] = JSON.parse(out).results;
  expect(String(parseModel(value.model ?? value).predict({ age: 45 }))).toMatch(/^(yes|no|-?\d)/);
});

test.each([...revealing, "gp-hyperparameter-selection"])("%s needs its inputs marked public", async (method) => {
  expect((await runPlan(planOf({ method }, false), csv)).error).toMatch(/columns\.age\.public.*reveals this column/);
});

test.each([{ method: "eptr-ols" }, { method: "eptr-nw" }, { method: "eptr-bayes", y: "tall" }])(
  "$method prints a refusal as a result",
  async (analysis) => {
    const { code, out } = await runPlan(
      planOf({ ...analysis, epsilon: 1, delta: 1e-6 }, false),
      "age,height,tall\n1,101,no",
      "--json",
    );
    expect([code, JSON.parse(out).results[0].value]).toEqual([0, { released: false }]);
  },
);
