import { openBudget, pldAccountant } from "@hushstat/accounting";
import { readLedger } from "@hushstat/accounting/node";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { scaling, type Cases, type Comparison } from "../../../bench/cases.js";
import { nextLine, type JournalEntry } from "../src/node/journal-text.js";

/** Amounts that share no denominator, which are the hardest to add exactly. */
const amountOf = (index: number): number => 1 / Math.sqrt(index + 2.5);

function ledgerText(charges: number): string {
  const entries: JournalEntry[] = [];
  const pins = { neighbours: "replace-one", unit: null, public: [] };
  return Array.from({ length: charges + 1 }, (_, line) => {
    const charge = { time: "", label: "", epsilon: amountOf(line), delta: 0, ...pins };
    const body = line === 0 ? { limit: { epsilon: charges } } : charge;
    const { text, check } = nextLine(entries, body);
    entries.push({ line, check, body });
    return text;
  }).join("");
}

export default {
  async *pld() {
    yield scaling("PLD of a sampled Gaussian, by steps", { size: 1e4, power: 0.5 }, (count) => {
      const event = { mechanism: "poissonGaussian", samplingRate: 0.004, noiseMultiplier: 1.1, count } as const;
      return () => pldAccountant({}).epsilon([event], 1e-6);
    });
  },
  async *budget() {
    yield scaling("a budget, by charges", { size: 2000 }, (size) => () => {
      const budget = openBudget({ epsilon: size });
      for (let index = 0; index < size; index++) {
        budget.charge({
          events: [{ mechanism: "pure", epsilon: amountOf(index) }],
          neighbours: "any",
          trust: "central",
        });
      }
    });
  },
  async *ledger() {
    const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
    yield scaling("reading a ledger, by charges", { size: 2000 }, (size) => {
      writeFileSync(join(folder, "ledger"), ledgerText(size));
      return () => readLedger(join(folder, "ledger"));
    }).finally(() => rmSync(folder, { recursive: true }));
  },
} satisfies Cases<Comparison>;
