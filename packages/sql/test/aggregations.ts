// Terms and aggregations over the sample, fixed and random.
import type { Aggregation, ColumnSpec, Interval, Term } from "@hushstat/core";
import { equalBinEdges, justAbove, quantizer } from "@hushstat/mechanisms";
import fc from "fast-check";
import { EVIL, WORDS } from "./sample.js";

export const numeric = (name: string, missing?: number) => ({ name, type: "numeric", missing }) as const;
export const text = (name: string, missing?: string) => ({ name, type: "text", missing }) as const;
export const category = (name: string, levels, missing?) => ({ name, type: "categorical", levels, missing }) as const;
export const whole = (column: ColumnSpec, high = 1000): Term => ({
  type: "steps",
  column,
  bounds: [-high, high],
  origin: 0,
  scale: 1,
  offset: 0,
});
export const byLevel = (name: string, levels): Term => ({ type: "levels", column: category(name, levels), levels });

export const NUMBER_COLUMNS = [EVIL, "back`\\", "single", "long", "h_0", "price", "numeral", "word"];
const BOUNDS: Interval[] = [
  [0, 100],
  [-1, 1],
  [0.1, 0.7],
  [-1e307, 1e307],
  [0, 1e-290],
  [1e15, 2 ** 63],
];
const EDGES = [
  [],
  [-Number.MAX_VALUE, -5e-324, 0, 5e-324, 0.3, justAbove(0.3), 2.5, 2.5, Number.MAX_VALUE],
  equalBinEdges([0, 100], 200),
  equalBinEdges([-1e307, 1e307], 20),
  Array.from({ length: 60 }, (_, power) => 2 ** (power - 8)),
];

/** Each kind of term of numbers, as a key: every row's own integer is then compared. */
export const numberTerms = (name: string): Term[] => [
  ...BOUNDS.map((bounds) => quantizer(bounds, 41).term(numeric(name), NaN)),
  { ...whole(numeric(name)), offset: 0.5, blank: -5000 } as Term,
  whole(numeric(name, 7)),
  ...EDGES.map((edges): Term => ({ type: "bins", column: numeric(name), edges })),
];

const maybe = <Value>(arbitrary: fc.Arbitrary<Value>) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const code = fc.integer({ min: -2, max: 3 });
const codesFor = (length: number) => maybe(fc.array(code, { minLength: length, maxLength: length }));
const numberColumn = fc
  .tuple(fc.constantFrom(...NUMBER_COLUMNS), maybe(fc.constantFrom(0, 2.5, 1e9)))
  .map(([name, missing]) => numeric(name, missing));
const steps = fc
  .tuple(numberColumn, fc.constantFrom(...BOUNDS), fc.constantFrom(1, 20, 25), fc.constantFrom(NaN, 0.5))
  .map(([column, bounds, bits, fill]) => quantizer(bounds, bits).term(column, fill));
const bins = fc
  .oneof(fc.constantFrom(...EDGES), fc.array(fc.double({ min: -3, max: 101, noNaN: true }), { maxLength: 30 }))
  .map((edges) => [...edges].sort((one, other) => one - other))
  .chain((edges) =>
    fc.record({
      type: fc.constant("bins"),
      column: numberColumn,
      edges: fc.constant(edges),
      codes: codesFor(edges.length + 1),
      blank: maybe(code),
    }),
  );
const someWords = fc.shuffledSubarray([...WORDS, "absent"], { minLength: 1 });
const wordColumn = fc.oneof(
  maybe(fc.constantFrom("a", "filled")).map((missing) => text("word", missing)),
  fc
    .tuple(someWords, fc.boolean())
    .map(([levels, isFilled]) => category("word", levels, isFilled ? levels[0] : undefined)),
  fc.constantFrom(EVIL, "long", "h_0", "price").map((name) => category(name, [1, 2.5, "2", 0])),
  fc.constantFrom("long", "h_0", "price", "person").map((name) => text(name)),
);
const levels = fc.shuffledSubarray([...WORDS, 1, 2, 2.5]).chain((listed) =>
  fc.record({
    type: fc.constant("levels"),
    column: wordColumn,
    levels: fc.constant(listed),
    codes: listed.length > 0 ? codesFor(listed.length) : fc.constant(undefined),
    other: maybe(code),
    blank: maybe(code),
  }),
);
const term = fc.oneof(steps, bins, levels);
const textKey = fc.record({ type: fc.constant("text"), column: wordColumn });

/** Its caps are never reached, so that they choose every row. */
export const anyAggregation = fc
  .record({
    where: fc.option(fc.array(fc.array(fc.oneof(bins, levels), { maxLength: 1 }), { minLength: 1, maxLength: 2 }), {
      nil: undefined,
      freq: 2,
    }),
    keys: fc.array(fc.oneof(term, textKey), { maxLength: 2 }),
    values: fc.array(term, { maxLength: 2 }),
    distinct: maybe(fc.oneof(numberColumn, wordColumn)),
    person: maybe(fc.constantFrom("person", "long", EVIL)),
    mayWeigh: fc.boolean(),
  })
  .map(({ person, mayWeigh, ...parts }) => ({
    ...parts,
    sums: parts.values.flatMap((_, value) => [[value], [0, value]]),
    unit: person && {
      column: text(person),
      maxRows: 1000,
      mayWeigh,
      groups: parts.keys.length > 0 ? { keys: parts.keys.length, most: 1000 } : undefined,
    },
  })) as fc.Arbitrary<Aggregation>;
