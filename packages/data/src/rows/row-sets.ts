// What can be told of a set of rows from its tree alone.
import type { Aggregation, ColumnSpec, DerivedColumn, Expression, Filter, Interval } from "@hushstat/core";
import type { Join, RowSet } from "@hushstat/core/internal";
import { floorPowerOfTwo } from "@hushstat/numeric";
import { expr } from "../expressions/build.js";
import { columnsOf } from "../expressions/walk.js";
import { bothFilters } from "./filter.js";

/** The column that a scan with a `day` adds. It holds the id and the day together. */
export const PERSON_DAY: ColumnSpec = { name: "\u0001person and day", type: "text" };

/** The whole day that goes into such an id. Its limits keep it an integer in every engine. */
export const dayOf = (day: ColumnSpec): Expression => expr.floor(expr.least(expr.greatest(day, -1e9), 1e9));

/** What an aggregation must say of its rows. Sources that know stored rows alone can answer for a bare scan. */
export const fromOf = (rows: RowSet): Pick<Aggregation, "from"> =>
  rows.type === "scan" && rows.table === undefined && !rows.day ? {} : { from: rows };

/** The column that says whose each row is, if a row is not its own owner. */
export const ownerOf = (rows: RowSet): ColumnSpec | undefined =>
  rows.type === "scan" ? rows.owner && (rows.day ? PERSON_DAY : rows.owner) : ownerOf(rows.from);

/** Whether some step of the tree is of one of these types. */
export function hasStep(rows: RowSet, ...types: RowSet["type"][]): boolean {
  if (types.includes(rows.type)) return true;
  return (
    rows.type !== "scan" && (hasStep(rows.from, ...types) || (rows.type === "join" && hasStep(rows.other, ...types)))
  );
}

/** Whether the rows are the same in all neighbours. A join is public only if its first side is, and then both are. */
export const isPublic = (rows: RowSet): boolean =>
  rows.type === "scan" ? Boolean(rows.isPublic) : isPublic(rows.from);

/** Whether the number of rows can depend on what private cells hold. */
export const canDropRows = (rows: RowSet): boolean => hasStep(rows, "filter", "group-by-owner", "join");

/** Where a private row owns itself it must stay one row, so it matches only a key that one public row has. */
export const needsUniqueKey = (join: Join): boolean => join.kind !== "mark" && !ownerOf(join) && !isPublic(join);

/** Whether no owner can have two rows. */
export function hasOneRowEach(rows: RowSet): boolean {
  if (rows.type === "scan") return !rows.owner;
  if (rows.type === "one-row" || (rows.type === "group-by-owner" && rows.keys.length === 0)) return true;
  const mayRepeat = rows.type === "join" && rows.kind !== "mark" && ownerOf(rows);
  if (mayRepeat && (isPublic(rows.other) || !hasOneRowEach(rows.other))) return false;
  return hasOneRowEach(rows.from);
}

const SIDE_ROWS = 1000;

/** The most rows of an owner that each side keeps, if the join could otherwise form the square of their number in pairs. */
export function sideLimitOf(join: Join): number | undefined {
  const formsPairs = join.kind !== "mark" || join.condition !== undefined;
  const isManyToMany = !hasOneRowEach(join.from) && !hasOneRowEach(join.other) && !isPublic(join.other);
  return formsPairs && isManyToMany ? (join.sideRows ?? SIDE_ROWS) : undefined;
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

const among = (columns: readonly ColumnSpec[]) => {
  const names = new Set(columns.map(({ name }) => name));
  return ({ column }: DerivedColumn): boolean => names.has(column.name);
};

/** What each side of a join must supply. */
function readBySides({ columns, otherColumns, keys = [] }: Join): ColumnSpec[][] {
  return [columns, otherColumns].map((own, side) => [...readBy(own), ...columnsOf(keys.map((pair) => pair[side]))]);
}

/** What a step with one set of rows under it must be supplied with, to give these columns. */
function readByStep(rows: Exclude<RowSet, { type: "scan" | "join" }>, wanted: readonly ColumnSpec[]): ColumnSpec[] {
  if (rows.type === "filter") return [...wanted, ...columnsOfFilter(rows.where)];
  if (rows.type === "one-row") return [...rows.columns];
  if (rows.type === "group-by-owner") return readBy([...rows.keys, ...rows.totals]);
  const isDerived = ({ name }: ColumnSpec): boolean => rows.columns.some(({ column }) => column.name === name);
  return [...wanted.filter((column) => !isDerived(column)), ...readBy(rows.columns)];
}

/** The stored columns from which these columns of a set of rows are made, owners among them, by the name of their table. */
export function storedByTable(
  rows: RowSet,
  wanted: readonly ColumnSpec[],
  found = new Map<string | undefined, ColumnSpec[]>(),
): Map<string | undefined, ColumnSpec[]> {
  if (rows.type === "scan") {
    // Readers take the last declaration of a name, and ids must be read as the owner's.
    const own = [...wanted, rows.day, rows.owner].filter((column) => column && column.name !== PERSON_DAY.name);
    return found.set(rows.table, [...(found.get(rows.table) ?? []), ...(own as ColumnSpec[])]);
  }
  if (rows.type !== "join") return storedByTable(rows.from, readByStep(rows, wanted), found);
  const [first, second] = readBySides(rows);
  return storedByTable(rows.other, second, storedByTable(rows.from, first, found));
}

/** The same, for a source of one table. */
export const storedColumns = (rows: RowSet, wanted: readonly ColumnSpec[]): ColumnSpec[] =>
  [...storedByTable(rows, wanted).values()].flat();

/** The same rows, without the computed columns that neither `wanted` nor a later step reads. */
export function narrowed(rows: RowSet, wanted: readonly ColumnSpec[]): RowSet {
  if (rows.type === "scan") return rows;
  if (rows.type === "join") {
    const isRead = among([...wanted, ...columnsOf([rows.condition ?? null])]);
    const join = { ...rows, columns: rows.columns.filter(isRead), otherColumns: rows.otherColumns.filter(isRead) };
    const [first, second] = readBySides(join);
    return { ...join, from: narrowed(rows.from, first), other: narrowed(rows.other, second) };
  }
  const step =
    rows.type === "derive"
      ? { ...rows, columns: rows.columns.filter(among(wanted)) }
      : rows.type === "group-by-owner"
        ? { ...rows, totals: rows.totals.filter(among(wanted)) }
        : rows;
  const from = narrowed(rows.from, readByStep(step, wanted));
  return step.type === "derive" && step.columns.length === 0 ? from : { ...step, from };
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
