import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Cases, Comparison } from "../../../bench/cases.js";

const [BLOCK_ROWS, BLOCKS] = [200_000, 100];
const REGIONS = ["north", "south", "east", "west", "islands"];

const PLAN = {
  data: "data.csv",
  columns: { age: { bounds: [0, 100] }, income: { bounds: [0, 200_000] }, region: { levels: REGIONS } },
  budget: { epsilon: 1 },
  analyses: [
    { method: "sum", x: "age" },
    { method: "sum", x: "income" },
    { method: "histogram", x: "age" },
    { method: "histogram", x: "region" },
  ],
};

/** Runs the plan in a process of its own, which then prints its peak resident memory. */
const MEASURE = `
  const { main } = await import(${JSON.stringify(new URL("../dist/index.js", import.meta.url))});
  process.exitCode = await main(["run", "plan.json"], { out() {}, error: console.error });
  const { ownPeakMegabytes } = await import(${JSON.stringify(new URL("../../../bench/peak-memory.js", import.meta.url))});
  console.log(ownPeakMegabytes());`;

function lineAt(row: number): string {
  const income = (((row * 7_368_787) % 20_000_000) / 100).toFixed(2);
  return `${row},${row % 50 === 0 ? "" : (row * 37) % 100},${income},${REGIONS[row % 5]}\n`;
}

export default {
  *memory() {
    const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
    try {
      writeFileSync(join(folder, "plan.json"), JSON.stringify(PLAN));
      writeFileSync(join(folder, "data.csv"), "id,age,income,region\n");
      const block = Buffer.from(Array.from({ length: BLOCK_ROWS }, (_, row) => lineAt(row)).join(""));
      for (let copy = 0; copy < BLOCKS; copy++) appendFileSync(join(folder, "data.csv"), block);
      const started = performance.now();
      const peak = execFileSync(process.execPath, ["--input-type=module", "-e", MEASURE], { cwd: folder });
      const seconds = ((performance.now() - started) / 1000).toFixed(1);
      yield {
        name: `peak memory of two sums and two histograms on a CSV of 20 million rows, in ${seconds} s`,
        beside: "the limit",
        ours: Number(peak),
        baseline: 300,
        unit: "MB",
        target: 1,
      };
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
} satisfies Cases<Comparison>;
