// Charges a ledger until it is spent, and prints a line for each charge that it was told has gone through.
import { openLedger } from "../../../accounting/dist/index.js";
import { ledgerInPostgres } from "../../dist/index.js";

const [url, name] = process.argv.slice(2);
const pins = { neighbours: "add-remove", unit: null, public: [] };
for (let turn = 0; ; turn++) {
  const label = `${name} ${turn}`;
  try {
    await (await openLedger(ledgerInPostgres(url))).charge({ epsilon: 1 / 64, delta: 0, label, ...pins });
    console.log(label);
  } catch (error) {
    if (error.code === "budget") break;
    if (error.code !== "input") throw error;
  }
}
