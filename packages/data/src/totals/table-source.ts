import { secureRandom, type Aggregation, type RandomSource, type Table, type TotalsSource } from "@hushstat/core";
import { tableNamed } from "../rows/validate-rows.js";
import { Workspace } from "../rows/workspace.js";
import { totalsOf } from "./adders.js";
import { columnsRead, inOnePass, requireColumns, type ChunkReader, type Finder } from "./one-pass.js";
import { validateAggregation } from "./validate.js";

export { totalsOf, type ChunkReader };

function sourceOver(find: Finder, random?: RandomSource): TotalsSource {
  const check = (aggregation: Aggregation): void => {
    validateAggregation(aggregation);
    for (const [{ data, path }, columns] of columnsRead([aggregation], find))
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
      const hasStream = [...columnsRead(aggregations, find).keys()].some(({ data }) => typeof data === "function");
      if (hasStream || !onEnd) return inOnePass(aggregations, find, coins, signal);
      const workspace = workspaces.get(onEnd) ?? new Workspace((table) => find(table).data as Table);
      if (!workspaces.has(onEnd)) onEnd(() => workspace.free());
      workspaces.set(onEnd, workspace);
      return totalsOf(workspace, aggregations, coins);
    },
  };
}

/**
 * A table, or a stream of its chunks, as a source of totals. One pass answers a whole list of aggregations. It is the
 * reference that engines agree with. `random` chooses which of a person's rows count.
 */
export function tableSource(data: Table | ChunkReader, random?: RandomSource): TotalsSource {
  const stored = { data, path: "data" };
  return sourceOver(() => stored, random);
}

/** The same for several tables, by the names that scans give them. */
export function tablesSource(
  tables: Readonly<Record<string, Table | ChunkReader>>,
  random?: RandomSource,
): TotalsSource {
  const stored = Object.fromEntries(
    Object.entries(tables).map(([name, data]) => [name, { data, path: `tables.${name}.data` }]),
  );
  return sourceOver((table) => stored[tableNamed(table, Object.keys(stored))], random);
}
