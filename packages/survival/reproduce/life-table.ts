// `kaplan-meier` and `log-rank` beside R's survival package, and over simulated cohorts whose truth is known.
import { runSeededForTests, type ColumnSpec } from "@hushstat/core";
import { chiSquareSurvival } from "@hushstat/numeric";
import { kaplanMeier, logRank } from "@hushstat/survival";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";
import { checkWithin, ERRORS_WIDE, medianWidth, NO_NOISE } from "../../mechanisms/test/studies.js";
import { COHORTS, curveRates, rejectionRate } from "../test/cohorts.js";

const SEX: ColumnSpec = { name: "sex", type: "categorical", levels: ["F", "M"] };
const MGUS: ColumnSpec = { name: "mgus", type: "categorical", levels: ["0", "1"] };

/** The columns and the cells of flchain's people from some age on. */
function flchain(group: ColumnSpec, fromAge = 0) {
  const rows = dataRows("flchain.csv").filter(({ age }) => Number(age) >= fromAge);
  const x: ColumnSpec = { name: "futime", type: "numeric", bounds: [0, 5300] };
  const y: ColumnSpec = { name: "death", type: "categorical", levels: ["0", "1"] };
  const cellsOf = ({ name }: ColumnSpec): string[][] => [rows.map((row) => row[name])];
  return { columns: { x: [x], y: [y], group: [group] }, data: { x: cellsOf(x), y: cellsOf(y), group: cellsOf(group) } };
}

const at = [1826, 3652];
/** R's survival and standard error at those times, for women and then for men. */
const SURVFIT = [
  [0.884818, 0.004876],
  [0.769757, 0.006564],
  [0.873188, 0.005644],
  [0.759187, 0.007413],
];
const nameOf = (point: number): string => `${point < 2 ? "women" : "men"} at ${at[point % 2]} days`;

async function* simulated(people: number): AsyncGenerator<Check> {
  for (const name of Object.keys(COHORTS)) {
    const rates = Object.values(await curveRates(name, {}, people, 1000));
    yield checkWithin(`${name}, least coverage of ${rates.length} points and medians`, Math.min(...rates), 0.93, 1);
    yield checkWithin(`${name}, true nulls rejected`, await rejectionRate(name, {}, people, 1, 1000), 0, 0.065);
  }
}

export default {
  async *"kaplan-meier and log-rank without noise, beside R's survfit and survdiff on flchain"() {
    const { columns, data } = flchain(SEX);
    const { value } = await runSeededForTests(kaplanMeier({ epsilon: NO_NOISE, at, columns }), data, 1);
    for (const [point, { survival, interval }] of value.entries()) {
      const [expected, error] = SURVFIT[point];
      yield { name: nameOf(point), ours: survival, expected, tolerance: 2e-5 };
      const ours = (interval[1] - interval[0]) / ERRORS_WIDE;
      yield { name: `${nameOf(point)}, standard error`, ours, expected: error, tolerance: 2e-5 };
    }

    const old = flchain(SEX, 75);
    const curves = await runSeededForTests(kaplanMeier({ epsilon: NO_NOISE, at: 365, columns }), old.data, 1);
    const note = "The table is cut about every 20 days.";
    for (const [group, expected] of [2810, 2348].entries()) {
      const { key, median } = curves.value[group];
      yield { name: `median from age 75, ${key}`, ours: Number(median), expected, tolerance: 20, note };
    }

    for (const [group, statistic] of [[SEX, 3.817649] as const, [MGUS, 11.032207] as const]) {
      const own = flchain(group);
      const test = await runSeededForTests(logRank({ epsilon: NO_NOISE, columns: own.columns }), own.data, 1);
      const expected = Number(chiSquareSurvival(statistic, 1).toPrecision(4));
      const tolerance = Number((expected / 50).toPrecision(1));
      yield { name: `log-rank by ${group.name}, p-value`, ours: test.value.pValue, expected, tolerance };
    }
  },
  async *"kaplan-meier on flchain at (1, 1e-6): the median width over the ordinary one"() {
    const { columns, data } = flchain(SEX);
    for (const neighbours of ["replace-one", "add-remove"] as const) {
      const estimator = kaplanMeier({ epsilon: 1, delta: 1e-6, neighbours, at, columns });
      for (const [point, [, error]] of SURVFIT.entries()) {
        const width = await medianWidth(estimator, data, (points) => points[point].interval);
        yield checkWithin(`${nameOf(point)}, ${neighbours}`, width / ERRORS_WIDE / error, 1, 1.5);
      }
    }
  },
  "kaplan-meier and log-rank in 1,000 simulated studies of 2,000 people, at epsilon 1": () => simulated(2000),
  "kaplan-meier and log-rank in 1,000 simulated studies of 20,000 people, at epsilon 1": () => simulated(20_000),
} satisfies Cases<Check>;
