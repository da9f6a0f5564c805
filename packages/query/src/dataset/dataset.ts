// A data set: one declaration and one budget, for questions that are asked one after another.
import { openLedger, type Budget, type Ledger, type LedgerLimit } from "@hushstat/accounting";
import { memoryStore } from "@hushstat/accounting/internal";
import { InputError, isHushstatError, suggest, type EpsilonDelta, type RunOptions } from "@hushstat/core";
import type { ReadOptions } from "@hushstat/io";
import { checkData, type DataCheck } from "../check-plan.js";
import { warnOnConsole } from "../data/file-notes.js";
import type { Data } from "../data/input.js";
import { ledgerOf, payFrom, withPayment, type Payment } from "../payment.js";
import { asStated } from "../plan/allocate.js";
import { bindAnalyses } from "../plan/analysis.js";
import type { PlanRelease } from "../plan/execute.js";
import { parsePlan } from "../plan/schema.js";
import { registryOf, type Methods, type RegistryFor } from "../methods.js";
import { snapshot, type Prepared } from "../prepare.js";
import { forecastsOf, type Forecast, type PreviewOptions } from "../preview/preview.js";
import { perform, type Reading } from "../run-plan.js";
import type { Answer, ColumnDeclarations, Question } from "./types.js";

/** What {@link openDataset} needs. All but the data itself is public. */
export interface DatasetOptions<Columns extends ColumnDeclarations = ColumnDeclarations>
  extends Methods, Reading, Pick<Payment, "onLedgerNote"> {
  readonly data: Data;
  readonly columns: Columns;
  /** `replace-one` (the default) treats the number of rows as public; `add-remove` hides it too. */
  readonly neighbours?: "replace-one" | "add-remove";
  /** Protects a person's rows together. `column` holds the ids, and each cap is 1 or `maxRows` by default. */
  readonly unit?: {
    readonly column: string;
    readonly maxRows?: number;
    readonly maxGroups?: number;
    readonly maxRowsPerGroup?: number;
  };
  /** A limit to keep in memory; a budget; a ledger; or in Node the path or `postgres://` URL of one that exists. */
  readonly budget: LedgerLimit | Budget | Ledger | string;
  /** How to read a file, where the defaults do not fit. */
  readonly read?: ReadOptions;
}

/** Declared data under one budget. It reads the data anew for each question, and holds no connection between them. */
export interface Dataset<Columns = ColumnDeclarations> {
  /** Checks a question, charges it, and answers it. With a `release` id that has been answered, it gives that answer free. */
  run<const Method extends string>(
    question: Question<Columns, Method>,
    options?: RunOptions & Pick<Payment, "release">,
  ): Promise<Answer<Method>>;
  /** A question's expected error or power on made-up rows. It reads no data and spends nothing. */
  preview(question: Question<Columns>, options: PreviewOptions): Promise<Forecast>;
  /** Counts the problems in the data. It spends nothing, and its counts are NOT PRIVATE. */
  check(): Promise<DataCheck>;
  /** What has been spent. Since questions follow from earlier answers, the guarantee to quote is `limit`. */
  budget(): Promise<{ readonly limit: EpsilonDelta; readonly spent: EpsilonDelta }>;
}

const KEYS = ["data", "columns", "neighbours", "unit", "budget", "read", "plugins", "onNotes", "onLedgerNote"];

const isBareLimit = (budget: DatasetOptions["budget"]): budget is LedgerLimit =>
  typeof budget === "object" && !("run" in budget) && !("charge" in budget);

async function payerOf(budget: DatasetOptions["budget"]): Promise<Budget | Ledger> {
  if (budget === undefined)
    throw new InputError("budget", "is required. Give a limit such as { epsilon: 1 }, or a ledger.");
  if (typeof budget === "object" && "run" in budget) return budget;
  const ledger = isBareLimit(budget) ? await openLedger(memoryStore(), budget) : await ledgerOf(budget);
  await ledger.read();
  return ledger;
}

async function prepareQuestion(declaration: object, question: unknown, registryFor: RegistryFor): Promise<Prepared> {
  const misplaced = ["neighbours", "unit"].find((key) => key in Object(question));
  if (misplaced) throw new InputError(misplaced, "holds for the whole data set. Give it to openDataset.");
  const document = { ...declaration, analyses: [snapshot(question)] };
  const plan = await parsePlan(document);
  const analyses = bindAnalyses(plan, await registryFor([plan.analyses[0].method]));
  return { document, plan, analyses, allocation: asStated(analyses) };
}

/** A question runs as the one analysis of a plan, whose place means nothing to its asker. */
async function inOwnWords<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!isHushstatError(error) || !(error as InputError).path?.startsWith("analyses[0]")) throw error;
    throw new InputError((error as InputError).path.replace(/^analyses\[0\]\.?/, ""), (error as InputError).problem);
  }
}

/**
 * Opens a data set. It checks the declaration and the budget, and reads no row.
 *
 * @example
 * ```ts
 * const visits = await openDataset({ data: rows, columns: { age: { bounds: [0, 100] } }, budget: { epsilon: 1 }, plugins });
 * const { value, interval } = await visits.run({ method: "mean", x: "age", epsilon: 0.2 });
 * ```
 */
export async function openDataset<const Columns extends ColumnDeclarations>(
  options: DatasetOptions<Columns>,
): Promise<Dataset<Columns>> {
  const registryFor = registryOf(options);
  const stray = Object.keys(options).find((key) => !KEYS.includes(key));
  if (stray) throw new InputError(stray, `unknown key. ${suggest(stray, KEYS)}`);
  const { data, columns, neighbours, unit, read, onLedgerNote, onNotes: tell = warnOnConsole } = options;
  if (data === undefined || data === null)
    throw new InputError(
      "data",
      "is required. Give an array of objects, columns, an Arrow table, a file or a database.",
    );
  const declaration = snapshot({ columns, neighbours, unit, read });
  // A plan must have an analysis, and this one is never bound.
  const declared = await parsePlan({ ...declaration, analyses: [{ method: "" }] });
  const payer = await payerOf(options.budget);

  // Each question reads the data again, and its holder need hear each note only once.
  const told = new Set<string>();
  const onNotes = (notes: readonly string[]): void => {
    const fresh = notes.filter((note) => told.size < told.add(note).size);
    if (fresh.length > 0) tell(fresh);
  };

  const answer = async (
    question: unknown,
    { release, ...settings }: RunOptions & Pick<Payment, "release">,
  ): Promise<PlanRelease> => {
    const prepared = await prepareQuestion(declaration, question, registryFor);
    if (!prepared.allocation.isPrivate)
      throw new InputError("method", "is not differentially private, so no budget covers it. Pick one that is.");
    const work = (beforeNoise?: () => Promise<unknown>): Promise<PlanRelease> =>
      perform(prepared, { data, onNotes }, { ...settings, beforeNoise });
    if (!("run" in payer)) {
      // A limit that the caller has just given needs no remark when it is used up.
      const notes = isBareLimit(options.budget) ? () => undefined : undefined;
      return withPayment(
        prepared,
        { data, ledger: payer, release, label: "a question", onLedgerNote: onLedgerNote ?? notes },
        work,
      );
    }
    if (release !== undefined)
      throw new InputError(
        "release",
        "needs a ledger to keep it in. Give the data set a ledger or a limit as its budget.",
      );
    return work(() => payFrom(payer, prepared, data));
  };

  return {
    run: (question, settings = {}) => inOwnWords(async () => (await answer(question, settings)).results[0] as never),
    preview: (question, settings) =>
      inOwnWords(
        async () =>
          (
            await forecastsOf(await prepareQuestion(declaration, question, registryFor), await registryFor(), settings)
          )[0],
      ),
    check() {
      const idColumn = declared.unit && !declared.columns.has(declared.unit.column) ? declared.unit.column : undefined;
      const all = new Map(declared.columns);
      if (idColumn) all.set(idColumn, { name: idColumn, type: "text" });
      return checkData(
        { document: declaration, plan: { ...declared, columns: all }, analyses: [], allocation: asStated([]) },
        data,
      );
    },
    async budget() {
      const { limit, spent } = "run" in payer ? payer : await payer.read();
      return { limit, spent };
    },
  };
}
