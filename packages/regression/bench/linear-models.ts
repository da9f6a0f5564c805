import { runWithoutBudget } from "@hushstat/accounting";
import { insecureSeededRandom } from "@hushstat/core";
import { zeros } from "@hushstat/numeric";
import { fmLinear, logisticRegression } from "@hushstat/regression";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { seconds, Unavailable, type Cases, type Comparison } from "../../../bench/cases.js";
import { plainScenario } from "../reproduce/support/simulation.js";

/** OpenBLAS takes a virtual machine's CPU for an old one unless it is told otherwise. */
function blasKernel(): Record<string, string> {
  const flags = process.platform === "linux" ? readFileSync("/proc/cpuinfo", "utf8") : "";
  const kernel = flags.includes(" avx512f") ? "SkylakeX" : flags.includes(" avx2") ? "Haswell" : undefined;
  return kernel ? { OPENBLAS_CORETYPE: kernel } : {};
}

/** The least of five times of a Python statement, on one thread. */
function pythonSeconds(setup: string, statement: string, input?: Buffer): number {
  const script = `import sys, timeit, numpy as np\n${setup}\nprint(min(timeit.repeat(lambda: ${statement}, number=1)))`;
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", ...blasKernel() };
  const peer = spawnSync("/usr/bin/python3", ["-c", script], { encoding: "utf8", env, input });
  if (peer.status !== 0) throw new Unavailable("install python3-numpy and python3-statsmodels");
  return Number(peer.stdout);
}

function peakMegabytes(job: "stream" | "sparse", rows: number, width: number): number {
  const script = fileURLToPath(new URL("child/peak-memory.ts", import.meta.url));
  return Number(execFileSync(process.execPath, ["--import", "tsx", script, job, String(rows), String(width)]));
}

export default {
  async *"logistic-regression"() {
    const { features, target, draw } = plainScenario("logistic", 50);
    const data = draw(50_000, 1);
    const baseline = pythonSeconds(
      "from statsmodels.api import Logit\ntable = np.frombuffer(sys.stdin.buffer.read()).reshape(52, -1)",
      "Logit(table[0], table[1:].T).fit(disp=0).conf_int()",
      Buffer.concat([data.y, ...data.design].map(({ buffer }) => new Uint8Array(buffer))),
    );
    const estimator = logisticRegression({ features, target, epsilon: 1, delta: 1e-6 });
    const ours = await seconds(() => runWithoutBudget(estimator, data), 8);
    yield { name: "50,000 x 50 with intervals", beside: "statsmodels' Logit, not private", ours, baseline, target: 1 };
  },
  async *"fm-linear"() {
    const baseline = pythonSeconds("x = np.random.default_rng(1).random((1000000, 50))", "x.T @ x");
    const random = insecureSeededRandom(1);
    const [y, ...columns] = zeros(51, 1e6);
    for (const column of [y, ...columns]) for (let row = 0; row < 1e6; row++) column[row] = random.uint32() / 2 ** 32;
    const unit = { bounds: [0, 1] } as const;
    const estimator = fmLinear({ features: columns.map(() => unit), target: unit, epsilon: 1 });
    const ours = await seconds(() => runWithoutBudget(estimator, { x: { columns }, y }));
    yield { name: "1,000,000 x 50", beside: "numpy's X'X", ours, baseline, target: 1 / 4 };
  },
  *"fm-linear-stream"() {
    const [baseline, ours] = [1e6, 4e6].map((rows) => peakMegabytes("stream", rows, 50));
    yield {
      name: "peak memory, 4,000,000 x 50",
      beside: "a quarter of the rows",
      ours,
      baseline,
      unit: "MB",
      target: 0.8,
    };
  },
  *"sparse-glm"() {
    const [ours, baseline] = [peakMegabytes("sparse", 40_000, 10_000), (40_000 * 10_000 * 4) / 1e6];
    yield {
      name: "peak memory, 40,000 x 10,000",
      beside: "the float32 design",
      ours,
      baseline,
      unit: "MB",
      target: 1 / 1.3,
    };
  },
} satisfies Cases<Comparison>;
