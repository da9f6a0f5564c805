// Packs every package, lints the tarballs, and uses them as a newcomer would: from an empty folder, with npm.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const scratch = mkdtempSync(join(tmpdir(), "hushstat-packages-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

function run(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

function pack(folder: string): [name: string, tarball: string] {
  const { name } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const tarball = join(scratch, `${name.replace(/\W/g, "-")}.tgz`);
  run(folder, "pnpm", "pack", "--out", tarball);
  return [name, tarball];
}

const tarballs = new Map(
  [...readdirSync("packages").map((name) => resolve("packages", name)), resolve("examples/plugin")].map(pack),
);

/** A new project that depends on `names`, with our packages taken from the tarballs. */
function install(label: string, names: readonly string[]): string {
  const folder = join(scratch, label);
  const overrides = Object.fromEntries([...tarballs].map(([name, tarball]) => [name, `file:${tarball}`]));
  const dependencies = Object.fromEntries(names.map((name) => [name, overrides[name]]));
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module", dependencies, overrides }));
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--loglevel=error");
  return folder;
}

for (const [name, tarball] of [...tarballs].filter(([name]) => !name.endsWith("-example"))) {
  execFileSync("publint", ["run", tarball, "--strict"], { stdio: "inherit" });
  execFileSync("attw", [tarball, "--profile", "esm-only", "--quiet"], { stdio: "inherit" });
  const files = run(scratch, "tar", "-tzf", tarball);
  for (const file of ["README.md", "LICENSE"]) assert.ok(files.includes(`package/${file}`), `${name} has no ${file}`);
}

const project = install("command", ["@hushstat/cli", "hushstat-plugin-example"]);
const analyses = [
  { method: "mean", x: "age" },
  { method: "count-above", x: "age", limit: 30 },
];
writeFileSync(join(project, "ages.csv"), `age\n${"20\n60\n".repeat(50)}`);
writeFileSync(
  join(project, "plan.json"),
  JSON.stringify({ data: "ages.csv", columns: { age: { bounds: [0, 100] } }, budget: { epsilon: 1e4 }, analyses }),
);
const hushstat = (...args: string[]): string =>
  run(project, join(project, "node_modules/.bin/hushstat"), ...args, "--json", "--plugin", "hushstat-plugin-example");
const { results } = JSON.parse(hushstat("run", "plan.json")) as { results: { value: number }[] };
assert.deepEqual(
  results.map(({ value }) => Math.round(value)),
  [40, 50],
);
assert.equal(JSON.parse(hushstat("methods", "count-above"))[0].package, "hushstat-plugin-example");
assert.equal(JSON.parse(hushstat("audit", "rounded-count", "--seconds", "1")).violated, false);

// The repository's own tarball is what an install from git gives.
for (const [label, tarball] of [
  ["all", tarballs.get("hushstat")],
  ["git", join(scratch, run(".", "npm", "pack", "--ignore-scripts", "--silent", "--pack-destination", scratch).trim())],
]) {
  const folder = join(scratch, label as string);
  mkdirSync(folder);
  writeFileSync(
    join(folder, "package.json"),
    JSON.stringify({ type: "module", dependencies: { hushstat: `file:${tarball}` } }),
  );
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--loglevel=error");
  writeFileSync(
    join(folder, "use.ts"),
    `import { describePlan, openDataset, runPlan } from "hushstat";
    import { reportPage } from "hushstat/report/page";
    import { readTable } from "hushstat/io/node";
    const [data, columns] = [${JSON.stringify(join(project, "ages.csv"))}, { age: { bounds: [0, 100] } }];
    const ages = await openDataset({ data, columns, budget: { epsilon: 1e4 } });
    const plan = { data, columns, budget: { epsilon: 1 }, analyses: [{ method: "histogram", x: "age" }] };
    const page: string = reportPage(await runPlan(plan), await describePlan(plan));
    const mean: number = (await ages.run({ method: "mean", x: "age", where: "age > 30", epsilon: 1e4 })).value;
    console.log(Math.round(mean), page.includes("<svg"), (await readTable(data, [{ name: "age", type: "numeric" }])).rowCount);`,
  );
  run(
    folder,
    process.execPath,
    resolve("node_modules/typescript-native/bin/tsc"),
    "use.ts",
    "--strict",
    "--module",
    "nodenext",
    "--skipLibCheck",
  );
  assert.equal(run(folder, process.execPath, "use.js"), "60 true 100\n");
  assert.match(run(folder, join(folder, "node_modules/.bin/hushstat"), "methods", "mean"), /^mean /);
}

const modules = join(install("sketch", ["@hushstat/sketch"]), "node_modules");
assert.deepEqual(readdirSync(join(modules, "@hushstat")), [
  "accounting",
  "core",
  "data",
  "mechanisms",
  "numeric",
  "sketch",
]);
const native = readdirSync(modules, { recursive: true, encoding: "utf8" }).filter((file) =>
  /\.node$|binding\.gyp$/.test(file),
);
assert.deepEqual(native, []);
console.log(`${tarballs.size} tarballs are well formed and work outside the checkout.`);
