import { createContext, insecureSeededRandom } from "@hushstat/core";
import { perform, prepareQuestion, registryOf } from "@hushstat/query/internal";
import { plugin } from "@hushstat/statistics";
import { average, rateTolerance, repeat } from "#support";
import { openDataset, previewPlan } from "hushstat";
import { describe, expect, test } from "vitest";
import { noiseless } from "./plain-answers.js";
import { inMemory, ROWS, WIDE } from "./shop.js";

const open = (options = {}) =>
  openDataset({ tables: inMemory(), unit: WIDE, budget: { epsilon: 1e12, delta: 0.5 }, onNotes() {}, ...options });
const shop = await open();
const ask = (sql, more) => noiseless(inMemory(), sql, more);
const column = (rows, name) => rows.map((row) => row[name]);

/** The results of one question under seeded noise. */
async function seeded(declaration, question, data, runs) {
  const prepared = await prepareQuestion(declaration, question, registryOf({ plugins: [plugin] }));
  const context = createContext(insecureSeededRandom(3));
  const rehearsal = { random: context.random, contextFor: () => context };
  const results = [];
  while (results.length < runs)
    results.push((await perform(prepared, { data, onNotes() {} }, { rehearsal })).results[0]);
  return results;
}

describe("keys", () => {
  test("are listed from declarations, narrowed by WHERE, and shown even if they have no rows", async () => {
    const byDay = await ask("SELECT day, COUNT(*) FROM orders WHERE day >= '2026-03-29' AND amount < 0 GROUP BY day");
    expect(byDay).toEqual(["29", "30", "31"].map((day) => ({ day: `2026-03-${day}`, count: 0 })));
    const some = await ask("SELECT country, COUNT(*) FROM users WHERE country IN ('US', 'DE') GROUP BY 1");
    expect(column(some, "country")).toEqual(["DE", "US"]);
    const months = await ask("SELECT date_trunc('month', joined) AS month, COUNT(*) FROM users GROUP BY month");
    expect(column(months, "month")).toEqual(["2026-01-01", "2026-02-01", "2026-03-01"]);
    const ofTwo = await ask(
      "SELECT date_trunc('month', LEAST(joined, day)) AS month, COUNT(*) FROM users JOIN orders ON user_id = id GROUP BY 1",
    );
    expect(column(ofTwo, "month")).toEqual(column(months, "month"));
  });

  test("come from a public table at no delta, in its own combinations", async () => {
    const sql = "SELECT name, zone, COUNT(*) FROM users JOIN countries ON code = country WHERE tax < 20 GROUP BY 1, 2";
    const { value, guarantee } = await shop.sql(sql, { epsilon: 1 });
    expect(value.map(({ name, zone }) => `${name} ${zone}`)).toEqual([
      "Germany EU",
      "Japan other",
      "United States other",
    ]);
    expect(guarantee).toMatchObject({ delta: 0, public: ["the table countries"] });
  });

  test("that are blank have a row only if it stands out from the noise", async () => {
    const sql = "SELECT country, COUNT(*) FROM users GROUP BY country";
    const [clear, drowned] = await Promise.all(
      [1e6, 1e-3].map((epsilon) => seeded({ tables: tablesOnly }, { sql, epsilon }, ROWS, 1)),
    );
    expect(column(clear[0].value, "country")).toEqual(["DE", "FR", "US", "BR", null]);
    expect(clear[0].warnings).toEqual([expect.stringMatching(/A null key stands for/)]);
    expect(column(drowned[0].value, "country")).toEqual(["DE", "FR", "US", "BR"]);
    expect(drowned[0].warnings).toEqual([expect.stringMatching(/the noise is as large as the totals/)]);
  });

  test.each([1, 50])("of text need several people, however many rows one has, under a cap of %i", async (maxRows) => {
    const events = [
      ...repeat(2000, (id) => ({ user_id: id, page: "/" })),
      ...repeat(500, () => ({ user_id: -1, page: "/me" })),
    ];
    const question = {
      sql: "SELECT page, COUNT(*) FROM events GROUP BY page",
      epsilon: 2,
      delta: 1e-7,
      unit: { maxRows, maxGroups: 1 },
    };
    for (const { value } of await seeded({ tables: tablesOnly }, question, { events }, 3))
      expect(column(value, "page")).toEqual(["/"]);
  });
});

const tablesOnly = Object.fromEntries(Object.entries(inMemory()).map(([name, { data, ...own }]) => [name, own]));

describe("noise", () => {
  const margins = async (sql, more) =>
    (await shop.explain({ sql, epsilon: 1, unit: { maxRows: 1, measureCapped: false }, ...more })).margins;

  test("is for the range of the whole expression, and for the caps after the join", async () => {
    const { plain } = await margins("SELECT SUM(amount) AS plain FROM orders");
    const { huge } = await margins(
      "SELECT SUM(CASE WHEN user_id = 7 THEN amount * 1e9 ELSE 0 END) AS huge FROM orders",
    );
    expect(plain / (500 * Math.log(20))).toBeCloseTo(1, 2);
    expect(huge / plain / 1e9).toBeCloseTo(1, 3);
    const pairs = "SELECT COUNT(*) AS n FROM orders a JOIN orders b USING (user_id)";
    expect(await ask(pairs, { unit: { maxRows: 1 } })).toEqual([{ n: new Set(column(ROWS.orders, "user_id")).size }]);
  });

  test("no person's row can make a query fail", async () => {
    const [{ n }] = await ask("SELECT COUNT(*) AS n FROM users WHERE 1 / (id - 7) > 0");
    expect(n).toBe(ROWS.users.filter(({ id }) => id > 7).length);
  });

  test("is shared by the count, the sum and the mean of one value", async () => {
    const alone = await margins("SELECT SUM(amount) AS total FROM orders");
    const shared = await margins("SELECT SUM(amount) AS total, AVG(amount), COUNT(amount), COUNT(*) AS n FROM orders");
    expect(shared.total / alone.total).toBeCloseTo(1, 3);
  });

  test("on a count of people follows their groups, and not their rows", async () => {
    const unit = { maxRows: 100, maxGroups: 2, measureCapped: false };
    const { noise } = await shop.explain({
      sql: "SELECT kind, COUNT(DISTINCT user_id) FROM events GROUP BY 1",
      epsilon: 1,
      unit,
    });
    expect(noise).toEqual([{ mechanism: "discrete-laplace", sensitivity: 2, scale: expect.closeTo(2) }]);
  });

  test.each([{ epsilon: 1 }, { rho: 0.2 }])("is covered by each kind of interval, at %j", async (cost) => {
    const data = {
      x: repeat(600, (row) => (row % 7 === 0 ? null : (row * 37) % 60)),
      g: repeat(600, (row) => row % 4),
    };
    const declaration = {
      neighbours: "add-remove",
      columns: { x: { bounds: [-20, 100] }, g: { levels: [0, 1, 2, 3] } },
    };
    const sql = `SELECT COUNT(*) AS n, SUM(x) AS total, AVG(x) AS mean, STDDEV(x) AS sd, SUM(x) / COUNT(*) - g AS mixed FROM data GROUP BY g`;
    const [{ value: truth }] = await seeded(declaration, { sql, epsilon: 1e9 }, data, 1);
    const results = await seeded(declaration, { sql, ...cost, confidence: 0.8 }, data, 60);
    for (const alias of Object.keys(truth[0])) {
      const hits = results.flatMap(({ intervals }) =>
        intervals.map(({ [alias]: [low, high] }, row) => Number(low <= truth[row][alias] && truth[row][alias] <= high)),
      );
      expect(Math.abs(average(hits) - 0.8), alias).toBeLessThan(rateTolerance(0.8, hits.length));
    }
  });

  test("leaves a ratio open where its divisor could be 0", async () => {
    const sql = "SELECT SUM(discount) / COUNT(*) AS ratio, AVG(discount) AS mean FROM orders";
    const [{ intervals }] = await seeded({ tables: tablesOnly }, { sql, epsilon: 1e-4 }, ROWS, 1);
    expect(intervals).toEqual([{ ratio: [-Infinity, Infinity], mean: [-10, 10] }]);
  });

  test("percentiles, and arithmetic on them, have intervals around the truth", async () => {
    const sql = `SELECT median(x) AS middle, percentile_cont(0.1) WITHIN GROUP (ORDER BY x DESC) - quantile_cont(x, 0.1) AS spread FROM data`;
    const data = { x: repeat(4000, (row) => row / 40) };
    const [{ value, intervals }] = await seeded(
      { columns: { x: { bounds: [0, 200] } } },
      { sql, epsilon: 2, confidence: 0.999 },
      data,
      1,
    );
    for (const [alias, truth] of [
      ["middle", 50],
      ["spread", 80],
    ]) {
      const [low, high] = intervals[0][alias];
      expect([low <= truth, truth <= high, low <= value[0][alias], high - low < 20], alias).toEqual([
        true,
        true,
        true,
        true,
      ]);
    }
  });
});

test("with rho, a threshold's delta is quoted beside that of the noise", async () => {
  const { guarantee } = await shop.sql("SELECT page, COUNT(*) FROM events GROUP BY page", { rho: 0.02, delta: 1e-7 });
  expect(guarantee).toMatchObject({ epsilon: expect.closeTo(1.1, 0), delta: expect.closeTo(1.01e-7, 12) });
});

test("a table's derived columns may be texts and dates", async () => {
  const { events } = inMemory();
  const derived = {
    top: { type: "text", expression: "split_part(page, '/', 2)" },
    month: { expression: "date_trunc('month', day)" },
  };
  const tables = { events: { ...events, columns: { ...events.columns, ...derived } } };
  const rows = await noiseless(tables, "SELECT month, COUNT(*) AS n FROM events WHERE top = 'docs' GROUP BY month");
  const inMonth = (month) =>
    ROWS.events.filter(({ page, day }) => page?.startsWith("/docs") && day.startsWith(month)).length;
  expect(rows).toEqual(["2026-01", "2026-02", "2026-03"].map((month) => ({ month: `${month}-01`, n: inMonth(month) })));
});

test("a join keeps as many of a person's rows as the caps do", async () => {
  const { orders, users } = inMemory({ users: [{ id: 1 }], orders: repeat(1200, () => ({ user_id: 1 })) });
  const sql = "SELECT COUNT(*) AS n FROM users JOIN orders ON user_id = id";
  expect(await noiseless({ users, orders }, sql, { unit: { maxRows: 2000 } })).toEqual([{ n: 1200 }]);
});

test("parameters are values, and never SQL", async () => {
  const sql = "SELECT COUNT(*) AS n FROM events WHERE kind = ANY($1) AND day >= $2 AND page <> $3 LIMIT $4";
  const kept = ROWS.events.filter(({ kind, day, page }) => kind !== "view" && day >= "2026-02-01" && page !== null);
  expect(await ask(sql, { parameters: [["cart", "buy"], new Date("2026-02-01"), "' OR 1 = 1 --", 1] })).toEqual([
    { n: kept.length },
  ]);
});

test("a subquery's column takes the bounds that the query declares", async () => {
  const sql = "SELECT SUM(n) AS total FROM (SELECT user_id, COUNT(*) AS n FROM orders GROUP BY 1) t";
  const counts = repeat(64, (id) => Math.min(3, ROWS.orders.filter(({ user_id }) => user_id === id).length));
  expect(await ask(sql, { columns: { n: { bounds: [0, 3] } } })).toEqual([
    { total: expect.closeTo(counts.length * average(counts)) },
  ]);
});

describe("from", () => {
  const from =
    "SELECT u.id, u.plan, COALESCE(SUM(o.amount), 0) AS spend FROM users u LEFT JOIN orders o ON o.user_id = u.id GROUP BY u.id, u.plan";
  const question = {
    method: "group-by",
    from,
    columns: { spend: { bounds: [0, 3000] } },
    x: "spend",
    group: "plan",
    epsilon: 1e9,
  };

  test("gives any method the rows of a SELECT, under caps no wider than those rows need", async () => {
    const { value, caps } = await shop.run({ ...question, where: "spend > 0" });
    const paid = ROWS.orders.filter(({ user_id }) => ROWS.users[user_id]?.plan === "paid");
    expect(value[1].sum).toBeCloseTo(
      paid.reduce((sum, { amount }) => sum + amount, 0),
      0,
    );
    expect(caps).toMatchObject({ maxRows: 2, maxRowsPerGroup: 1, cappedShare: 0 });
  });

  test("gives it a table, whose columns it may declare anew", async () => {
    const { value } = await shop.run({
      method: "histogram",
      from: "events",
      columns: { page: { levels: ["/", "/none"] } },
      x: "page",
      epsilon: 1e9,
    });
    expect(column(value, "count")).toEqual([ROWS.events.filter(({ page }) => page === "/").length, 0]);
  });

  test("counts as a filter where the number of rows is public", async () => {
    const visits = await openDataset({
      data: ROWS.users,
      columns: { age: { bounds: [0, 99] } },
      budget: { epsilon: 1 },
    });
    const question = {
      method: "micr-lap",
      from: "SELECT age, age AS same FROM data WHERE age > 30",
      x: "age",
      y: "same",
      epsilon: 1,
    };
    await expect(visits.run(question)).rejects.toThrow(/^from: micr-lap needs a public number of rows/);
  });

  test("is previewed, and a query's margins are", async () => {
    const analyses = [{ method: "mean", from: "users", x: "age" }, { sql: "SELECT COUNT(*) AS n FROM users" }];
    const [mean, query] = await previewPlan({ tables: tablesOnly, budget: { epsilon: 2 }, analyses }, { rows: 5000 });
    expect(mean.error).toBeLessThan(0.1);
    expect(query.note).toMatch(/n is within 3$/);
  });
});

describe("caps", () => {
  // Of 3,000 people, a third each have 1, 5 and 20 rows.
  const people = repeat(3000, (id) => repeat([1, 5, 20][id % 3], (row) => [id, row % 2])).flat();
  const data = { id: people.map(([id]) => id), g: people.map(([, g]) => g) };
  const declaration = (caps) => ({
    neighbours: "add-remove",
    unit: { column: "id", ...caps },
    columns: { g: { levels: [0, 1] } },
  });
  const run = async (caps, question) => (await seeded(declaration(caps), { epsilon: 2, ...question }, data, 1))[0];
  const sql = "SELECT g, COUNT(*) FROM data GROUP BY g";

  test.each([
    [{ maxRows: 5 }, 1 / 3],
    [{ maxRows: 20, maxGroups: 1 }, 2 / 3],
    [{ maxRows: 20, maxRowsPerGroup: 3 }, 1 / 3],
    [{ maxRows: 20 }, 0],
  ])("%j touch a share of the people that the result shows", async (unit, share) => {
    const { caps, warnings = [], guarantee } = await run({}, { sql, unit, confidence: 0.9999 });
    expect(caps.cappedInterval[0]).toBeLessThanOrEqual(share);
    expect(caps.cappedInterval[1]).toBeGreaterThanOrEqual(share);
    expect(caps.cappedInterval[1] - caps.cappedInterval[0]).toBeLessThan(0.1);
    expect(warnings.some((warning) => /more rows or groups than the caps/.test(warning))).toBe(share > 0);
    expect(guarantee.epsilon).toBe(2);
  });

  test.each([{ sql }, { method: "histogram", x: "g" }, { sql, epsilon: undefined, rho: 1 }])(
    "auto finds one that keeps the rows, for %j",
    async (question) => {
      const { caps, value } = await run({ maxRows: "auto" }, question);
      expect(caps.maxRows).toBe(24);
      expect(Math.abs(value[0].count - 14_000)).toBeLessThan(300);
    },
  );

  test("auto is not carried off by one person", async () => {
    const busy = { id: [...data.id, ...repeat(4000, () => -1)], g: [...data.g, ...repeat(4000, () => 0)] };
    const [{ caps }] = await seeded(declaration({ maxRows: "auto" }), { sql, epsilon: 1 }, busy, 1);
    expect(caps.maxRows).toBe(24);
  });

  test("an analysis of the first form pays for no survey unless it asks", async () => {
    expect((await run({ maxRows: 5 }, { method: "count" })).caps).toBeUndefined();
    expect((await run({ maxRows: 5, measureCapped: true }, { method: "count" })).caps.cappedShare).toBeCloseTo(
      1 / 3,
      1,
    );
  });
});

describe("a person's day", async () => {
  const { events, orders } = inMemory();
  const daily = await open({
    tables: { events: { ...events, day: "day" }, orders: { ...orders, day: "day" } },
    unit: { maxRows: 1 },
  });

  test("has caps of its own, and the guarantee names it", async () => {
    const { value, guarantee } = await daily.sql("SELECT day, COUNT(DISTINCT user_id) AS n FROM events GROUP BY day", {
      epsilon: 1e6,
    });
    const active = (day) =>
      new Set(
        column(
          ROWS.events.filter((event) => event.day === day),
          "user_id",
        ),
      ).size;
    expect(column(value, "n")).toEqual(column(value, "day").map(active));
    expect(guarantee.unit).toBe("person's day");
    const one = await daily.sql("SELECT COUNT(DISTINCT user_id) AS n FROM events WHERE day::date = $1", {
      epsilon: 1e6,
      parameters: ["2026-01-05"],
    });
    expect(one.value).toEqual([{ n: active("2026-01-05") }]);
  });

  test.each([
    ["SELECT COUNT(DISTINCT user_id) FROM events", /only within a day/],
    ["SELECT COUNT(*) FROM events e JOIN orders o USING (user_id)", /Add e.day::date = o.day::date/],
    ["SELECT COUNT(*) FROM (SELECT user_id FROM events GROUP BY 1) t", /Group it by the day too/],
  ])("refuses %s", (sql, reason) => expect(daily.sql(sql, { epsilon: 1 })).rejects.toThrow(reason));

  test("is joined and grouped within the day", async () => {
    const sql = `SELECT COUNT(*) AS n FROM (SELECT user_id, day::date AS day FROM events GROUP BY 1, 2) e
      WHERE EXISTS (SELECT 1 FROM orders o WHERE o.user_id = e.user_id AND o.day::date = e.day)`;
    const keyOf = ({ user_id, day }) => `${user_id} ${day}`;
    const both = new Set(ROWS.events.map(keyOf).filter((key) => ROWS.orders.map(keyOf).includes(key)));
    expect((await daily.sql(sql, { epsilon: 1e6 })).value).toEqual([{ n: both.size }]);
  });
});
