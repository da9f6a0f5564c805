import { runSeededForTests } from "@hushstat/core";
import { logisticLoss, total } from "@hushstat/numeric";
import * as optim from "@hushstat/optim";
import { dataRows, type Cases, type Comparison } from "../../../bench/cases.js";

const BOUNDS = {
  age: [17, 90],
  education_num: [1, 16],
  hours_per_week: [1, 99],
  capital_gain: [0, 20_000],
  capital_loss: [0, 5000],
} as const;
const CATEGORIES = ["workclass", "marital_status", "occupation", "relationship", "race", "sex"];
const METHODS = [
  optim.dpRmsprop,
  optim.dpAdagrad,
  optim.dp2Rmsprop,
  optim.dpAgd,
  optim.dpMemf,
  optim.dpSrgMemf,
  optim.acceleratedDpSrgd,
];
const RUNS = 3;

export default {
  /** Logistic regression on the Adult census extract, on the declared bounds and with no tuning. */
  async *adult() {
    const rows = dataRows("adult.csv.gz");
    const features = [
      ...Object.entries(BOUNDS).map(([name, bounds]) => ({ name, bounds })),
      ...CATEGORIES.map((name) => ({ name, levels: [...new Set(rows.map((row) => row[name]))] })),
    ];
    const [train, test] = ["train", "test"].map((split) => {
      const x = rows.filter((row) => row.split === split);
      return { x, y: x.map((row) => Number(row.income === ">50K")) };
    });
    for (const epsilon of [0.1, 1]) {
      const options = { features, target: { levels: [0, 1] }, rows: 32_561, epsilon, delta: 1e-6 };
      async function testLoss(method: (typeof METHODS)[number] | typeof optim.dpSgd): Promise<number> {
        let sum = 0;
        for (let seed = 0; seed < RUNS; seed++) {
          const { value } = await runSeededForTests(
            method({ ...options, neighbours: "add-remove", standardise: false }),
            train,
            seed,
          );
          sum += total(value.scores(test.x).map((score, row) => logisticLoss.value(score, test.y[row])));
        }
        return sum / RUNS / test.y.length;
      }
      const baseline = await testLoss(optim.dpSgd);
      for (const method of METHODS) {
        const name = `test loss of ${method.id} at epsilon ${epsilon}`;
        yield { name, beside: "dp-sgd", ours: await testLoss(method), baseline, unit: "nats" };
      }
    }
  },
} satisfies Cases<Comparison>;
