import { insecureSeededRandom } from "@hushstat/core";
import { expect } from "vitest";
import { join } from "node:path";
import { folderWith, hushstat } from "./harness.js";

const ON_TOTALS = [
  { method: "count" },
  { method: "sum", x: "amount" },
  { method: "mean", x: "age" },
  { method: "variance", x: "amount" },
  { method: "histogram", x: "smoker" },
  { method: "quantile", x: "age" },
  { method: "group-by", group: "clinic", x: "amount" },
  { method: "group-by", group: ["smoker", "arm"] },
  { method: "contingency-table", x: "smoker", y: "arm" },
  { method: "covariance", x: "age", y: "amount" },
];
/** These take the size for public, and no filter. */
const SIZED = [
  { method: "gdp-gof-test", x: "smoker", replicates: 19 },
  { method: "fm-linear", x: ["age", "smoker"], y: "amount" },
];
const ON_ROWS = [
  { method: "dependence", x: "age", y: "smoker" },
  { method: "correlation", x: "age", y: "amount", coefficient: "spearman" },
];
const FILTERS = [{ smoker: "yes" }, { age: { ">=": 40 } }, [{ arm: "a" }, { amount: null }]];

/** A plan with a random relation, unit, fills, analyses and filters. The first four seeds cover both relations and units. */
export function randomPlan(seed, { inEngine = false } = {}) {
  const random = insecureSeededRandom(seed);
  const pick = (items) => items[random.below(items.length)];
  const isSized = seed % 2 === 0;
  const analyses = [0, 1, 2].map(() => ({ ...pick(ON_TOTALS), ...pick([{}, { where: pick(FILTERS) }]) }));
  return {
    neighbours: isSized ? "replace-one" : "add-remove",
    ...(seed % 4 < 2 && { unit: { column: "person", maxRows: pick([1, 3]), maxGroups: pick([1, 2]) } }),
    columns: {
      age: { bounds: [18, 90], ...pick([{}, { missing: 40 }]) },
      amount: { bounds: [-50, 200], ...pick([{}, { missing: 0 }]) },
      smoker: { levels: ["no", "yes"], ...pick([{}, { missing: "no" }]) },
      arm: { levels: ["a", "b", "c"] },
      clinic: { type: "text" },
    },
    budget: { epsilon: 20, delta: 1e-3 },
    analyses: [
      ...analyses,
      { method: "histogram", x: "arm" },
      ...(isSized ? [pick(SIZED), ...(inEngine ? [] : [pick(ON_ROWS)])] : []),
    ].map((analysis) => ({ ...analysis, epsilon: 1, ...(analysis.group === "clinic" && { delta: 1e-4 }) })),
  };
}

/** The report of `hushstat audit` on a plan. */
export async function auditOf(plan, ...flags) {
  const { code, out, error } = await hushstat(
    "audit",
    join(folderWith({ "plan.json": plan }), "plan.json"),
    "--json",
    ...flags,
  );
  expect([code, error]).toEqual([0, ""]);
  return JSON.parse(out);
}

/** Every store ran the plan on some pairs, and none showed a fault. */
export function expectClean({ stores }) {
  expect(stores.filter(({ pairs, finding }) => finding || pairs === 0)).toEqual([]);
}
