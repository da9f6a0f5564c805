// Whatever is not supported, or crosses people, is refused before any charge, with its place and a form that works.
import { openDataset, runPlan } from "hushstat";
import { expect, test } from "vitest";
import { inMemory, placed, ROWS, TABLES } from "./shop.js";

// No file exists, so a query that got as far as the data would fail in another way.
const absent = placed(TABLES, (name) => `absent/${name}.csv`);
const shop = await openDataset({ tables: absent, budget: { epsilon: 1 } });
const COUNT = "SELECT COUNT(*) FROM";

/** Each refusal points at the ^. */
test.each([
  ["^SELECT amount FROM orders", /would publish rows.*COUNT/],
  ["^SELECT DISTINCT country FROM users", /GROUP BY with a COUNT/],
  ["SELECT ^amount, COUNT(*) FROM orders", /"amount" must be in GROUP BY/],
  ["SELECT COUNT(*) FROM orders GROUP BY ^user_id", /a row for each person.*subquery/],
  ["SELECT ^MAX(amount) FROM orders", /one person's value.*percentile_cont/],
  ["SELECT COUNT(DISTINCT ^page) FROM events", /only people/],
  ["SELECT ^SUM(DISTINCT amount) FROM orders", /Remove DISTINCT/],
  ["SELECT ^SUM(amount) OVER (), COUNT(*) FROM orders", /window function.*subquery/],
  ["SELECT SUM(^1 / discount) FROM orders", /public range.*LEAST/],
  ["SELECT AVG(^n) FROM (SELECT user_id, COUNT(*) AS n FROM orders GROUP BY 1) t", /Declare the bounds of "n"/],
  ["SELECT COUNT(*) FROM orders GROUP BY ^amount * 1000", /cannot be listed|limit of 10000 keys/],
  ["SELECT COUNT(*), ^COUNT(amount) FROM orders", /two columns are named "count"/],
  ["SELECT ^percentile_cont(2) WITHIN GROUP (ORDER BY amount) FROM orders", /from 0 to 1/],
  [`${COUNT} orders WHERE amount > (^SELECT AVG(amount) FROM orders)`, /other people's.*parameter/],
  [`${COUNT} orders WHERE ^SUM(amount) > 1`, /HAVING/],
  [`${COUNT} (SELECT * FROM orders LIMIT ^5) t`, /push out.*outer query/],
  [`${COUNT} ^(SELECT DISTINCT page FROM events) t`, /different people.*events.user_id/],
  [`${COUNT} ^(SELECT day, COUNT(*) FROM orders GROUP BY day) t`, /different people.*orders.user_id/],
  [`${COUNT} ^(SELECT o.user_id FROM users u LEFT JOIN orders o ON o.user_id = u.id GROUP BY 1) t`, /Group it by u.id/],
  [`${COUNT} ^(SELECT user_id + 0 AS id FROM orders GROUP BY 1) t`, /different people/],
  [`${COUNT} orders o ^JOIN events e ON e.number = o.number`, /different people. Add o.user_id = e.user_id/],
  [`${COUNT} orders o, ^events e`, /Add o.user_id = e.user_id/],
  [`${COUNT} orders o ^JOIN events e ON e.user_id = o.user_id + 1`, /computed/],
  [`${COUNT} orders o ^JOIN events e ON e.user_id = o.user_id OR e.number = 1`, /different people/],
  [
    `${COUNT} users u LEFT JOIN orders o ON o.user_id = u.id ^JOIN events e ON e.user_id = o.user_id`,
    /Add u.id = e.user_id/,
  ],
  [`${COUNT} orders WHERE EXISTS (^SELECT 1 FROM events WHERE kind = 'buy')`, /Add orders.user_id = events.user_id/],
  [`${COUNT} orders WHERE number IN (^SELECT number FROM events)`, /different people/],
  [`${COUNT} countries c ^LEFT JOIN users u ON u.country = c.code`, /private table first/],
  [`${COUNT} countries WHERE code IN (^SELECT country FROM users)`, /private table first/],
  [`${COUNT} users ^CROSS JOIN countries`, /on a key/],
  [`${COUNT} users u ^FULL JOIN orders o ON o.user_id = u.id`, /LEFT JOIN/],
  [`^${COUNT} countries`, /only public tables/],
  [`^${COUNT} users UNION ${COUNT} orders`, /UNION is not supported/],
  ["^DELETE FROM users", /only a SELECT/],
  [`${COUNT} users; ^DROP TABLE users`, /one SELECT/],
  [`${COUNT} ^order_s`, /Did you mean "orders"/],
  [`${COUNT} users WHERE ^contry = 'DE'`, /Did you mean "country"/],
  [`${COUNT} users WHERE ^country = 'XX'`, /XX/],
  [`${COUNT} orders JOIN events USING (user_id) WHERE ^day IS NULL`, /Write orders.day or events.day/],
  [`${COUNT} users WHERE age > ^$1`, /parameters/],
  [`${COUNT} users WHERE ^random() < 0.5`, /random/],
  [`${COUNT} users WHERE age = ^= 1`, /cannot be read/],
  [`${COUNT} users LIMIT ^1.5`, /whole numbers/],
])("%s", async (marked, reason) => {
  const { message, code } = await shop.sql(marked.replace("^", ""), { epsilon: 1 }).catch((error) => error);
  expect(code).toBe("input");
  expect(message).toMatch(new RegExp(`^sql: at character ${marked.indexOf("^") + 1}, `));
  expect(message).toMatch(reason);
  expect(message).not.toMatch(/\p{Cc}/u);
  expect((await shop.budget()).spent.epsilon).toBe(0);
});

test("nesting, length, tables and groups have limits", async () => {
  const refusal = (sql) => shop.sql(sql, { epsilon: 1 }).catch(({ message }) => message);
  const doubling = Array.from(
    { length: 6 },
    (_, at) => `t${at + 1} AS (SELECT a.id FROM t${at} a JOIN t${at} b USING (id))`,
  );
  expect(await refusal(`WITH t0 AS (SELECT id FROM users), ${doubling} ${COUNT} t6`)).toMatch(/limit of 32 tables/);
  expect(await refusal(`${COUNT} ${"(SELECT * FROM ".repeat(51)}users${") t".repeat(51)}`)).toMatch(/50 levels/);
  expect(await refusal(`${COUNT} users WHERE age IN (${"1, ".repeat(4000)}1)`)).toMatch(/10000 characters/);
  expect(await refusal(`${COUNT} orders GROUP BY day, number, discount`)).toMatch(/limit of 100000 combinations/);
});

test.each([
  [{ parameters: [1] }, /^parameters: has a value for \$1, which the query does not use/],
  [{ parameters: [NaN] }, /^parameters\[0\]: must be text/],
  [{ columns: { spend: { bounds: [0, 1] } } }, /^columns.spend: is no column that a subquery selects/],
  [{ where: "age > 1" }, /^where: cannot go with sql/],
  [{ unit: { column: "age" } }, /^unit: holds for the whole plan/],
  [{ unit: { maxRows: 0 } }, /^unit.maxRows: /],
  [{ epsilon: undefined }, /^epsilon: is required/],
  [{ epsilom: 1 }, /^epsilom: is not an option of sql. Did you mean "epsilon"/],
])("a query's settings are checked: %j", async (options, message) => {
  await expect(shop.sql(`${COUNT} users`, { epsilon: 1, ...options })).rejects.toThrow(message);
});

test.each([
  [{ method: "count" }, /^from: is required. Name one of the tables \(users, orders/],
  [{ method: "count", from: "user" }, /^from: unknown table "user". Did you mean "users"/],
  [{ method: "count", from: "countries" }, /^from: reads only public tables/],
  [
    { method: "mean", x: "n", from: "SELECT user_id, COUNT(*) AS n FROM orders GROUP BY 1" },
    /^columns.n.bounds: is required/,
  ],
  [
    { method: "count", from: "SELECT day FROM orders GROUP BY day" },
    /^from: at character 1, this subquery would merge/,
  ],
  [{ method: "count", from: "SELECT age AS id FROM users" }, /name of the column of ids/],
  [{ sql: `${COUNT} events GROUP BY page`, method: "sql" }, /^delta: must be above 0/],
])("a method's rows are checked: %j", async (question, message) => {
  await expect(shop.run({ epsilon: 1, ...question })).rejects.toThrow(message);
});

const { users, countries } = absent;
test.each([
  [{ data: "a.csv" }, /^data: cannot go with tables/],
  [{ neighbours: "replace-one" }, /^neighbours: must be add-remove/],
  [{ unit: { column: "id" } }, /^unit.column: cannot go with tables/],
  [{ tables: { users, visits: { data: "a.csv" } } }, /^tables.visits.person: is required, as "users" has one/],
  [{ tables: { countries } }, /must have a table that is not public/],
  [{ tables: { users: { ...users, public: true } } }, /^tables.users.person: does not apply/],
  [{ tables: { users: { ...users, day: "age" } } }, /^tables.users.day: must name a stored column/],
  [
    { tables: { users: { ...users, columns: { id: { bounds: [0, 9] } } } } },
    /^tables.users.columns.id: holds the unit's ids/,
  ],
  [{ tables: { users: { ...users, person: undefined } }, unit: { maxRows: 2 } }, /^unit: caps people, and no table/],
  [{ tables: { users: { ...users, data: undefined } } }, /^tables.users.data: is required/],
])("a plan's tables are checked: %j", async (twist, message) => {
  const plan = { tables: absent, budget: { epsilon: 1 }, analyses: [{ sql: "SELECT AVG(age) FROM users" }], ...twist };
  await expect(runPlan(plan)).rejects.toThrow(message);
});

test("where a row is its own unit, a public key that repeats is refused before the charge", async () => {
  const open = (rows) =>
    openDataset({
      tables: { users: { ...inMemory().users, person: undefined }, countries: { ...countries, data: rows } },
      budget: { epsilon: 1 },
    });
  const sql = `${COUNT} users JOIN countries ON code = country`;
  const repeated = await open([...ROWS.countries, ROWS.countries[0]]);
  await expect(repeated.sql(sql, { epsilon: 1 })).rejects.toThrow(/^tables.countries: has several rows with one key/);
  await expect(repeated.sql(`${COUNT} users JOIN countries ON tax = age`, { epsilon: 1 })).rejects.toThrow(
    /several rows/,
  );
  expect((await repeated.budget()).spent.epsilon).toBe(0);
  expect((await (await open(ROWS.countries)).sql(sql, { epsilon: 1 })).guarantee.public).toEqual([
    "the table countries",
  ]);
});
