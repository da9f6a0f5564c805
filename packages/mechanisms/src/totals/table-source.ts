import {
  InputError,
  secureRandom,
  suggest,
  type Aggregation,
  type ColumnSpec,
  type RandomSource,
  type Table,
  type TotalsSource,
} from "@hushstat/core";
import { hashReader } from "./hashes.js";
import { blockReader } from "./terms.js";
import { Totaller } from "./totaller.js";
import { validateAggregation } from "./validate.js";

/** Reads data from its start, and passes each chunk of rows to `add`, which keeps none of them. It may be asynchronous. */
export type ChunkReader = (add: (chunk: Table) => void) => unknown;

function columnsIn({ where = [], keys = [], values = [], unit, distinct }: Aggregation): ColumnSpec[] {
  const users = [...where.flat(), ...keys, ...values, ...(unit ? [unit] : [])];
  return [...users.map(({ column }) => column), ...(distinct ? [distinct] : [])];
}

function requireColumns(aggregation: Aggregation, { columns, rowCount }: Table): void {
  for (const { name } of columnsIn(aggregation)) {
    const cells = columns.get(name)?.cells;
    if (!cells) throw new InputError("data", `has no column "${name}". ${suggest(name, [...columns.keys()])}`);
    if (cells.length !== rowCount) throw new InputError("data", `"${name}" must have one cell for each row.`);
  }
}

/**
 * A table, or a stream of its chunks, as a source of totals. One pass answers a whole list of aggregations. It is the
 * reference that engines agree with. `random` chooses which of a person's rows count.
 */
export function tableSource(data: Table | ChunkReader, random?: RandomSource): TotalsSource {
  const check = (aggregation: Aggregation): void => {
    validateAggregation(aggregation);
    if (typeof data !== "function") requireColumns(aggregation, data);
  };
  return {
    check,
    async totals(aggregations, { signal, random: offered } = {}) {
      aggregations.forEach(check);
      const totallers = aggregations.map(
        (aggregation) =>
          new Totaller(aggregation, (term) => (term.type === "hash" ? hashReader(term) : blockReader(term))),
      );
      const add = (chunk: Table): void =>
        totallers.forEach((totaller, index) => {
          signal?.throwIfAborted();
          requireColumns(aggregations[index], chunk);
          totaller.add(chunk);
        });
      await (typeof data === "function" ? data(add) : add(data));
      return totallers.map((totaller) => totaller.finish(random ?? offered ?? secureRandom()));
    },
  };
}
