// One method of each family, at a usual number of rows and at ten times that.
import { runWithoutBudget } from "@hushstat/accounting";
import type { Estimator } from "@hushstat/core";
import {
  covNr,
  eptrBayes,
  eptrNw,
  eptrOls,
  fmLinear,
  glmNoisyGd,
  gpCloaking,
  gpIntegralBinning,
  histOfTree,
  logisticRegression,
  outputNr,
  privateSandwich,
  rkhsErm,
  sparseGlm,
  type RegressionData,
} from "@hushstat/regression";
import { scaling, type Cases, type Comparison } from "../../../bench/cases.js";
import { logisticModel } from "../reproduce/support/paper-models.js";

const unit = { bounds: [-1, 1] } as const;
const pure = (width: number) => ({ features: new Array(width).fill(unit), target: { levels: [0, 1] }, epsilon: 1 });
const approximate = (width: number) => ({ ...pure(width), delta: 1e-6 });

type Family = [
  width: number,
  rows: number,
  create: (width: number) => Estimator<RegressionData, unknown>,
  power?: number,
];

// Estimators are made afresh, since a Gaussian process remembers its last plan.
const FAMILIES: Record<string, Family> = {
  "logistic-regression": [10, 20_000, (width) => logisticRegression(approximate(width))],
  "private-sandwich": [5, 10_000, (width) => privateSandwich({ ...approximate(width), target: unit })],
  "glm-noisy-gd": [10, 5000, (width) => glmNoisyGd(approximate(width))],
  "sparse-glm": [200, 5000, (width) => sparseGlm(approximate(width))],
  "fm-linear": [10, 100_000, (width) => fmLinear(pure(width))],
  "cov-nr": [10, 50_000, (width) => covNr({ ...pure(width), epsilon: 20 })],
  "output-nr": [10, 10_000, (width) => outputNr({ ...pure(width), epsilon: 20 })],
  "eptr-ols": [10, 50_000, (width) => eptrOls(approximate(width))],
  "eptr-bayes": [10, 20_000, (width) => eptrBayes(approximate(width))],
  "eptr-nw": [2, 20_000, (width) => eptrNw(approximate(width))],
  "rkhs-erm": [1, 2000, (width) => rkhsErm(approximate(width))],
  "gp-cloaking": [1, 100, (width) => gpCloaking(approximate(width)), 3],
  "gp-integral-binning": [2, 100_000, (width) => gpIntegralBinning(pure(width))],
  "hist-of-tree": [5, 10_000, (width) => histOfTree({ ...pure(width), hidden: [0, 1] })],
};

export default Object.fromEntries(
  Object.entries(FAMILIES).map(([id, [width, size, create, power]]) => [
    id,
    async function* () {
      yield await scaling(`${id}, rows`, { size, power }, (rows) => {
        const data = logisticModel(rows, width, Math.min(width, 5), 1);
        return () => runWithoutBudget(create(width), data);
      });
    },
  ]),
) satisfies Cases<Comparison>;
