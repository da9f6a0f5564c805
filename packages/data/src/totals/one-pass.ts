// Answers aggregations with one reading of each stream, and holds as little of it as they allow.
import {
  InputError,
  suggest,
  type Aggregation,
  type ColumnSpec,
  type RandomSource,
  type Table,
  type Totals,
} from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { tableOf } from "../rows/owned-rows.js";
import { OwnerGroups } from "../rows/regroup.js";
import { columnsIn, hasStep, storedByTable } from "../rows/row-sets.js";
import { Workspace } from "../rows/workspace.js";
import { adderOf, SCAN } from "./adders.js";

/** Reads data from its start, and passes each chunk of rows to `add`, which keeps none of them. It may be asynchronous. */
export type ChunkReader = (add: (chunk: Table) => void) => unknown;

/** A table's data, and its key in messages. */
export interface Stored {
  readonly data: Table | ChunkReader;
  readonly path: string;
}

/** Finds what a scan names. It gives the same object for the same table. */
export type Finder = (table?: string) => Stored;

/** The columns that some aggregations read from each table. */
export function columnsRead(aggregations: readonly Aggregation[], find: Finder): Map<Stored, ColumnSpec[]> {
  const [byName, read] = [new Map<string | undefined, ColumnSpec[]>(), new Map<Stored, ColumnSpec[]>()];
  for (const aggregation of aggregations) storedByTable(aggregation.from ?? SCAN, columnsIn(aggregation), byName);
  for (const [name, columns] of byName) read.set(find(name), [...(read.get(find(name)) ?? []), ...columns]);
  return read;
}

export function requireColumns(wanted: readonly ColumnSpec[], { columns, rowCount }: Table, path: string): void {
  for (const { name } of wanted) {
    const cells = columns.get(name)?.cells;
    if (!cells) throw new InputError(path, `has no column "${name}". ${suggest(name, [...columns.keys()])}`);
    if (cells.length !== rowCount) throw new InputError(path, `"${name}" must have one cell for each row.`);
  }
}

/** Copies these columns of all the chunks into one table. */
async function gathered(read: ChunkReader, wanted: readonly ColumnSpec[]): Promise<Table> {
  const entries = [...new Map(wanted.map((column) => [column.name, column])).values()].map(
    (column) => [column, [] as unknown[]] as const,
  );
  let rowCount = 0;
  await read((chunk) => {
    for (const [{ name }, all] of entries) {
      const cells = chunk.columns.get(name)?.cells ?? [];
      for (let row = 0; row < chunk.rowCount; row++) all.push(cells[row]);
    }
    rowCount += chunk.rowCount;
  });
  return tableOf(rowCount, entries);
}

const isRowWise = (rows: RowSet): boolean => !hasStep(rows, "group-by-owner", "one-row", "join");
const tableUnder = (rows: RowSet): string | undefined => (rows.type === "scan" ? rows.table : tableUnder(rows.from));

/** The lowest steps that bring an owner's rows together, each with the rows under it that need no such step. */
function lowestSteps(rows: RowSet): { step: RowSet; below: RowSet }[] {
  if (rows.type === "scan" || isRowWise(rows)) return [];
  const sides = rows.type === "join" ? [rows.from, rows.other] : [rows.from];
  return sides.flatMap((below) => (isRowWise(below) ? { step: rows, below } : lowestSteps(below)));
}

function using(workspace: Workspace, work: (workspace: Workspace) => void): void {
  try {
    work(workspace);
  } finally {
    workspace.free();
  }
}

/**
 * Totals and groups by owner take a stream chunk by chunk. A join, or the choice of one row of each owner, needs all of its
 * rows at once, so the columns that are read of such a stream are held.
 */
export async function inOnePass(
  aggregations: readonly Aggregation[],
  find: Finder,
  random: RandomSource,
  signal?: AbortSignal,
): Promise<Totals[]> {
  const waiting = new Map<number, RowSet>(aggregations.map(({ from = SCAN }, at) => [at, from]));
  const [adders, lowest] = [aggregations.map(adderOf), [...waiting.values()].flatMap(lowestSteps)];
  const [wholes, grouped] = [new Map<Stored, Table>(), [] as OwnerGroups[]];
  for (const [stored, columns] of columnsRead(aggregations, find)) {
    const { data, path } = stored;
    if (typeof data !== "function") {
      wholes.set(stored, data);
      continue;
    }
    const read: ChunkReader = (add) =>
      data((chunk) => {
        signal?.throwIfAborted();
        requireColumns(columns, chunk, path);
        add(chunk);
      });
    const isHere = (rows: RowSet): boolean => find(tableUnder(rows)) === stored;
    const steps = [...new Set(lowest.filter(({ below }) => isHere(below)).map(({ step }) => step))];
    if (!steps.every((step) => step.type === "group-by-owner")) {
      wholes.set(stored, await gathered(read, columns));
      continue;
    }
    const groups = steps.map((step) => new OwnerGroups(step));
    const direct = [...waiting].filter(([, rows]) => isRowWise(rows) && isHere(rows)).map(([at]) => at);
    await read((chunk) =>
      using(new Workspace(chunk), (workspace) => {
        for (const at of direct) adders[at].add(workspace);
        for (const own of groups) workspace.addTo(own);
      }),
    );
    for (const at of direct) waiting.delete(at);
    grouped.push(...groups);
  }
  using(new Workspace((table) => wholes.get(find(table)) as Table), (workspace) => {
    for (const groups of grouped) workspace.adopt(groups);
    for (const at of waiting.keys()) adders[at].add(workspace);
  });
  return adders.map((adder) => adder.finish(random));
}
