// The benchmarks on the UCI Adult data (Becker and Kohavi, 1996): fit on the training split, score on the test split.
import { runSeededForTests, type Estimator } from "@hushstat/core";
import type { ColumnOption } from "@hushstat/mechanisms";
import type { LinearModel, RegressionData } from "@hushstat/regression";
import { dataRows } from "../../../../bench/cases.js";
import { average, median } from "./simulation.js";

export type AdultName = "adult-7" | "adult-49" | "adult-hours";

/** A benchmark's declared columns, and the score of an estimator: mean accuracy, or median squared error. */
export interface Benchmark {
  readonly columns: { features: ColumnOption[]; target: ColumnOption };
  score(estimator: Estimator<RegressionData, LinearModel>, runs: number): Promise<number>;
}

const NUMBERS: ColumnOption[] = [
  { name: "age", bounds: [17, 90] },
  { name: "education_num", bounds: [1, 16] },
  { name: "hours_per_week", bounds: [1, 99] },
  { name: "capital_gain", bounds: [0, 20_000] },
  { name: "capital_loss", bounds: [0, 5000] },
];
const CATEGORIES = ["workclass", "marital_status", "occupation", "relationship", "race", "sex"];
const flag = (name: string): ColumnOption => ({ name, bounds: [0, 1] });

let cached: Record<string, string | number>[] | undefined;

export function adult(name: AdultName): Benchmark {
  const rows = (cached ??= dataRows("adult.csv.gz").map((row): Record<string, string | number> => ({
    ...row,
    male: +(row.sex === "Male"),
    married: +(row.marital_status === "Married-civ-spouse"),
    rich: +(row.income === ">50K"),
  })));
  // The benchmark treats the lists of levels as public.
  const category = (name: string): ColumnOption => ({
    name,
    levels: [...new Set(rows.map((row) => row[name]))].sort(),
  });
  const seven = [...NUMBERS, flag("male"), flag("married")];
  const columns = {
    "adult-7": { features: seven, target: { name: "rich", levels: [0, 1] } },
    "adult-49": { features: [...NUMBERS, ...CATEGORIES.map(category)], target: { name: "rich", levels: [0, 1] } },
    "adult-hours": { features: [...seven.filter((column) => column !== NUMBERS[2]), flag("rich")], target: NUMBERS[2] },
  }[name];
  const [train, test] = ["train", "test"].map((split) => {
    const part = rows.filter((row) => row.split === split);
    const cells = ({ name, bounds }: ColumnOption): ArrayLike<unknown> =>
      bounds ? Float64Array.from(part, (row) => +row[String(name)]) : part.map((row) => row[String(name)]);
    return { x: { columns: columns.features.map(cells) }, y: cells(columns.target) };
  });
  const testLoss = (model: LinearModel): number =>
    average(
      Array.from(model.predictAll(test.x), (prediction, row) =>
        name === "adult-hours"
          ? ((prediction - Number(test.y[row])) / 49) ** 2
          : +(+(prediction > 0.5) === test.y[row]),
      ),
    );
  return {
    columns,
    async score(estimator, runs) {
      const scores: number[] = [];
      for (let seed = 0; seed < runs; seed++)
        scores.push(testLoss((await runSeededForTests(estimator, train, seed)).value));
      return name === "adult-hours" ? median(scores) : average(scores);
    },
  };
}
