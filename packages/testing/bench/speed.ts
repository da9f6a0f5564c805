import { runWithoutBudget } from "@hushstat/accounting";
import { insecureSeededRandom, type Estimator } from "@hushstat/core";
import { MASKED_KERNEL_ERROR } from "@hushstat/numeric";
import { dpHsic, dpMmd, twoSampleTest, type TwoSamples } from "@hushstat/testing";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { seconds, Unavailable, type Cases, type Comparison } from "../../../bench/cases.js";
import { draws, normals, observedStatistic } from "../test/samples.js";

const PYTHON = "/usr/bin/python3";
const permutations = 2000;
const random = insecureSeededRandom(1);
const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** OpenBLAS can misjudge a virtual processor, so its kernels are chosen from the flags. */
function blasKernels(): Record<string, string> {
  const flags = existsSync("/proc/cpuinfo") ? readFileSync("/proc/cpuinfo", "utf8") : "";
  const core = /\bavx512dq\b/.test(flags) ? "SkylakeX" : /\bavx2\b/.test(flags) ? "Haswell" : undefined;
  return core ? { OPENBLAS_CORETYPE: core } : {};
}

function inNumpy(test: string, data: TwoSamples, bandwidth: number): { seconds: number; statistic: number } {
  try {
    execFileSync(PYTHON, ["-c", "import numpy"], { stdio: "ignore" });
  } catch {
    throw new Unavailable(`install numpy for ${PYTHON}`);
  }
  const env = { ...process.env, ...blasKernels(), OPENBLAS_NUM_THREADS: "1" };
  const input = JSON.stringify({ test, ...data, bandwidth, permutations });
  return JSON.parse(execFileSync(PYTHON, [here("baselines.py")], { input, env, encoding: "utf8" }));
}

/** Fails unless our observed statistic is the baseline's, apart from the offset that we keep under its root. */
async function requireAgreement(test: Estimator<TwoSamples, unknown>, data: TwoSamples, theirs: number): Promise<void> {
  const gap = (await observedStatistic(test, data)) ** 2 - theirs ** 2;
  if (!(gap > 0 && gap < 12 * MASKED_KERNEL_ERROR)) throw new Error(`The squared statistics differ by ${gap}.`);
}

/** The peak memory of a whole process that runs the large MMD test once. */
function peakMegabytes(): number {
  const script = `
    import { runWithoutBudget } from "@hushstat/accounting";
    import { dpMmd } from "@hushstat/testing";
    const point = (_, row) => Array.from({ length: 10 }, (_, axis) => Math.sin(row * (axis + 1)));
    const [x, y] = [0, 1].map(() => Array.from({ length: 5000 }, point));
    await runWithoutBudget(dpMmd({ epsilon: 1, permutations: ${permutations} }), { x, y });
    const { ownPeakMegabytes } = await import(${JSON.stringify(new URL("../../../bench/peak-memory.js", import.meta.url))});
    console.log(ownPeakMegabytes());`;
  return Number(execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: here("..") }));
}

export default {
  async *mmd() {
    const [x, y] = [0, 0.1].map((mean) => draws(5000, () => normals(random, 10, mean)));
    const [name, bandwidth] = ["dp-mmd, 5,000 + 5,000 rows, d = 10, B = 2,000", Math.sqrt(10)];
    const baseline = inNumpy("mmd", { x, y }, bandwidth);
    await requireAgreement(dpMmd({ epsilon: 1, bandwidth, permutations: 19 }), { x, y }, baseline.statistic);
    const ours = await seconds(() => runWithoutBudget(dpMmd({ epsilon: 1, bandwidth, permutations }), { x, y }), 2);
    yield { name, beside: "numpy, stored matrix times all permutations", ours, baseline: baseline.seconds, target: 3 };
    yield {
      name: `${name}, peak memory`,
      beside: "the limit",
      unit: "MB",
      ours: peakMegabytes(),
      baseline: 250,
      target: 1,
    };
  },
  async *hsic() {
    const x = normals(random, 5000);
    const data = { x, y: normals(random, 5000).map((noise, row) => noise + 0.1 * x[row]) };
    const baseline = inNumpy("hsic", data, 1);
    await requireAgreement(dpHsic({ epsilon: 1, permutations: 19 }), data, baseline.statistic);
    yield {
      name: "dp-hsic, n = 5,000, d = 1, B = 2,000",
      beside: "numpy, a gather per permutation (extrapolated from 8)",
      ours: await seconds(() => runWithoutBudget(dpHsic({ epsilon: 1, permutations }), data), 2),
      baseline: baseline.seconds,
      target: 50,
    };
  },
  async *"two-sample-test"() {
    const timeAt = (size: number): Promise<number> => {
      const data = { x: normals(random, size), y: normals(random, size) };
      return seconds(() => runWithoutBudget(twoSampleTest({ epsilon: 1, columns: [{ bounds: [-4, 4] }] }), data), 2);
    };
    yield {
      name: "two-sample-test, d = 1, 100,000 + 100,000 rows",
      beside: "itself at 10,000 + 10,000",
      baseline: await timeAt(10_000),
      ours: await timeAt(100_000),
      target: 1 / 13,
    };
  },
} satisfies Cases<Comparison>;
