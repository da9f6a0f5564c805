import { DuckDBInstance } from "@duckdb/node-api";
import { parseTable } from "@hushstat/io";
import { tableSource } from "@hushstat/mechanisms";
import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, describe, expect, test } from "vitest";
import { openDatabase } from "../src/index.js";
import { byLevel, category, numeric, text, whole } from "./aggregations.js";
import { answer, refusal } from "./engine-suite.js";
import { EVIL, lines } from "./sample.js";

const root = mkdtempSync(join(tmpdir(), "hushstat-sql-"));
afterAll(() => rmSync(root, { recursive: true }));

let made = 0;
function folderOf(files: Record<string, string | Uint8Array>): string {
  const directory = join(root, `it's [${made++}]`);
  mkdirSync(directory);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(directory, name), content);
  return directory;
}

async function duckDb(...statements: string[]): Promise<void> {
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  for (const statement of statements) await connection.run(statement);
  connection.closeSync();
  instance.closeSync();
}

const byX = { keys: [whole(numeric("x"), 1e6)] };

const notPlain = (cells: number) => expect.stringContaining(`not a plain number in ${cells} of`);
const note = (words: string) => expect.stringContaining(words);

/** The groups of an aggregation over files, then the warnings. */
async function read(url: string, directory: string, aggregation: object = byX, table?: string): Promise<string[]> {
  const warnings: string[] = [];
  const database = await openDatabase({ url, table, directory, onWarning: (warning) => warnings.push(warning) });
  try {
    return [...(await answer(database, aggregation)), ...warnings];
  } finally {
    await database.close();
  }
}
const readAll = (files: Record<string, string | Uint8Array>, aggregation?: object) =>
  read("duckdb:*", folderOf(files), aggregation);

describe("CSV", () => {
  test("says what it assumed, and what it could not read", async () => {
    expect(await readAll({ "a.csv": 'x,y\n"1,234",a\n5,b\n,d\n01/02/2024,e\n' })).toEqual([
      "1234 1",
      "5 1",
      note("read as thousands"),
      note("a date such as 01/02/2024"),
    ]);
  });

  test("gives what the reader of files gives", async () => {
    const header = `\uFEFF"${EVIL.replaceAll('"', '""')}", kind \r\n`;
    const numbers = [
      "1",
      " 2.5",
      "",
      "NA",
      "junk",
      "1e400",
      "-inf",
      "TRUE",
      "no",
      "2020-03-01",
      "2020-03-02T12:00:00Z",
      "2020-13-01",
    ];
    const kinds = ["a", " A ", '"b,\r\n""c"""', "", "None", "1.0", "other"];
    const rows = Array.from({ length: 84 }, (_, row) => `${numbers[row % 12]},${kinds[row % 7]}\r\n`);
    const levels = ["a", 'b,\r\n"c"', "None", 1];
    const bytes = Buffer.from(header + rows.join(""));
    const aggregation = {
      keys: [
        { ...whole(numeric(EVIL), 1e6), scale: 2, blank: -7 },
        { ...byLevel("kind", levels), blank: 9 },
      ],
    };
    const table = await parseTable(bytes, [numeric(EVIL), category("kind", levels)], { emptyRows: "keep" });
    const expected = [...(await answer(tableSource(table), aggregation)), ...table.report.notes];
    expect(await readAll({ "a.csv": bytes }, aggregation)).toEqual(expected);
    expect(await readAll({ "a.csv.gz": gzipSync(bytes) }, aggregation)).toEqual(expected);
  });

  test("no cell changes how another row is read", async () => {
    const ids = { keys: [{ type: "text", column: text("x") }] };
    // A guessed type would make one person of 007 and 7, unless some row held a word.
    expect(await readAll({ "a.csv": "x\n007\n7\n" }, ids)).toEqual(["007 1", "7 1"]);
    expect(await readAll({ "a.csv": `x,y\n${"1,'a;b\n".repeat(30_000)}junk,#\n2,'\n` })).toEqual([
      "1 30000",
      "2 1",
      note("1 cell (line 30002) unreadable"),
    ]);
    expect(await readAll({ "a.csv": `x,y\n1,"${"\n5,5".repeat(1e6)}"\n2,b\n` })).toEqual([
      "1 1",
      "2 1",
      note("two stray quotes"),
    ]);
  });

  test("each file's own header places its columns", async () => {
    expect(await readAll({ "a.csv": "x,y\n1,2\n", "b.csv": "z,y,x\n4,5,6\n", "c.csv": "x,y\n" })).toEqual([
      "1 1",
      "6 1",
    ]);
    await expect(readAll({ "a.csv": "x,y\n1,2\n", "b.csv": "y\n1\n" })).rejects.toThrow(/each file's header/);
    await expect(readAll({ "a.csv": "x,x\n1,2\n" })).rejects.toThrow(/exactly once/);
  });

  test("takes tabs, and semicolons with decimal commas", async () => {
    expect(await readAll({ "a.tsv": "y\tx\na,b\t3\n" })).toEqual(["3 1", note("The separator is")]);
    expect(await readAll({ "a.csv": "y;x\na;3,5\nb;4.5\n" })).toEqual([
      "3 1",
      "4 1",
      note("The separator is"),
      note("decimal"),
    ]);
  });

  test("no cell changes the number of rows, which may be public", async () => {
    const files = {
      "a.csv": Buffer.from(
        'x,y\n1,\xe9t\xe9 \x80\n2\n\n3,\xc3\xa9t\xc3\xa9 \xe2\x82\xac\n4\xff,d\n5,e"f\n6,\0\n',
        "latin1",
      ),
    };
    const warning = note("fewer fields than the header");
    expect(await readAll(files, {})).toEqual(["6", warning]);
    expect((await readAll(files)).slice(0, 6)).toEqual(["1 1", "2 1", "3 1", "5 1", "6 1", warning]);
    const byWord = await readAll(files, { keys: [{ ...byLevel("y", ["été €"]), blank: 9 }] });
    expect(byWord.slice(0, 4)).toEqual(["0 2", "9 4", warning, note("Windows-1252")]);
  });

  test("a character that straddles two chunks is still UTF-8", async () => {
    const word = "é".repeat(2 ** 20);
    expect(await readAll({ "a.csv": `x,y\n1,a${word}\n2,a${word}` })).toEqual(["1 1", "2 1"]);
  });

  test("NA is no id, but may be a level", async () => {
    const files = { "a.csv": "x,y\nNA,1\n NULL,1\nna,1\n" };
    expect(await readAll(files, { unit: { column: text("x"), maxRows: 1 } })).toEqual([
      "1",
      note("a spelling such as NA"),
    ]);
    expect(await readAll(files, { keys: [byLevel("x", ["NULL"])] })).toContain("0 1");
  });

  test.each([
    'x,y\n1,a\n2,"secret\n3,b\n4,c\n',
    'x,y\n1,a\n2,"secret\n3,b\n4,"c"\n5,d\n',
    'x,y\n1,"secret"s\n2,b\n',
    'x,y\n1,"secret" "\n2,b\n',
    "x,y\n1,a\n2,secret,b\n3,c\n",
  ])("a stray quote or separator spoils what it would without DuckDB, and is told of: %j", async (content) => {
    const table = await parseTable(Buffer.from(content), [numeric("x")]);
    expect(table.report.notes).not.toEqual([]);
    expect(await readAll({ "a.csv": content })).toEqual([
      ...(await answer(tableSource(table), byX)),
      ...table.report.notes,
    ]);
  });

  test("refuses a file that has no header, or is cut short", async () => {
    for (const content of ["", " \n\n"]) await expect(readAll({ "a.csv": content })).rejects.toThrow(/is empty/);
    const packed = gzipSync(`x\n${Array.from({ length: 200_000 }, (_, row) => row).join("\n")}\n`);
    await expect(readAll({ "a.csv.gz": packed.subarray(0, packed.length / 2) })).rejects.toThrow(/cut short/);
  });

  test("refuses a file that changes while it is open", async () => {
    const directory = folderOf({ "a.csv": "x\n1\n" });
    const database = await openDatabase({ url: "duckdb:a.csv", directory });
    appendFileSync(join(directory, "a.csv"), "2\n");
    await expect(database.totals([{}])).rejects.toThrow(/changed/);
    await database.close();
    await expect(database.totals([{}])).rejects.toThrow(/closed/);
  });
});

describe("JSON Lines", () => {
  test("each line is read by itself", async () => {
    const cells = ["1", "1.0", '"2"', "true", "[3]", '{"x":4}', "null", "1e400", '"\xff"', '"unclosed', "5"];
    const content = Buffer.from(`${cells.map((cell) => `{"x":${cell}}`).join("\n")}\n7\n{"X":8}\n`, "latin1");
    expect(await readAll({ "a.jsonl": content })).toEqual([
      "1 3",
      "1000000 1",
      "2 1",
      "5 1",
      "8 1",
      note("not in UTF-8"),
      note("2 rows (from line 10) holding no valid JSON"),
      note("2 cells (from line 5) holding a list"),
      note("1 cell (line 9) unreadable"),
    ]);
    expect((await readAll({ "a.jsonl": content }, {}))[0]).toBe("13");
    const longIds = '{"x":123456789012345678901234}\n{"x":123456789012345678901235}\n';
    expect(await readAll({ "a.jsonl": longIds }, { distinct: text("x") })).toEqual(["2 2"]);
    const ids = { keys: [{ type: "text", column: text("a/~.b") }] };
    expect(await readAll({ "a.jsonl": '{"a/~.b":1}\n{"a/~.b":1.0}\n{"a/~.b":"1.0"}' }, ids)).toEqual(["1 2", "1.0 1"]);
  });

  test("warns of a key that no row has", async () => {
    expect(await readAll({ "a.jsonl": '{"y":1}\n' })).toContain('"x" is blank in every row.');
  });
});

describe("Parquet", () => {
  const copy = (directory: string, name: string, query: string, options = "") =>
    `COPY (${query}) TO '${join(directory, name).replaceAll("'", "''")}' (FORMAT parquet ${options})`;

  test("reads a glob by name, and partitions as text", async () => {
    const directory = folderOf({});
    await duckDb(
      copy(directory, "a.parquet", "SELECT 1 AS x, 'a' AS y"),
      copy(directory, "b.parquet", "SELECT 5 AS y, 2 AS x"),
      copy(directory, "parts", "SELECT unnest(['007', '7']) AS k, 1 AS x", ", PARTITION_BY k"),
    );
    expect(await read("duckdb:*.parquet", directory)).toEqual(["1 1", "2 1"]);
    await expect(read("duckdb:*.parquet", directory, { distinct: text("y") })).rejects.toThrow(/differs in type/);
    expect(await read("duckdb:parts/**/*.parquet", directory, { distinct: text("k") })).toEqual(["2 2"]);
  });

  test("a folder's name gives a column only if the files lack it", async () => {
    const directory = folderOf({});
    const years = ["a%20b", "NULL", "__HIVE_DEFAULT_PARTITION__"];
    for (const year of years) {
      mkdirSync(join(directory, "Site=north", `year=${year}`), { recursive: true });
      await duckDb(copy(directory, `Site=north/year=${year}/v.parquet`, "SELECT unnest(['east', 'west']) AS site"));
    }
    const by = (name) => read("duckdb:**/*.parquet", directory, { keys: [{ type: "text", column: text(name) }] });
    expect(await by("site")).toEqual(["east 3", "west 3"]);
    expect(await by("year")).toEqual(["a b 2"]);
  });

  test("finds a name in another letter case, but not two names for one column", async () => {
    const directory = folderOf({});
    await duckDb(copy(directory, "a.parquet", 'SELECT 4 AS "X"'));
    expect(await read("duckdb:a.parquet", directory)).toEqual(["4 1"]);
    await expect(read("duckdb:a.parquet", directory, { ...byX, distinct: text("X") })).rejects.toThrow(/same column/);
  });

  test("refuses a wide decimal that DuckDB would misread, and reads the others", async () => {
    const sample = { "a.parquet": readFileSync("packages/sql/test/samples/wide-decimals.parquet") };
    const by = (name) => readAll(sample, { keys: [whole(numeric(name))] });
    for (const name of ["digits38", "digits76"]) expect(await by(name)).toEqual(["-349 1", "100 1"]);
    await expect(by("digits45")).rejects.toThrow(/more digits than the 38.*without DuckDB/);
  });

  test("a NaN that the file's statistics leave out is still blank", async () => {
    const directory = folderOf({});
    await duckDb(copy(directory, "a.parquet", "SELECT unnest([1, 2.5, 3])::double AS x", ", COMPRESSION uncompressed"));
    const bytes = readFileSync(join(directory, "a.parquet"));
    bytes.writeDoubleLE(NaN, bytes.indexOf(new Uint8Array(Float64Array.of(2.5).buffer)));
    expect(await readAll({ "a.parquet": bytes })).toEqual(["1 1", "3 1"]);
    expect(await readAll({ "a.parquet": bytes }, { keys: [{ ...byX.keys[0], blank: 9 }] })).toEqual([
      "1 1",
      "3 1",
      "9 1",
    ]);
  });

  test("refuses damage without quoting it", async () => {
    expect(await refusal(readAll({ "a.parquet": "PAR1 secret PAR1" }))).toMatch(/whole/);
  });
});

describe("a database file", () => {
  const directory = folderOf({ "other.csv": "x\n1\n" });
  const built = duckDb(
    `ATTACH '${join(directory, "my.duckdb").replaceAll("'", "''")}' AS my; USE my; CREATE SCHEMA s`,
    "CREATE TABLE s.words (w varchar COLLATE nocase, e enum('it''s', '2')); INSERT INTO s.words VALUES ('a', '2'), ('A', NULL), ('A', 'it''s')",
    "CREATE TABLE extremes AS SELECT unnest(['infinity', '-infinity', '290000-01-01']) AS v",
    "CREATE VIEW times AS SELECT v::date AS d, v::timestamp AS t, TRY_CAST(v AS timestamp_ns) AS n, v::timestamp_s AS s FROM extremes",
    "CREATE VIEW broken AS SELECT (v || 'secret')::int AS x FROM extremes",
  );
  const from = async (table: string, aggregation?: object) => (
    await built,
    read("duckdb:my.duckdb", directory, aggregation, table)
  );

  test("ignores a column's collation but for ids, and reads enums", async () => {
    expect(await from("s.words", { keys: [byLevel("w", ["a", "A"])] })).toEqual(["0 1", "1 2"]);
    expect(await from("s.words", { keys: [{ type: "text", column: text("w") }] })).toEqual(["A 2", "a 1"]);
    expect(await from("s.words", { unit: { column: text("w"), maxRows: 1 }, distinct: text("w") })).toEqual(["1 1"]);
    expect(await from("s.words", { keys: [byLevel("e", ["it's", 2])] })).toEqual(["0 1", "1 1"]);
    expect(await from("s.words", { keys: [whole(numeric("e"))] })).toEqual(["2 1", notPlain(1)]);
  });

  test("clamps endless and far dates", async () => {
    for (const name of ["d", "t", "s"])
      expect(await from("times", { keys: [whole(numeric(name))] })).toEqual(["-1000 1", "1000 2"]);
    expect(await from("times", { keys: [whole(numeric("n"))] })).toEqual(["-1000 1", "1000 1"]);
  });

  test("withholds the engine's message, and takes no file for a table", async () => {
    expect(await refusal(from("broken"))).toMatch(/Conversion/);
    await expect(from(join(directory, "other.csv"))).rejects.toThrow(/no table or view/);
  });

  test("refuses a sketch before any charge, and stops when asked", async () => {
    await built;
    const database = await openDatabase({ url: "duckdb:my.duckdb", table: "s.words", directory });
    const keys = [{ type: "hash", column: text("w"), buckets: 16, precision: 8 }] as const;
    expect(() => database.check({ keys })).toThrow(/lacks XXH64/);
    await expect(database.totals([{}], { signal: AbortSignal.abort(new Error("stop")) })).rejects.toThrow("stop");
    expect((await database.totals([{}])).map(lines)).toEqual([["3"]]);
    await database.close();
  });
});

test.each([
  [{ url: "duckdb:absent*.csv" }, /no file matches/],
  [{ url: "duckdb:absent.duckdb", table: "t" }, /no file/],
  [{ url: "duckdb:a.csv", table: "t" }, /not needed/],
  [{ url: "duckdb:a.db" }, /all end in/],
  [{ url: "duckdb:" }, /local files/],
  [{ url: "duckdb://me:secret@host/a.csv" }, /local files/],
  [{ url: "duckdb:md:sales?token=secret", table: "t" }, /local files/],
])("refuses %j", async (options, message) => {
  await expect(openDatabase({ ...options, directory: folderOf({ "a.csv": "x\n", "a.db": "" }) })).rejects.toThrow(
    message,
  );
});
