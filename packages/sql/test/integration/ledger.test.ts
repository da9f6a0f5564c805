import { openLedger } from "@hushstat/accounting";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { ledgerInPostgres } from "../../src/index.js";
import { PASSWORD, startPostgres } from "../servers.js";

let server;
beforeAll(async () => {
  vi.stubEnv("PGPASSWORD", PASSWORD);
  server = await startPostgres();
});
afterAll(async () => {
  vi.unstubAllEnvs();
  await server.stop();
});

/** A way to the server that drops a third of the writes: before the commit arrives, or before its answer does. */
async function unreliableUrl() {
  const url = new URL(server.url);
  const port = Number(url.port);
  let commits = 0;
  const proxy = createServer((client) => {
    const upstream = connect(port, "127.0.0.1");
    const cut = () => [client, upstream].forEach((socket) => socket.destroy());
    for (const socket of [client, upstream]) socket.on("error", cut).on("close", cut);
    let losesAnswer = false;
    upstream.on("data", (bytes) => (losesAnswer ? cut() : client.write(bytes)));
    client.on("data", (bytes) => {
      const turn = bytes.includes("COMMIT\0") ? ++commits % 6 : 0;
      losesAnswer = turn === 5;
      if (turn === 2) cut();
      else upstream.write(bytes);
    });
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  onTestFinished(() => void proxy.close());
  url.port = proxy.address().port;
  return url.href;
}

test("twenty processes that race, are killed and are cut off never overspend", async () => {
  const ledger = await openLedger(ledgerInPostgres(server.url, "race"), { epsilon: 3 });
  const [url, worker] = [
    `${await unreliableUrl()}?ledger=race`,
    fileURLToPath(new URL("ledger-worker.js", import.meta.url)),
  ];
  const confirmed = [];
  const workers = Array.from({ length: 20 }, (_, place) => {
    const child = spawn(process.execPath, [worker, url, `worker ${place}`], { stdio: ["ignore", "pipe", "inherit"] });
    child.stdout.on("data", (text) => {
      confirmed.push(...String(text).trim().split("\n"));
      // By now it is in the middle of its next charge.
      if (place % 3 === 0) setTimeout(() => child.kill("SIGKILL"), 5 * place);
    });
    return once(child, "close");
  });
  const endings = await Promise.all(workers);
  expect(new Set(endings.map(([code, signal]) => signal ?? code))).toEqual(new Set([0, "SIGKILL"]));

  const { spent, charges } = await ledger.read();
  const labels = charges.map(({ label }) => label);
  expect([spent.epsilon, new Set(labels).size]).toEqual([3, 192]);
  expect(labels).toEqual(expect.arrayContaining(confirmed));
  // A charge whose answer was lost stays paid, though nobody may use it.
  expect(confirmed.length).toBeLessThan(labels.length);
});

test("ledgers in one table are apart, and a missing entry is damage, not a refund", async () => {
  const charge = { epsilon: 0.25, delta: 0, label: "a", neighbours: "add-remove", unit: null, public: [] };
  const [first, second] = await Promise.all(
    ["first", "second"].map((name) => openLedger(ledgerInPostgres(server.url, name), { epsilon: 1 })),
  );
  for (const ledger of [first, first, second]) await ledger.charge(charge);
  await server.run("DELETE FROM hushstat_ledger WHERE ledger = 'first' AND entry = 1");
  await expect(first.read()).rejects.toThrow(/damaged at entry 1/);
  expect((await second.read()).spent.epsilon).toBe(0.25);
});
