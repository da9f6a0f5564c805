// Starts the service. See README.md for its flags.
import { openLedger } from "hushstat";
import { ledgerFile } from "hushstat/accounting/node";
import { existsSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { writeMadeUpData } from "./made-up-data.js";
import { createService } from "./service.js";
import { LIMIT, openShop } from "./shop.js";

const { values: flags } = parseArgs({
  options: {
    folder: { type: "string", default: "shop-data" },
    database: { type: "string" },
    port: { type: "string", default: "8080" },
    hold: { type: "string", default: "0" },
  },
});
if (!(Number(flags.hold) >= 0)) throw new RangeError("--hold must be a number of seconds.");

if (!existsSync(flags.folder)) writeMadeUpData(flags.folder, 30_000);
const ledger = join(flags.folder, "shop.ledger");
await openLedger(ledgerFile(ledger), LIMIT);

const service = createService(await openShop(flags.database ?? flags.folder, ledger), Number(flags.hold));
service.listen(Number(flags.port), "127.0.0.1", () => {
  console.log(`Try http://127.0.0.1:${(service.address() as AddressInfo).port}/active?month=2026-02`);
});
