// Reads a result's value as the points of one kind of plot. A reader answers `undefined` if the value has another shape.
import type { AnalysisSpec, Interval, ResultKind } from "@hushstat/core";
import { attempt } from "@hushstat/data/internal";
import type { Range, Subject } from "../layouts/layout.js";
import { forest, TASK_SERIES } from "./task-series.js";

type Fields = Record<string, unknown>;

/** A labelled figure, with its interval if it has one. */
export interface Figure {
  readonly label: string;
  readonly value: number;
  readonly interval?: Range;
}

/** A point of a curve, with a band around it if it has one. */
export interface CurvePoint {
  readonly at: number;
  readonly value: number;
  readonly interval?: Range;
}

/** A cell of a heat map. */
export interface GridCell {
  readonly row: string | number;
  readonly column: string | number;
  readonly value: number;
}

/** What a plot draws, and the name of its quantity. */
export type Series = { readonly title: string } & (
  | { readonly mark: "bars" | "dots" | "effects" | "ratios"; readonly figures: readonly Figure[] }
  | {
      readonly mark: "curve";
      readonly points: readonly CurvePoint[];
      readonly across?: string;
      readonly filled?: boolean;
      /** Its places are milliseconds since 1970. */
      readonly isDated?: boolean;
    }
  | {
      readonly mark: "shares";
      readonly curves: readonly { readonly label: string; readonly points: readonly CurvePoint[] }[];
      readonly across?: string;
      readonly hasDiagonal?: boolean;
    }
  | {
      readonly mark: "bubbles";
      readonly points: readonly (CurvePoint & { readonly size: number; readonly label: string })[];
      readonly across?: string;
    }
  | { readonly mark: "surface"; readonly cells: readonly GridCell[]; readonly across?: string; readonly up?: string }
  | { readonly mark: "grid"; readonly cells: readonly GridCell[] }
  | { readonly mark: "members"; readonly communities: readonly number[] }
);

type Reader = (value: unknown, subject: Subject, interval?: Interval) => Series[] | undefined;

const CURVE_STEPS = 200;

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
  const ratios = attempt(() => forest(value as never));
  if (ratios) return ratios;
  const rows = rowsWith(value, "estimate");
  // The intercept is on another scale, and would flatten the rest.
  const slopes = rows && rows.length > 1 ? rows.filter(({ name }) => name !== "(intercept)") : rows;
  return slopes && [{ mark: "effects", title: "coefficient", figures: figuresOf(slopes, "name", "estimate") }];
}

function readCurve(value: unknown, { x = [] }: Subject): Series[] | undefined {
  const [across, up] = x.map(({ name }) => name);
  for (const title of ["density", "share", "value"]) {
    const rows = rowsWith(value, title);
    if (rows?.every(({ at }) => typeof at === "number")) {
      const points = rows.map((row) => ({ at: row.at, value: row[title], interval: row.interval }) as CurvePoint);
      return [{ mark: "curve", title, across, points, filled: title !== "value" }];
    }
    if (rows?.every(({ at }) => isNumbers(at) && at.length === 2)) {
      const cellOf = ([column, row]: number[], value: number): GridCell => ({ column, row, value });
      const cells = rows.map((row) => cellOf(row.at as number[], row[title] as number));
      return [{ mark: "surface", title, across, up, cells }];
    }
  }
  return undefined;
}

/** A function released at points of a line, with a band if it has variances. */
function releasedPoints({ points, values, variances }: Fields): CurvePoint[] | undefined {
  const places = Array.isArray(points) && points.flat();
  if (!isNumbers(places) || !isNumbers(values) || places.length !== values.length) return undefined;
  const reaches = isNumbers(variances) ? Array.from(variances, (variance) => 1.96 * Math.sqrt(variance)) : undefined;
  return places
    .map((at, index): CurvePoint => {
      const value = values[index];
      return { at, value, interval: reaches && [value - reaches[index], value + reaches[index]] };
    })
    .sort((first, second) => first.at - second.at);
}

/** A model of one bounded column, asked across its bounds. */
function predictedPoints(model: Fields, [column, ...others]: AnalysisSpec["x"]): CurvePoint[] | undefined {
  if (column?.type !== "numeric" || !column.bounds || others.length > 0) return undefined;
  const [low, high] = column.bounds;
  const places = Array.from({ length: CURVE_STEPS + 1 }, (_, step) => low + ((high - low) * step) / CURVE_STEPS);
  const values = attempt(() => places.map((at) => (model as { predict(row: number[]): unknown }).predict([at])));
  return isNumbers(values) ? places.map((at, index) => ({ at, value: values[index] })) : undefined;
}

function readBand(value: unknown, { x = [], y = [] }: Subject): Series[] | undefined {
  // A search or a test of stability wraps its model.
  for (const model of isRecord(value) ? [value, value.value, value.model].filter(isRecord) : []) {
    const points = releasedPoints(model) ?? predictedPoints(model, x);
    if (points) return [{ mark: "curve", title: `predicted ${y[0]?.name ?? "value"}`, across: x[0]?.name, points }];
  }
  return undefined;
}

function readMatrix(value: unknown, { x = [], y = [] }: Subject): Series[] | undefined {
  const pairs = rowsWith(value, "score");
  if (pairs) {
    const cells = pairs.map(({ x, y, score }) => ({ row: String(x), column: String(y), value: score as number }));
    return [{ mark: "grid", title: "score", cells }];
  }
  if (!Array.isArray(value) || value.length === 0 || !value.every(isNumbers)) return undefined;
  const columns = [...x, ...y];
  const isByColumn = [value, ...value].every(({ length }) => length === columns.length);
  const nameOf = (place: number): string => (isByColumn ? columns[place].name : `${place + 1}`);
  const cells = value.flatMap((line, row) =>
    Array.from(line, (entry, column) => ({ row: nameOf(row), column: nameOf(column), value: entry })),
  );
  return [{ mark: "grid", title: "value", cells }];
}

function readCommunities(value: unknown): Series[] | undefined {
  const rows = rowsWith(value, "community");
  return (
    rows && [{ mark: "members", title: "community", communities: rows.map(({ community }) => community as number) }]
  );
}

const READERS: Partial<Record<ResultKind, Reader>> = {
  number: (value, _, interval) =>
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
export function seriesOf(value: unknown, interval?: Interval, subject: Subject = {}): Series[] {
  const { kind } = subject;
  if (kind && Object.hasOwn(TASK_SERIES, kind))
    return attempt(() => TASK_SERIES[kind]?.(value as never, subject)) ?? [];
  if (kind) return Object.hasOwn(READERS, kind) ? (READERS[kind]?.(value, subject, interval) ?? []) : [];
  if (isNumbers(value)) return [];
  for (const read of Object.values(READERS)) {
    const series = read(value, subject, interval);
    if (series) return series;
  }
  return [];
}
