import { createLedger, readLedger } from "@hushstat/accounting/node";
import { partyKey } from "@hushstat/federated/node";
import { repeat } from "#support";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../network-support.js";
import { brake, startHushstat, startNats, subscribeToAll } from "./support.js";

const SITES = ["north", "south", "west"];
const budget = { epsilon: 1e6, delta: 1e-6 };

test("three processes run a plan, one of them from DuckDB and one killed in each phase of a sum", async () => {
  const { url } = await startNats();
  const [tap, root, parties] = [await subscribeToAll(url), scratch(), []];
  const write = (name, content) => writeFileSync(join(root, name), content);
  const sizes = [611, 422, 333];
  for (const [place, name] of SITES.entries()) {
    parties.push({ name, key: await partyKey(join(root, name)) });
    const rowOf = (row) => `${name} ${row >> 1},${20 + (row % 60)},${row % 60 > (7 * row) % 61 ? "yes" : "no"},unit\n`;
    write(`${name}.csv`, `id,age,ill,weight\n${repeat(sizes[place], rowOf).join("")}`);
    await createLedger(join(root, `${name}.ledger`), budget);
  }
  const columns = { age: { bounds: [0, 100] }, ill: { levels: ["no", "yes"] }, weight: { bounds: [0, 200] } };
  const analyses = [
    { method: "count" },
    { method: "describe", x: ["age", "weight"], group: "ill" },
    { method: "logistic-regression", x: "age", y: "ill" },
  ];
  write("plan.json", JSON.stringify({ columns, unit: { column: "id", maxRows: 2 }, budget, analyses }));
  write("roster.json", JSON.stringify({ version: 1, run: "study", parties }));
  const command = `party join plan.json --roster roster.json --broker ${url} --timeout 240 --json`.split(" ");
  const start = (site) => {
    const data = `${site === "west" ? "duckdb:" : ""}${site}.csv`;
    const own = ["--folder", site, "--data", data, "--ledger", `${site}.ledger`, "--report", `${site}.html`];
    return startHushstat(root, ...command, ...own);
  };
  const steps = () =>
    readdirSync(join(root, "north"), { recursive: true }).filter((file) => /step-\d+$/.test(file)).length;

  const others = ["south", "west"].map(start);
  const braked = brake(others);
  for (const step of [1, 6, 11, 16]) {
    const [goal, north] = [Math.max(step, steps() + 1), start("north")];
    await braked.until(() => steps() >= goal);
    expect(await north.kill()).toMatchObject({ code: null, error: expect.stringContaining("The charge stands") });
  }
  braked.release();
  const ends = await Promise.all([start("north"), ...others].map(({ ended }) => ended));
  for (const { code, out, error } of ends) {
    expect([code, out], error).toEqual([0, ends[0].out]);
    expect(error).toContain('"weight" is mostly unreadable');
  }
  const [count, , fit] = JSON.parse(ends[0].out).results;
  expect(count.value).toBe(611 + 422 + 333);
  expect(fit.value.coefficients[1].interval[0]).toBeGreaterThan(0);
  for (const site of SITES) {
    expect((await readLedger(join(root, `${site}.ledger`))).charges).toHaveLength(1);
    expect(readFileSync(join(root, `${site}.html`), "utf8")).toContain("3 sites add up their totals in secret");
  }

  // A site's count would stand in the clear as a word that is within the noise of its size times a power of two.
  await tap.flush();
  const first = tap.frames.filter((frame) => frame.readUInt32LE(106) === 0);
  const words = first.flatMap((frame) =>
    repeat(frame.length - 127 - 8, (at) => Number(frame.readBigInt64LE(127 + at))),
  );
  const isNear = (word, size) =>
    repeat(16, (bits) => 2 ** (10 + bits)).some((unit) => Math.abs(word / unit - size) < 0.5);
  expect(first.length).toBeGreaterThanOrEqual(24);
  expect(words.filter((word) => sizes.some((size) => isNear(word, size)))).toEqual([]);
});
