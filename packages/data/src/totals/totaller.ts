// The reference meaning of an aggregation: map a block of rows to integers, cap each person's, and add up by group.
import type {
  Aggregation,
  ColumnSpec,
  Interval,
  PersonCaps,
  RandomSource,
  Table,
  Term,
  TextKey,
  Totals,
} from "@hushstat/core";
import { filterMask } from "../rows/filter.js";
import { toKey } from "../rows/people.js";
import { capParts } from "./cap-parts.js";
import { sumByCode } from "./coded-sums.js";
import { GroupSums } from "./group-sums.js";
import { areFew, createGroups, type Groups } from "./groups.js";
import { HeldParts } from "./held-parts.js";
import { fingerprint, PairNumbers, TextNumbers, withRoom } from "./numbering.js";
import { blockReader, columnReader, termRange, type BlockReader, type PlainTerm } from "./terms.js";
import { isWeighed, weighed } from "./weights.js";

const BLOCK_ROWS = 2048;
const BLOCK_CELLS = 2 ** 20;

/** A column, and the way from its cells to numbers. */
interface Mapping {
  readonly name: string;
  readonly read: BlockReader;
  /** What the numbers stand for, if they stand for texts. */
  readonly texts?: readonly string[];
}

/** A blank gives nothing, a number itself, and the texts of a block whatever `ofTexts` says. */
function byText(
  column: ColumnSpec,
  ofTexts: (texts: readonly (string | undefined)[], numbers: Float64Array) => void,
): BlockReader {
  const [read, isText] = [columnReader(column), column.type === "text"];
  if (column.type === "numeric")
    return (cells, start, numbers) => numbers.forEach((_, row) => (numbers[row] = read(cells[start + row]) as number));
  return (cells, start, numbers) => {
    const texts = new Array<string | undefined>(numbers.length);
    for (let row = 0; row < numbers.length; row++) {
      const cell = cells[start + row];
      // The usual text stands for itself, which saves reading it first.
      texts[row] = isText && typeof cell === "string" && cell.length > 0 ? cell : toKey(read(cell));
    }
    ofTexts(texts, numbers);
  };
}

function fingerprints(texts: readonly (string | undefined)[], numbers: Float64Array): void {
  texts.forEach((text, row) => (numbers[row] = text === undefined ? NaN : fingerprint(text)));
}

function dropBlanks(integers: Float64Array, slots: Int32Array): void {
  for (let row = 0; row < slots.length; row++) if (Number.isNaN(integers[row])) slots[row] = -1;
}

function countRows(rows: Float64Array, slots: Int32Array): void {
  for (let row = 0; row < slots.length; row++) if (slots[row] >= 0) rows[slots[row]]++;
}

const rangeOf = (term: Term | TextKey): Interval => (term.type === "text" ? [0, Infinity] : termRange(term));

/** Totals one aggregation over the chunks of a table. */
export class Totaller {
  /** The keys, the values, the column to count distinct cells of, if any, and the person, if there is a unit. */
  readonly #mappings: Mapping[];
  readonly #width: number;
  /** The place of the distinct cells among the mappings. A row counts even where they are blank. */
  readonly #distinctAt: number;
  readonly #weighs: boolean;
  readonly #parts?: HeldParts;
  readonly #groups: Groups;
  #rows: Float64Array = new Float64Array(0);
  #distinct: Float64Array = new Float64Array(0);
  readonly #seen = new PairNumbers();
  /** By group, but by part until the end if rows are weighed. */
  readonly #sums: GroupSums[];

  /** `readerOf` is given by callers who take hashes, so that the others carry no hash function. */
  constructor(
    private readonly aggregation: Aggregation,
    private readonly readerOf = (term: Term): BlockReader => blockReader(term as PlainTerm),
  ) {
    const { keys = [], values = [], sums = [], unit, distinct } = aggregation;
    const mappingOf = (term: Term | TextKey): Mapping => {
      const { name } = term.column;
      if (term.type !== "text") return { name, read: readerOf(term) };
      const numbers = new TextNumbers();
      return { name, read: byText(term.column, numbers.numberAll.bind(numbers)), texts: numbers.texts };
    };
    this.#mappings = [...keys, ...values].map(mappingOf);
    const countsCells = distinct && distinct.name !== unit?.column.name;
    this.#distinctAt = this.#mappings.length;
    if (countsCells) this.#mappings.push({ name: distinct.name, read: byText(distinct, fingerprints) });
    if (unit) this.#mappings.push(mappingOf({ type: "text", column: { name: unit.column.name, type: "text" } }));
    [this.#width, this.#weighs] = [keys.length, isWeighed(aggregation)];
    this.#groups = createGroups(keys.map(rangeOf));
    this.#sums = sums.map(() => new GroupSums());
    if (!unit) return;
    // Whole rows are alike only if their values are too, which is worth looking for if those are few.
    const ranges = [...keys, ...(this.#weighs ? [] : values)].map(rangeOf);
    const merges = this.#weighs || (!countsCells && areFew(values.map(rangeOf)));
    this.#parts = merges
      ? new HeldParts(ranges.length + 1, ranges, Boolean(distinct))
      : new HeldParts(this.#mappings.length);
  }

  /** `mask` is the aggregation's filter on this table, if the caller has it at hand. */
  add(table: Table, mask?: Uint8Array): this {
    if (sumByCode(this.aggregation, table, (...part) => this.#addPart(...part))) return this;
    const [{ rowCount, columns }, { where, unit }] = [table, this.aggregation];
    const passes = mask ?? (where && filterMask(where, table, this.readerOf));
    const size = Math.min(rowCount, BLOCK_ROWS, Math.ceil(BLOCK_CELLS / this.#mappings.length));
    let [slots, block] = [new Int32Array(size), this.#mappings.map(() => new Float64Array(size))];
    for (let start = 0; start < rowCount; start += size) {
      if (rowCount - start < size) {
        [slots, block] = [slots.subarray(0, rowCount - start), block.map((list) => list.subarray(0, rowCount - start))];
      }
      if (passes) for (let row = 0; row < slots.length; row++) slots[row] = passes[start + row] - 1;
      else slots.fill(0);
      this.#mappings.forEach(({ name, read }, index) => read(columns.get(name)?.cells ?? [], start, block[index]));
      const people = unit ? block.slice(-1) : [];
      for (const integers of [...block.slice(0, this.#distinctAt), ...people]) dropBlanks(integers, slots);
      if (!this.#parts) this.#count(block, slots);
      else this.#parts.add(this.#weighs ? [...block.slice(0, this.#width), ...people] : block, slots);
      if (this.#parts && this.#weighs) this.#addSums(block, slots, this.#parts.size);
    }
    return this;
  }

  #addPart(keys: Float64Array, rows: Float64Array, sums: Float64Array): void {
    const slots = new Int32Array(keys.length);
    dropBlanks(keys, slots);
    const size = this.#groups.assign([keys], slots);
    this.#rows = withRoom(this.#rows, size);
    slots.forEach((slot, code) => slot >= 0 && (this.#rows[slot] += rows[code]));
    this.#sums[0].add(size, slots, sums);
  }

  #addSums(block: readonly Float64Array[], slots: Int32Array, size: number): void {
    this.aggregation.sums?.forEach((factors, index) => {
      const [first, second] = factors.map((value) => block[this.#width + value]);
      this.#sums[index].add(size, slots, first, second);
    });
  }

  #count(block: readonly Float64Array[], slots: Int32Array): void {
    const size = this.#groups.assign(block.slice(0, this.#width), slots);
    countRows((this.#rows = withRoom(this.#rows, size)), slots);
    this.#addSums(block, slots, size);
    if (!this.aggregation.distinct) return;
    this.#distinct = withRoom(this.#distinct, size);
    block[this.#distinctAt].forEach((cell, row) => {
      const known = this.#seen.size;
      if (slots[row] < 0 || Number.isNaN(cell)) return;
      if (this.#seen.numberOf(slots[row], cell) === known) this.#distinct[slots[row]]++;
    });
  }

  #capped({ columns: held, rows }: HeldParts, unit: PersonCaps, random: RandomSource): Float64Array {
    const { keys = [], values = [] } = this.aggregation;
    const [terms, mappings] = [[...keys, ...values], this.#mappings];
    const columns = held
      .slice(0, -1)
      .map((numbers, at) => ({ numbers, texts: mappings[at].texts, isPublic: terms[at]?.column.public }));
    const people = { numbers: held[held.length - 1], texts: mappings[mappings.length - 1].texts ?? [] };
    return capParts({ people, columns, rows }, unit, random.uint32(), this.#weighs);
  }

  /** Counts `kept[part]` rows of each part. */
  #countKept({ columns }: HeldParts, kept: Float64Array): void {
    const block = columns.map(() => new Float64Array(BLOCK_ROWS));
    let filled = 0;
    const flush = (): void => {
      this.#count(
        block.map((list) => list.subarray(0, filled)),
        new Int32Array(filled),
      );
      filled = 0;
    };
    kept.forEach((count, part) => {
      for (let left = count; left > 0; left--) {
        for (let index = 0; index < block.length; index++) block[index][filled] = columns[index][part];
        if (++filled === BLOCK_ROWS) flush();
      }
    });
    flush();
  }

  #keysOf(slots: readonly number[]): Totals["keys"] {
    return this.#groups.keysOf(slots).map((numbers, key) => {
      const { texts } = this.#mappings[key];
      return texts ? Array.from(numbers, (number) => texts[number]) : numbers;
    });
  }

  /** Parts of one group and one weight are added up first, so that few large integers are multiplied. */
  #weighed({ columns, rows }: HeldParts, weights: Float64Array): Totals {
    const [slots, pairs] = [new Int32Array(rows.length), new PairNumbers()];
    for (let part = 0; part < slots.length; part++) if (weights[part] < 0) slots[part] = -1;
    this.#groups.assign(columns.slice(0, -1), slots);
    const [counts, people] = [[] as number[], [] as number[]];
    for (let part = 0; part < slots.length; part++) {
      if (slots[part] < 0) continue;
      const slot = (slots[part] = pairs.numberOf(slots[part], weights[part]));
      counts[slot] = (counts[slot] ?? 0) + rows[part];
      people[slot] = (people[slot] ?? 0) + 1;
    }
    const [groups, ownWeights] = [0, 1].map((half) => counts.map((_, slot) => pairs.pairs[2 * slot + half]));
    const sums = this.#sums.map((byPart) => {
      const bySlot = new GroupSums();
      bySlot.absorb(counts.length, slots, byPart);
      return counts.map((_, slot) => bySlot.read(slot));
    });
    const distinct = this.aggregation.distinct && people;
    return weighed({ keys: [...this.#keysOf(groups), ownWeights], rows: counts, sums, distinct });
  }

  /** Ends the work. `random` chooses which of a person's rows count. */
  finish(random: RandomSource): Totals {
    const [{ unit, distinct }, parts] = [this.aggregation, this.#parts];
    if (unit && parts) {
      const kept = this.#capped(parts, unit, random);
      if (this.#weighs) return this.#weighed(parts, kept);
      this.#countKept(parts, kept);
    }
    const slots: number[] = [];
    this.#rows.forEach((rows, slot) => rows > 0 && slots.push(slot));
    return {
      keys: this.#keysOf(slots),
      rows: slots.map((slot) => this.#rows[slot]),
      sums: this.#sums.map((sums) => slots.map((slot) => sums.read(slot))),
      ...(distinct && { distinct: slots.map((slot) => this.#distinct[slot]) }),
    };
  }
}
