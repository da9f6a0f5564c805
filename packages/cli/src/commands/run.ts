import type { Table, TotalsSource } from "@hushstat/core";
import type { FileSummary } from "@hushstat/io";
import { readDocument } from "../document.js";
import { releaseText } from "../output/release-text.js";
import { printable } from "../output/table.js";
import { allocate, type Allocation } from "../plan/allocate.js";
import { bindAnalyses, type Analysis } from "../plan/analysis.js";
import { execute, stepsOf, type PlanRelease, type RunSettings } from "../plan/execute.js";
import { parsePlan, type Plan } from "../plan/schema.js";
import {
  locateData,
  openFile,
  readingNotes,
  withDatabase,
  type DatabaseAddress,
  type DataFlags,
} from "../plan/source.js";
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

/** A plan that has passed every check which needs no data. */
export interface Prepared {
  readonly plan: Plan;
  readonly analyses: readonly Analysis[];
  readonly allocation: Allocation;
}

export async function prepare(planPath: string, plugins?: readonly string[]): Promise<Prepared> {
  const plan = parsePlan(await readDocument(planPath, "plan"));
  const wanted = plan.analyses.map(({ method }) => method);
  const analyses = bindAnalyses(plan, await loadRegistry(plugins, wanted));
  return { plan, analyses, allocation: allocate(analyses, plan.budget) };
}

/** Runs a plan on a file or a database, and prints its release. */
export async function perform(
  terminal: Terminal,
  { plan, analyses, allocation }: Prepared,
  place: string | DatabaseAddress,
  { json, ...settings }: RunSettings & { readonly json?: boolean },
): Promise<PlanRelease> {
  const steps = stepsOf(analyses, allocation);
  const tell = (...lines: string[]): void => {
    if (lines.length > 0) terminal.error(`${[ABOUT_THE_FILE, ...lines.map(printable)].join("\n  ")}\n`);
  };
  const notes: string[] = [];
  const onRead = (summary: FileSummary): void => {
    notes.push(...readingNotes(plan, summary));
    tell(...fileNotes(summary));
  };
  const runOn = (data: Table | TotalsSource): Promise<PlanRelease> =>
    execute(plan, analyses, allocation, data, { ...settings, notes });
  const release =
    typeof place === "string"
      ? await runOn(await openFile(plan, place, steps, onRead))
      : await withDatabase(plan, { ...place, onWarning: tell }, steps, runOn);
  if (release.warning) terminal.error(`${release.warning}\n`);
  if (json) printJson(terminal, release);
  else terminal.out(releaseText(plan, release));
  return release;
}

/** Runs a plan. Everything that can be refused without the data is refused before it is opened. */
export async function run(terminal: Terminal, planPath: string, flags: RunFlags): Promise<void> {
  const prepared = await prepare(planPath, flags.plugin);
  const { plan, analyses, allocation } = prepared;
  const place = locateData(plan, planPath, flags);
  const writeReport =
    flags.report === undefined ? undefined : (await import("../report/file.js")).reportWriter(flags.report);
  const beforeNoise =
    flags.ledger === undefined ? undefined : await preparePayment(flags.ledger, planPath, plan, analyses, allocation);
  const release = await perform(terminal, prepared, place, { json: flags.json, beforeNoise });
  writeReport?.(plan, analyses, release);
}
