import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, hushstat } from "./harness.js";

const planOf = (budget, rest) => ({
  data: "data.csv",
  columns: { age: { bounds: [0, 100] } },
  budget,
  analyses: [{ method: "mean", x: "age" }],
  ...rest,
});

function setUp(plans) {
  const folder = folderWith({ "data.csv": "age,town\n30,Ely\n50,Ayr\n", ...plans });
  const ledger = join(folder, "ledger");
  const run = (plan, ...flags) => hushstat("run", join(folder, plan), "--ledger", ledger, "--json", ...flags);
  return { folder, ledger, run, state: async () => JSON.parse((await hushstat("ledger", ledger, "--json")).out) };
}

test("a release's id gives the same output again for nothing, even from a spent ledger", async () => {
  const { run, state } = setUp({ "plan.json": planOf({ epsilon: 1 }), "other.json": planOf({ epsilon: 0.5 }) });
  const first = await run("plan.json", "--release", "monday");
  expect(first.error).toMatch(/first run has used the ledger's whole limit/);
  expect(await run("plan.json", "--release", "monday")).toEqual({ ...first, error: "" });
  expect(await run("other.json", "--release", "monday")).toMatchObject({ code: 2, out: "" });
  expect(await run("plan.json", "--release", "tuesday")).toMatchObject({ code: 3, out: "" });
  expect((await state()).charges).toHaveLength(1);
});

test("a zCDP ledger takes more small runs than a sum would, and no more than its rho", async () => {
  const { run, ledger, state } = setUp({ "plan.json": planOf({ epsilon: 0.02 }) });
  await hushstat("ledger", ledger, "--epsilon", "1", "--delta", "1e-6", "--filter", "zcdp");
  let runs = 0;
  while ((await run("plan.json")).code === 0) runs++;
  // At (1, 1e-6) the conversion of Canonne, Kamath and Steinke allows a rho of 0.0244, and each run takes at most 0.0002.
  expect(runs).toBeGreaterThanOrEqual(121);
  expect(runs).toBeLessThanOrEqual(123);
  expect((await state()).spent.epsilon).toBeLessThanOrEqual(1);
  expect((await hushstat("ledger", ledger)).out).toMatch(/It adds rho/);
});

test("a run that takes the last of the delta says so, and another relation is named as the cause of a refusal", async () => {
  const towns = { columns: { town: { type: "text" } }, analyses: [{ method: "group-by", group: "town" }] };
  const { run, ledger } = setUp({
    "towns.json": planOf({ epsilon: 1, delta: 1e-6 }, towns),
    "hidden.json": planOf({ epsilon: 1 }, { neighbours: "add-remove" }),
  });
  await hushstat("ledger", ledger, "--epsilon", "2.5", "--delta", "1e-6");
  expect((await run("towns.json")).error).toMatch(/the last of the ledger's delta/);
  expect(await run("hidden.json")).toMatchObject({
    code: 3,
    error: expect.stringMatching(/add-remove[^]*replace-one|replace-one[^]*add-remove/),
  });
});

test("a stored zCDP ledger of version 2 opens with its kept release", async () => {
  const { run, ledger, state } = setUp({ "plan.json": planOf({ epsilon: 0.1 }) });
  cpSync(new URL("fixtures/ledger-v2.jsonl", import.meta.url), ledger);
  const before = await state();
  expect(before).toMatchObject({
    limit: { epsilon: 1, delta: 1e-6 },
    zcdp: { reservedDelta: 1e-7 },
    charges: [{ epsilon: 0.1 }],
  });
  expect(JSON.parse((await run("plan.json", "--release", "monday")).out).results[0].value).toBe(42.101861769175166);
  expect(await state()).toEqual(before);
});

test("--out writes tables in which text stays text, and never writes over an earlier release", async () => {
  const levels = ["=1+1", "007", 'Åre, "x"'];
  const plan = planOf(
    { epsilon: 1e7 },
    {
      columns: { town: { levels } },
      data: "towns.csv",
      analyses: [{ method: "count" }, { name: "../towns", method: "histogram", x: "town" }],
    },
  );
  const { folder, run, ledger } = setUp({ "plan.json": plan, "towns.csv": "town\n=1+1\n007\n007\n" });
  expect(await run("plan.json", "--out", folder)).toMatchObject({ code: 2, error: expect.stringMatching(/not empty/) });
  expect(existsSync(ledger)).toBe(false);
  const out = join(folder, "out");
  const printed = (await run("plan.json", "--out", out)).out;
  const read = (file) => readFileSync(join(out, file), "utf8");
  expect(readdirSync(out)).toEqual(["2-towns.csv", "release.json", "results.csv"]);
  expect(read("release.json")).toBe(printed);
  expect(read("2-towns.csv")).toBe(
    `\uFEFF"key","count","interval low","interval high"\r\n"'=1+1",1,1,1\r\n"007",2,2,2\r\n"Åre, ""x""",0,0,0\r\n`,
  );
  expect(read("results.csv")).toMatch(
    /^"analysis","method","epsilon","delta","value","interval low","interval high","covers"\r\n"count","count",\d+,0,3,3,3,"noise"\r\n/,
  );
});
