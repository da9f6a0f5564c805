import { parseCsv, parseTable } from "@hushstat/io";
import fc from "fast-check";
import { expect, test } from "vitest";

const columns = [
  { name: "age", type: "numeric" },
  { name: "kind", type: "categorical", levels: ["a, b", "None", 1] },
];
const fromJson = (text) => parseTable(new TextEncoder().encode(text), columns, { format: "json" });
const cellsOf = (table) => [...table.columns.values()].map(({ cells }) => Array.from(cells));

test("CSV and JSON give the same table, with blanks and junk as missing", async () => {
  const expected = [
    [1.5, NaN, NaN, -Infinity],
    ["a, b", "None", null, 1],
  ];
  expect(
    cellsOf(parseCsv('\uFEFFkind,other, age\r\n"a, b","x\ny",1.5\r\nNone\r\n\r\nnew,,0x10\r1.0,,-1e999\n', columns)),
  ).toEqual(expected);
  const json = '[{"age":1.5,"kind":"a, b"},{"kind":"None"},null,{"age":-1e999,"kind":1}]';
  expect(cellsOf(await fromJson(json))).toEqual(expected);
});

test("a stray quote spoils its own cell only", () => {
  expect(cellsOf(parseCsv('age,kind\n"1,None\n2,"None"\n3",1', columns))).toEqual([
    [NaN, 2, NaN],
    ["None", "None", 1],
  ]);
});

test("any quoted text survives a round trip", () => {
  const cell = fc.string({ unit: fc.constantFrom('"', ",", "\n", "\r", "é") }).map((text) => `<${text}>`);
  const survives = (cells) => {
    const text = ["id,note", ...cells.map((each) => `1,"${each.replaceAll('"', '""')}"`)].join("\n");
    expect(cellsOf(parseCsv(text, [{ name: "note", type: "text" }]))).toEqual([cells]);
  };
  fc.assert(fc.property(fc.array(cell), survives), { seed: 1 });
});

test("a missing or doubled column, and a file of the wrong kind, name the cause", async () => {
  expect(() => parseCsv("agee,kind\n", columns)).toThrow(
    'columns.age: the data has no such column. Did you mean "agee"?',
  );
  expect(() => parseCsv("age,age,kind\n", columns)).toThrow(/twice/);
  expect(() => parseCsv("", columns)).toThrow(/empty/);
  await expect(fromJson("{secret")).rejects.toThrow(
    /^data: the file is not valid JSON\. Save it as an array of objects, one a row\. In pandas, call to_json with orient="records"\.$/,
  );
});
