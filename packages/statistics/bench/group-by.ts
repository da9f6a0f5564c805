import { runWithoutBudget } from "@hushstat/accounting";
import { insecureSeededRandom } from "@hushstat/core";
import { groupBy } from "@hushstat/statistics";
import { seconds, type Cases, type Comparison } from "../../../bench/cases.js";

const ROWS = 10_000_000;
const GROUPS = 1000;

function plainByCode(codes: Int32Array, values: Float64Array): unknown {
  const [counts, sums] = [new Float64Array(GROUPS), new Float64Array(GROUPS)];
  for (let row = 0; row < codes.length; row++) {
    counts[codes[row]]++;
    sums[codes[row]] += values[row];
  }
  return sums.map((sum, code) => sum / counts[code]);
}

function plainByText(keys: string[], values: Float64Array): unknown {
  const groups = new Map<string, { count: number; sum: number }>();
  for (let row = 0; row < keys.length; row++) {
    let group = groups.get(keys[row]);
    if (!group) groups.set(keys[row], (group = { count: 0, sum: 0 }));
    group.count++;
    group.sum += values[row];
  }
  return Array.from(groups, ([key, { count, sum }]) => [key, sum / count]);
}

export default {
  async *"group-by"() {
    const random = insecureSeededRandom(1);
    const codes = new Int32Array(ROWS).map(() => random.below(GROUPS));
    const x = new Float64Array(ROWS).map(() => 100 * random.uniform());
    const numbers = Array.from({ length: GROUPS }, (_, code) => code);
    const names = numbers.map((code) => `group ${code}`);
    const keys = Array.from(codes, (code) => names[code]);
    const settings = [
      ["integer levels", { levels: numbers }, codes, () => plainByCode(codes, x)],
      ["text levels", { levels: names }, keys, () => plainByText(keys, x)],
      ["text keys found privately", { delta: 1e-9 }, keys, () => plainByText(keys, x)],
    ] as const;
    for (const [name, options, group, plain] of settings) {
      const estimator = groupBy({ ...options, bounds: [0, 100], epsilon: 1 });
      yield {
        name: `group-by, 10 million rows in 1,000 groups, ${name}`,
        beside: "a hand-written loop with no privacy",
        ours: await seconds(() => runWithoutBudget(estimator, { group, x })),
        baseline: await seconds(plain),
        target: 0.5,
      };
    }
  },
} satisfies Cases<Comparison>;
