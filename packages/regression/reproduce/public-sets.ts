// The tasks on public data. The references are from R: lm and glm with sandwich's errors, and survey's svyglm.
import { runSeededForTests, type Coefficient } from "@hushstat/core";
import type { ColumnOption } from "@hushstat/mechanisms";
import type { LinearModel } from "@hushstat/regression";
import { readFileSync } from "node:fs";
import { dataPath, dataRows, type Cases, type Check } from "../../../bench/cases.js";
import { average, median } from "./support/simulation.js";
import { TASKS } from "./support/studies.js";

const declared = (columns: Record<string, readonly [number, number] | readonly string[]>): ColumnOption[] =>
  Object.entries(columns).map(([name, domain]) =>
    typeof domain[0] === "string" ? { name, levels: domain } : { name, bounds: domain as [number, number] },
  );

const WINE = declared({
  fixed_acidity: [3, 16],
  volatile_acidity: [0, 1.6],
  citric_acid: [0, 1.7],
  residual_sugar: [0, 66],
  chlorides: [0, 0.7],
  free_sulfur_dioxide: [0, 300],
  total_sulfur_dioxide: [0, 450],
  density: [0.98, 1.04],
  ph: [2.7, 4.1],
  sulphates: [0, 2],
  alcohol: [8, 15],
  quality: [0, 10],
});
/** Each file's public domains. Where all of them are used, the last is the response. */
const FILES = {
  "flchain.csv": declared({
    age: [50, 105],
    sex: ["F", "M"],
    kappa: [0.01, 25],
    creatinine: [0.3, 11],
    death: ["0", "1"],
  }),
  "nhanes-cholesterol.csv": declared({
    race: ["1", "2", "3", "4"],
    RIAGENDR: ["1", "2"],
    WTMEC2YR: [0, 160_000],
    HI_CHOL: ["0", "1"],
  }),
  "rand-hie-year1.csv": declared({
    coinsurance: ["0", "25", "50", "95", "100"],
    age: [0, 65],
    female: ["0", "1"],
    chronic_index: [0, 60],
    doctor_visits: [0, 100],
  }),
  "medical-cost.csv": declared({
    age: [18, 64],
    sex: ["female", "male"],
    bmi: [15, 55],
    children: [0, 5],
    smoker: ["no", "yes"],
    region: ["northeast", "northwest", "southeast", "southwest"],
    charges: [0, 65_000],
  }),
  "abalone.csv": declared({
    sex: ["M", "F", "I"],
    length: [0, 1],
    diameter: [0, 0.7],
    height: [0, 1.2],
    whole_weight: [0, 3],
    shucked_weight: [0, 1.5],
    viscera_weight: [0, 0.8],
    shell_weight: [0, 1.1],
    rings: [0, 30],
  }),
  "wine-quality-white.csv": WINE,
  "wine-quality-red.csv": WINE,
  "adult.csv.gz": declared({
    age: [17, 90],
    education_num: [1, 16],
    hours_per_week: [1, 99],
    sex: ["Female", "Male"],
    income: ["<=50K", ">50K"],
  }),
};

type Model = readonly [family: keyof typeof TASKS, file: keyof typeof FILES, formula?: string, weights?: string];

/** The NHANES file quotes its names, and has a comma in each quoted band of age. */
function rowsOf(file: string): Record<string, string>[] {
  if (!file.startsWith("nhanes")) return dataRows(file);
  const lines = readFileSync(dataPath(file), "utf8").trim().split(/\r?\n/);
  const [header, ...rows] = lines.map((line) =>
    Array.from(line.matchAll(/(?:^|,)(?:"([^"]*)"|([^,]*))/g), (cell) => cell[1] ?? cell[2]),
  );
  return rows.map((cells) => Object.fromEntries(header.map((name, place) => [name, cells[place]])));
}

function prepared([family, file, formula, weights]: Model) {
  const [rows, features, target] = [rowsOf(file), FILES[file].slice(0, -1), FILES[file].at(-1) as ColumnOption];
  const cells = ({ name = "", bounds }: ColumnOption): ArrayLike<unknown> =>
    bounds ? Float64Array.from(rows, (row) => parseFloat(row[name])) : rows.map((row) => row[name]);
  const data = { x: { columns: features.map(cells) }, y: cells(target) };
  const fit = async (epsilon: number, seed: number, intervals = true): Promise<LinearModel> => {
    const estimator = TASKS[family]({ features, target, formula, weights, epsilon, delta: 1e-6, intervals });
    return (await runSeededForTests(estimator, data, seed)).value;
  };
  return { data, fit };
}

/** The ordinary fit, and each coefficient's private ones. */
async function repeated(model: Model, epsilon: number, runs: number): Promise<[Coefficient, Coefficient[]][]> {
  const [{ fit }, fits] = [prepared(model), [] as LinearModel[]];
  for (let seed = 0; seed < runs; seed++) fits.push(await fit(epsilon, seed));
  return (await fit(1e9, 0)).coefficients.map((exact, at) => [exact, fits.map(({ coefficients }) => coefficients[at])]);
}

const errorsOf = (fits: readonly Coefficient[]): number[] => fits.map(({ standardError = NaN }) => standardError);
const missesOf = ({ estimate }: Coefficient, fits: readonly Coefficient[]): number =>
  fits.filter(({ interval: [low, high] = [NaN, NaN] }) => !(low <= estimate && estimate <= high)).length;
const atMost = (name: string, ours: number, limit: number): Check => ({ name, ours, expected: 0, tolerance: limit });

const DEATH: Model = ["logistic", "flchain.csv", "death ~ age + I(age^2) + sex"];
const VISITS: Model = ["poisson", "rand-hie-year1.csv", "doctor_visits ~ I(coinsurance) + female + chronic_index"];

const FROM_R: readonly (readonly [Model, estimates: number[], errors: number[]])[] = [
  [DEATH, [-2.21871, -0.110904, 0.00185218, 0.540971], [1.5008, 0.044987, 0.00033316, 0.062806]],
  [
    ["linear", "flchain.csv", 'creatinine ~ cut(age, c(49, 60, 75, Inf)) + relevel(sex, ref = "M") * log(kappa)'],
    [1.11826, 0.00807963, 0.0605653, -0.186526, 0.326057, -0.12595],
    [0.0096787, 0.0099319, 0.016517, 0.010869, 0.051074, 0.056692],
  ],
  [
    ["logistic", "nhanes-cholesterol.csv", "HI_CHOL ~ race + RIAGENDR", "WTMEC2YR"],
    [-2.29918, 0.199519, -0.293989, -0.0309998, 0.231838],
    [0.092619, 0.095771, 0.1299, 0.20257, 0.094953],
  ],
  [VISITS, [0.561666, -0.00288578, 0.12865, 0.0402026], [0.04126, 0.00059492, 0.040585, 0.0024998]],
  [
    ["poisson", "rand-hie-year1.csv", "doctor_visits ~ coinsurance - 1 + offset(log(age + 1))"],
    [-2.13933, -2.2052, -2.25832, -2.45718, -2.22282],
    [0.02657, 0.048635, 0.077675, 0.071891, 0.085959],
  ],
];

export default {
  async *"Regression tasks: equal to R when the noise is slight"() {
    for (const [model, estimates, errors] of FROM_R) {
      const { coefficients } = await prepared(model).fit(1e9, 0);
      const gaps = coefficients.map(({ estimate }, at) => Math.abs(estimate - estimates[at]) / errors[at]);
      const ratios = errorsOf(coefficients).map((error, at) => Math.abs(error / errors[at] - 1));
      yield atMost(`${model[2]}: largest gap, in standard errors`, Math.max(...gaps), 0.01);
      yield atMost(`${model[2]}: largest relative gap of a standard error`, Math.max(...ratios), 0.01);
    }
  },
  async *"Regression tasks: widths on public data at epsilon 1"() {
    const linear: Model = ["linear", "flchain.csv", "log(kappa) ~ age + sex + log(creatinine)"];
    for (const model of [linear, DEATH, VISITS]) {
      const terms = (await repeated(model, 1, 41)).slice(1);
      const widths = terms.map(([exact, fits]) => median(errorsOf(fits)) / errorsOf([exact])[0]);
      yield atMost(`${model[2]}: widest median over the ordinary width`, Math.max(...widths), 4);
    }
  },
  async *"Regression tasks: intervals where the model is wrong or ill-conditioned"() {
    const [, , [bmi, slopes]] = await repeated(["linear", "medical-cost.csv", "charges ~ age + bmi + smoker"], 3, 40);
    // An interval that covers 95% of the time misses more than 5 of 40 in one study of 70.
    yield atMost("medical-cost, epsilon 3: misses of the slope of bmi in 40 runs", missesOf(bmi, slopes), 5);
    const mean = average(slopes.map(({ estimate }) => estimate));
    yield { name: "its mean", ours: mean, expected: bmi.estimate, tolerance: median(errorsOf(slopes)) / 2 };
    const income = "income ~ age + I(age^2) + education_num * sex + hours_per_week";
    const [, , , [education, fits]] = await repeated(["logistic", "adult.csv.gz", income], 3, 20);
    const [errors, [ordinary]] = [errorsOf(fits), errorsOf([education])];
    const note = `It runs from ${Math.min(...errors).toPrecision(2)} to ${Math.max(...errors).toPrecision(2)}.`;
    yield {
      ...atMost("Adult, epsilon 3: education's largest error over the ordinary one", Math.max(...errors) / ordinary, 4),
      note,
    };
  },
  async *"Regression tasks: squared error over the variance at epsilon 1, without intervals"() {
    const limits = {
      "medical-cost.csv": 0.3,
      "abalone.csv": 0.5,
      "wine-quality-white.csv": 0.75,
      "wine-quality-red.csv": 0.9,
    };
    for (const [file, limit] of Object.entries(limits)) {
      const { data, fit } = prepared(["linear", file as keyof typeof FILES]);
      const y = Array.from(data.y as Float64Array);
      const squaredError = (guess: (row: number) => number): number =>
        average(y.map((own, row) => (own - guess(row)) ** 2));
      const [mean, scores] = [average(y), [] as number[]];
      for (let seed = 0; seed < 30; seed++) {
        const predictions = (await fit(1, seed, false)).predictAll(data.x);
        scores.push(squaredError((row) => predictions[row]) / squaredError(() => mean));
      }
      yield atMost(file, average(scores), limit);
    }
  },
} satisfies Cases<Check>;
