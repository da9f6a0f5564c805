// What a unit adds to a plan on a CSV file, in time and in memory.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { insecureSeededRandom } from "@hushstat/core";
import type { Cases, Comparison } from "../../../bench/cases.js";

const [ROWS, PEOPLE] = [2_000_000, 200_000];
const REGIONS = Array.from({ length: 20 }, (_, region) => `r${region}`);
const UNIT = { column: "person", maxRows: 5 };

const urlOf = (path: string): string => JSON.stringify(new URL(path, import.meta.url));

/** Runs the command in a process of its own, which then prints its processor time and its peak memory. */
const MEASURE = `
  const { main } = await import(${urlOf("../../cli/dist/index.js")});
  process.exitCode = await main(["run", "plan.json"], { out() {}, error: console.error });
  const { ownPeakMegabytes } = await import(${urlOf("../../../bench/peak-memory.js")});
  const { user, system } = process.cpuUsage();
  console.log(JSON.stringify({ seconds: (user + system) / 1e6, megabytes: ownPeakMegabytes() }));`;

function writeRows(folder: string, rows: number, people: number): void {
  const random = insecureSeededRandom(1);
  const line = (): string => `${random.below(people)},${REGIONS[random.below(20)]},${random.below(10_000) / 100}\n`;
  writeFileSync(join(folder, "data.csv"), `person,region,amount\n${Array.from({ length: rows }, line).join("")}`);
}

function run(folder: string, unit?: object): { seconds: number; megabytes: number } {
  const columns = { region: { levels: REGIONS }, amount: { bounds: [0, 100] } };
  const analyses = [{ method: "group-by", group: "region", x: "amount" }];
  const plan = { data: "data.csv", neighbours: "add-remove", columns, unit, budget: { epsilon: 1 }, analyses };
  writeFileSync(join(folder, "plan.json"), JSON.stringify(plan));
  return JSON.parse(String(execFileSync(process.execPath, ["--input-type=module", "-e", MEASURE], { cwd: folder })));
}

export default {
  *"a unit on a file"() {
    const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
    const least = (unit?: object): number => Math.min(...[1, 2, 3].map(() => run(folder, unit).seconds));
    try {
      writeRows(folder, ROWS, PEOPLE);
      const name = "group-by on a CSV of 2 million rows of 200,000 people, with a unit";
      yield { name, beside: "the same without one", ours: least(UNIT), baseline: least(), target: 1 / 2 };
      const [baseline, ours] = [ROWS / 2, 2 * ROWS].map(
        (rows) => (writeRows(folder, rows, PEOPLE / 20), run(folder, UNIT).megabytes),
      );
      yield {
        name: "its peak memory on 4 million rows of 10,000 people",
        beside: "on 1 million rows of them",
        ours,
        baseline,
        unit: "MB",
      };
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
} satisfies Cases<Comparison>;
