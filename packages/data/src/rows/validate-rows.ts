// The rules under which every row of a tree keeps one owner. Each source checks them before it reads a row.
import { InputError, suggest, type DerivedColumn } from "@hushstat/core";
import type { Join, RowSet } from "@hushstat/core/internal";
import { isText } from "../expressions/build.js";
import { columnsOf } from "../expressions/walk.js";
import { columnsOfFilter, isPublic, ownerOf, PERSON_DAY, unfiltered } from "./row-sets.js";

function refuse(problem: string): never {
  throw new InputError("from", problem);
}

/** A step that wrote over the owner's column would give a row to whomever its expression names. */
function requireOwnerKept(rows: RowSet, made: readonly Pick<DerivedColumn, "column">[]): void {
  const owner = ownerOf(rows)?.name;
  if (made.some(({ column }) => column.name === owner))
    refuse(`makes a column named "${owner}", which holds the ids. Give it another name.`);
}

function requireKinds(columns: readonly DerivedColumn[]): void {
  const odd = columns.find(({ column, expression }) => (column.type === "text") !== isText(expression));
  if (odd) refuse(`computes "${odd.column.name}" as another kind of value than its type, ${odd.column.type}.`);
}

function validateJoin(join: Join): void {
  const { from, other, columns, otherColumns, keys = [], kind, mark, condition = null, sideRows = 1 } = join;
  if (isPublic(from) && !isPublic(other))
    refuse("keeps the rows of a public table by what private ones hold. Put the private table first.");
  if (!isPublic(other) && !(ownerOf(from) && ownerOf(other)))
    refuse("joins two private tables, which needs a person in both. Name the column of ids in each.");
  if (!isPublic(other) && (ownerOf(from) === PERSON_DAY) !== (ownerOf(other) === PERSON_DAY))
    refuse("joins a table whose unit is a person's day with one that has no day. Name the day in both.");
  if (isPublic(other) && keys.length === 0)
    refuse("joins a public table on no key. Add an equality between a column of each side.");
  if (keys.some(([first, second]) => isText(first) !== isText(second)))
    refuse("joins a text with a number. Declare both columns alike.");
  if ((kind === "mark") !== (mark?.type === "numeric")) refuse("needs a numeric mark in a mark join, and in no other.");
  if (!(Number.isInteger(sideRows) && sideRows >= 1))
    refuse("must limit a join's sides to a whole number of rows from 1.");
  const made = [...columns, ...otherColumns, ...(mark ? [{ column: mark }] : [])];
  const names = new Set(made.map(({ column }) => column.name));
  if (names.size < made.length) refuse("gives two columns of a join one name. Rename one.");
  const stray = columnsOf([condition]).find(({ name }) => !names.has(name) || name === mark?.name);
  if (stray) refuse(`joins on "${stray.name}", which neither side brings.`);
  requireOwnerKept(join, made);
  requireKinds([...columns, ...otherColumns]);
}

/** Refuses a tree in which a row could have two owners, or none. */
export function validateRows(rows: RowSet): void {
  if (rows.type === "scan") {
    if (rows.isPublic && rows.owner) refuse("gives a public table a person. Remove one of the two.");
    if (rows.day && !(rows.owner && rows.day.type === "numeric"))
      refuse("needs a person and a column of dates, for the unit of a person's day.");
    return;
  }
  validateRows(rows.from);
  if (rows.type === "join") {
    validateRows(rows.other);
    validateJoin(rows);
  } else if (rows.type === "derive") {
    requireOwnerKept(rows, rows.columns);
    requireKinds(rows.columns);
    // A filter waits until the columns above it are derived.
    const read = columnsOfFilter(unfiltered(rows).where).map(({ name }) => name);
    const hiding = rows.columns.find(({ column }) => read.includes(column.name));
    if (hiding) refuse(`makes a column named "${hiding.column.name}", which a filter reads. Give it another name.`);
  } else if (rows.type !== "filter") {
    if (!ownerOf(rows)) refuse("groups by the person in a table that has none. Name its column of ids.");
    if (rows.type === "one-row") return;
    requireOwnerKept(rows, [...rows.keys, ...rows.totals]);
    requireKinds([...rows.keys, ...rows.totals]);
  }
}

/** Which of a source's tables a scan reads. It need not name the only one. */
export function tableNamed(table: string | undefined, names: readonly string[]): string {
  if (table === undefined ? names.length === 1 : names.includes(table)) return table ?? names[0];
  return refuse(
    table === undefined
      ? `must name one of the tables: ${names.join(", ")}.`
      : `unknown table "${table}". ${suggest(table, names)}`,
  );
}
