// Caps without window functions: each person's rows are gathered in arrays, over all shards.
import type { CapRequest, CountedParts, Sql } from "../engine.js";

const hash = (seed: number, cells: readonly Sql[]): Sql =>
  `intHash64(bitXor(cityHash64(${cells.join(", ")}), ${seed}))`;

/** Shards send each person's integers to the server that was asked, which chooses among all of them at once. */
export function capByArrays({ from, person, columns, maxRows, groups, seeds, alias }: CapRequest): {
  from: Sql;
  columns: Sql[];
} {
  const [id, row, place, count] = [alias(), alias(), alias(), alias()];
  const carried = columns.length > 0 ? columns : ["0"];
  const [lists, cells] = [carried.map(() => alias()), carried.map(() => alias())];
  const gathered = carried.map((column, at) => `groupArray(${column}) AS ${lists[at]}`).join(", ");
  const owner = person.length > 1 ? `tuple(${person.join(", ")})` : person[0];
  let people = `SELECT ${owner} AS ${id}, ${gathered} FROM ${from} GROUP BY ${id}`;
  const step = (expression: Sql): Sql => {
    const name = alias();
    people = `SELECT ${id}, ${expression} AS ${name} FROM (${people})`;
    return name;
  };
  let rows = step(`arraySort(arrayMap((${cells.join(", ")}) -> tuple(${cells.join(", ")}), ${lists.join(", ")}))`);
  if (groups) {
    const keys = groups.places.map((at) => `tupleElement(${row}, ${at + 1})`);
    const group = `${row} -> tuple(${hash(seeds[0], [id, ...keys])}, ${keys.join(", ")})`;
    rows = step(`arraySort(${group}, ${rows})`);
    const ranks = `arrayEnumerateDense(${keys.map((key) => `arrayMap(${row} -> ${key}, ${rows})`).join(", ")})`;
    rows = step(`arraySort(arrayFilter((${row}, ${place}) -> ${place} <= ${groups.most}, ${rows}, ${ranks}))`);
  }
  const [offset, kept] = [alias(), alias()];
  const facts = `length(${rows}) AS ${count}, bitShiftRight(${hash(seeds[1], [id])}, 12) AS ${offset}`;
  const isKept = `(${row}, ${place}) -> (toUInt64(${place}) * ${maxRows} + ${offset}) % ${count} < ${maxRows}`;
  const chosen = `arrayJoin(arrayFilter(${isKept}, ${rows}, arrayEnumerate(${rows}))) AS ${kept}`;
  // Old servers drop a subquery's column if only a lambda uses it.
  const keepsFacts = `NOT ignore(${offset}, ${count})`;
  return {
    from: `(SELECT ${chosen} FROM (SELECT ${rows}, ${facts} FROM (${people})) WHERE ${keepsFacts})`,
    columns: columns.map((_, at) => `tupleElement(${kept}, ${at + 1})`),
  };
}

export function countByArrays(
  { from, person, columns, groups, seeds, alias }: CapRequest,
  maxRowsPerGroup?: number,
): CountedParts {
  const [id, lists] = [alias(), columns.map(() => alias())];
  const gathered = columns.map((column, at) => `groupArray(${column}) AS ${lists[at]}`);
  const [size, [x, y]] = [alias(), [alias(), alias()]];
  let people = `SELECT ${[`${person[0]} AS ${id}`, `count(*) AS ${size}`, ...gathered].join(", ")} FROM ${from} GROUP BY ${id}`;
  const known = [id, size, ...lists];
  const step = (expression: Sql): Sql => {
    const name = alias();
    // Old servers drop a subquery's column if only a lambda uses it.
    people = `SELECT ${known.join(", ")}, ${expression} AS ${name} FROM (${people}) WHERE NOT ignore(${known.join(", ")})`;
    known.push(name);
    return name;
  };
  const unrolled = (arrays: readonly Sql[]): { from: Sql; cells: Sql[] } => {
    const cells = arrays.map(() => alias());
    const joined = arrays.map((array, at) => `${array} AS ${cells[at]}`).join(", ");
    return { from: `(${people})${joined && ` ARRAY JOIN ${joined}`}`, cells };
  };
  if (!groups) {
    const { from: rows, cells } = unrolled(columns.length > 0 ? lists : [`range(${size})`]);
    return { from: rows, columns: cells.slice(0, columns.length), inAll: size };
  }

  const keys = groups.places.map((at) => lists[at]);
  const parameters = keys.map(() => alias());
  const ranks = step(
    `arrayMap((${parameters.join(", ")}) -> ${hash(seeds[0], [id, ...parameters])}, ${keys.join(", ")})`,
  );
  // Each row's place among those of its group, from 1.
  const places = step(`arrayEnumerateUniq(${keys.join(", ")})`);
  const ranked = step(`arraySort(arrayFilter((${x}, ${y}) -> ${y} = 1, ${ranks}, ${places}))`);
  // A group is kept if it ranks strictly before the first that has no room, so equal ranks can only keep fewer.
  const [hasRoom, limit] = [step(`length(${ranked}) <= ${groups.most}`), step(`${ranked}[${groups.most + 1}]`)];
  const isKept = (rank: Sql): Sql => `(${hasRoom} OR ${rank} < ${limit})`;
  const isWithin = maxRowsPerGroup === undefined ? "" : ` AND ${y} <= ${maxRowsPerGroup}`;
  const inAll = step(`arrayCount((${x}, ${y}) -> ${isKept(x)}${isWithin}, ${ranks}, ${places})`);
  const later =
    isWithin && step(`arrayReverse(arrayEnumerateUniq(${keys.map((key) => `arrayReverse(${key})`).join(", ")}))`);
  const {
    from: rows,
    cells: [rank, ...cells],
  } = unrolled([ranks, ...lists, ...(later ? [places, later] : [])]);
  const [place, fromEnd] = cells.splice(columns.length);
  return {
    from: `${rows} WHERE ${isKept(rank)}`,
    columns: cells,
    inAll,
    inGroup: later ? `(${place} + ${fromEnd} - 1)` : undefined,
  };
}
