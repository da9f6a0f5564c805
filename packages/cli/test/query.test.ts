import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, hushstat } from "./harness.js";

const lines = (header, count, make) => [header, ...Array.from({ length: count }, (_, row) => make(row)), ""].join("\n");
const PLAN = `
tables:
  users:
    data: users.csv
    person: id
    columns: { country: { levels: [DE, FR, US] }, arm: { levels: [control, treated] } }
  orders:
    data: orders.csv
    person: user_id
    columns:
      amount: { bounds: [0, 500] }
      at: { type: date, bounds: ["2026-01-01", "2026-03-31"] }
      log_amount: { expression: "ln(1 + amount)" }
  countries: { data: countries.csv, public: true, columns: { code: { type: text }, zone: { levels: [EU, other] } } }
neighbours: add-remove
unit: { maxRows: 10, maxGroups: 3, maxRowsPerGroup: 5 }
budget: { epsilon: 1e7, delta: 1e-6 }
`;
const ANALYSES = `
analyses:
  - sql: >
      SELECT u.country, COUNT(DISTINCT o.user_id) AS buyers, SUM(o.amount) AS revenue
      FROM orders o JOIN users u ON u.id = o.user_id WHERE o.at >= DATE '2026-02-01' GROUP BY u.country
  - method: mean
    from: >
      SELECT u.id, u.arm, COALESCE(SUM(o.amount), 0) AS spend
      FROM users u LEFT JOIN orders o ON o.user_id = u.id GROUP BY u.id, u.arm
    columns: { spend: { bounds: [0, 2000] } }
    x: spend
  - { method: mean, from: orders, x: log_amount }
`;

/** 300 users, of whom the first 150 have an order of 20 in January and one in February. */
function shop(plan = PLAN) {
  const folder = folderWith({
    "plan.yaml": plan,
    "users.csv": lines("id,country,arm", 300, (id) => [id, ["DE", "FR", "US"][id % 3], "control"].join()),
    "orders.csv": lines("user_id,amount,at", 300, (row) =>
      [row >> 1, 20, `2026-0${1 + (row % 2)}-05T10:00:00Z`].join(),
    ),
    "countries.csv": "code,zone\nDE,EU\nFR,EU\nUS,other\n",
  });
  return [join(folder, "plan.yaml"), join(folder, "shop.ledger")];
}

const BY_ZONE = "SELECT zone, COUNT(*) AS n FROM users JOIN countries ON code = country WHERE arm = $1 GROUP BY zone";

test.each(["", "duckdb:"])("a plan with tables runs on %sfiles", async (engine) => {
  const [plan] = shop(
    PLAN.replaceAll("data: ", `data: ${engine}`).replace("duckdb:countries.csv", '"duckdb:countries.csv"') + ANALYSES,
  );
  const { out, error, code } = await hushstat("run", plan, "--json");
  expect(code, error).toBe(0);
  const [query, spend, log] = JSON.parse(out).results;
  expect(query.value).toEqual(
    ["DE", "FR", "US"].map((country) => ({ country, buyers: 50, revenue: expect.closeTo(1000, 0) })),
  );
  expect(query).toMatchObject({
    covers: "noise",
    keys: ["country"],
    guarantee: { unit: "person", neighbours: "add-remove" },
  });
  expect(query.intervals[0]).toEqual({ buyers: [50, 50], revenue: [expect.closeTo(1000, 0), expect.closeTo(1000, 0)] });
  expect([spend.value, log.value]).toEqual([expect.closeTo(20, 1), expect.closeTo(Math.log(21), 2)]);
  expect((await hushstat("check", plan)).error).toMatch(/orders\.amount +0 +0/);
});

test("a query is charged to a ledger once, and a refused one never", async () => {
  const [plan, ledger] = shop();
  await hushstat("ledger", ledger, "--epsilon", "1500");
  const ask = (sql, ...flags) =>
    hushstat("query", plan, sql, "--epsilon", "1000", "--ledger", ledger, "--json", ...flags);
  expect(await ask("SELECT id FROM users")).toMatchObject({
    code: 2,
    out: "",
    error: expect.stringContaining("hushstat: sql: at character 1"),
  });
  const first = await ask(BY_ZONE, "--parameter", "control", "--release", "zones");
  expect(JSON.parse(first.out).results[0].value).toEqual([
    { zone: "EU", n: 200 },
    { zone: "other", n: 100 },
  ]);
  expect((await ask(BY_ZONE, "--parameter", "control", "--release", "zones")).out).toBe(first.out);
  expect((await ask(BY_ZONE, "--parameter", "treated", "--release", "zones")).error).toMatch(
    /given to another plan or question/,
  );
  expect(await ask(BY_ZONE, "--parameter", "control")).toMatchObject({ code: 3, out: "" });
  const { spent, facts } = JSON.parse((await hushstat("ledger", ledger, "--json")).out);
  expect([spent.epsilon, facts]).toEqual([1000, ["the table countries"]]);
});

test("a ledger refuses a table whose person has changed, or which has become public", async () => {
  const [plan, ledger] = shop();
  const ask = () => hushstat("query", plan, "SELECT COUNT(*) FROM users", "--epsilon", "1", "--ledger", ledger);
  expect((await ask()).code).toBe(0);
  for (const changed of ["person: household", "public: true"]) {
    writeFileSync(plan, PLAN.replace("person: user_id", changed));
    expect((await ask()).error).toMatch(/tables.orders: the ledger has this table as private by "user_id"/);
  }
});

test("90 daily counts fill a zCDP ledger of (1, 1e-6), each within 90", async () => {
  const [plan, ledger] = shop();
  const { zcdp } = JSON.parse(
    (await hushstat("ledger", ledger, "--epsilon", "1", "--delta", "1e-6", "--filter", "zcdp", "--json")).out,
  );
  const sql = "SELECT COUNT(DISTINCT user_id) AS n FROM orders WHERE at::date = $1";
  const ask = (share) =>
    hushstat(
      "query",
      plan,
      sql,
      "--parameter",
      "2026-01-05",
      "--rho",
      String(zcdp.limit * share),
      "--ledger",
      ledger,
      "--json",
    );
  expect(JSON.parse((await ask(1 / 90)).out).results[0].margins.n).toBeLessThan(90);
  expect([(await ask(88.999 / 90)).code, (await ask(0.01 / 90)).code]).toEqual([0, 3]);
});

test.each([
  [[], 2, /either --epsilon or --rho/],
  [["--epsilon", "1", "--rho", "1"], 2, /either --epsilon or --rho/],
  [["--epsilon", "lots"], 2, /^hushstat: epsilon: /],
  [["--epsilon", "1", "--max-rows", "0"], 2, /^hushstat: unit.maxRows: /],
  [["--epsilon", "1", "--data", "other.csv"], 2, /only be a database's URL/],
  [["--epsilon", "1e8"], 3, /over the plan's budget/],
  [["--epsilon", "1"], 0, /No ledger records this query/],
])("query with %j ends with %i", async (flags, code, message) => {
  expect(await hushstat("query", shop()[0], "SELECT COUNT(*) FROM users", ...flags)).toMatchObject({
    code,
    error: expect.stringMatching(message),
  });
});

test("explain shows the caps and the noise without the files, and an engine's query without its rows", async () => {
  const absent = join(folderWith({ "plan.yaml": PLAN + ANALYSES }), "plan.yaml");
  expect((await hushstat("explain", absent)).out).toMatch(
    /caps +maxRows 10, maxGroups 3, maxRowsPerGroup 5\n[^]*plus or minus +buyers/,
  );
  const [plan] = shop(PLAN.replace("users.csv", "duckdb:users.csv"));
  const explain = () =>
    hushstat("explain", plan, "SELECT COUNT(*) AS n FROM users", "--epsilon", "0.5", "--max-rows", "2", "--json");
  const [{ noise, margins, queries }] = JSON.parse((await explain()).out).analyses;
  expect(noise[0]).toEqual({ mechanism: "discrete-laplace", sensitivity: 2, scale: expect.closeTo(2 / 0.475) });
  expect([margins, queries]).toEqual([
    { n: 13 },
    [expect.stringMatching(/^SELECT /), expect.stringMatching(/^SELECT /)],
  ]);
  writeFileSync(join(plan, "../users.csv"), `${readFileSync(join(plan, "../users.csv"))}999,DE,treated\n`);
  expect(JSON.parse((await explain()).out).analyses[0].noise).toEqual(noise);
});
