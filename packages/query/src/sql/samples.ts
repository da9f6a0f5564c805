// The values that an expression can give, worked out from the declared bounds and levels. They become the keys of a GROUP BY.
// Privacy never rests on them: a row whose key is none of them falls in the group of blanks.
import type { ColumnSpec, Expression, Interval } from "@hushstat/core";
import { columnsOf, derivedCells, isNode, rangeOf, tableOf, Workspace, type Node } from "@hushstat/data/internal";
import { floorPowerOfTwo } from "@hushstat/numeric";
import { isBounded, type Relation, type Samples } from "./relation.js";

/** The most points at which an expression is tried. */
const MOST_POINTS = 2 ** 17;
const HOURS = 24;
/** The operations that give a whole number, whatever they are given. */
const WHOLE = ["floor", "month", "term", "length", "less", "atMost", "equal", "blank", "like", "sameText"];

const series = (count: number, at: (place: number) => number): number[] =>
  Array.from({ length: count }, (_, place) => at(place));
const ascending = (values: Iterable<number>): number[] =>
  [...new Set(Array.from(values, (value) => value + 0))]
    .filter(Number.isFinite)
    .sort((first, second) => first - second);

export function wholeNumbers(range: Interval | undefined): number[] | undefined {
  if (!isBounded(range) || range[1] - range[0] > MOST_POINTS) return undefined;
  return series(Math.floor(range[1]) - Math.ceil(range[0]) + 1, (place) => Math.ceil(range[0]) + place);
}

/** What a column's own declaration says. A range of dates ends with the last hour of its last day. */
export function declaredSamples(column: ColumnSpec): Samples | undefined {
  if (column.type === "categorical") return { values: column.levels.map((_, place) => place), isComplete: true };
  if (column.type === "text" || !isBounded(column.bounds)) return undefined;
  const [low, high] = column.bounds;
  const hours = (Math.floor(high) + 1 - Math.floor(low)) * HOURS;
  if (column.date && hours <= MOST_POINTS)
    return { values: series(hours, (hour) => Math.floor(low) + hour / HOURS), isComplete: false };
  const step = floorPowerOfTwo(Math.max(high - low, 1e-9) / MOST_POINTS) * 2;
  const inner = series(Math.floor((high - low) / step), (place) => (Math.ceil(low / step) + place) * step);
  return { values: [low, ...inner, high], isComplete: false };
}

function samplesOfColumn({ name, ...domain }: ColumnSpec, { fields }: Relation): Samples | undefined {
  return fields.find(({ column }) => column.name === name)?.samples?.() ?? declaredSamples({ name, ...domain });
}

const inputsOf = (expression: Expression): ColumnSpec[] => [
  ...new Map(columnsOf([expression]).map((column) => [column.name, column])).values(),
];

/** An expression's values at each combination of its inputs' samples, blanks too, that meets the conditions on them. */
function tried(expression: Expression, lists: readonly Samples[], { conditions }: Relation): number[] | undefined {
  const [inputs, axes] = [inputsOf(expression), lists.map(({ values }) => [...values, NaN])];
  const size = axes.reduce((product, { length }) => product * length, 1);
  if (size > 2 * MOST_POINTS) return undefined;
  let stride = 1;
  const columns = axes.map((values, axis) => {
    const cells = new Float64Array(size).map((_, row) => values[Math.floor(row / stride) % values.length]);
    stride *= values.length;
    return [inputs[axis], derivedCells(inputs[axis], cells)] as const;
  });
  const isOnInputs = (condition: Expression): boolean =>
    inputsOf(condition).every(({ name }) => inputs.some((input) => input.name === name));
  const table = tableOf(size, columns);
  const [values, ...tests] = new Workspace(table).values([expression, ...conditions.filter(isOnInputs)], table);
  return ascending(values.filter((_, row) => tests.every((passes) => Boolean(passes[row]))));
}

/** Whether an expression moves in steps, so that a fine grid of its inputs finds all of its values. */
function isStepped(expression: Expression, known = new Map<Node, boolean>()): boolean {
  if (!isNode(expression) || ["lookup", ...WHOLE].includes(expression.op)) return true;
  if (!("of" in expression)) return false;
  const parts = expression.of.slice(Number(expression.op === "if"));
  if (!known.has(expression))
    known.set(
      expression,
      parts.every((part) => isStepped(part, known)),
    );
  return Boolean(known.get(expression));
}

/** All that an expression's form allows, without regard to the conditions on its rows. */
function allowedBy(expression: Expression, known = new Map<Node, number[] | undefined>()): number[] | undefined {
  if (!isNode(expression)) return expression === null ? [] : [expression];
  if (known.has(expression)) return known.get(expression);
  const combined = ({ op, of }: Extract<Node, { of: unknown }>): number[] | undefined => {
    const lists = of.slice(Number(op === "if")).map((part) => allowedBy(part, known));
    if (!lists.every((list) => list !== undefined)) return undefined;
    if (op === "if") return ascending(lists.flat());
    const columns = lists.map((_, at): ColumnSpec => ({ name: String(at), type: "numeric" }));
    const samples = lists.map((values) => ({ values, isComplete: true }));
    const own = { op, of: columns.map((column) => ({ op: "column", column }) as const) };
    return tried(own, samples, { rows: { type: "scan" }, fields: [], conditions: [] });
  };
  const fromParts =
    expression.op === "lookup"
      ? ascending(expression.table)
      : "of" in expression && expression.op !== "blank"
        ? combined(expression)
        : undefined;
  const values = fromParts ?? (WHOLE.includes(expression.op) ? wholeNumbers(rangeOf(expression)) : undefined);
  known.set(expression, values);
  return values;
}

/** A test such as `amount = 3.3` can hold between the points of any grid, so a few values are taken from the form alone. */
const FEW_VALUES = 3;

/** The values of an expression on the rows of a relation, as far as declarations tell. */
export function samplesOf(expression: Expression, relation: Relation): Samples | undefined {
  const lists = inputsOf(expression).map((column) => samplesOfColumn(column, relation));
  const areKnown = lists.every((list) => list !== undefined);
  const exact =
    areKnown && lists.every(({ isComplete }) => isComplete) ? tried(expression, lists, relation) : undefined;
  if (exact) return { values: exact, isComplete: true };
  const onGrid = areKnown && lists.length === 1 ? tried(expression, lists, relation) : undefined;
  if (onGrid && !isStepped(expression)) return { values: onGrid, isComplete: false };
  const allowed = allowedBy(expression);
  const values = onGrid && !(allowed && allowed.length <= FEW_VALUES) ? onGrid : allowed;
  return values && { values, isComplete: true };
}
