import type { RunOptions, TotalsSource } from "@hushstat/core";
import type { FileSummary } from "@hushstat/io";
import { fileNotes, warnOnConsole } from "./data/file-notes.js";
import type { Data, TablesData } from "./data/input.js";
import { withTables } from "./data/open-tables.js";
import { openRows, readingNotes, reviewDatabase, withData } from "./data/open.js";
import { withPayment, type Payment } from "./payment.js";
import { execute, stepsOf, type PlanRelease, type RunSettings } from "./plan/execute.js";
import type { InMemory } from "./plan/feeds.js";
import { forewarnings } from "./plan/forewarnings.js";
import { registryOf, type Methods } from "./methods.js";
import { prepare, type Prepared } from "./prepare.js";

/** Where a run's data is, and who hears of its problems. */
export interface Reading {
  /** By default the plan's own `data`, with paths from the working directory. With `tables`, it gives theirs by name. */
  readonly data?: Data | TablesData;
  /** Hears what was assumed of the data, and what looks wrong. It is exact, and so NOT PRIVATE. By default, the console. */
  onNotes?(notes: readonly string[]): void;
}

/** The settings of {@link runPlan}. */
export interface PlanOptions extends Methods, Reading, Payment, RunOptions {}

/** Reads a prepared plan's data, pays, and only then draws its noise. */
export function perform(
  prepared: Prepared,
  { data, onNotes = warnOnConsole }: Reading,
  settings: RunSettings,
): Promise<PlanRelease> {
  const { plan, analyses, allocation } = prepared;
  const [steps, notes] = [stepsOf(analyses, allocation), [] as string[]];
  const onRead = (summary: FileSummary): void => {
    notes.push(...readingNotes(plan, summary));
    const told = [...fileNotes(summary), ...forewarnings(steps, summary.rowCount)];
    if (told.length > 0) onNotes(told);
  };
  const runOn = (opened: InMemory | TotalsSource): Promise<PlanRelease> =>
    execute(plan, analyses, allocation, opened, { ...settings, notes });
  if (plan.tables) return withTables(prepared, data, steps, onNotes, runOn);
  return withData(plan, (data as Data | undefined) ?? plan.data, steps, {
    onRows: async (rows) => runOn(await openRows(plan, rows, steps, onRead)),
    async onSource(source, database) {
      if (database) await reviewDatabase(plan, database, steps, onRead);
      return runOn(source);
    },
    onWarning: (warning) => onNotes([warning]),
  });
}

export function runPrepared(prepared: Prepared, options: Omit<PlanOptions, "plugins">): Promise<PlanRelease> {
  const { signal, onProgress } = options;
  return withPayment(prepared, options, (beforeNoise) =>
    perform(prepared, options, { signal, onProgress, beforeNoise }),
  );
}

/**
 * Runs a plan's analyses under its one budget, and gives what `hushstat run --json` prints. Everything that can be refused
 * without the data is refused before it is opened.
 */
export async function runPlan(plan: object, options: PlanOptions): Promise<PlanRelease> {
  return runPrepared(await prepare(plan, registryOf(options)), options);
}
