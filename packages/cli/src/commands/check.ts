import { ABOUT_THE_FILE, checkData } from "@hushstat/query/internal";
import { alignColumns, printable } from "@hushstat/report/internal";
import { locateData, preparePlanFile, type DataFlags } from "../plan-file.js";
import { printJson } from "../output/json.js";
import type { Terminal } from "../terminal.js";

export interface CheckFlags extends DataFlags {
  readonly json?: boolean;
  readonly plugin?: string[];
}

/** Checks a plan and counts the problems in its data. The counts are exact, so they never go to standard output. */
export async function check(terminal: Terminal, planPath: string, flags: CheckFlags): Promise<void> {
  const prepared = await preparePlanFile(planPath, flags.plugin);
  const { spent } = prepared.allocation;
  const { rows, columns, notes } = await checkData(prepared, locateData(prepared.plan, planPath, flags));

  if (flags.json) {
    const findings = { warning: ABOUT_THE_FILE, rows, columns, notes };
    printJson({ ...terminal, out: terminal.error }, findings);
    return printJson(terminal, { wouldSpend: spent });
  }
  const counts = columns.map(({ name, blank, unreadable, outOfBounds, undeclared }) =>
    [name, blank, unreadable, outOfBounds, undeclared].map(String),
  );
  const heading = ["column", "blank", "unreadable", "out of bounds", "undeclared level"];
  const lines = [ABOUT_THE_FILE, `Rows: ${rows}`, "", alignColumns([heading, ...counts]), ...notes.map(printable)];
  terminal.error(`${lines.join("\n")}\n`);
  terminal.out(
    `The plan is valid. A run would spend epsilon ${spent.epsilon} and delta ${spent.delta}; nothing was spent.\n`,
  );
}
