// Reads a result's value as the points of one kind of plot. A reader answers `undefined` if the value has another shape.
import type { Interval, ResultKind } from "@hushstat/core";

type Fields = Record<string, unknown>;

/** A labelled figure, with its interval if it has one. */
export interface Figure {
  readonly label: string;
  readonly value: number;
  readonly interval?: Interval;
}

/** A point of a curve, with a band around it if it has one. */
export interface CurvePoint {
  readonly at: number;
  readonly value: number;
  readonly interval?: Interval;
}

/** A cell of a heat map. */
export interface GridCell {
  readonly row: string | number;
  readonly column: string | number;
  readonly value: number;
}

/** What a plot draws, and the name of its quantity. */
export type Series = { readonly title: string } & (
  | { readonly mark: "bars" | "dots" | "effects"; readonly figures: readonly Figure[] }
  | { readonly mark: "curve"; readonly points: readonly CurvePoint[] }
  | { readonly mark: "grid"; readonly cells: readonly GridCell[] }
  | { readonly mark: "members"; readonly communities: readonly number[] }
);

const isRecord = (value: unknown): value is Fields => typeof value === "object" && value !== null;
const isNumbers = (value: unknown): value is number[] =>
  (Array.isArray(value) || ArrayBuffer.isView(value)) && Array.from(value as unknown[]).every(Number.isFinite);
const labelOf = (key: unknown): string => [key].flat().join(" / ");

/** The value itself, or the first of its fields, that is a list of records which all have a number at `field`. */
function rowsWith(value: unknown, field: string): Fields[] | undefined {
  const fits = (list: unknown): list is Fields[] =>
    Array.isArray(list) && list.length > 0 && list.every((row) => isRecord(row) && typeof row[field] === "number");
  return [value, ...(isRecord(value) && !Array.isArray(value) ? Object.values(value) : [])].find(fits);
}

function figuresOf(rows: readonly Fields[], label: string, field: string, range = "interval"): Figure[] {
  return rows.map((row) => ({
    label: labelOf(row[label]),
    value: row[field] as number,
    interval: row[range] as Interval,
  }));
}

function readCounts(value: unknown): Series[] | undefined {
  const listed = isNumbers(value) ? Array.from(value, (count, key) => ({ key, count })) : undefined;
  const rows = rowsWith(listed ?? value, "count");
  if (!rows) return undefined;
  if (rows.every(({ key }) => Array.isArray(key) && key.length === 2) && rows.length <= 2500) {
    const cells = rows.map(({ key, count }) => ({
      row: String((key as unknown[])[0]),
      column: String((key as unknown[])[1]),
      value: count as number,
    }));
    return [{ mark: "grid", title: "count", cells }];
  }
  const means: Series[] = rowsWith(rows, "mean")
    ? [{ mark: "dots", title: "mean", figures: figuresOf(rows, "key", "mean", "meanInterval") }]
    : [];
  return [{ mark: "bars", title: "count", figures: figuresOf(rows, "key", "count") }, ...means];
}

function readCoefficients(value: unknown): Series[] | undefined {
  const rows = rowsWith(value, "estimate");
  // The intercept is on another scale, and would flatten the rest.
  const slopes = rows && rows.length > 1 ? rows.filter(({ name }) => name !== "(intercept)") : rows;
  return slopes && [{ mark: "effects", title: "coefficient", figures: figuresOf(slopes, "name", "estimate") }];
}

function readCurve(value: unknown): Series[] | undefined {
  for (const title of ["density", "share", "value"]) {
    const rows = rowsWith(value, title);
    if (rows?.every(({ at }) => typeof at === "number")) {
      return [
        {
          mark: "curve",
          title,
          points: rows.map((row) => ({
            at: row.at as number,
            value: row[title] as number,
            interval: row.interval as Interval,
          })),
        },
      ];
    }
    if (rows?.every(({ at }) => isNumbers(at) && at.length === 2)) {
      return [
        {
          mark: "grid",
          title,
          cells: rows.map((row) => ({
            column: (row.at as number[])[0],
            row: (row.at as number[])[1],
            value: row[title] as number,
          })),
        },
      ];
    }
  }
  return undefined;
}

function readBand(value: unknown): Series[] | undefined {
  const { points, values, variances } = isRecord(value) ? value : ({} as Fields);
  if (!Array.isArray(points) || !isNumbers(values) || !isNumbers(variances)) return undefined;
  const places = points.flat();
  if (!isNumbers(places) || places.length !== values.length) return undefined;
  const band = places.map((at, index): CurvePoint => {
    const reach = 1.96 * Math.sqrt(variances[index]);
    return { at, value: values[index], interval: [values[index] - reach, values[index] + reach] };
  });
  return [{ mark: "curve", title: "prediction", points: band.sort((first, second) => first.at - second.at) }];
}

function readMatrix(value: unknown): Series[] | undefined {
  const pairs = rowsWith(value, "score");
  if (pairs) {
    const cells = pairs.map(({ x, y, score }) => ({ row: String(x), column: String(y), value: score as number }));
    return [{ mark: "grid", title: "score", cells }];
  }
  if (!Array.isArray(value) || value.length === 0 || !value.every(isNumbers)) return undefined;
  const cells = value.flatMap((line, row) =>
    Array.from(line, (entry, column) => ({ row: `${row + 1}`, column: `${column + 1}`, value: entry })),
  );
  return [{ mark: "grid", title: "value", cells }];
}

function readCommunities(value: unknown): Series[] | undefined {
  const rows = rowsWith(value, "community");
  return (
    rows && [{ mark: "members", title: "community", communities: rows.map(({ community }) => community as number) }]
  );
}

const READERS: Record<ResultKind, (value: unknown, interval?: Interval) => Series[] | undefined> = {
  number: (value, interval) =>
    typeof value === "number" && interval
      ? [{ mark: "dots", title: "", figures: [{ label: "", value, interval }] }]
      : undefined,
  coefficients: readCoefficients,
  band: readBand,
  curve: readCurve,
  communities: readCommunities,
  matrix: readMatrix,
  counts: readCounts,
};

/** The plots of a result. A declared kind decides; otherwise the first reader that fits, where the shape is telling. */
export function seriesOf(value: unknown, interval?: Interval, kind?: ResultKind): Series[] {
  if (kind) return Object.hasOwn(READERS, kind) ? (READERS[kind](value, interval) ?? []) : [];
  if (isNumbers(value)) return [];
  for (const read of Object.values(READERS)) {
    const series = read(value, interval);
    if (series) return series;
  }
  return [];
}
