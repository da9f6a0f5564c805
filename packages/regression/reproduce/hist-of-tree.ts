import { insecureSeededRandom, runSeededForTests, type Estimator } from "@hushstat/core";
import { normalVariate, total } from "@hushstat/numeric";
import {
  adHistOfTree,
  histOfTree,
  histOfTreePersonalized,
  histOfTreeServer,
  type MaskedData,
  type TreeModel,
} from "@hushstat/regression";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";
import { splitGain } from "../src/trees/grow.js";
import { adaptiveLayout } from "../src/trees/layout.js";
import { channelsOf, type Channels } from "../src/trees/protocol.js";
import { entries } from "./support/checks.js";

const [USERS, RUNS] = [10_000, 50];
const options = {
  features: new Array(5).fill({ bounds: [0, 1] }),
  target: { bounds: [-1.5, 4.5] as const },
  epsilon: 4,
};
const truth = (row: number[]): number => Math.sin(row[0]) + Math.sin(row[1]) + Math.sin(row[4]);
const meanSquare = (errors: number[]): number => total(errors.map((error) => error ** 2)) / errors.length;

const personalMasks = (): boolean[][] =>
  Array.from({ length: USERS }, (_, user) => options.features.map((_, axis) => user + 1 <= USERS / (axis + 1) ** 2));

async function excessRisk(estimator: Estimator<MaskedData, TreeModel>, hidden?: boolean[][]): Promise<number> {
  const random = insecureSeededRandom(8);
  const draw = (length: number): number[][] =>
    Array.from({ length }, () => options.features.map(() => random.uniform()));
  let sum = 0;
  for (let run = 0; run < RUNS; run++) {
    const x = draw(USERS);
    const { value } = await runSeededForTests(
      estimator,
      { x, y: x.map((row) => truth(row) + normalVariate(random)), hidden },
      run,
    );
    sum += meanSquare(draw(500).map((row) => value.predict(row) - truth(row)));
  }
  return sum / RUNS;
}

export default {
  *"Ma 2025: the noise of both rounds at epsilon 2"() {
    const columns = { features: [{ bounds: [0, 1] }], target: { bounds: [-1, 1] } } as const;
    const channelsFor = (report: "rr" | "grr"): Channels =>
      channelsOf(histOfTreeServer({ ...columns, hidden: [0], report, epsilon: 2 }).protocol);
    yield {
      name: "scale of the label's noise",
      ours: channelsFor("rr").labelNoise([null]).scale,
      expected: 2,
      tolerance: 1e-6,
    };
    const [bits, index] = [channelsFor("rr").cellNoise(4), channelsFor("grr").cellNoise(4)];
    yield { name: "chance that rr flips a bit", ours: bits.base, expected: 0.377541, tolerance: 1e-6 };
    yield {
      name: "chance that grr keeps one of 4 cells",
      ours: index.base + index.gain,
      expected: 0.475367,
      tolerance: 1e-6,
    };
    for (const [{ name, base, gain }, expected] of [
      [bits, [2.541494, -1.541494]],
      [index, [2.74593, -0.581977]],
    ] as const) {
      yield* entries(`weights that undo ${name}`, [(1 - base) / gain, -base / gain], expected, 1e-6);
    }
  },

  *"Ma 2025: split gains and the adaptive rule"() {
    const rows = [
      [0.2, 0.8, 0],
      [0.2, 0.8, 4],
      [0.8, 0.2, 2],
      [0.2, 0.2, 1],
      [0.8, 0.2, 1],
      [0.2, 0.2, 0],
    ];
    const reports = rows.map(([first, second, label]) => ({ published: [first, second], label }));
    for (const [feature, expected] of [0.013889, 0.222222].entries()) {
      const ours = splitGain(reports, { feature, threshold: 0.5 });
      yield { name: `gain of splitting feature ${feature + 1}`, ours, expected, tolerance: 1e-6 };
    }
    const { histogram, depth, bins, objective } = adaptiveLayout(personalMasks(), 5, {
      hidden: [],
      epsilon: 4,
      biasWeight: 1,
    });
    yield { name: "features in the chosen histogram", ours: histogram.length, expected: 1, tolerance: 0 };
    yield { name: "chosen depth", ours: depth, expected: 5, tolerance: 0 };
    yield { name: "chosen bins", ours: bins, expected: 2, tolerance: 0 };
    yield { name: "objective of the rule", ours: objective, expected: 0.207392, tolerance: 1e-6 };
  },

  async *"Ma 2025: two hidden features of five"() {
    for (const [report, depth, estimator, expected, tolerance] of [
      ["rr", 2, "ratio", 0.19, 0.03],
      ["rr", 2, "shrunk", 0.129, 0.015],
      ["grr", 2, "ratio", 0.115, 0.02],
      ["grr", 2, "shrunk", 0.108, 0.015],
      ["grr", 1, "ratio", 0.078, 0.012],
      ["grr", 1, "shrunk", 0.084, 0.015],
    ] as const) {
      const ours = await excessRisk(histOfTree({ ...options, hidden: [0, 1], report, depth, estimator }));
      yield {
        name: `excess risk, report ${report}, depth ${depth}, estimator ${estimator}`,
        ours,
        expected,
        tolerance,
      };
    }
  },

  async *"Ma 2025: features hidden by some users"() {
    const hidden = personalMasks();
    const estimator = histOfTreePersonalized({ ...options, report: "grr", histogramFeatures: 1, estimator: "ratio" });
    yield { name: "excess risk", ours: await excessRisk(estimator, hidden), expected: 0.074, tolerance: 0.012 };
    const adaptive = await excessRisk(adHistOfTree(options), hidden);
    yield {
      name: "excess risk of the adaptive default",
      ours: adaptive,
      expected: 0,
      tolerance: 0.186,
      note: "The check is ours: it must beat a constant's 0.186.",
    };
  },

  async *"Ma 2025: red wine quality"() {
    const rows = dataRows("wine-quality-red.csv").map((row) => Object.values(row).map(Number));
    // The observed ranges count as public here, as they do in the paper.
    const features = rows[0].slice(0, -1).map((_, axis) => {
      const cells = rows.map((row) => row[axis]);
      return { bounds: [Math.min(...cells), Math.max(...cells)] as const };
    });
    const estimator = histOfTree({
      features,
      target: { bounds: [3, 8] },
      hidden: [0, 1],
      bins: 1,
      depth: 1,
      labelShare: 0.9,
      epsilon: 4,
    });
    const [random, cut] = [insecureSeededRandom(8), Math.round(0.8 * rows.length)];
    let sum = 0;
    for (let run = 0; run < RUNS; run++) {
      const train = random.shuffle(rows).slice(0, cut);
      const data = { x: train.map((row) => row.slice(0, -1)), y: train.map((row) => row[features.length]) };
      const { value } = await runSeededForTests(estimator, data, run);
      sum += meanSquare(rows.slice(cut).map((row) => value.predict(row.slice(0, -1)) - row[features.length]));
    }
    yield { name: "mean squared error on held-out wines", ours: sum / RUNS, expected: 0.55, tolerance: 0.03 };
  },
} satisfies Cases<Check>;
