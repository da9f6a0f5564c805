// Neighbouring data sets as records, which a table in memory, a file or an engine can hold.
import type { ColumnSpec, Domain, Table } from "@hushstat/core";
import { levelIndexer, toKey, toNumber } from "@hushstat/mechanisms";

/** One row of made-up data. */
export interface MadeUpRecord {
  /** Whose it is, from 0. Without a unit, each row is somebody else's. */
  readonly owner: number;
  /** One for each column; junk among them. */
  readonly cells: readonly unknown[];
  /** Says which of the ways to spoil a record applies, where a store has those. */
  readonly flaw?: unknown;
}

/** The columns of the records, and who owns how many. */
export interface RecordLayout {
  readonly columns: readonly ColumnSpec[];
  readonly caps?: { readonly maxRows: number; readonly maxGroups: number };
  readonly flaws?: readonly string[];
}

/** The domains for the search, and the way from its columns to records. */
export interface RecordSpace {
  readonly domains: readonly Domain[];
  records(cells: readonly (readonly unknown[])[]): MadeUpRecord[];
}

const MOST_KINDS = 4;
const MOST_COPIES = 60;

/**
 * Each row of the search is one owner. A person has several kinds of row, and copies of each, so that some exceed both
 * caps. Everyone's first row comes first, which keeps people in the same order in neighbours.
 */
export function recordSpace({ columns, caps, flaws = [] }: RecordLayout): RecordSpace {
  const kinds = caps ? Math.min(MOST_KINDS, caps.maxGroups + 1) : 1;
  const copies = caps ? [1, 2, Math.min(MOST_COPIES, caps.maxRows + 2)] : [1];
  const perKind: Domain[] = [
    ...columns,
    { type: "categorical", levels: copies },
    { type: "categorical", levels: [...flaws, ...flaws.map((_, place) => `sound ${place}`), "sound"] },
  ];
  return {
    domains: Array.from({ length: kinds }, () => perKind).flat(),
    records(cells) {
      const owned = cells[0].map((_, owner) =>
        Array.from({ length: kinds }).flatMap((_, kind) => {
          // A public cell is the same in all of a person's rows.
          const own = perKind.map((domain, at) => cells[(domain.public ? 0 : kind * perKind.length) + at][owner]);
          const [count, flaw] = own.splice(columns.length);
          const length = copies.includes(count as number) ? (count as number) : Number(kind === 0);
          return new Array<MadeUpRecord>(length).fill({ owner, cells: own, flaw });
        }),
      );
      return [...owned.map(([first]) => first), ...owned.flatMap((records) => records.slice(1))];
    },
  };
}

/** The records as a reader would give them. */
export function tableOf(records: readonly MadeUpRecord[], columns: readonly ColumnSpec[], person?: ColumnSpec): Table {
  const entries = columns.map((domain, at) => {
    const cells = records.map((record) => record.cells[at]);
    if (domain.type === "numeric") return { domain, cells: Float64Array.from(cells, toNumber) };
    if (domain.type === "text") return { domain, cells: cells.map((cell) => toKey(cell) ?? null) };
    const placeOf = levelIndexer(domain.levels);
    return { domain, cells: cells.map((cell) => domain.levels[placeOf(cell)] ?? null) };
  });
  const ids = person ? [{ domain: person, cells: records.map(({ owner }) => `person ${owner}`) }] : [];
  return {
    rowCount: records.length,
    columns: new Map([...entries, ...ids].map((entry) => [entry.domain.name, entry])),
  };
}
