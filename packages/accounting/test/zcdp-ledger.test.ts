import { chargeLedger, createLedger } from "@hushstat/accounting/node";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";

async function newLedger(limit) {
  const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "data.ledger");
  await createLedger(path, { epsilon: 1, filter: "zcdp", ...limit });
  return (epsilon, delta = 0) =>
    chargeLedger(path, { epsilon, delta, label: "plan", neighbours: "replace-one", unit: null, public: [] });
}

test("a zCDP ledger takes no more than its rho", async () => {
  // (1, 1e-6) allows a rho of 0.0244, and an epsilon of 0.1 takes about 0.005.
  const charge = await newLedger({ delta: 1e-6 });
  for (let count = 0; count < 4; count++) await charge(0.1);
  await expect(charge(0.1)).rejects.toMatchObject({ code: "budget" });
});

test("a zCDP ledger takes no more than its reserved delta", async () => {
  const charge = await newLedger({ delta: 1e-6, reservedDelta: 1e-7 });
  await charge(0.01, 6e-8);
  await expect(charge(0.01, 6e-8)).rejects.toMatchObject({ code: "budget" });
});
