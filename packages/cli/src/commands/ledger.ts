import { openLedger, type LedgerLimit } from "@hushstat/accounting";
import type { LedgerState } from "@hushstat/accounting/internal";
import { InputError, type EpsilonDelta } from "@hushstat/core";
import { ledgerAt } from "@hushstat/query/internal";
import { alignColumns } from "@hushstat/report/internal";
import { printJson } from "../output/json.js";
import type { Terminal } from "../terminal.js";

export interface LedgerFlags {
  readonly epsilon?: string;
  readonly delta?: string;
  readonly filter?: LedgerLimit["filter"];
  readonly reservedDelta?: string;
  readonly json?: boolean;
}

const short = (amount: number): string => String(Number(amount.toPrecision(6)));
const amounts = ({ epsilon, delta }: EpsilonDelta): string[] => [epsilon, delta].map(short);

function ledgerText({ limit, spent, left, zcdp, pins, charges, voided, facts = [] }: LedgerState): string {
  const totals = Object.entries({ limit, spent, left }).map(([name, point]) => [name, ...amounts(point)]);
  const entries = charges.map((charge) => [
    charge.time,
    ...amounts(charge),
    charge.label +
      (charge.analyses ? `: ${charge.analyses.join("; ")}` : "") +
      (charge.runId ? ` (run ${charge.runId})` : "") +
      (charge.release ? ` (release ${charge.release.id})` : "") +
      (charge.convertedFrom ? ` (converted from ${charge.convertedFrom})` : ""),
  ]);
  return [
    alignColumns([["", "epsilon", "delta"], ...totals]),
    ...(zcdp
      ? [
          `It adds rho, and has spent ${short(zcdp.spent)} of ${short(zcdp.limit)}. What is left is the epsilon of one more pure release, and the rest of the reserved delta.\n`,
        ]
      : []),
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
export async function ledger(terminal: Terminal, place: string, flags: LedgerFlags): Promise<void> {
  const { epsilon, delta, filter, reservedDelta } = flags;
  if (epsilon === undefined && (delta ?? filter ?? reservedDelta) !== undefined)
    throw new InputError("--epsilon", "is required with --delta or --filter. Give the whole limit.");
  const limit = {
    epsilon: Number(epsilon),
    delta: Number(delta ?? 0),
    filter,
    reservedDelta: Number(reservedDelta ?? 0),
  };
  const state = await (await openLedger(await ledgerAt(place), epsilon === undefined ? undefined : limit)).read();
  if (flags.json) printJson(terminal, state);
  else terminal.out(ledgerText(state));
}
