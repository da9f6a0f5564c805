// What synthetic-table keeps of numbers in natural units, on other made-up rows than those that it was tuned on.
import { runSeededForTests } from "@hushstat/core";
import { dot, norm, total } from "@hushstat/numeric";
import { syntheticTable } from "@hushstat/synthetic";
import type { Cases, Check } from "../../../bench/cases.js";
import { madeUpAmounts } from "./made-up.js";

const RUNS = 10;

function correlations(columns: readonly (readonly number[])[]): number[] {
  const centred = columns.map((cells) => {
    const mean = total(cells) / cells.length;
    return cells.map((cell) => cell - mean);
  });
  return centred.flatMap((one, at) =>
    centred.slice(0, at).map((other) => dot(one, other) / (norm(one) * norm(other)) || 0),
  );
}

export default {
  async *correlations() {
    for (const [rows, tolerance] of [
      [20_000, 0.25],
      [2000, 0.5],
    ]) {
      const { columns, cells } = madeUpAmounts(11, rows);
      const task = syntheticTable({ epsilon: 1, delta: 1e-6, neighbours: "add-remove", columns: { x: columns } });
      const real = correlations(cells);
      let kept = 0;
      for (let run = 0; run < RUNS; run++) {
        const { value } = await runSeededForTests(task, { x: cells }, run);
        const made = correlations(columns.map((_, at) => value.rows.map((row) => Number(row[at]))));
        kept += dot(made, real) / dot(real, real) / RUNS;
      }
      const note =
        "Bins and noise weaken every relation. No published value applies, so the limit only guards against a fall.";
      yield {
        name: `slope of synthetic on real correlations, with ${rows} rows`,
        ours: kept,
        expected: 1,
        tolerance,
        note,
      };
    }
  },
} satisfies Cases<Check>;
