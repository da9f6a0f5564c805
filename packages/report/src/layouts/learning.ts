// Clusters, components, trees and scores. A model's own parameters can be many, so only what a reader wants is shown.
import type { Level } from "@hushstat/core";
import { groupedBy } from "./study.js";
import {
  brief,
  intervalName,
  labelOf,
  namesOf,
  percent,
  rangeText,
  tableOf,
  type Layout,
  type Range,
  type Subject,
} from "./layout.js";

export interface Clustered {
  readonly centres: readonly (readonly number[])[];
  readonly sizes: readonly number[];
}

export interface Reduced {
  readonly components: readonly (readonly number[])[];
  readonly variances: readonly number[];
  readonly totalVariance: number;
}

export interface Boosted {
  readonly importances: readonly { column: string; share: number }[];
  readonly ensembles: readonly { trees: readonly unknown[] }[];
}

export interface Evaluated {
  readonly confusion?: readonly { truth: Level; predicted: Level; count: number }[];
  readonly roc?: readonly { falsePositiveRate: number; truePositiveRate: number }[];
  readonly calibration?: readonly { count: number; predicted: number; observed: number; interval?: Range }[];
  readonly [figure: string]: unknown;
}

const FIGURE_NAMES: Record<string, string> = {
  auc: "AUC",
  brier: "Brier score",
  rmse: "root mean squared error",
  mae: "mean absolute error",
  r2: "R²",
};

export function centresLayout({ centres, sizes }: Clustered, { x }: Subject): Layout {
  const rowOf = (centre: readonly number[], place: number): string[] => [
    `${place + 1}`,
    ...[Math.round(sizes[place]), ...centre].map((figure) => brief(figure)),
  ];
  return { tables: [tableOf(["cluster", "size", ...namesOf(x)], centres, rowOf)] };
}

export function componentsLayout({ components, variances, totalVariance }: Reduced, { x }: Subject): Layout {
  const rows = [
    ...namesOf(x).map((name, column) => [name, ...components.map((loadings) => loadings[column].toFixed(3))]),
    ["variance", ...variances.map((figure) => brief(figure))],
    [
      "share of all variance",
      ...variances.map((variance) => percent(totalVariance > 0 ? variance / totalVariance : 0)),
    ],
  ];
  return { tables: [{ heading: ["", ...components.map((_, place) => `component ${place + 1}`)], rows }] };
}

export function treesLayout({ importances, ensembles }: Boosted, { y }: Subject): Layout {
  const trees = ensembles.reduce((count, own) => count + own.trees.length, 0);
  return {
    headline: [`${trees} trees`, ...namesOf(y)].join(" that predict "),
    tables: [tableOf(["column", "importance"], importances, ({ column, share }) => [column, percent(share)])],
  };
}

export function evaluationLayout(value: Evaluated, subject: Subject): Layout {
  const figures = Object.entries(value).flatMap(([key, figure]) =>
    typeof figure === "number"
      ? [[FIGURE_NAMES[key] ?? key, brief(figure), rangeText(value[`${key}Interval`] as Range)]]
      : [],
  );
  const byTruth = groupedBy(value.confusion ?? [], ({ truth }) => truth);
  const confusion = byTruth[0] && {
    heading: ["truth", ...byTruth[0].map(({ predicted }) => `predicted ${labelOf(predicted)}`)],
    rows: byTruth.map((cells) => [labelOf(cells[0].truth), ...cells.map(({ count }) => brief(Math.round(count)))]),
  };
  return {
    tables: [{ heading: ["figure", "value", intervalName(subject)], rows: figures }, ...(confusion ? [confusion] : [])],
  };
}
