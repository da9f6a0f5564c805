// Applies the caps to each person's parts. A part stands for some rows of one person that are alike in all that is held.
// For every seed, what becomes of a person's parts depends on their own id and rows alone, and not on their order.
import type { PersonCaps } from "@hushstat/core";
import { hashCell, hashText } from "../rows/people.js";
import { weightOf } from "./weights.js";

/** One number for each part. If they stand for `texts` they follow from other people's rows, so only the texts may be used. */
export interface PartColumn {
  readonly numbers: Float64Array;
  readonly texts?: readonly string[];
  readonly isPublic?: boolean;
}

export interface Parts {
  readonly people: Required<Omit<PartColumn, "isPublic">>;
  /** The keys come first. */
  readonly columns: readonly PartColumn[];
  /** How many rows each part stands for. */
  readonly rows: Float64Array;
}

type Order = (first: number, second: number) => number;

function orderBy(columns: readonly PartColumn[]): Order {
  return (first, second) => {
    for (const { numbers, texts } of columns) {
      const [one, other] = [numbers[first], numbers[second]];
      if (one === other || (Number.isNaN(one) && Number.isNaN(other))) continue;
      return (texts ? texts[one] < texts[other] : one < other || Number.isNaN(other)) ? -1 : 1;
    }
    return 0;
  };
}

/** Most people have few parts, for which this is several times quicker than the general sort. */
function sort(parts: Int32Array, order: Order): void {
  if (parts.length > 16) return void parts.sort(order);
  for (let next = 1; next < parts.length; next++) {
    const part = parts[next];
    let place = next;
    for (; place > 0 && order(parts[place - 1], part) > 0; place--) parts[place] = parts[place - 1];
    parts[place] = part;
  }
}

/** The parts in the order of their people. Those of person i are from `starts[i]` up to `starts[i + 1]`. */
function byPerson({ numbers, texts }: Parts["people"]): { parts: Int32Array; starts: Int32Array } {
  const [parts, starts] = [new Int32Array(numbers.length), new Int32Array(texts.length + 1)];
  for (let part = 0; part < numbers.length; part++) starts[numbers[part]]++;
  for (let person = 1; person < starts.length; person++) starts[person] += starts[person - 1];
  for (let part = 0; part < numbers.length; part++) parts[--starts[numbers[part]]] = part;
  return { parts, starts };
}

function totalOf(parts: Int32Array, rows: Float64Array): number {
  let total = 0;
  for (let at = 0; at < parts.length; at++) total += rows[parts[at]];
  return total;
}

/**
 * Keeps `most` of the `total` rows of some sorted parts, evenly spaced from a random start, as the engines do. Every row
 * has the same chance.
 */
function thin(parts: Int32Array, rows: Float64Array, total: number, most: number, coins: number): void {
  let [passed, kept] = [0, 0];
  for (let at = 0; at < parts.length; at++) {
    passed += rows[parts[at]];
    const due = Math.min(most, Math.floor((passed * most + (coins % total)) / total));
    kept += rows[parts[at]] = Math.min(rows[parts[at]], due - kept);
  }
}

/** With no cap on groups, a person's number of rows is all that their weight needs. */
function evenWeights({ numbers, texts }: Parts["people"], rows: Float64Array, maxRows: number): Float64Array {
  const [totals, weights] = [new Float64Array(texts.length), new Float64Array(rows.length)];
  for (let part = 0; part < rows.length; part++) totals[numbers[part] | 0] += rows[part];
  const own = totals.map((total) => weightOf(1, Math.min(1, maxRows / total)));
  for (let part = 0; part < rows.length; part++) weights[part] = own[numbers[part] | 0];
  return weights;
}

/** For each part, how many of its rows are kept; or, if `weighs`, the weight of each of them, or -1 if its group is dropped. */
export function capParts(
  { people, columns, rows }: Parts,
  caps: PersonCaps,
  seed: number,
  weighs: boolean,
): Float64Array {
  const { maxRows, groups: { keys = 0, most = Infinity, maxRows: maxInGroup = Infinity } = {} } = caps;
  if (weighs && !caps.groups) return evenWeights(people, rows, maxRows);
  const groupKeys = columns.slice(0, keys);
  const byGroup = orderBy(groupKeys);
  // Public columns are sorted first, so that private cells have no say in which public cells are kept.
  const byCells = orderBy(columns.toSorted((one, other) => Number(!one.isPublic) - Number(!other.isPublic)));
  const ranks = new Uint32Array(keys > 0 ? rows.length : 0);
  const byRank: Order = (first, second) => ranks[first] - ranks[second] || byGroup(first, second);
  /** The rows that are kept, or else the share of each group's rows for which there is room. */
  const kept = weighs ? new Float64Array(rows.length).fill(1) : rows.slice();

  const limit = (own: Int32Array, total: number, cap: number, coins: number): void => {
    sort(own, byCells);
    thin(own, kept, total, cap, coins);
  };
  /** Applies the caps on groups. It gives the parts of the groups that are kept, and their rows within those caps. */
  const limitGroups = (own: Int32Array, coins: number): [Int32Array, number] => {
    for (const part of own)
      ranks[part] = groupKeys.reduce(
        (hash, { numbers, texts }) => hashCell(texts ? texts[numbers[part]] : numbers[part], hash),
        coins,
      );
    sort(own, byRank);
    let [start, total] = [0, 0];
    for (let taken = 0; taken < most && start < own.length; taken++) {
      let end = start + 1;
      while (end < own.length && byGroup(own[start], own[end]) === 0) end++;
      const group = own.subarray(start, end);
      const size = totalOf(group, rows);
      if (size > maxInGroup && weighs) for (const part of group) kept[part] = maxInGroup / size;
      else if (size > maxInGroup) limit(group, size, maxInGroup, hashText("", ranks[group[0]]));
      [start, total] = [end, total + Math.min(size, maxInGroup)];
    }
    for (let at = start; at < own.length; at++) kept[own[at]] = weighs ? -1 : 0;
    return [own.subarray(0, start), total];
  };

  const { parts, starts } = byPerson(people);
  people.texts.forEach((id, person) => {
    let own: Int32Array = parts.subarray(starts[person], starts[person + 1]);
    let total = totalOf(own, rows);
    if (own.length > most || total > maxInGroup) [own, total] = limitGroups(own, hashText(id, seed));
    if (weighs)
      for (let at = 0; at < own.length; at++) kept[own[at]] = weightOf(kept[own[at]], Math.min(1, maxRows / total));
    else if (total > maxRows) limit(own, total, maxRows, hashText(id, ~seed));
  });
  return kept;
}
