import type { ColumnSpec } from "@hushstat/core";
import { parseTable } from "@hushstat/io";
import { scaling, type Cases, type Comparison } from "../../../bench/cases.js";

const COLUMNS: ColumnSpec[] = [
  { name: "id", type: "text" },
  { name: "income", type: "numeric" },
  { name: "region", type: "categorical", levels: ["north", "south"] },
];

const recordsOf = (rows: number): Record<string, unknown>[] =>
  Array.from({ length: rows }, (_, row) => ({ id: `p${row}`, income: row / 100, region: row % 2 ? "north" : "south" }));

const TEXTS: Record<string, (records: Record<string, unknown>[]) => string> = {
  CSV: (records) => [Object.keys(records[0]), ...records.map(Object.values)].join("\n"),
  JSON: (records) => JSON.stringify(records),
  "JSON Lines": (records) => records.map((record) => JSON.stringify(record)).join("\n"),
};

function reading(text: string, columns: readonly ColumnSpec[]): () => unknown {
  const bytes = new TextEncoder().encode(text);
  return () => parseTable(bytes, columns);
}

export default {
  async *scaling() {
    for (const [format, textOf] of Object.entries(TEXTS)) {
      yield scaling(`reading ${format}, rows`, { size: 5e4 }, (rows) => reading(textOf(recordsOf(rows)), COLUMNS));
    }
    yield scaling("reading 200 rows of CSV, columns", { size: 500 }, (width) => {
      const columns = Array.from({ length: width }, (_, at): ColumnSpec => ({ name: `x${at}`, type: "numeric" }));
      return reading(`${columns.map(({ name }) => name)}\n${`${[...columns.keys()]}\n`.repeat(200)}`, columns);
    });
  },
} satisfies Cases<Comparison>;
