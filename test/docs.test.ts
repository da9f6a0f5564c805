// Compiles and runs every `ts` code block of the READMEs and guides as a module of its own, and those of release 1 too.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";

const pages = [
  "README.md",
  ...readdirSync("docs").map((name) => `docs/${name}`),
  ...readdirSync("packages").map((name) => `packages/${name}/README.md`),
].filter((path) => path.endsWith(".md") && existsSync(path));

const current = pages.flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/^```ts\n([^]*?)^```/gm)].map(([, code], index) => [
    `${page} ${index + 1}`,
    code,
  ]),
);

const released = Object.entries(JSON.parse(readFileSync("test/fixtures/examples-v1.json", "utf8")))
  .filter(([, code]) => !current.some(([, same]) => same === code))
  .map(([name, code]) => [`${name} of release 1`, code]);
const examples = [...current, ...released];

const fileOf = (name) => resolve("test/.examples", `${name.replace(/\W/g, "-")}.ts`);

rmSync("test/.examples", { recursive: true, force: true });
mkdirSync("test/.examples");
for (const [name, code] of examples) writeFileSync(fileOf(name), code);

test("every example compiles against the built types", () => {
  const compiler = ["node_modules/typescript-native/bin/tsc", "-p", "test/tsconfig.examples.json"];
  expect(spawnSync(process.execPath, compiler, { encoding: "utf8" })).toMatchObject({ stdout: "", status: 0 });
});

test.each(examples)("example %s runs", async (name) => {
  await expect(import(fileOf(name))).resolves.toBeDefined();
});
