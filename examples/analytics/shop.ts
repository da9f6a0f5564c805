// What is public about the shop's data, and where that data is.
import { openDataset, type DatasetOf } from "hushstat";

export const MONTHS = ["2026-01", "2026-02", "2026-03"];
export const COUNTRIES = ["DE", "FR", "US"] as const;
export const PLANS = ["free", "plus", "team"] as const;

/** The guarantee for all that the service will ever answer. A part of delta is kept for finding the top pages. */
export const LIMIT = { epsilon: 4, delta: 1e-6, filter: "zcdp", reservedDelta: 3e-7 } as const;

const QUARTER = { type: "date", bounds: ["2026-01-01", "2026-03-31"] } as const;

/** `place` is a folder of CSV files, which DuckDB then reads, or the URL of a PostgreSQL database. */
function tablesAt(place: string) {
  const data = (table: string) =>
    place.startsWith("postgres") ? { url: place, table } : `duckdb:${place}/${table}.csv`;
  return {
    users: {
      data: data("users"),
      person: "id",
      columns: { country: { levels: COUNTRIES }, plan: { levels: PLANS }, joined: QUARTER },
    },
    orders: { data: data("orders"), person: "user_id", columns: { amount: { bounds: [0, 200] }, at: QUARTER } },
    events: {
      data: data("events"),
      person: "user_id",
      columns: { kind: { levels: ["view", "cart", "buy"] }, page: { type: "text" }, at: QUARTER },
    },
  } as const;
}

export type Shop = DatasetOf<never, ReturnType<typeof tablesAt>>;

/** `ledger` is the path or the URL of one that exists. */
export const openShop = (place: string, ledger: string): Promise<Shop> =>
  openDataset({ tables: tablesAt(place), budget: ledger });
