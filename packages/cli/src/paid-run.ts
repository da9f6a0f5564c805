// A run from its charge to its output. Whatever goes wrong in between, the user hears what was paid and where the result is.
import type { Ledger } from "@hushstat/accounting";
import { ledgerIn } from "@hushstat/accounting/internal";
import { InputError } from "@hushstat/core";
import type { PlanRelease } from "@hushstat/query";
import { ledgerAt, outlineOf, runPrepared, type Prepared } from "@hushstat/query/internal";
import { releaseText } from "@hushstat/report";
import { printable } from "@hushstat/report/internal";
import { reportWriter, rescue, tablesWriter } from "./output/files.js";
import { printJson } from "./output/json.js";
import { progressLines } from "./output/progress.js";
import { tellNotes } from "./plan-file.js";
import type { ProcessTerminal } from "./terminal.js";

/** The flags that say how a run is paid for, and where its release goes. */
export interface ReleaseFlags {
  readonly json?: boolean;
  readonly ledger?: string;
  readonly release?: string;
  readonly report?: string;
  readonly out?: string;
}

const CHARGE_STANDS = "The charge stands: the ledger has recorded it, and there is no refund.";

async function watchedLedger(place: string, onCharge: () => void): Promise<Ledger> {
  const ledger = ledgerIn(await ledgerAt(place));
  return {
    ...ledger,
    async charge(...asked) {
      const state = await ledger.charge(...asked);
      if (!state.alreadyPaid) onCharge();
      return state;
    },
  };
}

/** Prints a release as text, or else as JSON. If that fails, it saves the release in a file, and its error says where. */
export async function printRelease(
  terminal: ProcessTerminal,
  release: PlanRelease,
  text?: () => string,
): Promise<void> {
  if (release.warning) terminal.error(`${release.warning}\n`);
  try {
    if (text) terminal.out(text());
    else printJson(terminal, release);
    const failure = await terminal.flushed?.();
    if (failure) throw failure;
  } catch (error) {
    throw new InputError("", `cannot print the results: ${(error as Error).message}. ${rescue(terminal, release)}`);
  }
}

/** Makes a release by `work`, which calls `onCharge` once it has paid, and writes it everywhere that the flags ask. */
export async function deliver(
  terminal: ProcessTerminal,
  prepared: Prepared,
  flags: ReleaseFlags,
  work: (onCharge: (standing?: string) => void) => Promise<PlanRelease>,
): Promise<void> {
  const writeReport = flags.report === undefined ? undefined : await reportWriter(flags.report);
  const writeTables = flags.out === undefined ? undefined : tablesWriter(flags.out);
  let [reminder, dismissWitness] = ["", (): void => undefined];
  try {
    const release = await work((standing = "") => {
      reminder = `${CHARGE_STANDS}${standing}`;
      dismissWitness = terminal.lastWords?.(`hushstat: the run was stopped. ${reminder}`) ?? dismissWitness;
    });
    const outline = outlineOf(prepared);
    const text = flags.json ? undefined : (): string => releaseText(release, outline);
    const unprinted = await printRelease(terminal, release, text).catch((error: InputError) => error);
    // One place that fails must not keep the release from the others.
    const failures = [unprinted, writeTables?.(release), writeReport?.(release, outline)].filter(
      (own) => own instanceof Error,
    );
    if (failures.length > 0) throw new InputError("", failures.map(({ message }) => message).join(" "));
  } catch (error) {
    if (reminder) terminal.error(`${reminder}\n`);
    throw error;
  } finally {
    dismissWitness();
  }
}

/** Pays for a prepared plan, runs it, and delivers its release. */
export function paidRun(
  terminal: ProcessTerminal,
  prepared: Prepared,
  { data, label }: Pick<Parameters<typeof runPrepared>[1], "data" | "label">,
  flags: ReleaseFlags,
): Promise<void> {
  return deliver(terminal, prepared, flags, async (onCharge) =>
    runPrepared(prepared, {
      data,
      label,
      ledger: flags.ledger === undefined ? undefined : await watchedLedger(flags.ledger, onCharge),
      release: flags.release,
      onNotes: (notes) => tellNotes(terminal, notes),
      onLedgerNote: (note) => terminal.error(`${printable(note)}\n`),
      onProgress: progressLines(terminal),
    }),
  );
}
