import { InputError } from "@hushstat/core";
import { readTable } from "@hushstat/io/node";
import { dirname, resolve } from "node:path";
import { readDocument } from "../document.js";
import { releaseText } from "../output/release-text.js";
import { allocate } from "../plan/allocate.js";
import { bindAnalyses } from "../plan/analysis.js";
import { execute, usedColumns } from "../plan/execute.js";
import { parsePlan } from "../plan/schema.js";
import { loadRegistry } from "../registry.js";
import { printJson, type Terminal } from "../terminal.js";

export interface RunFlags {
  readonly data?: string;
  readonly json?: boolean;
  readonly plugin?: string[];
}

/** Runs a plan. Everything that can be refused without the data is refused before the file is opened. */
export async function run(terminal: Terminal, planPath: string, flags: RunFlags): Promise<void> {
  const plan = parsePlan(await readDocument(planPath, "plan"));
  const analyses = bindAnalyses(plan, await loadRegistry(flags.plugin));
  const allocation = allocate(analyses, plan.budget);
  const dataPath = flags.data ?? (plan.data && resolve(dirname(planPath), plan.data));
  if (!dataPath) throw new InputError("data", "is required. Name the file in the plan, or pass --data FILE.");

  const release = await execute(plan, analyses, allocation, await readTable(dataPath, usedColumns(analyses)));
  if (release.warning) terminal.error(`${release.warning}\n`);
  if (flags.json) printJson(terminal, release);
  else terminal.out(releaseText(plan, release));
}
