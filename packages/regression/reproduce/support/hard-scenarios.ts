// Regressions built to make an interval falsely narrow.
import { insecureSeededRandom, type RandomSource } from "@hushstat/core";
import type { ColumnOption } from "@hushstat/mechanisms";
import { dot, normalVariate, sigmoid, zeros } from "@hushstat/numeric";
import type { Family, Scenario } from "./simulation.js";

type Respond = (mean: number, x: number[], random: RandomSource) => number;

function scenario(
  truth: number[],
  features: ColumnOption[],
  target: ColumnOption,
  drawRow: (random: RandomSource) => number[],
  respond: Respond,
): Scenario {
  return {
    truth,
    features,
    target,
    draw(rows, seed) {
      const random = insecureSeededRandom(seed);
      const [y, ...design] = zeros(truth.length + 1, rows);
      for (let row = 0; row < rows; row++) {
        const x = [1, ...drawRow(random)];
        x.forEach((entry, axis) => (design[axis][row] = entry));
        y[row] = respond(dot(truth, x), x, random);
      }
      return { x: { columns: design.slice(1) }, y, design };
    },
  };
}

const within = (reach: number): ColumnOption => ({ bounds: [-reach, reach] });
const BINARY = { levels: [0, 1] };
const coin: Respond = (mean, _x, random) => +(random.uniform() < sigmoid(mean));
const normal: Respond = (mean, _x, random) => mean + normalVariate(random);
const pair = (correlation: number) => (random: RandomSource) => {
  const first = normalVariate(random);
  return [first, correlation * first + Math.sqrt(1 - correlation ** 2) * normalVariate(random)];
};
const shareAndLevel = (chance: number) => (random: RandomSource) => [random.uniform(), +(random.uniform() < chance)];
const [wide, mixed]: ColumnOption[][] = [
  [within(20), within(20)],
  [{ bounds: [-2, 3] }, BINARY],
];

export const hardScenarios: [name: string, family: Family, scenario: Scenario][] = [
  ["correlation 0.99", "linear", scenario([1, 2, -1], wide, within(40), pair(0.99), normal)],
  [
    "bounds 100 times too wide",
    "linear",
    scenario([1, 2, -1], [within(400), within(400)], within(900), pair(0.5), normal),
  ],
  [
    "a response that is mostly zero",
    "linear",
    scenario([2, 3, 1], mixed, { bounds: [0, 5000] }, shareAndLevel(0.3), (mean, _x, random) =>
      random.uniform() < 0.1 ? -10 * mean * Math.log(1 - random.uniform()) : 0,
    ),
  ],
  [
    "log-normal errors that grow with a feature",
    "linear",
    scenario(
      [2, 3, 1],
      mixed,
      { bounds: [-500, 2000] },
      shareAndLevel(0.3),
      (mean, x, random) => mean + 3 * x[1] * (Math.exp(normalVariate(random) - 0.5) - 1),
    ),
  ],
  ["a level of 2%", "logistic", scenario([-1, 1, 1.5], mixed, BINARY, shareAndLevel(0.02), coin)],
  ["events of 2%", "logistic", scenario([-4.3, 0.7, 0.3], wide, BINARY, pair(0.5), coin)],
  ["nearly separable classes", "logistic", scenario([0.5, 4, -2], wide, BINARY, pair(0.3), coin)],
];
