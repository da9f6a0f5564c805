// A statistic says what it totals and how it goes on from there, and so runs on rows and on any source alike.
import {
  InputError,
  type Aggregation,
  type ColumnSpec,
  type Context,
  type Estimate,
  type Estimator,
  type PersonCaps,
  type Totals,
  type TotalsForm,
  type TotalsInput,
} from "@hushstat/core";
import { estimateInMemory, type TypedCells } from "@hushstat/mechanisms";
import { checkRecords, columnsOf, filtered, peopleOf, type Reading, type Records } from "./records.js";

/** A statistic of one aggregation. The caps on a person's rows are added to it. */
export interface Summing<Value> {
  /** How each column of rows in memory is read. */
  readonly types: readonly TypedCells["type"][];
  /** A source may give no column at all. */
  readonly takesNoColumn?: boolean;
  aggregation(columns: readonly ColumnSpec[], isFiltered: boolean): Aggregation;
  estimate(totals: Totals, context: Context, isFiltered: boolean): Estimate<Value>;
}

/** The caps of a statistic that protects people. Refuses what would make its sensitivity untrue. */
export function capsOf({ unit, missing = "skip" }: Reading, { person, filtered }: TotalsInput): PersonCaps | undefined {
  if (filtered && missing !== "skip")
    throw new InputError("missing", "cannot go with a filter. Move it to the column.");
  if (!unit) return undefined;
  if (!person) throw new InputError("person", "is required with a unit. Name the column that says whose each row is.");
  return { column: person, maxRows: unit.maxRows };
}

/** A form is offered unless the options hold functions, which need the rows. */
export function offered<Value>(
  form: TotalsForm<Value>,
  { accessor, where, unit, key }: Reading & { readonly key?: unknown },
): TotalsForm<Value> | undefined {
  return (accessor ?? where ?? unit?.accessor ?? key) ? undefined : form;
}

/** Whose each row of checked data is, if the statistic protects people. */
export function personCells(data: Records, reading: Reading): TypedCells[] {
  return reading.unit ? [{ type: "text", cells: peopleOf(data, reading) }] : [];
}

/** All of an estimator but its cost. */
export function summed<Value>(reading: Reading, summing: Summing<Value>): Omit<Estimator<Records, Value>, "cost"> {
  const { types } = summing;
  const form: TotalsForm<Value> = {
    query(input) {
      const [columns, isFiltered] = [[...input.x, ...input.y], Boolean(input.filtered)];
      if (columns.length !== types.length && !(summing.takesNoColumn && columns.length === 0)) {
        throw new InputError("x", `must name ${types.length} ${types.length > 1 ? "columns" : "column"}.`);
      }
      return {
        aggregations: [{ ...summing.aggregation(columns, isFiltered), unit: capsOf(reading, input) }],
        estimate: ([totals], context) => summing.estimate(totals, context, isFiltered),
      };
    },
  };
  return {
    check: (data) => checkRecords(data, reading, types.length),
    estimate(given, context) {
      const data = filtered(given, reading);
      const x = columnsOf(data, reading, types.length).map((cells, index) => ({ type: types[index], cells }));
      return estimateInMemory(form, { x, person: personCells(data, reading) }, context);
    },
    fromTotals: offered(form, reading),
  };
}

/** The rows and the sums of totals that have no key. */
export function overall({ rows, sums }: Totals): { rows: number; sums: bigint[] } {
  return { rows: rows[0] ?? 0, sums: sums.map(([sum = 0n]) => sum) };
}
