// `compare` beside R on public data, and over simulated studies whose truth is known.
import { runSeededForTests, type ColumnSpec } from "@hushstat/core";
import { compare, type Comparison } from "@hushstat/testing";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";
import { checkWithin, ERRORS_WIDE, medianWidth, NO_NOISE } from "../../mechanisms/test/studies.js";
import { COMPARISONS, comparisonRates } from "../test/comparisons.js";

const number = (name: string, low: number, high: number): ColumnSpec => ({
  name,
  type: "numeric",
  bounds: [low, high],
});
const category = (name: string, ...levels: string[]): ColumnSpec => ({ name, type: "categorical", levels });

/** A comparison of a public data set's columns, and its cells. */
function setting(file: string, x: ColumnSpec[], group: ColumnSpec, options: object) {
  const rows = dataRows(file);
  const cellsOf = ({ name }: ColumnSpec): string[] => rows.map((row) => row[name] ?? row[`"${name}"`]);
  return {
    estimator: compare({ ...options, columns: { x, group: [group] } }),
    data: { x: x.map(cellsOf), group: [cellsOf(group)] },
  };
}

async function noiseless(file: string, x: ColumnSpec[], group: ColumnSpec, options = {}): Promise<Comparison> {
  const { estimator, data } = setting(file, x, group, { ...options, epsilon: NO_NOISE });
  return (await runSeededForTests(estimator, data, 1)).value;
}

/** The standard error is read off the interval. For shares that is Newcombe's, which differs from R's in the fourth digit. */
function* beside(name: string, ours: Comparison, difference: number, error: number): Generator<Check> {
  const [low, high] = ours.differenceInterval;
  const tolerance = Number((error / 500).toPrecision(1));
  yield { name: `${name}, difference`, ours: ours.difference, expected: difference, tolerance };
  yield { name: `${name}, standard error`, ours: (high - low) / ERRORS_WIDE, expected: error, tolerance };
}

/** Each ratio of the true means takes 1,000 studies. At a ratio of 1 the test's level is checked too. */
async function* simulated(people: number, epsilon: number, ratios: readonly number[]): AsyncGenerator<Check> {
  // Summing up the visits of 20,000 people takes long, and the runs at epsilon 20 try errors by person harder.
  for (const name of Object.keys(COMPARISONS).filter((own) => people <= 2000 || !own.startsWith("visits"))) {
    const coverages: number[] = [];
    for (const ratio of ratios) {
      const { rejects, ...own } = await comparisonRates(name, { epsilon }, people, ratio, 1000);
      if (ratio === 1) yield checkWithin(`${name}, true nulls rejected`, rejects, 0, 0.065);
      coverages.push(...Object.values(own));
    }
    yield checkWithin(`${name}, least coverage of ${coverages.length} intervals`, Math.min(...coverages), 0.93, 1);
  }
}

const SEX = category("sex", "F", "M");
const DEATH = category("death", "0", "1");

export default {
  async *"compare without noise, beside R's prop.test, t.test and svyglm"() {
    const deaths = await noiseless("flchain.csv", [DEATH], SEX);
    yield* beside("flchain, deaths by sex", deaths, 0.0170874, 0.0101435);
    yield { name: "flchain, deaths by sex, p-value", ours: deaths.pValue, expected: 0.0915, tolerance: 0.001 };
    const creatinine = await noiseless("flchain.csv", [number("creatinine", 0.3, 11)], SEX);
    yield* beside("flchain, creatinine by sex", creatinine, 0.2354634, 0.01041);
    const spending = await noiseless(
      "rand-hie-year1.csv",
      [number("spending", 0, 30_000)],
      category("female", "0", "1"),
    );
    yield* beside("RAND, spending by sex", spending, 57.2457, 16.84193);
    yield { name: "RAND, spending by sex, p-value", ours: spending.pValue, expected: 0.000681, tolerance: 1e-5 };
    const x = [category("HI_CHOL", "0", "1"), number("WTMEC2YR", 0, 160_000)];
    const weighted = await noiseless("nhanes-cholesterol.csv", x, category("race", "1", "2"), { weights: "WTMEC2YR" });
    yield* beside("NHANES, weighted high cholesterol in two races", weighted, 0.0201575, 0.0093676);
  },
  async *"compare on flchain at (1, 1e-6): the median width over the ordinary one"() {
    for (const neighbours of ["replace-one", "add-remove"]) {
      for (const death of [DEATH, number("death", 0, 1)]) {
        const { estimator, data } = setting("flchain.csv", [death], SEX, { epsilon: 1, delta: 1e-6, neighbours });
        const width = await medianWidth(estimator, data, ({ differenceInterval }) => differenceInterval);
        const name = `deaths by sex, ${neighbours}, a ${death.type} outcome`;
        yield checkWithin(name, width / ERRORS_WIDE / 0.0101435, 0.99, 1.15);
      }
    }
  },
  "compare in 1,000 simulated studies of 2,000 people, at epsilon 1": () => simulated(2000, 1, [1, 1.25]),
  "compare in 1,000 simulated studies of 2,000 people, at epsilon 20": () => simulated(2000, 20, [1]),
  "compare in 1,000 simulated studies of 20,000 people, at epsilon 1": () => simulated(20_000, 1, [1]),
} satisfies Cases<Check>;
