import { readDocument } from "../document.js";
import { alignColumns, printable } from "../output/table.js";
import { allocate } from "../plan/allocate.js";
import { bindAnalyses } from "../plan/analysis.js";
import { stepsOf, usedColumns } from "../plan/execute.js";
import { parsePlan } from "../plan/schema.js";
import { columnsToRead, locateData, scanPlanData, withDatabase, type DataFlags } from "../plan/source.js";
import { loadRegistry } from "../registry.js";
import { printJson, type Terminal } from "../terminal.js";
import { databaseSummary } from "./database-summary.js";
import { ABOUT_THE_FILE, fileNotes } from "./file-notes.js";

export interface CheckFlags extends DataFlags {
  readonly json?: boolean;
  readonly plugin?: string[];
}

/** Checks a plan and counts the problems in its data. The counts are exact, so they never go to standard output. */
export async function check(terminal: Terminal, planPath: string, flags: CheckFlags): Promise<void> {
  const plan = parsePlan(await readDocument(planPath, "plan"));
  const analyses = bindAnalyses(plan, await loadRegistry(flags.plugin));
  const allocation = allocate(analyses, plan.budget);
  const { spent } = allocation;
  const undeclared = usedColumns(analyses).filter(({ name }) => !plan.columns.has(name));
  const [columns, place] = [[...plan.columns.values(), ...undeclared], locateData(plan, planPath, flags)];
  const warnings: string[] = [];
  const onWarning = (message: string): void => void warnings.push(printable(message));
  const summary = await (typeof place === "string"
    ? scanPlanData(plan, place, columns)
    : withDatabase(plan, { ...place, onWarning }, stepsOf(analyses, allocation), (source) =>
        databaseSummary(source, columnsToRead(plan, columns)),
      ));
  const [{ rowCount, report }, notes] = [summary, [...warnings, ...fileNotes(summary)]];

  if (flags.json) {
    const findings = { warning: ABOUT_THE_FILE, rows: rowCount, columns: report.columns, notes };
    printJson({ ...terminal, out: terminal.error }, findings);
    return printJson(terminal, { wouldSpend: spent });
  }
  const counts = report.columns.map(({ name, blank, unreadable, outOfBounds, undeclared }) =>
    [name, blank, unreadable, outOfBounds, undeclared].map(String),
  );
  const heading = ["column", "blank", "unreadable", "out of bounds", "undeclared level"];
  const lines = [ABOUT_THE_FILE, `Rows: ${rowCount}`, "", alignColumns([heading, ...counts]), ...notes];
  terminal.error(`${lines.join("\n")}\n`);
  terminal.out(
    `The plan is valid. A run would spend epsilon ${spent.epsilon} and delta ${spent.delta}; nothing was spent.\n`,
  );
}
