// These start the built command, since signals and broken streams belong to a real process.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, openSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { progressLines } from "../src/output/progress.js";
import { folderWith } from "./harness.js";

/** Its methods pay, and then fail or never end. */
const PLUGIN = `
const method = (id, estimate) =>
  Object.assign(
    () => ({ cost: { events: [{ mechanism: "pure", epsilon: 1 }], neighbours: "replace-one", trust: "central" }, estimate }),
    { id, kind: "estimator", summary: id, options: { "~standard": { validate: (value) => ({ value }) } }, plan: { roles: {}, options: () => ({}), data: () => 0 } },
  );
const spin = () => { process.getBuiltinModule("node:fs").writeSync(1, "started"); for (;;); };
const fail = () => { throw new Error("broken"); };
export const plugin = { name: "faults", interfaceVersion: 1, methods: [method("spin", spin), method("fail", fail)] };`;

function start(method, stdio = ["ignore", "pipe", "pipe"], ...flags) {
  const plan = { data: "data.csv", budget: { epsilon: 1 }, analyses: [{ method }] };
  const folder = folderWith({ "plan.json": plan, "data.csv": "x\n1\n2\n", "faults.mjs": PLUGIN });
  const plugin = method === "count" ? [] : ["--plugin", "faults.mjs"];
  const args = [resolve("packages/cli/bin/hushstat.js"), "run", "plan.json", "--ledger", "ledger", ...plugin, ...flags];
  const child = spawn(process.execPath, args, { cwd: folder, stdio });
  return { folder, child, ended: once(child, "exit") };
}

const savedIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.startsWith("hushstat-release-"))
    .map((name) => JSON.parse(readFileSync(join(folder, name), "utf8")));

test("Ctrl-C stops a calculation that never yields, and says that the charge stands", async () => {
  const { child, ended } = start("spin");
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await text(child.stderr)).toContain("stopped. The charge stands");
  expect(await ended).toEqual([null, "SIGINT"]);
});

test.each([
  ["fail", 1, 1],
  ["count", 0, 0],
])("a run of %s exits with %d, and speaks of its charge %d times", async (method, code, times) => {
  const { child, ended } = start(method);
  expect((await text(child.stderr)).split("The charge stands")).toHaveLength(times + 1);
  expect((await ended)[0]).toBe(code);
});

test.each(["closed", ...(existsSync("/dev/full") ? ["full"] : [])])(
  "if standard output is %s, the release is saved and the other places still get it",
  async (state) => {
    const output = state === "full" ? openSync("/dev/full", "w") : "pipe";
    const { folder, child, ended } = start("count", ["ignore", output, "pipe"], "--out", "tables");
    child.stdout?.destroy();
    const said = await text(child.stderr);
    expect(said).toMatch(/The charge stands[^]*cannot print the results.*saved in .*hushstat-release-/);
    expect((await ended)[0]).toBe(2);
    expect(savedIn(folder)).toEqual([JSON.parse(readFileSync(join(folder, "tables/release.json"), "utf8"))]);
  },
);

test("a closed standard error stops nothing", async () => {
  // The note on a ledger that its first run exhausts goes there.
  const { child, ended } = start("count");
  child.stderr.destroy();
  expect(await text(child.stdout)).toContain("differentially private");
  expect((await ended)[0]).toBe(0);
});

test("only long work reports its progress, and ever more rarely", () => {
  const lines = [];
  let seconds = 0;
  const report = progressLines({ error: (line) => lines.push([seconds, line]) }, () => 1000 * seconds);
  for (; seconds < 200; seconds++) report({ done: seconds, total: 200, secondsLeft: 200 - seconds });
  expect(lines.map(([time]) => time)).toEqual([3, 9, 21, 45, 93, 153]);
  expect(lines[0][1]).toBe("Working: 3 of 200 (1%), about 3 min left.\n");
});
