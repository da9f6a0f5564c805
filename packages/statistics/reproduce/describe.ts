// `describe` beside R on public data, and over simulated studies whose truth is known.
import { runSeededForTests, type ColumnSpec } from "@hushstat/core";
import { describe, type Description } from "@hushstat/statistics";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";
import { checkWithin, ERRORS_WIDE, NO_NOISE } from "../../mechanisms/test/studies.js";
import { descriptionRates } from "../test/descriptions.js";

const number = (name: string, low: number, high: number): ColumnSpec => ({
  name,
  type: "numeric",
  bounds: [low, high],
});
const category = (name: string, ...levels: string[]): ColumnSpec => ({ name, type: "categorical", levels });

async function noiseless(file: string, x: ColumnSpec[], group: ColumnSpec[], options = {}): Promise<Description[]> {
  const rows = dataRows(file);
  const cellsOf = ({ name }: ColumnSpec): string[] => rows.map((row) => row[name] ?? row[`"${name}"`]);
  const estimator = describe({ ...options, epsilon: NO_NOISE, columns: { x, group } });
  return (await runSeededForTests(estimator, { x: x.map(cellsOf), group: group.map(cellsOf) }, 1)).value;
}

/** R's count, mean, SD and quartiles, for women and then for men. */
const FLCHAIN = {
  age: [
    [4350, 65.2331, 11.0076, 56, 64, 73],
    [3524, 63.1328, 9.6239, 55, 62, 70],
  ],
  creatinine: [
    [3592, 0.9877, 0.3041, 0.9, 0.9, 1.1],
    [2932, 1.2232, 0.4922, 1, 1.2, 1.3],
  ],
};
const FIGURES = ["count", "mean", "SD", "first quartile", "median", "third quartile"];

async function* simulated(people: number): AsyncGenerator<Check> {
  for (const weights of [undefined, "weight"]) {
    const rates = Object.values(await descriptionRates({ weights }, people, 1000));
    const name = `${weights ? "with" : "without"} weights, least coverage of ${rates.length} means and shares`;
    yield checkWithin(name, Math.min(...rates), 0.93, 1);
  }
}

export default {
  async *"describe without noise, beside R's summary and svymean"() {
    const x = [number("age", 50, 105), number("creatinine", 0.3, 11), category("mgus", "0", "1")];
    const lines = await noiseless("flchain.csv", x, [category("sex", "F", "M")]);
    for (const [line, exact] of Object.values(FLCHAIN).flat().entries()) {
      const { column, group, count, mean = NaN, sd = NaN, quartiles = [] } = lines[line];
      const gaps = [count, mean, sd, ...quartiles].map((figure, place) => Math.abs(figure - exact[place]));
      const name = `flchain, ${column} of ${group}, the largest gap in ${FIGURES.join(", ")}`;
      yield { name, ours: gaps.length === exact.length ? Math.max(...gaps) : NaN, expected: 0, tolerance: 2e-4 };
    }
    yield { name: "flchain, women with mgus", ours: lines[5].count, expected: 68, tolerance: 0 };

    for (const column of [category("HI_CHOL", "0", "1"), number("HI_CHOL", 0, 1)]) {
      const weighted = [column, number("WTMEC2YR", 0, 160_000)];
      const [{ share, mean = NaN, interval }] = (
        await noiseless("nhanes-cholesterol.csv", weighted, [], { weights: "WTMEC2YR" })
      ).slice(-1);
      const name = `NHANES, weighted high cholesterol as a ${column.type} column`;
      yield { name, ours: share ?? mean, expected: 0.112143, tolerance: 1e-6 };
      const error = (interval[1] - interval[0]) / ERRORS_WIDE;
      yield { name: `${name}, standard error`, ours: error, expected: 0.004703, tolerance: 1e-5 };
    }
  },
  "describe in 1,000 simulated studies of 2,000 people, at epsilon 1": () => simulated(2000),
  "describe in 1,000 simulated studies of 20,000 people, at epsilon 1": () => simulated(20_000),
} satisfies Cases<Check>;
