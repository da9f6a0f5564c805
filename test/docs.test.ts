// Runs every `ts` code block of the READMEs and guides as a module of its own.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";

const pages = [
  "README.md",
  ...readdirSync("docs").map((name) => `docs/${name}`),
  ...readdirSync("packages").map((name) => `packages/${name}/README.md`),
].filter((path) => path.endsWith(".md") && existsSync(path));

const examples = pages.flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/^```ts\n([^]*?)^```/gm)].map(([, code], index) => [
    `${page} ${index + 1}`,
    code,
  ]),
);

test.each(examples)("example %s runs", async (name, code) => {
  mkdirSync("test/.examples", { recursive: true });
  const file = resolve("test/.examples", `${name.replace(/\W/g, "-")}.ts`);
  writeFileSync(file, code);
  await expect(import(file)).resolves.toBeDefined();
});
