// The five questions. Each has fixed text and a fixed price, so a caller chooses only the question and the month.
import type { SqlAnswer, SqlOptions } from "hushstat";
import type { Shop } from "./shop.js";

/** Five questions for each of three months fit the ledger at this price. */
const RHO = 0.02;

/** `month` is the first day of one. The `release` id keeps the answer, so asking again is free. */
type Question = (shop: Shop, month: string, release: string) => Promise<SqlAnswer<object>>;

const inSql =
  (sql: string, options: SqlOptions = {}): Question =>
  (shop, month, release) =>
    shop.sql(sql, { rho: RHO, parameters: [month], release, ...options });

const active = inSql(
  `SELECT e.at::date AS day, u.country, COUNT(DISTINCT u.id) AS active
   FROM events e JOIN users u ON u.id = e.user_id
   WHERE date_trunc('month', e.at) = $1
   GROUP BY day, u.country`,
  { unit: { maxRows: 12 } },
);

const revenue: Question = (shop, month, release) =>
  shop
    .from("orders as o")
    .innerJoin("users as u", "u.id", "o.user_id")
    .where((eb) => eb(eb.dateTrunc("month", "o.at"), "=", new Date(month)))
    .select(({ count, sum, avg }) => [
      "u.plan",
      count().as("orders"),
      sum("o.amount").as("revenue"),
      avg("o.amount").as("basket"),
    ])
    .groupBy("u.plan")
    .run({ rho: RHO, release, unit: { maxRows: "auto", maxGroups: 1 } });

/** Each step must come after the one before. Every subquery has one row for each person, so no cap is needed. */
const funnel = inSql(
  `WITH viewed AS (
     SELECT user_id, MIN(at) AS at FROM events WHERE kind = 'view' AND date_trunc('month', at) = $1 GROUP BY user_id
   ), carted AS (
     SELECT v.user_id, MIN(e.at) AS at FROM viewed v JOIN events e ON e.user_id = v.user_id
     WHERE e.kind = 'cart' AND e.at > v.at GROUP BY v.user_id
   ), bought AS (
     SELECT DISTINCT c.user_id FROM carted c JOIN events e ON e.user_id = c.user_id WHERE e.kind = 'buy' AND e.at > c.at
   )
   SELECT COUNT(*) AS viewed, COUNT(c.user_id) AS carted, COUNT(b.user_id) AS bought,
          100.0 * COUNT(b.user_id) / COUNT(*) AS conversion
   FROM viewed v LEFT JOIN carted c ON c.user_id = v.user_id LEFT JOIN bought b ON b.user_id = v.user_id`,
);

const retention = inSql(
  `WITH people AS (
     SELECT u.id, date_trunc('week', u.joined) AS cohort,
            BOOL_OR(floor((e.at - u.joined) / 7) = 1) AS back_in_1, BOOL_OR(floor((e.at - u.joined) / 7) = 2) AS back_in_2
     FROM users u LEFT JOIN events e ON e.user_id = u.id
     WHERE date_trunc('month', u.joined) = $1
     GROUP BY u.id, cohort
   )
   SELECT cohort, COUNT(*) AS joined,
          100.0 * COUNT(*) FILTER (WHERE back_in_1) / COUNT(*) AS week_1,
          100.0 * COUNT(*) FILTER (WHERE back_in_2) / COUNT(*) AS week_2
   FROM people GROUP BY cohort`,
  { unit: { maxRows: 1 } },
);

/** Nobody has listed the pages, so only those that enough people visit are shown. */
const pages = inSql(
  `SELECT page, COUNT(DISTINCT user_id) AS visitors FROM events
   WHERE kind = 'view' AND date_trunc('month', at) = $1
   GROUP BY page ORDER BY visitors DESC LIMIT 5`,
  { delta: 1e-7, unit: { maxRows: 8 } },
);

export const QUESTIONS = new Map(Object.entries({ active, revenue, funnel, retention, pages }));
