// What can be told of a set of rows from its tree alone.
import type { Aggregation, ColumnSpec, DerivedColumn, Filter, Interval } from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { floorPowerOfTwo } from "@hushstat/numeric";
import { columnsOf } from "../expressions/walk.js";
import { bothFilters } from "./filter.js";

/** The column that says whose each row is, if a row is not its own owner. */
export const ownerOf = (rows: RowSet): ColumnSpec | undefined =>
  rows.type === "scan" ? rows.owner : ownerOf(rows.from);

/** Whether some step of the tree is of one of these types. */
export const hasStep = (rows: RowSet, ...types: RowSet["type"][]): boolean =>
  types.includes(rows.type) || (rows.type !== "scan" && hasStep(rows.from, ...types));

/** Whether no owner can have two rows. */
export function hasOneRowEach(rows: RowSet): boolean {
  if (rows.type === "scan") return !rows.owner;
  if (rows.type === "one-row" || (rows.type === "group-by-owner" && rows.keys.length === 0)) return true;
  return hasOneRowEach(rows.from);
}

/** A tree without the filters at its top, and those as one. */
export interface Unfiltered {
  readonly rows: RowSet;
  readonly where?: Filter;
}

/** Later rounds meet the same objects again, by which a source finds the work that it has kept. */
const unfilteredOf = new WeakMap<RowSet, Unfiltered>();

/** No expression can fail, so a filter can wait until the columns above it are derived. */
export function unfiltered(rows: RowSet): Unfiltered {
  if (rows.type !== "filter" && rows.type !== "derive") return { rows };
  const below = unfiltered(rows.from);
  const own =
    unfilteredOf.get(rows) ??
    (rows.type === "filter"
      ? { rows: below.rows, where: bothFilters(below.where, rows.where) }
      : { rows: below.rows === rows.from ? rows : { ...rows, from: below.rows }, where: below.where });
  unfilteredOf.set(rows, own);
  return own;
}

const readBy = (columns: readonly DerivedColumn[]): ColumnSpec[] =>
  columnsOf(columns.map(({ expression }) => expression));
export const columnsOfFilter = (where: Filter = []): ColumnSpec[] => where.flat().map(({ column }) => column);

/** The stored columns from which these columns of a set of rows are made, its owner among them. */
export function storedColumns(rows: RowSet, wanted: readonly ColumnSpec[]): ColumnSpec[] {
  if (rows.type === "scan") return [...wanted, ...(rows.owner ? [rows.owner] : [])];
  if (rows.type === "filter") return storedColumns(rows.from, [...wanted, ...columnsOfFilter(rows.where)]);
  if (rows.type === "one-row") return storedColumns(rows.from, rows.columns);
  if (rows.type === "group-by-owner") return storedColumns(rows.from, readBy([...rows.keys, ...rows.totals]));
  const isDerived = ({ name }: ColumnSpec): boolean => rows.columns.some(({ column }) => column.name === name);
  return storedColumns(rows.from, [...wanted.filter((column) => !isDerived(column)), ...readBy(rows.columns)]);
}

/** The columns that an aggregation reads from its rows. */
export function columnsIn({ where, keys = [], values = [], unit, distinct, vectorSums }: Aggregation): ColumnSpec[] {
  const factors = vectorSums ? [...vectorSums.vector.entries, ...vectorSums.parts.map(({ factor }) => factor)] : [];
  const users = [...keys, ...values, ...(unit ? [unit] : [])];
  return [
    ...columnsOfFilter(where),
    ...users.map(({ column }) => column),
    ...(distinct ? [distinct] : []),
    ...columnsOf(factors),
  ];
}

/** An owner's sum adds whole multiples of this, so that it is exact and the order of the rows has no say. */
export const sumStep = ([low, high]: Interval): number => floorPowerOfTwo(Math.max(-low, high)) * 2 ** -30;
