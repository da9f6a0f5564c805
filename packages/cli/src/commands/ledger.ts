import { createLedger, readLedger, type LedgerState } from "@hushstat/accounting/node";
import { InputError, type EpsilonDelta } from "@hushstat/core";
import { alignColumns } from "../output/table.js";
import { printJson, type Terminal } from "../terminal.js";

export interface LedgerFlags {
  readonly epsilon?: string;
  readonly delta?: string;
  readonly json?: boolean;
}

const amounts = ({ epsilon, delta }: EpsilonDelta): string[] =>
  [epsilon, delta].map((amount) => String(Number(amount.toPrecision(6))));

function ledgerText({ limit, spent, left, pins, charges, voided, facts = [] }: LedgerState): string {
  const totals = Object.entries({ limit, spent, left }).map(([name, point]) => [name, ...amounts(point)]);
  const entries = charges.map((charge) => [
    charge.time,
    ...amounts(charge),
    charge.label +
      (charge.analyses ? `: ${charge.analyses.join("; ")}` : "") +
      (charge.runId ? ` (run ${charge.runId})` : "") +
      (charge.convertedFrom ? ` (converted from ${charge.convertedFrom})` : ""),
  ]);
  return [
    alignColumns([["", "epsilon", "delta"], ...totals]),
    ...(pins
      ? [
          alignColumns([
            ["neighbours", pins.neighbours],
            ["unit", pins.unit ?? "each row"],
            ["public columns", pins.public.join(", ") || "none"],
            ...(facts.length > 0 ? [["also public", facts.join(", ")]] : []),
          ]),
          alignColumns([["time", "epsilon", "delta", "for"], ...entries]),
        ]
      : ["Nothing is charged yet. The first charge pins the relation, the unit and the public columns.\n"]),
    ...(voided > 0 ? [`Writes that were cut short or lost a race, and paid for nothing: ${voided}.\n`] : []),
  ].join("\n");
}

/** Shows a ledger, after starting it if the flags give a limit. */
export async function ledger(terminal: Terminal, path: string, { epsilon, delta, json }: LedgerFlags): Promise<void> {
  if (epsilon === undefined && delta !== undefined)
    throw new InputError("--epsilon", "is required with --delta. Give both parts of the limit.");
  const state =
    epsilon === undefined
      ? await readLedger(path)
      : await createLedger(path, { epsilon: Number(epsilon), delta: Number(delta ?? 0) });
  if (json) printJson(terminal, state);
  else terminal.out(ledgerText(state));
}
