// The plots of the tasks whose results have layouts of their own.
import type { ResultKind } from "@hushstat/core";
import type { Boosted, Clustered, Evaluated, Reduced } from "../layouts/learning.js";
import { labelOf, namesOf, type Subject } from "../layouts/layout.js";
import { comparedFigure, groupedBy, type Compared, type Fitted, type Surviving } from "../layouts/study.js";
import type { Queried, Synthesised, Tabulated } from "../layouts/tables.js";
import type { GridCell, Series } from "./series.js";

/** A result of many tables or columns shows the first few, and its numbers have the rest. */
const MOST_PLOTS = 4;
const MOST_CURVES = 8;
const MOST_BARS = 12;

/** A forest plot, if the model's coefficients have ratios. */
export function forest({ coefficients, ratioName = "ratio" }: Fitted): Series[] | undefined {
  const figures = coefficients.flatMap(({ name, ratio, ratioInterval }) =>
    ratio === undefined || name === "(intercept)" ? [] : { label: name, value: ratio, interval: ratioInterval },
  );
  return figures.length > 0 ? [{ mark: "ratios", title: ratioName, figures }] : undefined;
}

function comparison({ groups }: Compared, subject: Subject): Series[] {
  const figures = groups.map(({ key, mean, interval }) => ({ label: labelOf(key), value: mean, interval }));
  return [{ mark: "dots", title: comparedFigure(subject), figures }];
}

function survival(value: readonly Surviving[], { x }: Subject): Series[] {
  // Everyone is still there where the time's range begins.
  const [first] = (x?.[0]?.type === "numeric" && x[0].bounds) || [];
  const start = first !== undefined && first < value[0].at ? [{ at: first, value: 1, interval: [1, 1] as const }] : [];
  const curves = groupedBy(value, ({ key }) => key).map((points) => ({
    label: points[0].key === undefined ? "" : labelOf(points[0].key),
    points: [...start, ...points.map(({ at, survival: share, interval }) => ({ at, value: share, interval }))],
  }));
  return [{ mark: "shares", title: "survival", across: namesOf(x)[0], curves: curves.slice(0, MOST_CURVES) }];
}

function rows({ value, intervals, columns, keys }: Queried): Series[] {
  const measured = columns.filter((name) => !keys.includes(name) && value.some((row) => typeof row[name] === "number"));
  return measured.slice(0, MOST_PLOTS).map((title): Series => {
    const figures = value.flatMap((row, place) => {
      const label = labelOf(keys.map((key) => row[key]));
      return typeof row[title] === "number" ? { label, value: row[title], interval: intervals[place][title] } : [];
    });
    const isDaily = figures.length > MOST_BARS && figures.every(({ label }) => /^\d{4}-\d\d-\d\d$/.test(label));
    if (!isDaily) return { mark: keys.length > 0 ? "bars" : "dots", title, figures };
    const points = figures.map(({ label, ...figure }) => ({ ...figure, at: Date.parse(label) }));
    return {
      mark: "curve",
      title,
      across: keys[0],
      isDated: true,
      points: points.sort((one, other) => one.at - other.at),
    };
  });
}

function tables(value: readonly Tabulated[]): Series[] {
  return value.slice(0, MOST_PLOTS).map(({ columns, cells }): Series => {
    const title = `count by ${columns.join(" and ")}`;
    if (columns.length !== 2 || cells.length > 2500)
      return {
        mark: "bars",
        title,
        figures: cells.map(({ keys, count, interval }) => ({ label: labelOf(keys), value: count, interval })),
      };
    return {
      mark: "grid",
      title,
      cells: cells.map(({ keys, count }) => ({ row: labelOf(keys[0]), column: labelOf(keys[1]), value: count })),
    };
  });
}

/** Each column's most common values; for numbers, even bins across those that were made. */
function syntheticRows({ columns, rows: made }: Synthesised): Series[] {
  return columns.slice(0, MOST_PLOTS).map((name, column): Series => {
    const counts = new Map<unknown, number>();
    for (const row of made) counts.set(row[column], (counts.get(row[column]) ?? 0) + 1);
    const numbers = [...counts.keys()].filter((cell) => typeof cell === "number").sort((one, other) => one - other);
    if (numbers.length <= MOST_BARS) {
      const figures = [...counts]
        .sort((one, other) => other[1] - one[1])
        .map(([cell, value]) => ({ label: labelOf(cell), value }));
      return { mark: "bars", title: `made-up rows by ${name}`, figures: figures.slice(0, MOST_BARS) };
    }
    const [low, bins] = [numbers[0], Math.min(2 * MOST_BARS, numbers.length)];
    const width = (numbers[numbers.length - 1] - low) / bins;
    const points = Array.from({ length: bins }, (_, bin) => ({ at: low + (bin + 0.5) * width, value: 0 }));
    for (const cell of numbers)
      points[Math.min(bins - 1, Math.floor((cell - low) / width))].value += counts.get(cell) ?? 0;
    return { mark: "curve", title: "made-up rows", across: name, points, filled: true };
  });
}

function centres({ centres: all, sizes }: Clustered, { x }: Subject): Series[] {
  const [across, up] = namesOf(x);
  const figures = all.map(([value], place) => ({ label: `cluster ${place + 1}`, value }));
  if (up === undefined) return [{ mark: "dots", title: across, figures }];
  const points = all.map(([at, value], place) => ({
    at,
    value,
    size: Math.max(0, sizes[place]),
    label: `${place + 1}`,
  }));
  return [{ mark: "bubbles", title: up, across, points }];
}

function components({ components: all }: Reduced, { x }: Subject): Series[] {
  const cells = namesOf(x).flatMap((row, at) =>
    all.map((loadings, place): GridCell => ({ row, column: `component ${place + 1}`, value: loadings[at] })),
  );
  return [{ mark: "grid", title: "loading", cells }];
}

function trees({ importances }: Boosted): Series[] {
  return [
    {
      mark: "bars",
      title: "importance",
      figures: importances.map(({ column, share }) => ({ label: column, value: share })),
    },
  ];
}

function evaluation(value: Evaluated): Series[] {
  const againstDiagonal = (title: string, across: string, points?: { at: number; value: number }[]): Series[] =>
    points?.length ? [{ mark: "shares", title, across, hasDiagonal: true, curves: [{ label: "", points }] }] : [];
  const roc = value.roc?.map((point) => ({ at: point.falsePositiveRate, value: point.truePositiveRate }));
  const calibration = value.calibration?.map(({ predicted, observed, interval }) => ({
    at: predicted,
    value: observed,
    interval,
  }));
  const curves = [
    ...againstDiagonal("true positives", "false positives", roc),
    ...againstDiagonal("observed share", "predicted share", calibration),
  ];
  const figures = ["accuracy", "rmse", "mae", "bias"].flatMap((label) =>
    typeof value[label] === "number"
      ? { label, value: value[label], interval: value[`${label}Interval`] as never }
      : [],
  );
  return curves.length > 0 ? curves : [{ mark: "dots", title: "", figures }];
}

export const TASK_SERIES: Partial<Record<ResultKind, (value: never, subject: Subject) => Series[]>> = {
  comparison,
  survival,
  rows,
  tables,
  "synthetic-rows": syntheticRows,
  centres,
  components,
  trees,
  evaluation,
};
