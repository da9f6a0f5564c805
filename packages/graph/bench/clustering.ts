import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Cases, Comparison } from "../../../bench/cases.js";

export default {
  *memory() {
    const script = fileURLToPath(new URL("child/cluster.ts", import.meta.url));
    const ours = Number(execFileSync(process.execPath, ["--import", "tsx", script], { encoding: "utf8" }));
    const name = "peak memory of the whole process, 20,000 nodes and 3 million edges at epsilon 2";
    yield { name, beside: "the limit", ours, baseline: 400, unit: "MB", target: 1 };
  },
} satisfies Cases<Comparison>;
