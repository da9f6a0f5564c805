// The audit of a plan, on one random query. One made-up file stands for all three private tables, so joins pair its rows.
import { auditPlan, FILE_LAYOUTS, type PlanAuditReport } from "../../audit/src/internal.js";
import { createRegistry } from "@hushstat/core";
import { toJson } from "@hushstat/data/internal";
import { columnsToRead, perform, prepare, usedColumns } from "@hushstat/query/internal";
import { randomQuery } from "./random-queries.js";
import { ROWS, TABLES } from "./shop.js";

const { users, orders, events, countries } = TABLES;
const table = { person: "id", columns: { ...users.columns, ...orders.columns, ...events.columns } };
const UNITS = [{ maxRows: 1 }, { maxRows: 3, maxGroups: 2, maxRowsPerGroup: 2 }, { maxRows: 4 }, { maxRows: "auto" }];
const COSTS = [
  { epsilon: 1, delta: 1e-4 },
  { rho: 0.1, delta: 1e-4 },
];

/** `sql` takes the place of the seed's own query. */
export async function auditQuery(seed: number, trials: number, sql = randomQuery(seed).sql): Promise<PlanAuditReport> {
  const { delta, ...cost } = COSTS[seed % 3 === 0 ? 1 : 0];
  const prepared = await prepare(
    {
      tables: { users: table, orders: table, events: table, countries },
      unit: UNITS[seed % UNITS.length],
      budget: { epsilon: 5, delta: 1e-3 },
      analyses: [{ sql: sql.replaceAll("user_id", "id"), ...cost, ...(/page AS|page\) AS/.test(sql) && { delta }) }],
    },
    async () => createRegistry(),
  );
  const { plan, analyses, allocation } = prepared;
  const [csv] = FILE_LAYOUTS;
  const subject = {
    cost: {
      events: allocation.estimators[0].cost?.events ?? [],
      stated: allocation.spent,
      neighbours: "add-remove",
      trust: "central",
    },
    columns: columnsToRead(plan, usedColumns(analyses)).filter(({ name }) => name in table.columns),
    unit: {
      column: "id",
      maxRows: Math.min(4, plan.unit?.maxRows ?? 1),
      maxGroups: Math.min(4, plan.unit?.maxGroups ?? 1),
    },
    async run(bytes: Uint8Array, rehearsal: NonNullable<Parameters<typeof perform>[2]["rehearsal"]>) {
      const data = { users: bytes, orders: bytes, events: bytes, countries: ROWS.countries };
      return {
        code: 0,
        out: toJson(await perform(prepared, { data, onNotes: () => undefined }, { rehearsal })),
        error: "",
      };
    },
  } as const;
  const store = {
    name: "csv",
    types: csv.types,
    flaws: [],
    write: async (own: Parameters<typeof csv.bytes>[0]) => csv.bytes(own),
  };
  return auditPlan(subject, [store], { trials, seed });
}
