// Rows sorted into groups, with each person's capped.
import { InputError, type Cells, type Context, type Level } from "@hushstat/core";
import { capPeople, isList, levelIndexer, option, pluck, toKey, toNumber } from "@hushstat/mechanisms";
import type { Neighbourhood } from "../column-options.js";
import { checkRecords, columnsOf, filtered, peopleOf, type Accessor, type Records } from "../records.js";
import { countByCode } from "./group-sums.js";

export const keyOption = option.callback<Accessor>().optional().describe("picks the group's key from each row.");

/** The options that say how rows are grouped. */
export interface Grouping extends Neighbourhood {
  readonly key?: Accessor;
  readonly levels?: readonly Level[];
  /** Present if rows have a value as well as a key. */
  readonly bounds?: unknown;
}

/** Row i is in the group `keys[codes[i]]`. A code with no key leaves the row out. */
interface Coded {
  readonly codes: ArrayLike<number>;
  readonly keys: readonly (Level | undefined)[];
}

/** The rows that count. Its keys may come from the data, so they are as secret as the rest. */
export interface GroupedRows extends Coded {
  readonly values?: Cells;
  /** How many people have a row under each key. */
  holders(): Map<string, number>;
}

/** How many groups a neighbour can change. */
export function groupsTouched({ neighbours, unit }: Neighbourhood): number {
  return (neighbours === "add-remove" ? 1 : 2) * (unit ? Math.min(unit.maxRows, unit.maxGroups ?? Infinity) : 1);
}

const INTEGER_ARRAYS = [Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array];
const isSmallCode = (level: Level): level is number => typeof level === "number" && (level & 0xffff) === level;

const MOST_NARROW_CODE = 2 ** 15 - 1;

/** Asks `placeOf` once for each distinct cell that has a place. Codes take two bytes a row for as long as they fit. */
function codeAll(cells: Cells, placeOf: (cell: unknown) => number): ArrayLike<number> {
  const known = new Map<unknown, number>();
  let codes: Int16Array | Int32Array = new Int16Array(cells.length);
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    let code = known.get(cell);
    if (code === undefined) {
      code = placeOf(cell);
      if (code >= 0) known.set(cell, code);
      if (code > MOST_NARROW_CODE && codes instanceof Int16Array) codes = new Int32Array(codes);
    }
    codes[row] = code;
  }
  return codes;
}

function codeByLevel(cells: Cells, levels: readonly Level[]): Coded {
  const isCoded = INTEGER_ARRAYS.some((type) => cells instanceof type);
  if (isCoded && levels.every(isSmallCode)) {
    const keys: (Level | undefined)[] = [];
    for (const level of levels) keys[level] = level;
    return { codes: cells as ArrayLike<number>, keys: Array.from(keys) };
  }
  return { codes: codeAll(cells, levelIndexer(levels)), keys: levels };
}

function codeByText(cells: Cells): Coded {
  const places = new Map<string, number>();
  const keys: string[] = [];
  const placeOf = (cell: unknown): number => {
    const key = toKey(cell);
    if (key === undefined) return -1;
    const place = places.get(key) ?? keys.push(key) - 1;
    places.set(key, place);
    return place;
  };
  return { codes: codeAll(cells, placeOf), keys };
}

/** How many people have a row under each code. `starts` marks where each person's rows begin. */
function peopleByCode({ codes, keys }: Coded, starts: Int32Array): Float64Array {
  const counts = new Float64Array(keys.length);
  const lastHolder = new Int32Array(keys.length).fill(-1);
  for (let row = 0, person = 0; row < codes.length; row++) {
    while (starts[person + 1] <= row) person++;
    if (lastHolder[codes[row]] !== person) counts[codes[row]]++;
    lastHolder[codes[row]] = person;
  }
  return counts;
}

function byKey({ keys }: Coded, counts: Float64Array): Map<string, number> {
  return new Map(keys.flatMap((key, code) => (counts[code] > 0 ? [[String(key), counts[code]]] : [])));
}

/** Refuses data without keys, or without the values that the bounds are for. */
export function checkGrouped(data: Records, grouping: Grouping): void {
  if (!isList(data) && data?.x && !grouping.bounds) {
    throw new InputError("bounds", "is required with x. Add its public range [low, high], or leave x out.");
  }
  checkRecords(data, grouping, grouping.bounds ? 1 : 0);
  if (isList(data) ? grouping.bounds && !(grouping.key && grouping.accessor) : !data.group) {
    throw new InputError("data", "needs each row's group. Pass { group, x }, or rows with both key and accessor.");
  }
}

/** Reads checked data. A row with no group, or with a skipped value, takes none of a person's places. */
export function groupRows(given: Records, grouping: Grouping, { random }: Context): GroupedRows {
  const data = filtered(given, grouping);
  const cells = isList(data) ? pluck(data, grouping.key) : (data.group ?? []);
  const values = grouping.bounds ? columnsOf(data, grouping)[0] : undefined;
  const coded = grouping.levels ? codeByLevel(cells, grouping.levels) : codeByText(cells);
  if (!grouping.unit)
    return { ...coded, values, holders: () => byKey(coded, countByCode(coded.codes, coded.keys.length)) };

  const { codes, keys } = coded;
  const skipped = grouping.missing === "skip" ? values : undefined;
  const { rows, starts } = capPeople(
    {
      people: peopleOf(data, grouping),
      columns: values ? [cells, values] : [cells],
      isEligible: (row) => keys[codes[row]] !== undefined && !(skipped && Number.isNaN(toNumber(skipped[row]))),
      groupOf: (row) => String(keys[codes[row]]),
    },
    grouping.unit,
    random,
  );
  const capped = { codes: rows.map((row) => codes[row]), keys };
  return {
    ...capped,
    values: values && Float64Array.from(rows, (row) => toNumber(values[row])),
    holders: () => byKey(capped, peopleByCode(capped, starts)),
  };
}
