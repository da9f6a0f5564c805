import fc from "fast-check";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { folderWith, hushstat, runPlan } from "./harness.js";

const plan = {
  data: "data.csv",
  columns: { age: { bounds: [0, 100] }, city: { levels: ["Zürich", "None"] } },
  budget: { epsilon: 1e6 },
  analyses: [
    { method: "sum", x: "age" },
    { method: "histogram", x: "city" },
  ],
};
const clean = "age,city\n30,Zürich\n12.5,None\n";
const valuesOf = (out) => JSON.parse(out).results.map(({ value }) => value);
const CLEAN_VALUES = [
  expect.closeTo(42.5, 1),
  ["Zürich", "None"].map((key) => expect.objectContaining({ key, count: 1 })),
];

test("a clean file draws no note", async () => expect((await runPlan(plan, clean)).error).toBe(""));

test("assumptions go to standard error, marked as not private, until the plan pins them", async () => {
  const saved = Buffer.from("Report\nAge;City\n30;Zürich\n12,5;None\n", "latin1");
  const assumed = await runPlan(plan, saved, "--json");
  expect(assumed.error).toMatch(/^NOT PRIVATE[^]*separator[^]*header[^]*decimal comma[^]*Windows-1252/);
  const read = { separator: ";", headerRow: 2, decimal: ",", encoding: "windows-1252" };
  const pinned = await runPlan({ ...plan, read }, saved, "--json");
  expect([valuesOf(assumed.out), valuesOf(pinned.out), pinned.error]).toEqual([CLEAN_VALUES, CLEAN_VALUES, ""]);
  expect((await runPlan({ ...plan, read: { seperator: ";" } }, saved)).error).toMatch(/read.seperator.*"separator"/);
});

test("run warns of a column that is mostly unreadable, and quotes no cell", async () => {
  const { code, out, error } = await runPlan(plan, "age,city\nsecret,Bern\nhidden,Bern\n5,None\n,\n");
  expect(error).toMatch(/"age" is mostly unreadable: 2 of its 3[^]*"city" is mostly unreadable as its declared levels/);
  expect([code, /secret|hidden|Bern/.test(error), /unreadable/.test(out)]).toEqual([0, false, false]);
  expect((await runPlan(plan, "age,city\n45322,None")).error).toMatch(/"age" is mostly out of bounds/);
});

test("gzipped data comes through standard input", () => {
  const args = ["packages/cli/bin/hushstat.js", "run", join(folderWith({ plan }), "plan"), "--data", "-", "--json"];
  expect(valuesOf(spawnSync(process.execPath, args, { input: gzipSync(clean) }).stdout)).toEqual(CLEAN_VALUES);
});

test("check counts each kind of problem, on standard error alone", async () => {
  const path = join(
    folderWith({ plan, "data.csv": "age,city\n,Bern\nNA,None\nx,\n101,zürich\n-1,None\n200,None" }),
    "plan",
  );
  const { code, out, error } = await hushstat("check", path);
  expect(error).toMatch(/^NOT PRIVATE[^]*Rows: 6[^]*age +2 +1 +3 +0\ncity +1 +0 +0 +1\n/);
  expect([code, out]).toEqual([
    0,
    "The plan is valid. A run would spend epsilon 1000000 and delta 0; nothing was spent.\n",
  ]);
  expect(JSON.parse((await hushstat("check", path, "--json")).error).columns[0]).toMatchObject({ outOfBounds: 3 });
});

test.each([
  ["data.csv", "age,home: town\n31,Secretville\n", undefined],
  ["data.csv", ",age,home: town\n0,31,Secretville\n", undefined],
  ["data.csv", "Secret report\n\nage;home: town\n31;Secretville\n", { headerRow: 3 }],
  ["data.csv", "age,home: town\n31,Secretville\0\0\n", undefined],
  ["data.json", '[{"age":31,"home: town":"Secretville"}]', undefined],
])("init writes a plan that runs and holds only the header's names: %#", async (name, content, read) => {
  const folder = folderWith({ [name]: content });
  const { out } = await hushstat("init", join(folder, name));
  expect(out.replace(folder, "")).not.toMatch(/31|Secret/);
  expect([parse(out).columns, parse(out).read]).toEqual([{ age: {}, "home: town": {} }, read]);
  expect(JSON.parse((await hushstat("init", join(folder, name), "--json")).out)).toEqual(parse(out));
  writeFileSync(join(folder, "plan.yaml"), out);
  expect((await hushstat("run", join(folder, "plan.yaml"))).code).toBe(0);
});

test("init refuses a file without a header, unless told that numbers are its names", async () => {
  const path = join(folderWith({ "data.csv": "Ann,31\nBob,40\n" }), "data.csv");
  expect(await hushstat("init", path)).toEqual({
    code: 2,
    out: "",
    error: expect.stringMatching(/may not be a header/),
  });
  expect((await hushstat("init", path, "--header-row", "1")).code).toBe(0);
});

const [json, yaml] = [JSON.stringify(plan, null, 2), stringify(plan)];
const runText = (text, ...flags) =>
  hushstat("run", join(folderWith({ plan: text, "data.csv": clean }), "plan"), ...flags);

test.each([
  ["a byte-order mark", `\uFEFF${json}`],
  ["UTF-16", Buffer.from(`\uFEFF${yaml}`, "utf16le")],
  ["decomposed accents", yaml.normalize("NFD")],
  ["Windows line ends", yaml.replaceAll("\n", "\r\n")],
  ["old Mac line ends", yaml.replaceAll("\n", "\r")],
  ["tabs", JSON.stringify(plan, null, "\t")],
  ["a last comma", json.replace(/\n\}$/, ",\n}")],
])("a plan saved with %s gives the clean result", async (_kind, text) =>
  expect(valuesOf((await runText(text, "--json")).out)).toEqual(CLEAN_VALUES),
);

test.each([
  ["a code fence", `\`\`\`json\n${json}\n\`\`\``, /code fence/],
  ["a // comment", `// mine\n${json}`, /Comments start with #/],
  ["a code page", Buffer.from(yaml, "latin1"), /Save it as UTF-8/],
  ["nothing", "", /one object/],
  ["deep nesting", "[".repeat(100_000), /deeper than the limit/],
  ["deep nesting without brackets", `a:\n ${"- ".repeat(10_000)}x`, /deeper than the limit/],
  ["a repeated key", `${yaml}budget: { epsilon: 1 }`, /"budget" is repeated at line \d\d/],
  ["a repeated key in JSON", json.replace('"city": {', '"age": {'), /"age" is repeated at line 10/],
  ["two documents", `${yaml}---\n${yaml}`, /multiple documents at line/],
  ["a no-break space", yaml.replace("data: ", "data:\u00A0"), /no-break spaces/],
  ["tabs before keys", yaml.replaceAll("  ", "\t"), /Tabs are not allowed/],
  ["a method in capitals", yaml.replace("sum", "SUM"), /Did you mean "sum"/],
  ["numbers in quotes", json.replace("100\n", '"100"\n'), /age.bounds: must be two numbers/],
  ["an empty value", yaml.replace("age:\n", "age:\n    missing:\n"), /age.missing: must be a value/],
  ["an unknown key", `${yaml}    remarks: mine`, /remarks: is not an option of histogram. (?!.*accessor)/],
  ["a loop", "a: &a\n  b: *a", /deeper than the limit/],
])("a plan with %s is refused with the cause", async (_kind, text, cause) =>
  expect(await runText(text)).toEqual({ code: 2, out: "", error: expect.stringMatching(cause) }),
);

test("any value at any key of a plan runs or is refused, and is never our fault", async () => {
  const full = { ...plan, read: { separator: ",", encoding: "utf-8", missing: ["NA"], headerRow: 1, format: "csv" } };
  const pathsIn = (node) =>
    typeof node === "object"
      ? Object.keys(node).flatMap((key) => [[key], ...pathsIn(node[key]).map((rest) => [key, ...rest])])
      : [];
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom("xlsx", "parquet", "arrow", "json", "utf-16", "__proto__", 2),
  );
  const survives = async (path, replacement) => {
    fc.pre(replacement !== "-");
    const changed = structuredClone(full);
    path.slice(0, -1).reduce((node, key) => node[key], changed)[path.at(-1)] = replacement;
    const { code, out, error } = await runPlan(changed, clean);
    expect(code === 0 || (code > 1 && out === ""), error).toBe(true);
  };
  await fc.assert(fc.asyncProperty(fc.constantFrom(...pathsIn(full)), value, survives), { seed: 1, numRuns: 200 });
});
