import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { openDatabase } from "../../src/index.js";
import { byLevel, numeric, text, whole } from "../aggregations.js";
import { answer, engineSuite, refusal } from "../engine-suite.js";
import { lines, quote } from "../sample.js";
import { PASSWORD, startPostgres, type Server } from "../servers.js";

let server: Server;
beforeAll(async () => {
  vi.stubEnv("PGPASSWORD", PASSWORD);
  server = await startPostgres();
}, 180_000);
afterAll(async () => {
  vi.unstubAllEnvs();
  await server?.stop();
});

async function create(table: string, columns: string, rows: readonly string[]) {
  const name = quote("PostgreSQL", table);
  await server.run(`CREATE TABLE ${name} (${columns})`);
  if (rows.length > 0) await server.run(`INSERT INTO ${name} VALUES (${rows.join("), (")})`);
  return openDatabase({ url: server.url, table, onWarning() {} });
}

describe("PostgreSQL", () => engineSuite({ engine: "PostgreSQL", create }, 60));

const open = (table: string) => openDatabase({ url: server.url, table, onWarning() {} });

describe("one id is one person", () => {
  beforeAll(() =>
    server.run(`
      CREATE EXTENSION citext;
      CREATE DOMAIN login AS citext;
      CREATE DOMAIN staff_login AS login;
      CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false)`),
  );

  test.each(["citext", "staff_login", "text COLLATE caseless"])("in four spellings, as %s", async (type) => {
    const source = await create(`ids ${type}`, `c ${type}`, ["'ann'", "'Ann'", "'ANN '", "'aNn'", "'bob'", "NULL"]);
    const unit = { column: text("c"), maxRows: 1 };
    expect(await answer(source, { unit })).toEqual(["2"]);
    expect((await source.totals([{ unit: { ...unit, maxRows: 9 }, distinct: text("c") }]))[0].distinct).toEqual([2]);
  });
});

test("row-level security is refused, in a view too, unless the URL accepts it", async () => {
  await server.run(`
    CREATE TABLE guarded AS SELECT generate_series(1, 10) AS c;
    ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
    CREATE POLICY few ON guarded USING (c <= 3);
    CREATE USER clerk PASSWORD '${PASSWORD}';
    CREATE VIEW over_guarded WITH (security_invoker) AS SELECT c FROM guarded;
    GRANT SELECT ON guarded, over_guarded TO clerk`);
  const rows = async (table, ending = "") =>
    answer(await openDatabase({ url: server.url.replace("holder@", "clerk@") + ending, table }), {});
  expect(await refusal(rows("guarded"))).toMatch(/row-level security/);
  expect(await refusal(rows("over_guarded"))).toMatch(/row-level security/);
  expect(await rows("guarded", "?row_security=on")).toEqual(["3"]);
  expect(await answer(await open("guarded"), {})).toEqual(["10"]);
});

const byNumber = { keys: [whole(numeric("c"))] };

test.each([
  ["numeric", ["1e131071", "Infinity", "-1e400", "-Infinity", "NaN"]],
  ["date", ["5874897-12-31", "infinity", "4713-01-01 BC", "-infinity"]],
  ["timestamptz", ["294276-12-30", "infinity", "4713-01-01 BC", "-infinity"]],
])("the extremes of %s are clamped", async (type, cells) => {
  const source = await create(
    `far ${type}`,
    `c ${type}`,
    cells.map((cell) => `'${cell}'`),
  );
  expect(await answer(source, byNumber)).toEqual(["-1000 2", "1000 2"]);
  expect(await answer(source, { unit: { column: text("c"), maxRows: 1 } })).toEqual(["4"]);
  expect(await answer(source, { keys: [byLevel("c", [1, "2020-01-01"])] })).toEqual([]);
});

test("a column's collation and padding have no say in its levels", async () => {
  await server.run("CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false)");
  const source = await create("collated", "c text COLLATE loose, d char(5)", ["'a', 'a'", "'A', 'a '", "'1', ''"]);
  expect(await answer(source, { keys: [byLevel("c", ["a", "A"])] })).toEqual(["0 1", "1 1"]);
  expect(await answer(source, { unit: { column: text("c"), maxRows: 1 }, distinct: text("d") })).toEqual(["2 1"]);
  expect(await answer(source, byNumber)).toEqual(["1 1"]);
});

describe("PostgreSQL gives whole totals or none", () => {
  beforeAll(async () => {
    await create("growing", "c int", ["1"]);
    await server.run(`
      CREATE VIEW waiting AS SELECT c FROM growing, pg_advisory_xact_lock_shared(9) AS waited;
      CREATE VIEW endless AS SELECT c FROM growing, pg_sleep(600) AS waited;
      CREATE VIEW broken AS SELECT ('secret' || c)::int AS c FROM growing`);
  });
  const until = (event: string) =>
    expect
      .poll(() => server.run(`SELECT 1 FROM pg_stat_activity WHERE wait_event = '${event}'`), { timeout: 60_000 })
      .toHaveLength(1);

  test("from one snapshot, though rows come between two queries", async () => {
    const source = await open("waiting");
    const writer = server.run(`
      DO $$ BEGIN
        PERFORM pg_advisory_xact_lock(9);
        INSERT INTO growing VALUES (2);
        WHILE NOT EXISTS (SELECT FROM pg_locks WHERE NOT granted) LOOP PERFORM pg_sleep(0.05); END LOOP;
      END $$`);
    await until("PgSleep");
    expect((await source.totals([{}, byNumber])).map(lines)).toEqual([["1"], ["1 1"]]);
    await writer;
    expect(await answer(source, {})).toEqual(["2"]);
  });

  test("if the query is stopped, by the caller or by the server", async () => {
    const [source, controller] = [await open("endless"), new AbortController()];
    const stopped = source.totals([{}], { signal: controller.signal }).catch((reason) => reason);
    await until("PgSleep");
    controller.abort("stop");
    expect(await stopped).toBe("stop");
    const cut = refusal(source.totals([{}]));
    await until("PgSleep");
    await server.run("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE wait_event = 'PgSleep'");
    expect(await cut).toMatch(/broke off/);
  });

  test("and quotes no cell if a view fails", async () => {
    expect(await refusal(answer(await open("public.broken"), byNumber))).toMatch(/22P02.*withheld/);
  });
});
