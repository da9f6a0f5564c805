import { basename } from "node:path";
import { paidRun, type ReleaseFlags } from "../paid-run.js";
import { locateData, preparePlanFile, type DataFlags } from "../plan-file.js";
import type { Terminal } from "../terminal.js";

export interface RunFlags extends DataFlags, ReleaseFlags {
  readonly plugin?: string[];
}

/** Runs a plan. Everything that can be refused without the data is refused before it is opened. */
export async function run(terminal: Terminal, planPath: string, flags: RunFlags): Promise<void> {
  const prepared = await preparePlanFile(planPath, flags.plugin);
  const label = planPath === "-" ? "standard input" : basename(planPath);
  await paidRun(terminal, prepared, { data: locateData(prepared.plan, planPath, flags), label }, flags);
}
