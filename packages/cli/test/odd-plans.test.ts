import { repeat } from "#support";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { folderWith, hushstat } from "./harness.js";

const HIDDEN = /[\u0080-\u009f\u202a-\u202e\u2066-\u2069]/;
const [NAME, KEY] = ["to\u202ewn", "a\u009b31m\u2066b"];

test("direction overrides and C1 controls are escaped in every output, and JSON and YAML keep their meaning", async () => {
  const columns = { [NAME]: { levels: [KEY, "c"] } };
  const plan = { data: "data.csv", columns, budget: { epsilon: 1 }, analyses: [{ method: "histogram", x: NAME }] };
  const folder = folderWith({
    "data.csv": `${NAME}\n${KEY}\nz\u202e\n`,
    "plan.json": plan,
    "bad.json": { ...plan, analyses: [{ method: NAME }] },
  });
  const at = (name) => join(folder, name);
  const runs = [
    await hushstat("run", at("plan.json"), "--json"),
    await hushstat("init", at("data.csv")),
    await hushstat("run", at("plan.json"), "--out", at("out"), "--report", at("page.html"), "--ledger", at("ledger")),
    await hushstat("ledger", at("ledger")),
    await hushstat("check", at("plan.json"), "--json"),
    await hushstat("preview", at("plan.json"), "--rows", "10"),
    await hushstat("run", at("bad.json")),
  ];
  const files = ["page.html", ...readdirSync(at("out")).map((name) => `out/${name}`)];
  const outputs = [
    ...runs.map(({ out, error }) => out + error),
    ...files.map((name) => readFileSync(at(name), "utf8")),
  ];
  for (const output of outputs) {
    expect(output).not.toMatch(HIDDEN);
    expect(output).toMatch(/\\u(202e|009b)/);
  }
  expect(JSON.parse(runs[0].out).results[0].value[0].key).toBe(KEY);
  expect(Object.keys(parse(runs[1].out).columns)).toEqual([NAME]);
});

const runYaml = (yaml, csv = "x\n1\n") =>
  hushstat("run", join(folderWith({ "plan.yaml": `data: data.csv\n${yaml}`, "data.csv": csv }), "plan.yaml"), "--json");

test.each(["constructor", "toString", "__proto__"])(
  "a column named %s is declared, filtered and grouped",
  async (name) => {
    const { out, error } = await runYaml(
      `columns: { ${name}: { levels: [a, b] } }
budget: { epsilon: 3e6 }
analyses:
  - { method: count, where: { ${name}: a } }
  - { method: count, where: '"${name}" = ''b''' }
  - { method: histogram, x: ${name} }`,
      `${name}\na\nb\nb\n`,
    );
    expect(error).toBe("");
    const [first, second, third] = JSON.parse(out).results.map(({ value }) => value);
    expect([first, second, third.map(({ count }) => count)]).toEqual([1, 2, [1, 2]]);
  },
);

test("a plan may use one anchor hundreds of times", async () => {
  const analyses = repeat(300, (place) => `  - { <<: *shared, name: n${place} }`).join("\n");
  const { out } = await runYaml(`budget: { epsilon: 1 }\nanalyses:\n  - &shared { method: count }\n${analyses}`);
  expect(JSON.parse(out).results).toHaveLength(301);
});

test.each([
  ["lists", (last) => `[${repeat(9, () => last)}]`],
  ["merges", (last) => `{ <<: [${repeat(9, () => last)}] }`],
])("aliases of aliases in %s are refused before they are expanded", async (_name, nest) => {
  const layers = repeat(30, (layer) => `k${layer + 1}: &a${layer + 1} ${nest(`*a${layer}`)}`);
  expect((await runYaml(["k0: &a0 { b: 1 }", ...layers].join("\n"))).error).toContain("aliases stand for more than");
});
