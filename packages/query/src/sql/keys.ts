// The keys of the outer GROUP BY. None is read from private rows for free: each is listed from declarations, taken from a
// public table, or found under a threshold.
import type { ColumnSpec, Expression, Level } from "@hushstat/core";
import { expr, justAbove, rangeOf } from "@hushstat/data/internal";
import { asNumber, type Expr, type Part } from "@hushstat/data/parser";
import { columnFor, isBounded, partOf, refuse, type Field } from "./relation.js";
import type { RowScope } from "./row-scope.js";
import { samplesOf, wholeNumbers } from "./samples.js";

const MOST_KEYS = 10_000;
/** A count of one person's rows has no declared range, so it is listed up to this. */
const MOST_COUNT = 1000;

/** Stands for a blank text, which would otherwise be in no group. It is a character for private use. */
export const BLANK_TEXT = "\uE000";

/** One expression of a GROUP BY. */
export interface Key {
  readonly tree: Expr;
  /** What the rows are grouped by: a text, or the place among `values`. The place after the last is for all other rows. */
  readonly column: ColumnSpec;
  readonly values?: readonly Level[];
  /** Most of its values are expected to have no rows. */
  readonly isSparse?: boolean;
  /** The name of the column that it is, if each of that column's values is a group of its own. */
  readonly source?: string;
  readonly origin?: Field["origin"];
  /** The column that holds it in the noisy rows. */
  readonly shown: ColumnSpec;
}

/** The place of a number among ascending values. Any other number gives what is no place. */
function placeAmong(values: readonly number[], number: Expression, rows: RowScope): Expression {
  const step = values.length > 1 ? values[1] - values[0] : 1;
  if (values.every((value, at) => Number.isInteger(value) && value === values[0] + at * step))
    return expr.divide(expr.subtract(number, values[0] ?? 0), step);
  const { column } = rows.add(columnFor({ expression: number }, rows.context.newName("key")));
  const edges = values.flatMap((value) => [value, justAbove(value)]);
  return { op: "term", term: { type: "bins", column, edges, codes: [-1, ...values.flatMap((_, at) => [at, -1])] } };
}

function numbersOf(tree: Expr, number: Expression, isCount: boolean, rows: RowScope): number[] {
  const [samples, range] = [samplesOf(number, rows.relation), rangeOf(number)];
  if (isCount && !isBounded(range)) return wholeNumbers([0, MOST_COUNT]) ?? [];
  const whole = wholeNumbers(
    samples?.values.length ? [samples.values[0], samples.values[samples.values.length - 1]] : range,
  );
  const values = samples?.isComplete ? samples.values : whole;
  if (!isBounded(range) && !values)
    refuse(
      tree,
      "the keys of this expression cannot be listed. Declare its bounds or its levels under columns, or put it in classes with CASE.",
    );
  if (!values || values.length > MOST_KEYS)
    refuse(
      tree,
      `this gives more than the limit of ${MOST_KEYS} keys. Make them coarser, as with floor(x / 100) or date_trunc('month', x).`,
    );
  return [...values];
}

/** The values that a key can have, and the expression for its place among them. */
function listed(tree: Expr, part: Part, field: Field | undefined, rows: RowScope): [Level[], Expression] {
  const { levels, expression } = part;
  if (!levels) {
    // A date is grouped by its day, whatever the time.
    const number = part.isDate ? expr.floor(asNumber(part)) : asNumber(part);
    const values = numbersOf(tree, number, Boolean(field?.isCount), rows);
    return [values, placeAmong(values, number, rows)];
  }
  const all = levels.map((_, place) => place);
  const possible = samplesOf(expression, rows.relation)?.values ?? all;
  const places = all.filter((place) => possible.includes(place));
  if (places.length === all.length) return [[...levels], expression];
  return [
    places.map((place) => levels[place]),
    expr.lookup(
      all.map((place) => places.indexOf(place)),
      expression,
    ),
  ];
}

export function keyOf(tree: Expr, rows: RowScope): Key {
  if (rows.roleOf(tree)?.endsWith("id"))
    refuse(
      tree,
      "this would publish a row for each person. Group by the person in a subquery, and aggregate its rows in the outer query.",
    );
  const part = rows.part(tree);
  const field = rows.relation.fields.find(({ column }) => column.name === part.column?.name);
  const [name, { column: like }] = [rows.context.newName("key"), columnFor(part, "")];
  const source = part.isDate && !field?.samples?.()?.isComplete ? undefined : field?.column.name;
  const shared = {
    tree,
    source,
    origin: field?.origin,
    shown: { ...like, name: rows.context.newName(field?.name ?? "key") },
  };
  if (part.isText) {
    const column = { name, type: "text", missing: BLANK_TEXT } as const;
    return { ...shared, column: rows.add({ column, expression: part.expression }).column };
  }
  const [values, expression] = listed(tree, part, field, rows);
  const column = {
    name,
    type: "categorical",
    levels: [...values.keys(), values.length],
    missing: values.length,
  } as const;
  rows.add({ column, expression });
  return { ...shared, column, values, isSparse: field?.isCount && values.length > MOST_COUNT };
}

export const keyPart = ({ shown }: Key): Part => partOf(shown);

/** The value that a measured key stands for. */
export function keyValue({ values }: Key, measured: Level): Level | null {
  return values ? (values[Number(measured)] ?? null) : measured === BLANK_TEXT ? null : measured;
}
