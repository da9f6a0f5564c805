import {
  InputError,
  secureRandom,
  suggest,
  type Aggregation,
  type ColumnSpec,
  type RandomSource,
  type Table,
  type Term,
  type Totals,
  type TotalsSource,
} from "@hushstat/core";
import { bothFilters } from "../rows/filter.js";
import { tableOf } from "../rows/owned-rows.js";
import { columnsIn, hasStep, storedByTable, unfiltered } from "../rows/row-sets.js";
import { tableNamed } from "../rows/validate-rows.js";
import { Workspace } from "../rows/workspace.js";
import { hashReader } from "./hashes.js";
import { blockReader, type BlockReader } from "./terms.js";
import { Totaller } from "./totaller.js";
import { validateAggregation } from "./validate.js";
import { sumVectors, withoutVectorSums } from "./vector-sums.js";

/** Reads data from its start, and passes each chunk of rows to `add`, which keeps none of them. It may be asynchronous. */
export type ChunkReader = (add: (chunk: Table) => void) => unknown;

/** Totals one aggregation over some chunks. */
interface Adder {
  add(chunk: Workspace): void;
  finish(random: RandomSource): Totals;
}

const SCAN = { type: "scan" } as const;
const readerOf = (term: Term): BlockReader => (term.type === "hash" ? hashReader(term) : blockReader(term));
const storedIn = (aggregation: Aggregation): Map<string | undefined, ColumnSpec[]> =>
  storedByTable(aggregation.from ?? SCAN, columnsIn(aggregation));

function requireColumns(wanted: readonly ColumnSpec[], { columns, rowCount }: Table, path: string): void {
  for (const { name } of wanted) {
    const cells = columns.get(name)?.cells;
    if (!cells) throw new InputError(path, `has no column "${name}". ${suggest(name, [...columns.keys()])}`);
    if (cells.length !== rowCount) throw new InputError(path, `"${name}" must have one cell for each row.`);
  }
}

function adderOf(given: Aggregation): Adder {
  // The kernels sum every row, so rows that must first be capped take the ordinary way.
  const aggregation = given.unit ? withoutVectorSums(given) : given;
  const { rows, where: below } = unfiltered(aggregation.from ?? SCAN);
  const [where, { vectorSums }] = [bothFilters(below, aggregation.where), aggregation];
  const maskOf = (chunk: Workspace, table: Table): Uint8Array | undefined =>
    where?.flat().every(({ type }) => type !== "hash") ? chunk.mask(where, table) : undefined;
  if (!vectorSums) {
    const totaller = new Totaller({ ...aggregation, where }, readerOf);
    return {
      add: (chunk) => void totaller.add(chunk.table(rows), maskOf(chunk, chunk.table(rows))),
      finish: (random) => totaller.finish(random),
    };
  }
  let sums: bigint[] = [];
  return {
    add(chunk) {
      const table = chunk.table(rows);
      if (table.rowCount === 0) return;
      const passes = maskOf(chunk, table);
      const factors = chunk.values(
        vectorSums.parts.map(({ factor }) => factor),
        table,
      );
      if (passes?.includes(0)) for (const list of factors) passes.forEach((isKept, row) => (list[row] *= isKept));
      const design = chunk.design(vectorSums.vector, table);
      const own = vectorSums.parts.flatMap((part, at) => sumVectors(design, factors[at], part));
      sums = own.map((sum, at) => sum + (sums[at] ?? 0n));
    },
    finish: () => ({ keys: [], rows: [], sums: sums.map((sum) => [sum]) }),
  };
}

/** Answers aggregations on a table at once. */
export function totalsOf(workspace: Workspace, aggregations: readonly Aggregation[], random: RandomSource): Totals[] {
  return aggregations.map(adderOf).map((adder) => (adder.add(workspace), adder.finish(random)));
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

/** Some data, with the columns that some aggregations read from it. */
interface Reading {
  readonly data: Table | ChunkReader;
  readonly path: string;
  readonly columns: ColumnSpec[];
}

/** A source over the data that `find` gives for each table's name. */
function sourceOver(find: (table?: string) => Omit<Reading, "columns">, random?: RandomSource): TotalsSource {
  const readingsOf = (aggregations: readonly Aggregation[]): Reading[] => {
    const readings = new Map<Reading["data"], Reading>();
    for (const [table, columns] of aggregations.flatMap((aggregation) => [...storedIn(aggregation)])) {
      const found = find(table);
      readings.set(found.data, { ...found, columns: [...(readings.get(found.data)?.columns ?? []), ...columns] });
    }
    return [...readings.values()];
  };
  const check = (aggregation: Aggregation): void => {
    validateAggregation(aggregation);
    for (const { data, columns, path } of readingsOf([aggregation]))
      if (typeof data !== "function") requireColumns(columns, data, path);
  };
  /** One for each caller that has said when it will end. */
  const workspaces = new WeakMap<object, Workspace>();
  return {
    answersRowSets: true,
    check,
    async totals(aggregations, { signal, random: offered, onEnd } = {}) {
      aggregations.forEach(check);
      signal?.throwIfAborted();
      const coins = random ?? offered ?? secureRandom();
      if (onEnd && readingsOf(aggregations).every(({ data }) => typeof data !== "function")) {
        const workspace = workspaces.get(onEnd) ?? new Workspace((table) => find(table).data as Table);
        if (!workspaces.has(onEnd)) onEnd(() => workspace.free());
        workspaces.set(onEnd, workspace);
        return totalsOf(workspace, aggregations, coins);
      }
      const readerOf =
        ({ data, columns, path }: Reading): ChunkReader =>
        (add) => {
          const checked = (chunk: Table): void => {
            signal?.throwIfAborted();
            requireColumns(columns, chunk, path);
            add(chunk);
          };
          return typeof data === "function" ? data(checked) : checked(data);
        };
      const adders = aggregations.map(adderOf);
      const add = (workspace: Workspace, isFed: (aggregation: Aggregation) => boolean): void => {
        try {
          adders.forEach((adder, at) => isFed(aggregations[at]) && adder.add(workspace));
        } finally {
          workspace.free();
        }
      };
      // An owner's rows may lie in any chunks, so the steps that bring them together need whole tables.
      const regrouping = aggregations.filter(({ from }) => from && hasStep(from, "group-by-owner", "one-row", "join"));
      const [held, wholes] = [new Set(readingsOf(regrouping).map(({ data }) => data)), new Map<unknown, Table>()];
      for (const reading of readingsOf(aggregations)) {
        const { data, columns } = reading;
        if (typeof data !== "function") wholes.set(data, data);
        else if (held.has(data)) wholes.set(data, await gathered(readerOf(reading), columns));
        else {
          const own = new Set(aggregations.filter((aggregation) => readingsOf([aggregation])[0].data === data));
          await readerOf(reading)((chunk) => add(new Workspace(chunk), (aggregation) => own.has(aggregation)));
        }
      }
      add(new Workspace((table) => wholes.get(find(table).data) as Table), (aggregation) =>
        wholes.has(readingsOf([aggregation])[0].data),
      );
      return adders.map((adder) => adder.finish(coins));
    },
  };
}

/**
 * A table, or a stream of its chunks, as a source of totals. One pass answers a whole list of aggregations. It is the
 * reference that engines agree with. `random` chooses which of a person's rows count.
 */
export function tableSource(data: Table | ChunkReader, random?: RandomSource): TotalsSource {
  return sourceOver(() => ({ data, path: "data" }), random);
}

/** The same for several tables, by the names that scans give them. A stream is held whole while a join needs it. */
export function tablesSource(
  tables: Readonly<Record<string, Table | ChunkReader>>,
  random?: RandomSource,
): TotalsSource {
  return sourceOver((table) => {
    const name = tableNamed(table, Object.keys(tables));
    return { data: tables[name], path: `tables.${name}.data` };
  }, random);
}
