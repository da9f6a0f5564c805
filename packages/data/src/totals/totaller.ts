// The reference meaning of an aggregation: map a block of rows to integers, cap each person's, and add up by group.
import type { Aggregation, ColumnSpec, PersonCaps, RandomSource, Table, Term, TextKey, Totals } from "@hushstat/core";
import { filterMask } from "../rows/filter.js";
import { capPeople, toKey } from "../rows/people.js";
import { sumByCode } from "./coded-sums.js";
import { GroupSums } from "./group-sums.js";
import { createGroups, type Groups } from "./groups.js";
import { fingerprint, PairNumbers, TextNumbers, withRoom } from "./numbering.js";
import { blockReader, columnReader, termRange, type BlockReader, type PlainTerm } from "./terms.js";

const BLOCK_ROWS = 2048;
const BLOCK_CELLS = 2 ** 20;

/** A column, and the way from its cells to numbers. */
interface Mapping {
  readonly name: string;
  readonly read: BlockReader;
  /** What the numbers stand for, if they stand for texts. */
  readonly texts?: readonly string[];
}

/** A blank gives nothing, a number itself, and a text whatever `ofText` says. */
function byText(column: ColumnSpec, ofText: (text: string) => number): BlockReader {
  const [read, isText, isNumeric] = [columnReader(column), column.type === "text", column.type === "numeric"];
  return (cells, start, numbers) => {
    for (let row = 0; row < numbers.length; row++) {
      const cell = cells[start + row];
      // The usual text stands for itself, which saves reading it first.
      if (isText && typeof cell === "string" && cell.length > 0) numbers[row] = ofText(cell);
      else if (isNumeric) numbers[row] = read(cell) as number;
      else {
        const text = toKey(read(cell));
        numbers[row] = text === undefined ? NaN : ofText(text);
      }
    }
  };
}

function dropBlanks(integers: Float64Array, slots: Int32Array): void {
  for (let row = 0; row < slots.length; row++) if (Number.isNaN(integers[row])) slots[row] = -1;
}

function countRows(rows: Float64Array, slots: Int32Array): void {
  for (let row = 0; row < slots.length; row++) if (slots[row] >= 0) rows[slots[row]]++;
}

/** Totals one aggregation over the chunks of a table. With a `unit` it holds the integers of every row that counts. */
export class Totaller {
  /** The keys, the values, the person if there is a unit, and the column to count distinct cells of, if any. */
  readonly #mappings: Mapping[];
  readonly #width: number;
  readonly #needed: number;
  readonly #held: Float64Array[];
  #heldRows = 0;
  readonly #groups: Groups;
  #rows: Float64Array = new Float64Array(0);
  #distinct: Float64Array = new Float64Array(0);
  readonly #seen = new PairNumbers();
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
      return { name, read: byText(term.column, (text) => numbers.numberOf(text)), texts: numbers.texts };
    };
    this.#mappings = [...keys, ...values].map(mappingOf);
    if (unit) this.#mappings.push(mappingOf({ type: "text", column: { name: unit.column.name, type: "text" } }));
    this.#needed = this.#mappings.length;
    if (distinct) this.#mappings.push({ name: distinct.name, read: byText(distinct, fingerprint) });
    this.#width = keys.length;
    this.#held = this.#mappings.map(() => new Float64Array(0));
    this.#groups = createGroups(keys.map((key) => (key.type === "text" ? [0, Infinity] : termRange(key))));
    this.#sums = sums.map(() => new GroupSums());
  }

  /** `mask` is the aggregation's filter on this table, if the caller has it at hand. */
  add(table: Table, mask?: Uint8Array): this {
    if (sumByCode(this.aggregation, table, (...part) => this.#addPart(...part))) return this;
    const [{ rowCount, columns }, { where }] = [table, this.aggregation];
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
      block.slice(0, this.#needed).forEach((integers) => dropBlanks(integers, slots));
      if (this.aggregation.unit) this.#hold(block, slots);
      else this.#count(block, slots);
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

  #hold(block: readonly Float64Array[], slots: Int32Array): void {
    let end = this.#heldRows;
    block.forEach((integers, index) => {
      const held = (this.#held[index] = withRoom(this.#held[index], this.#heldRows + slots.length));
      end = this.#heldRows;
      for (let row = 0; row < slots.length; row++) if (slots[row] === 0) held[end++] = integers[row];
    });
    this.#heldRows = end;
  }

  #count(block: readonly Float64Array[], slots: Int32Array): void {
    const size = this.#groups.assign(block.slice(0, this.#width), slots);
    countRows((this.#rows = withRoom(this.#rows, size)), slots);
    this.aggregation.sums?.forEach((factors, index) => {
      const [first, second] = factors.map((value) => block[this.#width + value]);
      this.#sums[index].add(size, slots, first, second);
    });
    if (!this.aggregation.distinct) return;
    this.#distinct = withRoom(this.#distinct, size);
    block[this.#needed].forEach((cell, row) => {
      const known = this.#seen.size;
      if (slots[row] < 0 || Number.isNaN(cell)) return;
      if (this.#seen.numberOf(slots[row], cell) === known) this.#distinct[slots[row]]++;
    });
  }

  /** Texts stand for themselves here, as their numbers depend on other people's rows. */
  #cap({ maxRows, groups }: PersonCaps, random: RandomSource): void {
    const columns = this.#mappings.map(({ texts }, index) => {
      const held = this.#held[index].subarray(0, this.#heldRows);
      return texts ? Array.from(held, (number) => texts[number]) : held;
    });
    const { keys = [], values = [] } = this.aggregation;
    // A method may reveal the kept rows' public cells, and so which rows they were. Then no cell has a say.
    const isRevealed = [...keys, ...values].some(({ column }) => column.public);
    const groupKeys = columns.slice(0, groups?.keys);
    const { rows } = capPeople(
      {
        people: columns[this.#needed - 1],
        columns: isRevealed ? [] : columns,
        groupOf: groups && ((row) => JSON.stringify(groupKeys.map((cells) => cells[row]))),
      },
      { maxRows, maxGroups: groups?.most, maxRowsPerGroup: groups?.maxRows },
      random,
    );
    const block = this.#held.map((held) => new Float64Array(rows).map((row) => held[row]));
    this.#count(block, new Int32Array(rows.length));
  }

  /** Ends the work. `random` chooses which of a person's rows count. */
  finish(random: RandomSource): Totals {
    const { unit, distinct } = this.aggregation;
    if (unit) this.#cap(unit, random);
    const slots: number[] = [];
    this.#rows.forEach((rows, slot) => rows > 0 && slots.push(slot));
    return {
      keys: this.#groups.keysOf(slots).map((numbers, key) => {
        const { texts } = this.#mappings[key];
        return texts ? Array.from(numbers, (number) => texts[number]) : numbers;
      }),
      rows: slots.map((slot) => this.#rows[slot]),
      sums: this.#sums.map((sums) => slots.map((slot) => sums.read(slot))),
      ...(distinct && { distinct: slots.map((slot) => this.#distinct[slot]) }),
    };
  }
}
