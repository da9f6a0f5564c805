// Terms of numbers. Each is a double that holds an integer, by the same IEEE operations as in memory.
import type { Term } from "@hushstat/core";
import { justAbove, termReader } from "@hushstat/data/internal";
import type { Dialect, Sql } from "../engine.js";

type Steps = Extract<Term, { type: "steps" }>;

/** Up to this many edges, comparing is quicker than looking up. */
const FEW_EDGES = 16;
const MOST_EDGES_IN_A_CELL = 4;

/** A number's steps, before they are cut to an integer. Only numbers within the bounds are scaled, so none overflows. */
export function stepsOf(dialect: Dialect, number: Sql, term: Steps, blank: number): Sql {
  const [{ double, choose }, { bounds, origin, scale, offset }] = [dialect, term];
  const [low, high] = bounds.map(double);
  const scaled = (within: Sql): Sql => {
    const shifted = origin === 0 ? within : `(${within} - ${double(origin)})`;
    const product = scale === 1 ? shifted : dialect.multiply(shifted, scale);
    return offset === 0 ? product : `(${product} + ${double(offset)})`;
  };
  const unlessBlank = (known: Sql): Sql => choose(dialect.isBlank(number), double(blank), known);
  if (dialect.isEager) return unlessBlank(scaled(`least(greatest(${number}, ${low}), ${high})`));
  // The usual cell passes one test and no more, which is twice as quick as clamping it.
  const [least, most] = bounds.map(termReader(term)).map(double);
  const outside = unlessBlank(choose(`${number} < ${low}`, least, most));
  return choose(`${number} BETWEEN ${low} AND ${high}`, scaled(number), outside);
}

function searchTree(dialect: Dialect, number: Sql, edges: readonly number[], codes: readonly number[]): Sql {
  const between = (first: number, last: number): Sql => {
    if (first === last) return dialect.double(codes[first]);
    const middle = (first + last) >> 1;
    const isBelow = `${number} < ${dialect.double(edges[middle])}`;
    return dialect.choose(isBelow, between(first, middle), between(middle + 1, last));
  };
  return between(0, edges.length);
}

/**
 * Finds a number's place through an even grid, if the edges are spread well enough. A number's cell never falls as it
 * rises, so edges in earlier cells are below it and those in later ones above: only its own cell's need comparing.
 */
function searchGrid(dialect: Dialect, number: Sql, edges: readonly number[]): Sql | undefined {
  const [low, high] = [edges[0], edges[edges.length - 1]];
  const scale = (1.5 * edges.length) / (high - low);
  if (!(scale > 0 && scale < Infinity)) return undefined;
  const column = { name: "", type: "numeric" } as const;
  const grid: Steps = { type: "steps", column, bounds: [low, high], origin: low, scale, offset: 0 };
  const cellOf = termReader(grid);
  const cells = Array.from({ length: cellOf(high) + 1 }, (): number[] => []);
  for (const edge of edges) cells[cellOf(edge)].push(edge);
  const depth = cells.reduce((most, { length }) => Math.max(most, length), 0);
  if (depth > MOST_EDGES_IN_A_CELL) return undefined;

  const { double, choose, pick } = dialect;
  const cell = dialect.truncate(stepsOf(dialect, number, grid, 0));
  let passed = 0;
  const earlier = cells.map(({ length }) => (passed += length) - length);
  const own = Array.from({ length: depth }, (_, rank) => {
    const limits = cells.map((inCell) => inCell[rank] ?? Infinity);
    return choose(`least(${number}, ${double(high)}) >= ${pick(cell, limits)}`, double(1), double(0));
  });
  return `(${[pick(cell, earlier), ...own].join(" + ")})`;
}

/** The code of the place of a number among ascending edges. A blank gives some code. */
export function binOf(dialect: Dialect, number: Sql, edges: readonly number[], codes?: readonly number[]): Sql {
  const place = edges.length > FEW_EDGES ? searchGrid(dialect, number, edges) : undefined;
  if (place) return codes ? dialect.pick(dialect.truncate(place), codes) : place;
  return searchTree(dialect, number, edges, codes ?? Array.from({ length: edges.length + 1 }, (_, index) => index));
}

/** The code of a number that equals one of the entries' finite keys. A blank gives some code. */
export function matchNumber(
  dialect: Dialect,
  number: Sql,
  entries: ReadonlyMap<number, number>,
  otherwise: number,
): Sql {
  const sorted = [...entries].sort(([first], [second]) => first - second);
  const edges = sorted.flatMap(([value]) => [value, justAbove(value)]);
  return binOf(dialect, number, edges, [otherwise, ...sorted.flatMap(([, code]) => [code, otherwise])]);
}
