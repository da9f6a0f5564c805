// What each task gives, so that an answer has the type of its method.
import type { Coefficient, Interval, Level } from "@hushstat/core";

interface Counted {
  readonly key: Level;
  readonly count: number;
  readonly interval: Interval;
}

/** With `sampling`, a cell also has its share of the population. */
interface Binned extends Counted {
  readonly share?: number;
  readonly shareInterval?: Interval;
}

interface Grouped extends Counted {
  readonly keys?: readonly Level[];
  readonly sum?: number;
  readonly sumInterval?: Interval;
  readonly mean?: number;
  readonly meanInterval?: Interval;
  readonly quantiles?: readonly number[];
  readonly quantileIntervals?: readonly Interval[];
}

interface Described {
  readonly column: string;
  readonly group?: Level;
  readonly level?: Level;
  readonly count: number;
  readonly share?: number;
  readonly mean?: number;
  readonly sd?: number;
  readonly quartiles?: readonly number[];
  readonly interval: Interval;
}

interface Compared {
  readonly groups: readonly (Counted & { readonly mean: number })[];
  readonly difference: number;
  readonly differenceInterval: Interval;
  readonly ratio: number | null;
  readonly ratioInterval: readonly [number | null, number | null];
  readonly pValue: number;
}

interface Surviving {
  readonly key?: Level;
  readonly at: number;
  readonly survival: number;
  readonly interval: Interval;
  readonly atRisk: number;
  readonly median: number | null;
  readonly medianInterval: readonly [number, number | null];
}

interface MadeUpRows {
  readonly columns: readonly string[];
  readonly rows: (Level | null)[][];
}

interface Tabulated {
  readonly columns: readonly string[];
  readonly cells: readonly (Omit<Counted, "key"> & { readonly keys: readonly (Level | null)[] })[];
}

interface Predictor<Prediction> {
  predict(row: object): Prediction;
}

type Score = "accuracy" | "auc" | "brier" | "rmse" | "mae" | "bias" | "r2";

/** Which scores there are follows from what is predicted. */
interface Evaluated extends Partial<Record<Score, number>>, Partial<Record<`${Score}Interval`, Interval>> {
  readonly count: number;
  readonly threshold?: number;
  readonly confusion?: readonly { readonly truth: Level; readonly predicted: Level; readonly count: number }[];
  readonly roc?: readonly { readonly falsePositiveRate: number; readonly truePositiveRate: number }[];
  readonly calibration?: readonly (Omit<Counted, "key"> & { readonly predicted: number; readonly observed: number })[];
}

interface Regression extends Predictor<number> {
  readonly coefficients: readonly Coefficient[];
  summary(): string;
}

/** The value of each task, by its id. A plugin can add its own methods to this interface. */
export interface MethodValues {
  count: number;
  sum: number;
  mean: number;
  variance: number;
  correlation: number;
  quantile: number | number[];
  covariance: number | number[][];
  bounds: Interval | null;
  histogram: Binned[];
  "one-way-margins": Counted[];
  "group-by": Grouped[];
  "select-partitions": string[];
  cdf: { readonly at: number; readonly share: number; readonly interval: Interval }[];
  "contingency-table": { readonly key: readonly Level[]; readonly count: number }[];
  "gdp-gof-test": { readonly reject: boolean; readonly pValue: number };
  "gdp-homogeneity-test": MethodValues["gdp-gof-test"];
  "linear-regression": Regression;
  "logistic-regression": Regression;
  "poisson-regression": Regression;
  "cox-regression": Regression & { survival(row: object, time: number): number };
  describe: Described[];
  compare: Compared;
  "kaplan-meier": Surviving[];
  "log-rank": MethodValues["gdp-gof-test"];
  "consistent-tables": Tabulated[];
  "synthetic-table": MadeUpRows & {
    readonly errors: readonly { readonly columns: readonly string[]; readonly bound: number }[];
    readonly model: { sample(rows: number): MadeUpRows };
  };
  "k-means": Predictor<number> & {
    readonly centres: readonly (readonly number[])[];
    readonly sizes: readonly number[];
  };
  pca: Predictor<number[]> & {
    readonly components: readonly (readonly number[])[];
    readonly variances: readonly number[];
    readonly totalVariance: number;
  };
  "boosted-trees": Predictor<Level> & {
    readonly importances: readonly { readonly column: string; readonly share: number }[];
    probabilities(row: object): number[];
  };
  evaluate: Evaluated;
}
