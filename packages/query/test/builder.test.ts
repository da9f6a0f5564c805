import { openDataset } from "hushstat";
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { inMemory, WIDE } from "./shop.js";

const shop = await openDataset({ tables: inMemory(), unit: WIDE, budget: { epsilon: 1e12 }, onNotes() {} });
const epsilon = 1e9;
const roughly = ({ value }) =>
  JSON.parse(JSON.stringify(value), (_, cell) => (typeof cell === "number" ? expect.closeTo(cell, 1) : cell));

const spend = shop
  .from("orders")
  .select(({ sum, min }) => ["user_id", sum("amount").as("total"), min("day").as("first")])
  .groupBy("user_id");

test.each([
  [
    shop
      .from("orders as o")
      .innerJoin("users as u", "u.id", "o.user_id")
      .where("o.day", ">=", new Date("2026-02-01"))
      .where("u.country", "in", ["DE", "US"])
      .select((eb) => [
        "u.country",
        eb.countDistinct("u.id").as("buyers"),
        eb
          .count()
          .filterWhere(eb("o.amount", ">", 100))
          .as("large"),
      ])
      .groupBy("u.country")
      .having((eb) => eb(eb.count(), ">", 1))
      .orderBy("buyers", "desc")
      .limit(1),
    `SELECT u.country, COUNT(DISTINCT u.id) AS buyers, COUNT(*) FILTER (WHERE o.amount > 100) AS large FROM orders o JOIN users u ON u.id = o.user_id
     WHERE o.day >= '2026-02-01' AND u.country IN ('DE', 'US') GROUP BY 1 HAVING COUNT(*) > 1 ORDER BY 2 DESC LIMIT 1`,
  ],
  [
    shop
      .from("users")
      .leftJoin(spend.as("s"), "s.user_id", "users.id")
      .select(({ dateTrunc, avg, least, coalesce }) => [
        dateTrunc("month", "s.first").as("month"),
        avg(least(coalesce("s.total", 0), 900)).as("mean"),
      ])
      .groupBy("month"),
    `SELECT date_trunc('month', first) AS month, AVG(LEAST(COALESCE(total, 0), 900)) AS mean FROM users
     LEFT JOIN (SELECT user_id, SUM(amount) AS total, MIN(day) AS first FROM orders GROUP BY 1) s ON user_id = id GROUP BY 1`,
  ],
  [
    shop
      .from("users as u")
      .where((eb) =>
        eb.or([eb("age", "is", null), eb.not(eb.exists(eb.from("orders as o").whereRef("o.user_id", "=", "u.id")))]),
      )
      .select((eb) => [
        eb.when([[eb("age", "<", 40), "young"]], "other").as("band"),
        eb.sum(eb.sql`abs(${eb.ref("age")} - ${50})`).as("far"),
      ])
      .groupBy("band"),
    `SELECT CASE WHEN age < 40 THEN 'young' ELSE 'other' END AS band, SUM(abs(age - 50)) AS far FROM users u
     WHERE age IS NULL OR NOT EXISTS (SELECT 1 FROM orders o WHERE o.user_id = u.id) GROUP BY 1`,
  ],
])("a built query answers as its SQL does: %#", async (built, sql) => {
  const { value: answer } = await built.run({ epsilon });
  expect(answer).toEqual(roughly(await shop.sql(sql, { epsilon })));
  expect(answer.length).toBeGreaterThan(0);
  expect((await built.explain({ epsilon })).noise).toEqual((await shop.explain({ sql, epsilon })).noise);
});

test("a builder gives a method its rows", async () => {
  const { value } = await shop.run({ method: "count", from: spend.having((eb) => eb(eb.count(), ">", 4)), epsilon });
  const sql = "SELECT COUNT(*) AS n FROM (SELECT user_id FROM orders GROUP BY 1 HAVING COUNT(*) > 4) t";
  expect([{ n: value }]).toEqual((await shop.sql(sql, { epsilon })).value);
});

test("a step leaves its builder as it was, and no name, value or operator becomes SQL", () => {
  const base = shop.from("events");
  expect(base.where('pa"ge', "=", "'; --").toSql()).toEqual({
    sql: 'SELECT * FROM "events" WHERE ("pa""ge" = $1)',
    parameters: ["'; --"],
  });
  expect(base.toSql().sql).toBe('SELECT * FROM "events"');
  expect(() => base.where("page", "= 1 OR page =", "/")).toThrow(/must be one of/);
  expect(() => base.orderBy("page", "desc; --")).toThrow(/must be one of/);
});

test("the compiler infers the rows, and refuses wrong names, levels and types", () => {
  const compiler = ["node_modules/typescript-native/bin/tsc", "-p", "packages/query/test/types"];
  expect(spawnSync(process.execPath, compiler, { encoding: "utf8" })).toMatchObject({ stdout: "", status: 0 });
});
