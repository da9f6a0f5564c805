import type { Table, TotalsSource } from "@hushstat/core";
import { readDocument } from "../document.js";
import { releaseText } from "../output/release-text.js";
import { printable } from "../output/table.js";
import { allocate } from "../plan/allocate.js";
import { bindAnalyses } from "../plan/analysis.js";
import { execute, stepsOf, type PlanRelease } from "../plan/execute.js";
import { parsePlan } from "../plan/schema.js";
import { locateData, openFile, withDatabase, type DataFlags } from "../plan/source.js";
import { loadRegistry } from "../registry.js";
import { printJson, type Terminal } from "../terminal.js";
import { preparePayment } from "./charge.js";
import { ABOUT_THE_FILE, fileNotes } from "./file-notes.js";

export interface RunFlags extends DataFlags {
  readonly json?: boolean;
  readonly ledger?: string;
  readonly report?: string;
  readonly plugin?: string[];
}

/** Runs a plan. Everything that can be refused without the data is refused before it is opened. */
export async function run(terminal: Terminal, planPath: string, flags: RunFlags): Promise<void> {
  const plan = parsePlan(await readDocument(planPath, "plan"));
  const analyses = bindAnalyses(
    plan,
    await loadRegistry(
      flags.plugin,
      plan.analyses.map(({ method }) => method),
    ),
  );
  const allocation = allocate(analyses, plan.budget);
  const place = locateData(plan, planPath, flags);
  const writeReport =
    flags.report === undefined ? undefined : (await import("../report/file.js")).reportWriter(flags.report);
  const pay =
    flags.ledger === undefined ? undefined : await preparePayment(flags.ledger, planPath, plan, analyses, allocation);

  const steps = stepsOf(analyses, allocation);
  const tell = (...notes: string[]): void => {
    if (notes.length > 0) terminal.error(`${[ABOUT_THE_FILE, ...notes.map(printable)].join("\n  ")}\n`);
  };
  const runOn = (data: Table | TotalsSource): Promise<PlanRelease> => execute(plan, analyses, allocation, data, pay);
  const release =
    typeof place === "string"
      ? await runOn(await openFile(plan, place, steps, (summary) => tell(...fileNotes(summary))))
      : await withDatabase({ ...place, onWarning: tell }, steps, runOn);
  if (release.warning) terminal.error(`${release.warning}\n`);
  if (flags.json) printJson(terminal, release);
  else terminal.out(releaseText(plan, release));
  writeReport?.(plan, analyses, release);
}
