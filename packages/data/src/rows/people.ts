import type { Cells, RandomSource } from "@hushstat/core";
import { isBlank } from "../cells/cells.js";
import { isoText } from "../cells/dates.js";
import { LargeMap } from "../cells/large-map.js";

/** A cell as the text by which ids and keys are compared, so that 1 and "1" agree. A Date is in ISO 8601. Blanks and other objects have none. */
export function toKey(cell: unknown): string | undefined {
  if (isBlank(cell)) return undefined;
  if (typeof cell === "string") return cell;
  if (cell instanceof Date) return isoText(cell);
  return typeof cell === "number" || typeof cell === "boolean" || typeof cell === "bigint" ? String(cell) : undefined;
}

/** What {@link capPeople} chooses from. */
export interface PeopleRows {
  /** Whose each row is. A row with a blank id is nobody's, and is left out. */
  readonly people: Cells;
  /** The rows' cells. They put a person's rows in an order of their own, so that the file's order has no say. */
  readonly columns: readonly Cells[];
  /** Whether a row may be chosen. It must look at that row alone. */
  isEligible?(row: number): boolean;
  /** The key of an eligible row's group. */
  groupOf?(row: number): string;
}

/** The chosen rows. Those of person i are `rows[starts[i]]` up to `rows[starts[i + 1]]`, and may be none. */
export interface ChosenRows {
  readonly rows: Int32Array;
  readonly starts: Int32Array;
}

function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return (word ^ (word >>> 16)) >>> 0;
}

export function hashText(text: string, seed: number): number {
  for (let index = 0; index < text.length; index++) seed = mix(seed + text.charCodeAt(index));
  return mix(seed + text.length);
}

const asDouble = new Float64Array(1);
const asWords = new Uint32Array(asDouble.buffer);

export function hashCell(cell: unknown, seed: number): number {
  if (typeof cell !== "number" || Number.isNaN(cell)) return hashText(toKey(cell) ?? "", seed);
  asDouble[0] = cell;
  return mix(mix(seed + asWords[0]) + asWords[1]);
}

/** `count` of the items, uniformly, by coins that follow from `seed`. */
function choose<Item>(items: Item[], count: number, seed: number): Item[] {
  for (let place = 0; place < count; place++) {
    const pick = place + Math.floor(mix(seed + Math.imul(place + 1, 0x9e3779b9)) * 2 ** -32 * (items.length - place));
    [items[place], items[pick]] = [items[pick], items[place]];
  }
  return items.slice(0, count);
}

const distinctInOrder = (keys: string[]): string[] => keys.sort().filter((key, at) => key !== keys[at - 1]);

/** Each person's eligible rows as a chain, from `latest[person]` through `earlier[row]` to -1. */
export function chainRows({ people, isEligible }: Omit<PeopleRows, "columns">): {
  ids: string[];
  latest: number[];
  earlier: Int32Array;
} {
  const numbers = new LargeMap<string, number>();
  const ids: string[] = [];
  const latest: number[] = [];
  const earlier = new Int32Array(people.length);
  for (let row = 0; row < people.length; row++) {
    const id = toKey(people[row]);
    if (id === undefined) continue;
    let person = numbers.get(id);
    if (person === undefined) {
      numbers.set(id, (person = latest.push(-1) - 1));
      ids.push(id);
    }
    if (isEligible && !isEligible(row)) continue;
    earlier[row] = latest[person];
    latest[person] = row;
  }
  return { ids, latest, earlier };
}

/**
 * Keeps at most `maxGroups` of each person's groups, then `maxRowsPerGroup` of their rows in each, then `maxRows` in all,
 * each chosen uniformly. A person's coins come from one shared seed and their own id. For every seed, then, a person's choice
 * depends on their own rows alone, and privacy does not rest on the quality of the hash.
 */
export function capPeople(
  source: PeopleRows,
  {
    maxRows,
    maxGroups = maxRows,
    maxRowsPerGroup = Infinity,
  }: { readonly maxRows: number; readonly maxGroups?: number; readonly maxRowsPerGroup?: number },
  random: Pick<RandomSource, "uint32">,
): ChosenRows {
  const { columns, groupOf } = source;
  const seed = random.uint32();
  const { ids, latest, earlier } = chainRows(source);
  const rows = new Int32Array(earlier.length);
  const starts = new Int32Array(ids.length + 1);
  const atMost = (own: number[], count: number, coins: () => number): number[] => {
    if (own.length <= count) return own;
    const ranked = own.map((row) => ({ row, rank: columns.reduce((hash, cells) => hashCell(cells[row], hash), 1) }));
    ranked.sort((first, second) => first.rank - second.rank);
    return choose(ranked, count, coins()).map(({ row }) => row);
  };
  let kept = 0;
  ids.forEach((id, person) => {
    let own: number[] = [];
    for (let row = latest[person]; row >= 0; row = earlier[row]) own.push(row);
    const groups = groupOf && own.length > maxGroups ? distinctInOrder(own.map(groupOf)) : [];
    if (groupOf && groups.length > maxGroups) {
      const chosen = new Set(choose(groups, maxGroups, hashText(id, seed)));
      own = own.filter((row) => chosen.has(groupOf(row)));
    }
    if (groupOf && own.length > maxRowsPerGroup) {
      const byGroup = new Map<string, number[]>();
      for (const row of own) {
        const held = byGroup.get(groupOf(row));
        if (held) held.push(row);
        else byGroup.set(groupOf(row), [row]);
      }
      own = [...byGroup].flatMap(([group, held]) =>
        atMost(held, maxRowsPerGroup, () => hashText(group, hashText(id, seed))),
      );
    }
    own = atMost(own, maxRows, () => hashText(id, ~seed));
    for (const row of own) rows[kept++] = row;
    starts[person + 1] = kept;
  });
  return { rows: rows.subarray(0, kept), starts };
}

type Owners = Partial<PeopleRows> & Pick<PeopleRows, "people">;

/**
 * One random row of each person, or -1 if none of theirs is eligible, in the order of their first rows. Each person has a
 * coin of their own and no cell has a say, because a method may reveal the chosen row's public columns, and so which it
 * was.
 */
export function oneRowEachInOrder(source: Owners, random: RandomSource): Int32Array {
  const { latest, earlier } = chainRows(source);
  return Int32Array.from(latest, (last) => {
    const own: number[] = [];
    for (let row = last; row >= 0; row = earlier[row]) own.push(row);
    return own[random.below(Math.max(1, own.length))] ?? -1;
  });
}

/**
 * One random row of each person, or -1 if none of theirs is eligible. People are shuffled, because the place of a
 * person's first row would otherwise shift everyone else in a method that depends on order.
 */
export function oneRowEach(source: Partial<PeopleRows> & Pick<PeopleRows, "people">, random: RandomSource): Int32Array {
  return random.shuffle(oneRowEachInOrder(source, random));
}
