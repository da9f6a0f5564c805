import { runWithoutBudget } from "@hushstat/accounting";
import { insecureSeededRandom } from "@hushstat/core";
import { micApprox, mice, micScreenPlain, type TestedPair } from "@hushstat/dependence";
import { spawnSync } from "node:child_process";
import { seconds, Unavailable, type Cases, type Comparison } from "../../../bench/cases.js";

const BESIDE = "minerva";
const SAMPLED_COLUMNS = 12;

// Reads columns from standard input, and prints the seconds and then the score of each pair.
const R_PROGRAM = `
  library(minerva)
  table <- t(as.matrix(read.table(file("stdin"))))
  estimator <- commandArgs(TRUE)[1]
  invisible(pstats(table[1:50, 1:2], est = estimator))
  elapsed <- system.time(pairs <- pstats(table, est = estimator))[["elapsed"]]
  cat(sprintf("%.17g", c(elapsed, pairs[, "MIC"])))`;

/** The reference C code on all pairs of columns, in the order (1, 2), (1, 3), ..., (2, 3), ... */
function minerva(columns: number[][], estimator: "mic_approx" | "mic_e"): { elapsed: number; scores: number[] } {
  const input = `${columns.map((column) => column.join(" ")).join("\n")}\n`;
  const { status, stdout } = spawnSync("Rscript", ["-e", R_PROGRAM, estimator], { input, encoding: "utf8" });
  if (status !== 0) throw new Unavailable("install R and its package minerva (Debian: r-cran-minerva)");
  const [elapsed, ...scores] = stdout.trim().split(" ").map(Number);
  return { elapsed, scores };
}

function requireSame(ours: number[], theirs: number[]): void {
  if (ours.length !== theirs.length || !ours.every((score, pair) => Math.abs(score - theirs[pair]) < 1e-9)) {
    throw new Error(`The scores ${ours} differ from minerva's ${theirs}.`);
  }
}

/** Each even column is uniform, and the next is a noisy parabola of it. */
function parabolas(count: number, rows: number): number[][] {
  const random = insecureSeededRandom(1);
  return Array.from({ length: count / 2 }, () => {
    const x = Array.from({ length: rows }, () => random.uniform());
    return [x, x.map((value) => 4 * (value - 0.5) ** 2 + random.uniform() / 2)];
  }).flat();
}

async function onePair(method: typeof mice, estimator: "mic_approx" | "mic_e"): Promise<Comparison> {
  const [x, y] = parabolas(2, 10_000);
  const { elapsed, scores } = minerva([x, y], estimator);
  const score = async (): Promise<number> => (await runWithoutBudget(method({}), { x, y })).value;
  requireSame([await score()], scores);
  return { name: "10,000 rows", beside: BESIDE, ours: await seconds(score, 3), baseline: elapsed, target: 8 };
}

async function screen(columns: number[][], workers: number): Promise<{ elapsed: number; pairs: TestedPair[] }> {
  const started = performance.now();
  const { value } = await runWithoutBudget(
    micScreenPlain({ permutations: 0, workers }),
    Object.fromEntries(columns.entries()),
  );
  return { elapsed: (performance.now() - started) / 1000, pairs: value };
}

const pairCount = (columns: number): number => (columns * (columns - 1)) / 2;

export default {
  async *mic() {
    yield await onePair(micApprox, "mic_approx");
  },
  async *mice() {
    yield await onePair(mice, "mic_e");
  },
  async *screen() {
    const columns = parabolas(200, 1000);
    const sample = minerva(columns.slice(0, SAMPLED_COLUMNS), "mic_e");
    const alone = await screen(columns, 1);
    const sampled = alone.pairs
      .filter(({ y }) => Number(y) < SAMPLED_COLUMNS)
      .sort((first, second) => Number(first.x) - Number(second.x) || Number(first.y) - Number(second.y));
    requireSame(
      sampled.map(({ score }) => score),
      sample.scores,
    );
    yield {
      name: "MICe of 200 columns of 1,000 rows",
      beside: `${BESIDE}, extrapolated from ${pairCount(SAMPLED_COLUMNS)} pairs`,
      ours: alone.elapsed,
      baseline: (sample.elapsed * pairCount(columns.length)) / pairCount(SAMPLED_COLUMNS),
      target: 8,
    };

    const shared = await screen(columns, 2);
    if (JSON.stringify(shared.pairs) !== JSON.stringify(alone.pairs)) throw new Error("Two workers differ from one.");
    yield { name: "two workers", beside: "one", ours: shared.elapsed, baseline: alone.elapsed, target: 1.7 };
  },
} satisfies Cases<Comparison>;
