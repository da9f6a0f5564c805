import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { openDatabase } from "../../src/index.js";
import { byLevel, numeric, text, whole } from "../aggregations.js";
import { answer, engineSuite, refusal } from "../engine-suite.js";
import { quote } from "../sample.js";
import { PASSWORD, startClickHouse, type Server } from "../servers.js";

let shards: Server[] = [];
beforeAll(async () => {
  vi.stubEnv("CLICKHOUSE_PASSWORD", PASSWORD);
  shards = await startClickHouse();
}, 180_000);
afterAll(async () => {
  vi.unstubAllEnvs();
  await Promise.all(shards.map((shard) => shard.stop()));
});

const open = (table: string, user = "lax") =>
  openDatabase({ url: shards[0].url.replace("default@", `${user}@`), table, onWarning() {} });

let made = 0;
async function create(table: string, columns: string, rows: readonly string[]) {
  const part = `part${made++}`;
  for (const [place, shard] of shards.entries()) {
    const own = rows.filter((_, row) => row % 2 === place);
    await shard.run(`CREATE TABLE ${part} (${columns}) ENGINE = Memory`);
    if (own.length > 0) await shard.run(`INSERT INTO ${part} VALUES (${own.join("), (")})`);
  }
  await shards[0].run(
    `CREATE TABLE ${quote("ClickHouse", table)} AS ${part} ENGINE = Distributed(shards, default, ${part})`,
  );
  return open(table);
}

describe("ClickHouse on two shards", () => engineSuite({ engine: "ClickHouse", create }, 60));

const byText = { keys: [{ type: "text", column: text("c") }] } as const;
const byNumber = { keys: [whole(numeric("c"))] };
const oneRowEach = { unit: { column: text("c"), maxRows: 1 } };

describe("ClickHouse's own types", () => {
  test("bytes that are not UTF-8 are people of their own, and one key", async () => {
    const cells = ["'a\\xFF'", "'a\\xFE'", "'a\\xFE '", "'1\\xC2'", "'\\xA02'", "'3'"];
    const source = await create("bytes", "c String", cells);
    expect(await answer(source, oneRowEach)).toEqual(["5"]);
    expect(await answer(source, byText)).toEqual(["1\uFFFD 1", "3 1", "a\uFFFD 3", "\uFFFD2 1"]);
    expect(await answer(source, byNumber)).toEqual(["3 1"]);
  });

  test("binary ids that differ only in what looks like padding are different people", async () => {
    const cells = ["'\\0\\0A\\0'", "'\\0\\0\\0A'", "'\\0\\0 A'", "'\\0\\0\\0 '", "'\\0\\0\\0A'"];
    expect(await answer(await create("binary", "c FixedString(4)", cells), oneRowEach)).toEqual(["4"]);
  });

  test.each([
    ["Nullable(Enum8('7' = 1, 'b' = 2))", ["'7'", "NULL", "'b'", "NULL", "'7'"]],
    ["Enum16('7' = -300, 'b' = 2, 'it\\'s\\\\ = 5' = 3)", ["'7'", "'b'", "'7'"]],
    ["Nullable(FixedString(3))", ["'7'", "NULL", "'b'", "' 7'"]],
  ])("%s is read as text", async (type, cells) => {
    const source = await create(`as ${type}`.replace(/\W/g, ""), `c ${type}`, cells);
    expect(await answer(source, byText)).toEqual(["7 2", "b 1"]);
    expect(await answer(source, { keys: [byLevel("c", ["b", 7])] })).toEqual(["0 1", "1 2"]);
    expect(await answer(source, byNumber)).toEqual(["7 2"]);
    expect(await answer(source, oneRowEach)).toEqual(["2"]);
  });

  test.each([
    ["Nullable(UInt64)", ["18446744073709551615", "18446744073709551614"], ["1000 2"]],
    ["Nullable(Decimal(38, 2))", [`${"9".repeat(36)}.99`, `${"9".repeat(36)}.98`], ["1000 2"]],
    ["Nullable(UUID)", [0, 1].map((last) => `'00000000-0000-0000-0000-00000000000${last}'`), []],
  ])("ids of %s that one double would hold are two people", async (type, cells, numbers) => {
    const source = await create(type.replace(/\W/g, ""), `c ${type}`, [...cells, "NULL"]);
    expect(await answer(source, oneRowEach)).toEqual(["2"]);
    expect(await answer(source, byNumber)).toEqual(numbers);
  });
});

describe("ClickHouse gives whole totals or none", () => {
  beforeAll(() => create("numbers", "c Int32", ["1", "2", "3", "4"]));
  const count = async (table: string, user?: string) => answer(await open(table, user), oneRowEach);

  test("whatever the user's profile allows", async () => {
    expect(await count("numbers", "reader")).toEqual(["4"]);
    expect(await refusal(count("numbers", "hasty"))).toMatch(/limits on rows/);
    expect(await refusal(count("numbers", "locked"))).toMatch(/skip_unavailable_shards/);
    expect(await refusal(count("numbers", "nobody"))).toMatch(/refused the login/);
    expect(await refusal(count("absent"))).toMatch(/no table or view/);
  });

  test("whatever a view does", async () => {
    await shards[0].run("CREATE VIEW cut AS SELECT c FROM numbers SETTINGS read_overflow_mode = 'break'");
    expect(await refusal(count("cut"))).toMatch(/read_overflow_mode/);
    await shards[0].run("CREATE VIEW broken AS SELECT toInt32(concat('secret', toString(c))) AS c FROM numbers");
    expect(await refusal(count("broken"))).toMatch(/withheld/);
  });

  test("through a view of a view, here or on a shard", async () => {
    await shards[0].run("CREATE VIEW over_cut AS SELECT c FROM cut");
    expect(await refusal(count("over_cut"))).toMatch(/"cut" sets read_overflow_mode/);
    await shards[0].run("CREATE VIEW far AS SELECT toInt32(1) AS c");
    await shards[1].run("CREATE VIEW far AS SELECT toInt32(2) AS c SETTINGS read_overflow_mode = 'break'");
    await shards[0].run("CREATE TABLE all_far (c Int32) ENGINE = Distributed(shards, default, far)");
    expect(await refusal(count("all_far"))).toMatch(/"far" sets read_overflow_mode/);
  });

  test.each([
    ["ReplacingMergeTree", "(1, 100, 1)"],
    ["CollapsingMergeTree(sign)", "(1, 100, -1), (1, 100, 1)"],
  ])("with each row of a %s once", async (engine, update) => {
    const name = engine.slice(0, 9);
    for (const shard of shards) {
      await shard.run(`CREATE TABLE ${name} (id Int32, c Int32, sign Int8) ENGINE = ${engine} ORDER BY id`);
      await shard.run(`SYSTEM STOP MERGES ${name}`).catch(() => shard.run("SYSTEM STOP MERGES"));
      await shard.run(`INSERT INTO ${name} VALUES (1, 100, 1)`);
      for (let version = 0; version < 4; version++) await shard.run(`INSERT INTO ${name} VALUES ${update}`);
    }
    await shards[0].run(`CREATE TABLE ${name}_all AS ${name} ENGINE = Distributed(shards, default, ${name})`);
    await shards[0].run(`CREATE VIEW ${name}_final AS SELECT c FROM ${name} FINAL`);
    await shards[0].run(`CREATE VIEW ${name}_plain AS SELECT c FROM ${name}`);
    const rows = async (table, user) => answer(await open(table, user), byNumber);
    expect(await rows(name)).toEqual(["100 1"]);
    expect(await rows(`${name}_all`)).toEqual(["100 2"]);
    expect(await rows(`${name}_all`, "reader")).toEqual(["100 2"]);
    expect(await rows(`${name}_final`)).toEqual(["100 1"]);
    expect(await refusal(rows(`${name}_plain`))).toMatch(/without FINAL/);
  });

  // This ends the shard, so it comes last.
  test("if a shard goes down after the table is opened", async () => {
    const source = await open("numbers");
    await shards[1].stop();
    expect(await refusal(answer(source, {}))).toMatch(/shard is down/);
    expect(await refusal(open("numbers"))).toMatch(/shard is down/);
  });
});
