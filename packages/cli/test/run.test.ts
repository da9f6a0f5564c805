import { analyticGaussianSigma, tightestEpsilon } from "@hushstat/accounting";
import { repeat } from "#support";
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { runPlan } from "./harness.js";

const columns = { age: { bounds: [0, 100] }, visits: { bounds: [0, 10] }, arm: { levels: ["a", "b"], public: true } };
const csv = `age,visits,arm\n${repeat(400, (row) => `${row % 80},${row % 7},${"ab"[row % 2]}`).join("\n")}`;
const planOf = (analyses, rest) => ({ columns, budget: { epsilon: 1 }, analyses, ...rest });
const meanAge = { method: "mean", x: "age" };
const release = async (plan, data = csv) => {
  const { out, error } = await runPlan(plan, data, "--json");
  expect(out, error).not.toBe("");
  return JSON.parse(out);
};

test("the installed command runs the example on real data", () => {
  const { stdout, status } = spawnSync(
    process.execPath,
    ["packages/cli/bin/hushstat.js", "run", "examples/birdstrikes.yaml"],
    { encoding: "utf8" },
  );
  expect(status).toBe(0);
  // The 7,164 reported speeds average 153.5; the noise has a scale of half a knot.
  expect(Math.abs(Number(/mean speed +mean +0.1 +([\d.]+)/.exec(stdout)[1]) - 153.5)).toBeLessThan(9);
  expect(stdout).toMatch(/differentially private with epsilon 2 and delta 0.000001.*"Time of day" treated as public/);
});

test("shares split what stated epsilons leave", async () => {
  const { results, spent } = await release(
    planOf([{ ...meanAge, epsilon: 0.4 }, { ...meanAge, share: 2 }, { method: "count" }]),
  );
  expect(results.map(({ guarantee }) => guarantee.epsilon)).toEqual([
    0.4,
    expect.closeTo(0.4, 12),
    expect.closeTo(0.2, 12),
  ]);
  expect(spent).toEqual({ epsilon: 1, delta: 0 });
  expect(results[0]).toMatchObject({ name: "mean of age", method: "mean", guarantee: { public: ["arm"] } });
});

test("with a delta, many shares grow until the tight composition meets the budget", async () => {
  const { results, spent } = await release(
    planOf(
      repeat(60, () => meanAge),
      { budget: { epsilon: 1, delta: 1e-6 } },
    ),
  );
  const each = results[0].guarantee.epsilon;
  expect(each).toBeGreaterThan(1.8 / 60);
  // So many shares get Gaussian noise, and each result's guarantee is quoted at the plan's delta.
  const noiseMultiplier = analyticGaussianSigma(each, results[0].guarantee.delta);
  expect(spent.epsilon).toBeCloseTo(tightestEpsilon([{ mechanism: "gaussian", noiseMultiplier, count: 60 }], 1e-6), 9);
  expect(spent.epsilon).toBeLessThanOrEqual(1);
  expect(spent.epsilon).toBeGreaterThan(0.999);
});

test("blank, junk, infinite and out-of-range cells change no result's shape", async () => {
  const plan = planOf([
    ...["count", "sum", "mean", "variance", "quantile", "histogram"].map((method) => ({ method, x: "age" })),
    { method: "micr-lap", x: "age", y: "visits" },
    { method: "dp-mmd", x: ["age", "visits"], group: "arm" },
    { method: "fm-linear", x: ["age", "arm"], y: "visits" },
  ]);
  const shape = (value) =>
    JSON.stringify(value, (_key, entry) => (["number", "boolean"].includes(typeof entry) ? 0 : entry));
  const dirty = `${csv}\n,,a\nabc,Infinity,b\n-1e999,1e308,c\nNaN\n"7,null,a,extra`;
  expect(shape(await release(plan, dirty))).toBe(shape(await release(plan)));
});

test("a fill value is used and named", async () => {
  const plan = planOf([meanAge], { columns: { age: { bounds: [0, 100], missing: 90 } }, budget: { epsilon: 1e6 } });
  const [{ value, guarantee }] = (await release(plan, "age,id\n10,1\n,2")).results;
  expect([value, guarantee.notes]).toEqual([
    expect.closeTo(50, 1),
    ["blanks count as 90", expect.stringMatching(/^empty rows/)],
  ]);
});

test("a method that is not private needs no declarations, and every output says so", async () => {
  const plan = { analyses: [{ method: "micr", x: "age", y: "age", private: false }] };
  expect(await release(plan)).toMatchObject({
    warning: expect.stringMatching(/NOT PRIVATE/),
    results: [{ value: 1, guarantee: null }],
  });
  expect((await runPlan(plan, csv)).out).toMatch(/NOT PRIVATE/);
});

test.each([
  [planOf([{ ...meanAge, method: "maen" }]), 2, 'analyses[0].method: unknown method "maen". Did you mean "mean"?'],
  [planOf([{ ...meanAge, epsilom: 1 }]), 2, 'analyses[0].epsilom: is not an option of mean. Did you mean "epsilon"?'],
  [planOf([meanAge, { ...meanAge, x: "agee" }]), 2, 'analyses[1].x: unknown column "agee". Did you mean "age"?'],
  [planOf([meanAge], { columns: { age: {} } }), 2, "columns.age.bounds: is required by mean"],
  [
    planOf([meanAge], { columns: { age: { bound: [0, 1] } } }),
    2,
    'columns.age.bound: unknown key. Did you mean "bounds"?',
  ],
  [planOf([meanAge], { columns: { age: { bounds: [5, 1] } } }), 2, "columns.age.bounds: must be [low, high]"],
  [planOf([{ ...meanAge, epsilon: -1 }]), 2, "analyses[0].epsilon"],
  [planOf([{ ...meanAge, epsilon: 0.5, share: 1 }]), 2, "analyses[0].share: cannot go with epsilon"],
  [planOf([meanAge], { budget: undefined }), 2, "budget: is required"],
  [planOf([meanAge], { version: 2 }), 2, "version: this Hushstat reads plans of version 1"],
  [planOf([meanAge], { neighbours: "add-remove" }), 2, "columns.arm.public: needs"],
  [planOf([{ method: "micr", x: "age", y: "age" }]), 2, 'add "private": false'],
  [planOf([{ method: "laplace" }]), 2, "does not run on columns"],
  [
    planOf([{ method: "dp-mmd", x: "age", group: "arm" }], { columns: { ...columns, arm: { levels: ["a", "b"] } } }),
    2,
    "columns.arm.public: dp-mmd reveals",
  ],
  [
    planOf([{ method: "micr-lap", x: "age", y: "age" }], { neighbours: "add-remove", columns: { age: columns.age } }),
    2,
    "does not imply add-remove",
  ],
  [
    planOf([
      { ...meanAge, epsilon: 0.6 },
      { ...meanAge, epsilon: 0.5 },
    ]),
    3,
    "need epsilon 1.1, and it allows 1",
  ],
  [planOf([{ ...meanAge, epsilon: 1 }, meanAge]), 3, "nothing is left"],
  [planOf([{ method: "fm-linear", x: "age", y: "visits", epsilon: 0.5, delta: 1e-6 }]), 3, "more delta"],
  [planOf([meanAge]), 2, "cannot read"],
])("a bad plan is refused before its data is opened: %#", async (plan, code, message) => {
  const outcome = await runPlan(plan);
  expect(outcome).toEqual({ code, out: "", error: expect.stringContaining(message) });
  expect(outcome.error.trim().split("\n")).toHaveLength(1);
});

test("a wrapped linear fit has its coefficients at the top, and still shows its outcome", async () => {
  const fit = { x: "age", y: "visits", epsilon: 400 };
  const plan = planOf(
    [
      { method: "cov-nr", ...fit },
      { method: "eptr-ols", ...fit, delta: 1e-3 },
    ],
    { budget: { epsilon: 800, delta: 1e-3 } },
  );
  for (const { value } of (await release(plan)).results) {
    expect(value.coefficients.map(({ name }) => name)).toEqual(["(intercept)", "age"]);
  }
  expect((await runPlan(plan, csv)).out).toMatch(/\bmet, steps[^]*\(intercept\)[^]* {2}released\n/);
});
