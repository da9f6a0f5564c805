// The totals from which a query's counts, sums, means and variances follow.
//
// A row's value t, scaled to [0, 1], is dealt out over a few totals so that it adds exactly 1 to them in all: t and 1 - t, or
// t², 2t(1 - t) and (1 - t)². Together they then cost what one count does, and give the count, the sum and the squares.
import type { ColumnSpec, Interval } from "@hushstat/core";
import { expr, presence } from "@hushstat/data/internal";
import type { BoundedValue, PolynomialRequest } from "@hushstat/mechanisms";
import type { Polynomial } from "@hushstat/mechanisms/internal";
import type { Aggregate, Quantity } from "./aggregates.js";

/** A weighted sum of a group's totals, each named by its place. */
export type Form = readonly (readonly [weight: number, total: number])[];

/** What is known of a quantity. `scaled` and `squares` add up t and t². */
export interface Moments {
  readonly count?: Form;
  readonly sum?: Form;
  readonly scaled?: Form;
  readonly squares?: Form;
}

/** One request, and how to read its totals. */
export interface Tally {
  readonly request: Pick<PolynomialRequest, "values" | "totals" | "cells" | "pairwise">;
  /** The number of counts that it costs as much as. */
  readonly weight: number;
  /** By quantity, and with none for all the rows. */
  readonly moments: ReadonlyMap<Quantity | undefined, Moments>;
}

/** The totals of one quantity. Their forms count places from its first total. */
interface Block {
  readonly value: BoundedValue;
  readonly totals: Polynomial[];
  readonly moments: Moments;
}

const formOf = (...weights: number[]): Form =>
  weights.flatMap((weight, at) => (weight === 0 ? [] : [[weight, at] as const]));
const shifted = (form: Form, by: number): Form => form.map(([weight, at]) => [weight, at + by]);
const linear = (place: number): Polynomial[] => [[[1, place]], [[1], [-1, place]]];
const quadratic = (place: number): Polynomial[] => [
  [[1, place, place]],
  [
    [2, place],
    [-2, place, place],
  ],
  [[1], [-2, place], [1, place, place]],
];

/** Whether a row counts. A blank is 0, so every row has a value. */
function countBlock(column: ColumnSpec, place: number, countsRows: boolean): Block {
  const value = { of: { op: "term", term: presence(column) }, bounds: [0, 1] } as const;
  return { value, totals: linear(place).slice(0, countsRows ? 2 : 1), moments: { count: formOf(1) } };
}

/** A sum alone, to which a blank adds 0. So every row has a value here too. */
function sumBlock(column: ColumnSpec, own: Interval, place: number, countsRows: boolean): Block {
  const [low, high] = [Math.min(0, own[0]), Math.max(0, own[1])];
  const of = low === own[0] && high === own[1] ? column : expr.least(expr.greatest(column, own[0]), own[1]);
  const [value, size] = [{ of, bounds: [low, high], fill: 0 } as const, Math.max(-low, high)];
  if (countsRows) return { value, totals: linear(place), moments: { sum: formOf(high, low) } };
  return { value, totals: [[[low / size], [(high - low) / size, place]]], moments: { sum: formOf(size) } };
}

function momentsBlock(column: ColumnSpec, bounds: Interval, place: number, hasSquares: boolean): Block {
  const [value, [low, high]] = [{ of: column, bounds }, bounds];
  if (!hasSquares)
    return {
      value,
      totals: linear(place),
      moments: { count: formOf(1, 1), sum: formOf(high, low), scaled: formOf(1) },
    };
  const moments = {
    count: formOf(1, 1, 1),
    sum: formOf(high, (low + high) / 2, low),
    scaled: formOf(1, 0.5),
    squares: formOf(1),
  };
  return { value, totals: quadratic(place), moments };
}

const moved = (moments: Moments, by: number): Moments =>
  Object.fromEntries(Object.entries(moments).map(([name, form]) => [name, shifted(form, by)]));

/** One quantity that can be blank, beside the count of all rows. Its blank rows go to a cell of their own, at no cost. */
function withBlanksApart(quantity: Quantity, { value, totals, moments }: Block): Tally {
  const present = moved(moments, totals.length);
  const all: Form = [...(present.count ?? []), [1, totals.length - 1]];
  return {
    request: {
      values: [{ ...value, fill: value.bounds[0] }],
      totals,
      cells: [{ term: presence(quantity.column), size: 2 }],
    },
    weight: 1,
    moments: new Map([
      [quantity, present],
      [undefined, { count: all }],
    ]),
  };
}

/**
 * The tally for aggregates of the same rows. `countsRows` asks for the count of all of those, as `COUNT(*)` does. A threshold
 * on that count needs it in one total, or in the first two.
 */
export function tallyOf(aggregates: readonly Aggregate[], countsRows: boolean, hasThreshold: boolean): Tally {
  const all = [...new Set(aggregates.flatMap(({ quantity }) => quantity ?? []))];
  const kindsOf = (quantity: Quantity): Set<string> =>
    new Set(aggregates.filter((own) => own.quantity === quantity).map(({ kind }) => kind));
  const hasOnly = (quantity: Quantity, kind: string): boolean => [...kindsOf(quantity)].every((own) => own === kind);
  const counter = countsRows ? all.find((own) => hasOnly(own, "count") || hasOnly(own, "sum")) : undefined;
  const quantities = counter ? [counter, ...all.filter((own) => own !== counter)] : all;
  const blocks = quantities.map((quantity, place) => {
    const [{ column, bounds }, kinds] = [quantity, kindsOf(quantity)];
    if (!bounds || hasOnly(quantity, "count")) return countBlock(column, place, quantity === counter);
    if (hasOnly(quantity, "sum")) return sumBlock(column, bounds, place, quantity === counter);
    return momentsBlock(column, bounds, place, kinds.has("variance") || kinds.has("stddev"));
  });
  if (countsRows && !counter && blocks.length === 1 && !hasThreshold) return withBlanksApart(quantities[0], blocks[0]);

  const [values, totals] = [blocks.map(({ value }) => value), [] as Polynomial[]];
  const moments = new Map<Quantity | undefined, Moments>();
  blocks.forEach((block, place) => {
    moments.set(quantities[place], moved(block.moments, totals.length));
    if (quantities[place] === counter) moments.set(undefined, { count: shifted(formOf(1, 1), totals.length) });
    totals.push(...block.totals);
  });
  const countsApart = countsRows && !counter;
  if (countsApart) {
    // Beside values that can be blank, a row must have one that never is, or it would be left out.
    if (blocks.length > 0) values.push({ of: 1, bounds: [0, 1], fill: 0 });
    moments.set(undefined, { count: [[1, totals.push([[1]]) - 1]] });
  }
  const pairwise = values.length > 1 && blocks.some((block) => block.moments.scaled);
  return { request: { values, totals, pairwise }, weight: blocks.length + Number(countsApart), moments };
}
