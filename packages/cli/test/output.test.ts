import { repeat } from "#support";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { valueText } from "../../report/src/text/value-text.js";
import { runPlan } from "./harness.js";

test.each([
  [1234.5678, "1235", []],
  [null, "none", []],
  [{ bits: "A".repeat(9000) }, `bits ${"A".repeat(20)}...`, []],
  [[], "none", []],
  [Float64Array.of(0.123456, 2), "0.1235, 2", []],
  [{ reject: true, pValue: 0.01 }, "significant: null rejected, p = 0.01", []],
  [[{ community: 1, node: 123456.5 }], "", ["node      community", "123456.5  1"]],
  [[{ key: ["a", 2], meanInterval: [1, 2] }], "", ["key    mean interval", "a / 2  1 to 2"]],
  [
    [
      [1, 20],
      [300, 4],
    ],
    "",
    ["1    20", "300  4"],
  ],
  [{ coefficients: [{ name: "age", standardError: 0.5 }], predict: Number }, "", ["name  standard error", "age   0.5"]],
  [{ summary: () => "a tree\nof depth 2\n", predict: Number }, "", ["a tree", "of depth 2"]],
  [{ toJSON: () => ({ format: "f", version: 1, depth: 2, leaves: [1, 2] }) }, "depth 2", ["leaves: 1, 2"]],
  [{ points: [{ at: 1, density: 2 }] }, "", ["points:", "  at  density", "  1   2"]],
])("a value of shape %# is readable", (value, inline, lines) => {
  expect(valueText(value)).toEqual({ inline, lines });
});

test("a long table is cut short, and keys from the data cannot steer the terminal", () => {
  const { lines } = valueText(repeat(100, (row) => ({ key: `\u001b[2J\n${row}`, count: row })));
  expect(lines).toHaveLength(62);
  expect(lines.at(-1)).toBe("and 40 more; --json prints all");
  expect(lines.join("")).not.toMatch(/\p{Cc}/u);
});

test("the plan at the top of the reference runs", async () => {
  const { data, ...plan } = parse(/```yaml\n([^]*?)```/.exec(readFileSync("docs/plans.md", "utf8"))[1]);
  const rows = repeat(6000, (row) => `p${row % 3000},${20 + (row % 60)},50,${["no", "yes"][row % 2]},north`);
  const { code, out } = await runPlan(plan, `patient,age,cost,smoker,clinic\n${rows.join("\n")}`);
  expect(code).toBe(0);
  expect(out).toMatch(/bounds of cost[^]*mean age[^]*group-by of cost by clinic.*\n +key.*\n +north/);
});
