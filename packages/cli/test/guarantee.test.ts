// The guarantee starts at the user's file: one id is one person, one record is one row, and no cell decides the exit code.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { repeat } from "#support";
import { describe, expect, test } from "vitest";
import { FILE_LAYOUTS } from "../../audit/src/plans/file-bytes.js";
import { folderWith, hushstat, runPlan } from "./harness.js";

const EXACT = { budget: { epsilon: 1e6 } };
const PEOPLE = { ...EXACT, neighbours: "add-remove", unit: { column: "id" }, analyses: [{ method: "count" }] };

function fileOf(extension, columns, flaws = []) {
  const table = { columns, flaws: columns[0].cells.map((_, row) => flaws[row]) };
  return Buffer.from(FILE_LAYOUTS.find((layout) => layout.extension === extension).bytes(table));
}

async function runOn(plan, name, bytes, { prefix = "", flags = [] } = {}) {
  const folder = folderWith({ "plan.json": plan, [name]: bytes });
  const { code, out, error } = await hushstat(
    "run",
    join(folder, "plan.json"),
    "--data",
    prefix + join(folder, name),
    "--json",
    ...flags,
  );
  return { code, error, results: out && JSON.parse(out).results };
}

const valuesOf = ({ results, error }) => (results ? results.map(({ value }) => value) : error);
const counter = (width) => (id) =>
  Uint8Array.from({ length: width }, (_, place) => Math.floor(id / 256 ** (width - 1 - place)) % 256);

describe("one id is one person", () => {
  const ids = {
    decimal: (id) => 10n ** 25n + BigInt(id),
    bytes: counter(3),
    uuid: counter(16),
  };
  const cases = Object.keys(ids).flatMap((type) => [
    ["parquet", type, ""],
    ["arrow", type, ""],
    ["parquet", type, "duckdb:"],
  ]);

  test.each(cases)("in %s, as %s %s", async (extension, type, prefix) => {
    const cells = repeat(18_000, (row) => ids[type](row % 9000));
    const bytes = fileOf(extension, [{ name: "id", type, cells }]);
    expect(valuesOf(await runOn(PEOPLE, `ids.${extension}`, bytes, { prefix }))).toEqual([9000]);
  });

  test("in Arrow, as text that is not UTF-8", async () => {
    const cells = [0xe0, 0xe1, 0xe2].map((byte) => Uint8Array.of(0x70, byte));
    expect(valuesOf(await runOn(PEOPLE, "ids.arrow", fileOf("arrow", [{ name: "id", type: "text", cells }])))).toEqual([
      3,
    ]);
  });

  test("in a workbook and in JSON, as long whole numbers", async () => {
    const cells = repeat(4, (id) => 2n ** 62n + BigInt(id));
    expect(valuesOf(await runOn(PEOPLE, "ids.xlsx", fileOf("xlsx", [{ name: "id", type: "integer", cells }])))).toEqual(
      [4],
    );
    expect(valuesOf(await runOn(PEOPLE, "ids.jsonl", cells.map((id) => `{"id": ${id}.0}\n`).join("")))).toEqual([4]);
  });
});

describe("one record is one row", () => {
  const rows = { ...EXACT, columns: { age: { bounds: [0, 100] } }, analyses: [{ method: "count" }] };

  test.each([{}, { multiline: true }])("though it is too wide and holds a long note, with %o", async (read) => {
    const csv = `town,note,age\nOslo,,30\nWashington, DC,"${"a line\n".repeat(40)}",31\nRome,,32\n`;
    expect(valuesOf(await runOn({ ...rows, read }, "notes.csv", csv))).toEqual([3]);
  });

  test.each(["csv", "xlsx"])("though all its cells are empty, in %s", async (extension) => {
    const columns = ["age", "height"].map((name) => ({ name, type: "double", cells: [1, 2, 3, 4, 5] }));
    const run = (flaws) => runOn(rows, `ages.${extension}`, fileOf(extension, columns, flaws));
    expect(valuesOf(await run({ 0: "empty", 2: "empty" }))).toEqual([5]);
    const trailing = await run({ 3: "empty", 4: "empty" });
    expect(valuesOf(trailing)).toEqual([3]);
    expect(trailing.results[0].guarantee.notes).toContainEqual(expect.stringMatching(/^empty rows at the end/));
  });

  test("and the guarantee has no such limit where every row counts, or none is public", async () => {
    for (const change of [{ read: { emptyRows: "keep" } }, { neighbours: "add-remove" }]) {
      const { results } = await runOn({ ...rows, ...change }, "ages.csv", "age,town\n1,a\n,\n2,b\n,\n");
      expect([results[0].value, results[0].guarantee.notes]).toEqual([change.read ? 4 : 2, ["blanks are skipped"]]);
    }
  });

  const sized = { ...EXACT, unit: { column: "id" }, columns: { town: { levels: ["Oslo", "Rome"] } } };
  const fit = [{ method: "gdp-gof-test", x: "town" }];

  test.each([
    ["towns.csv", "", "id,town\n1,Oslo\n2,Washington, DC\n"],
    ["towns.jsonl", "", '{"id": 1, "town": "Oslo"}\n{"id": 2, "town": "Ro\n'],
    ["towns.jsonl", "duckdb:", '{"id": 1, "town": "Oslo"}\n{"id": 2, "town": "Ro\n'],
  ])("%s %s is refused if a row has lost its id, where the number of people shows", async (name, prefix, text) => {
    expect(valuesOf(await runOn({ ...sized, analyses: fit }, name, text, { prefix }))).toMatch(/is damaged/);
    expect(valuesOf(await runOn({ ...sized, analyses: [{ method: "count" }] }, name, text, { prefix }))).toEqual([1]);
  });
});

describe("no cell changes the exit code", () => {
  const days = { ...EXACT, columns: { at: { bounds: [0, 10] } }, analyses: [{ method: "sum", x: "at" }] };
  const readers = [
    ["arrow", ""],
    ["parquet", ""],
    ["parquet", "duckdb:"],
  ];

  test.each(readers)("a far time in %s %s is clamped", async (extension, prefix) => {
    const cells = [86_400_000n, 2n ** 63n - 1n, 2n ** 62n, -(2n ** 62n), null];
    const bytes = fileOf(extension, [{ name: "at", type: "time", cells }]);
    expect(valuesOf(await runOn(days, `times.${extension}`, bytes, { prefix }))).toEqual([expect.closeTo(21, 2)]);
  });

  test.each(readers)("text that is not UTF-8 in %s %s is read as Windows-1252", async (extension, prefix) => {
    const plan = {
      ...EXACT,
      columns: { drink: { levels: ["café", "€"] } },
      analyses: [{ method: "histogram", x: "drink" }],
    };
    const cells = ["café", Uint8Array.of(0x63, 0x61, 0x66, 0xe9), Uint8Array.of(0x80), null];
    const bytes = fileOf(extension, [{ name: "drink", type: "text", cells }]);
    const [counts] = valuesOf(await runOn(plan, `drinks.${extension}`, bytes, { prefix }));
    expect(counts.map(({ count }) => count)).toEqual([2, 1]);
  });

  test("a JSON line of 8 MB with millions of escapes", async () => {
    const lines = `{"at": 3, "id": 12345678901234567890, "note": "${'\\"'.repeat(4e6)}"}\n{"at": NaN}\n`;
    expect(valuesOf(await runOn(days, "notes.jsonl", lines))).toEqual([expect.closeTo(3, 2)]);
  });
});

test.each([
  [
    "an rds file",
    "patients.rds",
    gzipSync("X\n\0\0\0\x03\0\x04\x02\x02\0\0\0\x06asthma,gout\nflu,mumps\n"),
    /R's own format/,
  ],
  ["another binary file", "patients.bin", "Z\n\x01\x02asthma,gout\nflu,mumps\n", /not text/],
  ["a narrow header", "names.csv", "name\nAsthma, Ann\nGout, Bob\nFlu, Cy\n", /may not be a header/],
  ["text with no header", "names.csv", "Ann,asthma\nBob,gout\nCy,asthma\n", /comes again/],
  ["an object keyed by name", "table.json", '{"diagnosis": {"Ann": "asthma", "Bob": "gout"}}', /array of objects/],
])("init copies no value from %s", async (_kind, name, bytes, message) => {
  const { code, out, error } = await hushstat("init", join(folderWith({ [name]: bytes }), name));
  expect({ code, out, error }).toEqual({ code: 2, out: "", error: expect.stringMatching(message) });
});

test("init copies no nested key that only some rows have", async () => {
  const lines = ["asthma", "gout"].map((name) =>
    JSON.stringify({ age: 3, home: { town: "Oslo" }, has: { [name]: true } }),
  );
  const { out } = await hushstat("init", join(folderWith({ "rows.jsonl": lines.join("\n") }), "rows.jsonl"), "--json");
  expect(Object.keys(JSON.parse(out).columns)).toEqual(["age", "home.town"]);
});

describe("options cannot void the guarantee", () => {
  const [open, secret] = ["open", "secret"].map((name) => ({ name, bounds: [0, 1] }));
  const tree = (features) => ({
    columns: { open: { bounds: [0, 1], public: true }, secret: { bounds: [0, 1] }, y: { bounds: [0, 1] } },
    ...EXACT,
    analyses: [{ method: "hist-of-tree", x: ["open", "secret"], y: "y", depth: 1, features }],
  });
  const csv = `open,secret,y\n${repeat(40, (row) => `${row / 40},0.5,${row / 40}\n`).join("")}`;

  test("features in another order than x describe the columns that they name", async () => {
    const models = [];
    for (const features of [
      [open, secret],
      [secret, open],
    ])
      models.push(valuesOf(await runOn(tree(features), "rows.csv", csv))[0]);
    expect(models[1].features).toEqual(models[0].features);
    expect(valuesOf(await runOn(tree([secret, { ...open, name: "other" }]), "rows.csv", csv))).toMatch(
      /another column's place/,
    );
  });

  test("the sentence and the ledger name what a method treats as public", async () => {
    const plan = { columns: { from: { type: "text" }, to: { type: "text" } }, ...EXACT };
    const analyses = [{ method: "edge-flip", x: "from", y: "to", nodes: 3 }];
    const ledger = join(folderWith({}), "ledger");
    const { out } = await runPlan({ ...plan, analyses }, "from,to\n0,1\n", "--ledger", ledger);
    expect(out).toMatch(/and the nodes treated as public/);
    expect(readFileSync(ledger, "utf8")).toContain('"facts":["the nodes"]');
    expect((await hushstat("ledger", ledger)).out).toMatch(/also public +the nodes/);
  });
});
