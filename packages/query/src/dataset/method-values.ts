// What each task gives, so that an answer has the type of its method.
import type { Coefficient, Interval, Level } from "@hushstat/core";

interface Counted {
  readonly key: Level;
  readonly count: number;
  readonly interval: Interval;
}

interface Grouped extends Counted {
  readonly keys?: readonly Level[];
  readonly sum?: number;
  readonly sumInterval?: Interval;
  readonly mean?: number;
  readonly meanInterval?: Interval;
  readonly quantiles?: readonly number[];
}

interface Regression {
  readonly coefficients: readonly Coefficient[];
  predict(row: object): number;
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
  histogram: Counted[];
  "one-way-margins": Counted[];
  "group-by": Grouped[];
  "select-partitions": string[];
  cdf: { readonly at: number; readonly share: number; readonly interval: Interval }[];
  "contingency-table": { readonly key: readonly Level[]; readonly count: number }[];
  "gdp-gof-test": { readonly reject: boolean; readonly pValue: number };
  "gdp-homogeneity-test": MethodValues["gdp-gof-test"];
  "linear-regression": Regression;
  "logistic-regression": Regression;
}
