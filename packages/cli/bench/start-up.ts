import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { seconds, type Cases, type Comparison } from "../../../bench/cases.js";

const COMMAND = "packages/cli/bin/hushstat.js";

// An empty environment, since extra certificates alone can double a bare start and so flatter the ratio.
const timeOf = (...args: string[]): Promise<number> =>
  seconds(() => execFileSync(process.execPath, args, { env: {} }), 20);

export default {
  async *command() {
    const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
    const plan = join(folder, "plan.json");
    const columns = { age: { bounds: [0, 100] } };
    const analyses = [{ method: "mean", x: "age" }];
    writeFileSync(join(folder, "ages.csv"), `age\n${"40\n".repeat(100)}`);
    writeFileSync(plan, JSON.stringify({ data: "ages.csv", columns, budget: { epsilon: 1 }, analyses }));
    try {
      const bare = { beside: "node -e 0", baseline: await timeOf("-e", "0"), target: 1 / 3 };
      yield { name: "hushstat --help", ours: await timeOf(COMMAND, "--help"), ...bare };
      yield { name: "hushstat methods mean", ours: await timeOf(COMMAND, "methods", "mean"), ...bare };
      yield { name: "a whole run of one mean on 100 rows", ours: await timeOf(COMMAND, "run", plan), ...bare };
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
} satisfies Cases<Comparison>;
