// Accuracy on Adult. The peer is the better of diffprivlib 0.6.3's default and tuned fits, which are pure.
import { fmLinear, fmLogistic, linearRegression, logisticRegression, noisyNewton } from "@hushstat/regression";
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
function shortfall(name: AdultName, label: string, score: number, target: number): Check {
  const gap = name === "adult-hours" ? score - target : target - score;
  return {
    name: `${name}, ${label}: ${score.toFixed(4)} falls short of ${target} by`,
    ours: Math.max(0, gap),
    expected: 0,
    tolerance: 0,
  };
}

async function* functional(delta: number, rows: Row[]): AsyncGenerator<Check> {
  for (const [name, values] of rows) {
    const { columns, score } = adult(name);
    const [method, tolerances] = name === "adult-hours" ? [fmLinear, [0.003, 0.0003]] : [fmLogistic, [0.005, 0.002]];
    for (const [at, epsilon] of EPSILONS.entries()) {
      const ours = await score(method({ ...columns, epsilon, delta }), 100);
      yield { name: `${name}, epsilon ${epsilon}`, ours, expected: values[at], tolerance: tolerances[at] };
    }
  }
}

export default {
  async *tasks() {
    for (const [name, peer] of PEER) {
      const { columns, score } = adult(name);
      const task = name === "adult-hours" ? linearRegression : logisticRegression;
      for (const [at, epsilon] of EPSILONS.entries()) {
        const pure = await score(task({ ...columns, epsilon }), 30);
        const bare = await score(task({ ...columns, epsilon, delta: 1e-6, intervals: false }), 30);
        yield shortfall(name, `epsilon ${epsilon}, no intervals (${pure.toFixed(4)} at delta 0)`, bare, peer[at]);
        if (name !== "adult-49") continue;
        const full = await score(task({ ...columns, epsilon, delta: 1e-6 }), 30);
        yield shortfall(name, `epsilon ${epsilon}, with intervals`, full, [0.8, 0.846][at]);
      }
    }
  },
  "functional-laplace": () =>
    functional(0, [
      ["adult-hours", [0.0658, 0.0589]],
      ["adult-7", [0.832, 0.84]],
      ["adult-49", [0.779, 0.843]],
    ]),
  "functional-gaussian": () =>
    functional(1e-6, [
      ["adult-hours", [0.0625, 0.0588]],
      ["adult-7", [0.836, 0.84]],
      ["adult-49", [0.835, 0.85]],
    ]),
  async *newton() {
    for (const [name, weightCap, values] of [
      ["adult-7", 8, [0.833, 0.842]],
      ["adult-49", 12, [0.825, 0.851]],
    ] as const) {
      const { columns, score } = adult(name);
      for (const [at, epsilon] of EPSILONS.entries()) {
        const ours = await score(noisyNewton({ ...columns, weightCap, epsilon, delta: 1e-6 }), 20);
        yield { name: `${name}, epsilon ${epsilon}`, ours, expected: values[at], tolerance: [0.006, 0.002][at] };
      }
    }
  },
} satisfies Cases<Check>;
