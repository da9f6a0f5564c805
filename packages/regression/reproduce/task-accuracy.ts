// Accuracy on Adult. The peer is the better of diffprivlib 0.6.3's default and tuned fits, which are pure.
import { linearRegression, logisticRegression } from "@hushstat/regression";
import type { Cases, Check } from "../../../bench/cases.js";
import { adult, type AdultName } from "./support/adult.js";

const EPSILONS = [0.1, 1];
type Row = readonly [name: AdultName, atEachEpsilon: readonly [number, number]];

const PEER: Row[] = [
  ["adult-hours", [5e4, 0.0607]],
  ["adult-7", [0.833, 0.843]],
  ["adult-49", [0.771, 0.85]],
];

/** How far a score falls short of its target, which is 0 if it meets it. */
function shortfall(name: AdultName, label: string, score: number, target: number, remark = ""): Check {
  const gap = name === "adult-hours" ? score - target : target - score;
  const note = `Ours scores ${score.toFixed(4)}${remark}.`;
  return {
    name: `${name}, ${label}: shortfall from ${target}`,
    ours: Math.max(0, gap),
    expected: 0,
    tolerance: 0,
    note,
  };
}

export default {
  async *"Regression tasks: accuracy on Adult beside diffprivlib"() {
    for (const [name, peer] of PEER) {
      const { columns, score } = adult(name);
      const task = name === "adult-hours" ? linearRegression : logisticRegression;
      for (const [at, epsilon] of EPSILONS.entries()) {
        const pure = await score(task({ ...columns, epsilon }), 30);
        const bare = await score(task({ ...columns, epsilon, delta: 1e-6, intervals: false }), 30);
        yield shortfall(
          name,
          `epsilon ${epsilon}, no intervals`,
          bare,
          peer[at],
          `, and ${pure.toFixed(4)} at delta 0`,
        );
        if (name !== "adult-49") continue;
        const full = await score(task({ ...columns, epsilon, delta: 1e-6 }), 30);
        yield shortfall(name, `epsilon ${epsilon}, with intervals`, full, [0.8, 0.846][at]);
      }
    }
  },
} satisfies Cases<Check>;
