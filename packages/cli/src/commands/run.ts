import type { PlanRelease } from "@hushstat/query";
import { outlineOf, runPrepared } from "@hushstat/query/internal";
import { releaseText } from "@hushstat/report";
import { printable } from "@hushstat/report/internal";
import { basename } from "node:path";
import { reportWriter, tablesWriter } from "../output/files.js";
import { locateData, preparePlanFile, tellNotes, type DataFlags } from "../plan-file.js";
import { printJson } from "../output/json.js";
import type { Terminal } from "../terminal.js";

export interface RunFlags extends DataFlags {
  readonly json?: boolean;
  readonly ledger?: string;
  readonly release?: string;
  readonly report?: string;
  readonly out?: string;
  readonly plugin?: string[];
}

export function printRelease(terminal: Terminal, release: PlanRelease, text?: string): void {
  if (release.warning) terminal.error(`${release.warning}\n`);
  if (text === undefined) printJson(terminal, release);
  else terminal.out(text);
}

/** Runs a plan. Everything that can be refused without the data is refused before it is opened. */
export async function run(terminal: Terminal, planPath: string, flags: RunFlags): Promise<void> {
  const prepared = await preparePlanFile(planPath, flags.plugin);
  const data = locateData(prepared.plan, planPath, flags);
  const writeReport = flags.report === undefined ? undefined : await reportWriter(flags.report);
  const writeTables = flags.out === undefined ? undefined : tablesWriter(flags.out);
  const release = await runPrepared(prepared, {
    data,
    ledger: flags.ledger,
    release: flags.release,
    label: planPath === "-" ? "standard input" : basename(planPath),
    onNotes: (notes) => tellNotes(terminal, notes),
    onLedgerNote: (note) => terminal.error(`${printable(note)}\n`),
  });
  const outline = outlineOf(prepared);
  printRelease(terminal, release, flags.json ? undefined : releaseText(release, outline));
  writeTables?.(release);
  writeReport?.(release, outline);
}
