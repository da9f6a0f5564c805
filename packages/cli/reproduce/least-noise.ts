// The noise that many analyses get in a plan with a delta, beside that of one Gaussian release of them all.
import { analyticGaussianSigma } from "@hushstat/accounting";
import { total } from "@hushstat/numeric";
import { runPlan } from "@hushstat/query";
import { plugin } from "@hushstat/statistics";
import type { Cases, Check } from "../../../bench/cases.js";

const budget = { epsilon: 1, delta: 1e-6 };
const levels = Array.from({ length: 10 }, (_, level) => level);

/** The root mean square of the counts that a plan of so many like analyses gives on no rows. */
async function errorOf(analysis: object, copies: number, runs: number): Promise<number> {
  const analyses = Array.from({ length: copies }, () => analysis);
  const plan = { neighbours: "add-remove", columns: { a: { levels }, b: { levels } }, budget, analyses };
  const squares: number[] = [];
  for (let run = 0; run < runs; run++) {
    const { results } = await runPlan(plan, { plugins: [plugin], data: { a: [], b: [] }, onNotes() {} });
    const cells = results.flatMap(({ value }) =>
      typeof value === "number" ? { count: value } : (value as { count: number }[]),
    );
    squares.push(...cells.map(({ count }) => count ** 2));
  }
  return Math.sqrt(total(squares) / squares.length);
}

export default {
  async *"many analyses"() {
    // The noise is not seeded here. With 10,000 draws, 0.05 is seven standard errors.
    for (const [name, analysis, copies, runs] of [
      ["200 counts", { method: "count", allowNegative: true }, 200, 50],
      ["20 tables", { method: "contingency-table", x: ["a", "b"], raw: true }, 20, 5],
    ] as const) {
      const gaussian = analyticGaussianSigma(budget.epsilon, budget.delta, Math.sqrt(copies));
      const ours = (await errorOf(analysis, copies, runs)) / gaussian;
      yield { name: `${name} in a plan, over the Gaussian's error`, ours, expected: 1, tolerance: 0.05 };
    }
  },
} satisfies Cases<Check>;
