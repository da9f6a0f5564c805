import { plugin } from "@hushstat/testing";
import { repeat } from "#support";
import { expect, test } from "vitest";
import { runPlan } from "../../cli/test/harness.js";

const columns = {
  age: { bounds: [0, 100] },
  kind: { levels: ["a", "b", "c"] },
  arm: { levels: ["one", "two"], public: true },
};
const roles = (id) => {
  if (/hsic|independence|sarrm/.test(id)) return { x: ["age", "arm"], y: "kind" };
  if (id === "gdp-gof-test") return { x: "kind" };
  return { x: /l2|chi|homogeneity/.test(id) ? "kind" : /mmd/.test(id) ? ["age", "kind"] : "age", group: "arm" };
};
const table = (cellsOf) =>
  ["age,kind,arm", ...repeat(60, (row) => `${cellsOf(row)},${row % 2 ? "one" : "two"}`)].join("\n");

test.each([
  ["varied", (row) => `${row},${"abc"[row % 3]}`],
  ["constant", () => "7,a"],
  ["empty", () => ","],
])("every test runs in a plan with a share, on %s columns", async (_name, cellsOf) => {
  const tests = plugin.methods.filter(({ id }) => id !== "compare");
  const analyses = tests.map(({ id }) => ({
    method: id,
    ...roles(id),
    [id.startsWith("gdp") ? "replicates" : "permutations"]: 99,
  }));
  const { code, out, error } = await runPlan({ columns, budget: { epsilon: 36 }, analyses }, table(cellsOf), "--json");
  expect(code, error).toBe(0);
  for (const [index, { value }] of JSON.parse(out).results.entries()) {
    const hasPValue = /naive|of-tests|^ldp|^gdp/.test(analyses[index].method);
    expect(value).toEqual({ reject: expect.any(Boolean), ...(hasPValue && { pValue: expect.any(Number) }) });
  }
});

test.each([
  [{ method: "two-sample-test", x: "age", group: "kind" }, "columns.kind.public"],
  [{ method: "ldp-density-test", x: "age", group: "kind" }, "columns.kind.public"],
  [{ method: "two-sample-test", x: "age", group: "arm", permutations: 5 }, "Use at least 19"],
  [{ method: "test-of-tests", x: "age" }, "exactly one of group"],
  [{ method: "gdp-homogeneity-test", x: "age", group: "kind", publicGroups: true }, "follows from the column"],
])("%j is refused before the data is read", async (analysis, message) => {
  const { code, error } = await runPlan({ columns, budget: { epsilon: 1 }, analyses: [analysis] });
  expect([code, error]).toEqual([2, expect.stringContaining(message)]);
});
