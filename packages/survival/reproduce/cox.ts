// Cox regression beside R on flchain, and its coverage and size over 1,000 made-up cohorts.
import { runSeededForTests, type Coefficient } from "@hushstat/core";
import { coxRegression } from "@hushstat/survival";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";
import { coxRates } from "./support/cox-studies.js";

/** Estimates and robust errors from R: coxph, and a Poisson glm on one row for each person and piece. */
const COXPH = { estimates: [0.101528, 0.311844, 0.690642], errors: [0.0024547, 0.043868, 0.050972] };
const POISSON = { estimates: [0.101681, 0.312252, 0.694317], errors: [0.0024602, 0.043999, 0.051316] };
const CUTS = [900, 1800, 2700, 3600, 4500];

function flchain(): (epsilon: number, seed: number, cuts?: number[]) => Promise<readonly Coefficient[]> {
  const rows = dataRows("flchain.csv");
  const [age, kappa, time, event] = ["age", "kappa", "futime", "death"].map((name) =>
    Float64Array.from(rows, (row) => +row[name]),
  );
  const data = { x: { columns: [age, rows.map(({ sex }) => sex), kappa] }, time, event };
  const model = {
    features: [
      { name: "age", bounds: [50, 105] },
      { name: "sex", levels: ["F", "M"] },
      { name: "kappa", bounds: [0.01, 25] },
    ],
    time: { name: "futime", bounds: [0, 5300] },
    event: { name: "death", levels: [0, 1] },
    formula: "Surv(futime, death) ~ age + sex + log(kappa)",
  } as const;
  return async (epsilon, seed, cuts) =>
    (await runSeededForTests(coxRegression({ ...model, epsilon, delta: 1e-6, cuts }), data, seed)).value.coefficients;
}

function beside(label: string, ours: readonly Coefficient[], theirs: typeof COXPH, tolerance: number): Check[] {
  return ours.flatMap(({ name, estimate, standardError = NaN }, at) => [
    { name: `${name} beside ${label}`, ours: estimate, expected: theirs.estimates[at], tolerance },
    {
      name: "its standard error",
      ours: standardError,
      expected: theirs.errors[at],
      tolerance: theirs.errors[at] / 100,
    },
  ]);
}

export default {
  async *"Cox regression: equal to R when the noise is slight"() {
    const fit = flchain();
    yield* beside("coxph", await fit(1e9, 0), COXPH, 0.005);
    yield* beside("the Poisson fit on the same pieces", await fit(1e9, 0, CUTS), POISSON, 1e-4);
  },
  async *"Cox regression: widths on flchain at epsilon 1"() {
    const [fit, fits] = [flchain(), [] as (readonly Coefficient[])[]];
    for (let seed = 0; seed < 41; seed++) fits.push(await fit(1, seed));
    for (const [at, error] of COXPH.errors.entries()) {
      const median = Float64Array.from(fits, (own) => Number(own[at].standardError)).sort()[20];
      yield {
        name: `${fits[0][at].name}: median over the ordinary width`,
        ours: median / error,
        expected: 2,
        tolerance: 1,
      };
    }
  },
  async *"Cox regression: coverage and size"() {
    for (const people of [2000, 20_000]) {
      const { coverage, size } = await coxRates(people, 1000);
      yield { name: `${people} people, least coverage`, ours: coverage, expected: 1, tolerance: 0.07 + 1e-9 };
      yield { name: `${people} people, true nulls rejected`, ours: size, expected: 0, tolerance: 0.065 };
    }
  },
} satisfies Cases<Check>;
