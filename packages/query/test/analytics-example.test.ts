import { openLedger } from "@hushstat/accounting";
import { ledgerFile } from "@hushstat/accounting/node";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { writeMadeUpData } from "../../../examples/analytics/made-up-data.js";
import { QUESTIONS } from "../../../examples/analytics/questions.js";
import { createService } from "../../../examples/analytics/service.js";
import { LIMIT, MONTHS, openShop } from "../../../examples/analytics/shop.js";

async function started(limit, holdSeconds) {
  const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
  writeMadeUpData(folder, 2500);
  const ledger = await openLedger(ledgerFile(join(folder, "ledger")), limit);
  const service = createService(await openShop(folder, join(folder, "ledger")), holdSeconds).listen(0, "127.0.0.1");
  onTestFinished(() => (service.close(), service.closeAllConnections(), rmSync(folder, { recursive: true })));
  await once(service, "listening");
  const get = async (path) => {
    const response = await fetch(`http://127.0.0.1:${service.address().port}/${path}`);
    return { status: response.status, ...(await response.json()) };
  };
  return { get, ledger };
}

test("the service answers its five questions once each, and the ledger has room for every month", async () => {
  const { get, ledger } = await started(LIMIT);
  const answers = {};
  for (const name of QUESTIONS.keys()) answers[name] = await get(`${name}?month=2026-02`);
  expect(Object.values(answers).map(({ value }) => value.length)).toEqual([28 * 3, 3, 1, 5, expect.any(Number)]);
  const [{ viewed, carted, bought }] = answers.funnel.value;
  expect([viewed > carted, carted > bought, bought > 0]).toEqual([true, true, true]);
  expect(answers.pages.value[0].page).toBe("/");
  expect(await get("funnel?month=2026-02")).toEqual(answers.funnel);
  const { zcdp, left } = await ledger.read();
  expect(zcdp.spent * MONTHS.length).toBeLessThan(zcdp.limit);
  expect(left.delta).toBeCloseTo((2 / 3) * LIMIT.reservedDelta, 12);
});

test("it refuses what it does not know or cannot pay for, each after the same delay", async () => {
  const { get } = await started({ ...LIMIT, epsilon: 0.01 }, 0.05);
  const began = performance.now();
  const answers = await Promise.all(["users", "funnel?month=2025-01", "funnel?month=2026-01"].map(get));
  expect(answers.map(({ status }) => status)).toEqual([404, 400, 429]);
  expect(performance.now() - began).toBeGreaterThan(140);
});

test("it compiles against the built types", () => {
  const compiler = ["node_modules/typescript-native/bin/tsc", "-p", "examples/analytics"];
  expect(spawnSync(process.execPath, compiler, { encoding: "utf8" })).toMatchObject({ stdout: "", status: 0 });
});
