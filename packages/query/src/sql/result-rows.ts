// The noisy rows of a query: its expressions, HAVING, ORDER BY and LIMIT, and the interval of each figure. None of it sees data.
import type { Cells, ColumnSpec, DerivedColumn, Interval, Level, Table } from "@hushstat/core";
import { clamp, columnsOf, DAY_MILLISECONDS, isNode, isoText, tableOf, Workspace } from "@hushstat/data/internal";
import { middleOf, type Drawing, type Figure } from "./figures.js";
import type { Query } from "./outer-query.js";
import { opened } from "./relation.js";
import type { SqlCell, SqlInterval, SqlRow } from "./result.js";

/** The groups that are shown, each with its place among those that were measured. */
export type Shown = readonly { readonly group: number; readonly keys: readonly (Level | null)[] }[];

const cellsFor = ({ type }: ColumnSpec, values: readonly unknown[]): Cells =>
  type === "numeric" ? Float64Array.from(values, (value) => (value === null ? NaN : Number(value))) : values;

/** Some columns on a table. A blank is null. */
function computed(columns: readonly DerivedColumn[], table: Table): (Level | null)[][] {
  const made = new Workspace(table).table({ type: "derive", from: { type: "scan" }, columns });
  return columns.map(({ column }) =>
    Array.from(made.columns.get(column.name)?.cells ?? [], (cell) =>
      cell === "" || Number.isNaN(cell) ? null : typeof cell === "number" ? cell + 0 : (cell as Level | null),
    ),
  );
}

/** Texts go by code unit, which is the same in every locale. */
function compare(
  first: Level | null,
  second: Level | null,
  { isDescending, hasBlanksFirst }: Query["order"][number],
): number {
  if (first === null || second === null)
    return (Number(first === null) - Number(second === null)) * (hasBlanksFirst ? -1 : 1);
  const [one, other] = typeof first === typeof second ? [first, second] : [String(first), String(second)];
  return (Number(one > other) - Number(one < other)) * (isDescending ? -1 : 1);
}

/** The places of the rows that remain, in order. */
function chosenRows({ having = 1, order, offset, limit }: Query, table: Table): number[] {
  const [passes, ...ranks] = computed([{ column: { name: "", type: "numeric" }, expression: having }, ...order], table);
  const before = (first: number, second: number): number =>
    order.reduce((found, rule, at) => found || compare(ranks[at][first], ranks[at][second], rule), 0);
  return [...passes.keys()]
    .filter((row) => passes[row])
    .sort(before)
    .slice(offset, offset + limit);
}

function shownAs(column: ColumnSpec, cell: Level | null): SqlCell {
  const isDate = column.type === "numeric" && column.date && typeof cell === "number";
  if (!isDate) return cell;
  const date = new Date(Math.round((cell * DAY_MILLISECONDS) / 1000) * 1000);
  return Number.isNaN(date.getTime()) ? null : isoText(date);
}

/** The figures of a query's aggregates, in their order. */
export interface Figures {
  readonly all: readonly Figure[];
  readonly drawing: Drawing;
}

/** The figure that an output is, if it is nothing more. */
export function plainFigure(
  { expression }: DerivedColumn,
  { aggregates }: Query,
  { all }: Figures,
): Figure | undefined {
  const name = isNode(expression) && expression.op === "column" ? expression.column.name : undefined;
  return all[aggregates.findIndex(({ shown }) => shown.name === name)];
}

/** The aggregates that an output reads, by their places. */
export function aggregatesIn({ expression }: DerivedColumn, { aggregates }: Query): number[] {
  const names = columnsOf([expression]).map(({ name }) => name);
  return [...aggregates.keys()].filter((at) => names.includes(aggregates[at].shown.name));
}

/** An output's interval in one group, given its value there. */
function intervalsOf(
  output: DerivedColumn,
  query: Query,
  figures: Figures,
): ((row: Shown[number], value: number) => Interval) | undefined {
  const [read, plain, { count, confidence }] = [
    aggregatesIn(output, query),
    plainFigure(output, query, figures),
    figures.drawing,
  ];
  if (output.column.type !== "numeric" || read.length === 0) return undefined;
  const range = opened(output.column.bounds ?? [-Infinity, Infinity]);
  const margin = plain?.margin;
  if (margin !== undefined) {
    const round = query.aggregates[read[0]].kind === "count" ? Math.round : Number;
    return (_, value) => [round(clamp(value - margin, range)), round(clamp(value + margin, range))];
  }
  const names = new Set(columnsOf([output.expression]).map(({ name }) => name));
  return ({ group, keys }, value) => {
    const drawn = read.map((at) => [query.aggregates[at].shown, figures.all[at].drawsIn(group)] as const);
    const fixed = (): (readonly [ColumnSpec, Cells])[] =>
      query.keys.flatMap(({ shown }, at) =>
        names.has(shown.name) ? [[shown, cellsFor(shown, new Array(count).fill(keys[at]))] as const] : [],
      );
    const table = plain ? undefined : tableOf(count, [...fixed(), ...drawn]);
    const draws = table ? new Workspace(table).values([output.expression], table)[0] : drawn[0][1];
    const [low, high] = middleOf(draws, confidence, range);
    return Number.isNaN(value) ? range : [Math.min(low, value), Math.max(high, value)];
  };
}

export function resultRows(
  query: Query,
  shown: Shown,
  figures: Figures,
): { rows: SqlRow[]; intervals: Record<string, SqlInterval>[] } {
  const { keys, aggregates, outputs } = query;
  const table = tableOf(shown.length, [
    ...keys.map(
      (key, at) =>
        [
          key.shown,
          cellsFor(
            key.shown,
            shown.map((row) => row.keys[at]),
          ),
        ] as const,
    ),
    ...aggregates.map(
      (own, at) => [own.shown, Float64Array.from(shown, ({ group }) => figures.all[at].valueIn(group))] as const,
    ),
  ]);
  const [chosen, cells] = [chosenRows(query, table), computed(outputs, table)];
  const makers = outputs.map((output) => intervalsOf(output, query, figures));
  const intervalsIn = (row: number): [string, SqlInterval][] =>
    outputs.flatMap(({ alias, column }, at) => {
      const ends = makers[at]?.(shown[row], Number(cells[at][row] ?? NaN));
      return ends ? [[alias, ends.map((end) => shownAs(column, end)) as unknown as SqlInterval]] : [];
    });
  return {
    rows: chosen.map((row) =>
      Object.fromEntries(outputs.map(({ alias, column }, at) => [alias, shownAs(column, cells[at][row])])),
    ),
    intervals: chosen.map((row) => Object.fromEntries(intervalsIn(row))),
  };
}
