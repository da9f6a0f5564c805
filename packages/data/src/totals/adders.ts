// Answers aggregations on rows in memory, whether those are one table or its chunks in turn.
import type { Aggregation, RandomSource, Table, Term, Totals } from "@hushstat/core";
import { bothFilters } from "../rows/filter.js";
import { unfiltered } from "../rows/row-sets.js";
import type { Workspace } from "../rows/workspace.js";
import { hashReader } from "./hashes.js";
import { blockReader, type BlockReader } from "./terms.js";
import { Totaller } from "./totaller.js";
import { sumVectors, withoutVectorSums } from "./vector-sums.js";

/** Totals one aggregation over some chunks. */
export interface Adder {
  add(chunk: Workspace): void;
  finish(random: RandomSource): Totals;
}

export const SCAN = { type: "scan" } as const;
const readerOf = (term: Term): BlockReader => (term.type === "hash" ? hashReader(term) : blockReader(term));

export function adderOf(given: Aggregation): Adder {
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
