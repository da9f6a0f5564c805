import { insecureSeededRandom, runSeededForTests, type ColumnSpec } from "@hushstat/core";
import { consistentTables, syntheticTable } from "@hushstat/synthetic";
import { scaling, type Cases, type Comparison } from "../../../bench/cases.js";
import { coded } from "../reproduce/made-up.js";

function madeUp(sizes: readonly number[], rows: number): { columns: { x: ColumnSpec[] }; x: number[][] } {
  const random = insecureSeededRandom(1);
  const traits = Array.from({ length: rows }, () => random.uniform());
  return {
    columns: { x: sizes.map((size, at) => coded(`c${at}`, size)) },
    x: sizes.map((size) => traits.map((trait) => Math.floor((size * (trait + random.uniform())) / 2))),
  };
}

export default {
  async *tasks() {
    yield await scaling("synthetic-table, in rows", { size: 30_000 }, (rows) => {
      const { columns, x } = madeUp([2, 5, 8, 12, 20], rows);
      return () => runSeededForTests(syntheticTable({ epsilon: 1, delta: 1e-6, columns }), { x }, 1);
    });
    yield await scaling("consistent-tables, in areas", { size: 100 }, (areas) => {
      const { columns, x } = madeUp([areas, 2, 18], 100 * areas);
      return () => runSeededForTests(consistentTables({ epsilon: 1, columns }), { x }, 1);
    });
  },
} satisfies Cases<Comparison>;
