// A data set: one declaration and one budget, for questions that are asked one after another.
import { openLedger, type Budget, type Ledger, type LedgerLimit } from "@hushstat/accounting";
import { memoryStore } from "@hushstat/accounting/internal";
import { InputError, suggest, type EpsilonDelta, type RunOptions } from "@hushstat/core";
import type { ReadOptions } from "@hushstat/io";
import { checkData, type DataCheck } from "../check-plan.js";
import { warnOnConsole } from "../data/file-notes.js";
import type { Data } from "../data/input.js";
import { ledgerOf, payFrom, withPayment, type Payment } from "../payment.js";
import type { RowsOf } from "../builder/schema.js";
import { selectFrom, type From, type ScopeOf, type SelectBuilder } from "../builder/select-builder.js";
import { explainPrepared, type Explanation } from "../explain.js";
import { asStated } from "../plan/allocate.js";
import type { PlanRelease } from "../plan/execute.js";
import { parsePlan } from "../plan/schema.js";
import { registryOf, type Methods } from "../methods.js";
import { snapshot, withoutRows, type Prepared } from "../prepare.js";
import { forecastsOf, type Forecast, type PreviewOptions } from "../preview/preview.js";
import { perform, type Reading } from "../run-plan.js";
import type { SqlRow } from "../sql/result.js";
import { inOwnWords, prepareQuestion } from "./question.js";
import type {
  Answer,
  CapsDeclaration,
  ColumnDeclarations,
  Question,
  SqlAnswer,
  SqlOptions,
  TableDeclarations,
} from "./types.js";

/** What {@link openDataset} needs. All but the data itself is public. */
export interface DatasetOptions<
  Columns extends ColumnDeclarations = ColumnDeclarations,
  Tables extends TableDeclarations = TableDeclarations,
>
  extends Methods, Pick<Reading, "onNotes">, Pick<Payment, "onLedgerNote"> {
  /** The one table, which SQL calls `data`. */
  readonly data?: Data;
  readonly columns?: Columns;
  /** Several tables by name, in place of `data` and `columns`. */
  readonly tables?: Tables;
  /** `replace-one` treats the number of rows as public, and is the default with `data`. `add-remove` hides it too. */
  readonly neighbours?: "replace-one" | "add-remove";
  /** Protects a person's rows together. With `data`, `column` holds the ids, and `day` narrows the unit to one day. */
  readonly unit?: CapsDeclaration & { readonly column?: string; readonly day?: string };
  /** A limit to keep in memory; a budget; a ledger; or in Node the path or `postgres://` URL of one that exists. */
  readonly budget: LedgerLimit | Budget | Ledger | string;
  /** How to read a file, where the defaults do not fit. */
  readonly read?: ReadOptions;
}

/** The columns of a SELECT are not known to the compiler. */
type AnyColumns = Record<string, { readonly expression: string }>;

/** The columns that a question can name, given its `from`. */
type ColumnsIn<Source, Columns, Tables> = Source extends undefined
  ? Columns
  : Source extends keyof Tables
    ? Tables[Source] extends { readonly columns: infer Own }
      ? Own
      : AnyColumns
    : AnyColumns;

/** What {@link openDataset} gives for these declarations. */
export type DatasetOf<Columns, Tables> = [Tables] extends [never] ? Dataset<Columns> : Dataset<AnyColumns, Tables>;

/** Declared data under one budget. It reads the data anew for each question, and holds no connection between them. */
export interface Dataset<Columns = ColumnDeclarations, Tables = { data: { columns: Columns } }> {
  /** Checks a question, charges it, and answers it. With a `release` id that has been answered, it gives that answer free. */
  run<const Method extends string, const Source extends Question["from"] = undefined>(
    question: Question<NoInfer<ColumnsIn<Source, Columns, Tables>>, Method> & { readonly from?: Source },
    options?: RunOptions & Pick<Payment, "release">,
  ): Promise<Answer<Method>>;
  /** The same for a SELECT with aggregates. Give `Row` to type its rows, or use `from`, which infers them. */
  sql<Row = SqlRow>(query: string, options: SqlOptions): Promise<SqlAnswer<Row>>;
  /** Starts a typed query on a table or a subquery. */
  from<const Table extends From<RowsOf<Tables>>>(
    table: Table,
  ): SelectBuilder<RowsOf<Tables>, ScopeOf<RowsOf<Tables>, Table>>;
  /** A question's caps, its noise and the engine's query. It reads no row and spends nothing. */
  explain(question: Question<AnyColumns> | (SqlOptions & { readonly sql: string })): Promise<Explanation>;
  /** A question's expected error or power on made-up rows. It reads no data and spends nothing. */
  preview(
    question: Question<Columns> | (SqlOptions & { readonly sql: string }),
    options: PreviewOptions,
  ): Promise<Forecast>;
  /** Counts the problems in the data. It spends nothing, and its counts are NOT PRIVATE. */
  check(): Promise<DataCheck>;
  /** What has been spent. Since questions follow from earlier answers, the guarantee to quote is `limit`. */
  budget(): Promise<{ readonly limit: EpsilonDelta; readonly spent: EpsilonDelta }>;
}

const KEYS = [
  "data",
  "columns",
  "tables",
  "neighbours",
  "unit",
  "budget",
  "read",
  "plugins",
  "onNotes",
  "onLedgerNote",
];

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

/**
 * Opens a data set. It checks the declaration and the budget, and reads no row.
 *
 * @example
 * ```ts
 * const visits = await openDataset({ data: rows, columns: { age: { bounds: [0, 100] } }, budget: { epsilon: 1 }, plugins });
 * const { value, interval } = await visits.run({ method: "mean", x: "age", epsilon: 0.2 });
 * ```
 */
export async function openDataset<
  const Columns extends ColumnDeclarations,
  const Tables extends TableDeclarations = never,
>(options: DatasetOptions<Columns, Tables>): Promise<DatasetOf<Columns, Tables>> {
  const registryFor = registryOf(options);
  const stray = Object.keys(options).find((key) => !KEYS.includes(key));
  if (stray) throw new InputError(stray, `unknown key. ${suggest(stray, KEYS)}`);
  const { data, columns, tables, neighbours, unit, read, onLedgerNote, onNotes: tell = warnOnConsole } = options;
  if (tables !== undefined && data !== undefined)
    throw new InputError("data", "cannot go with tables. Move it into a table.");
  const places = tables
    ? Object.entries(tables).map(([name, own]) => [`tables.${name}.data`, own?.data])
    : [["data", data]];
  const [lacking] = places.find(([, own]) => own === undefined || own === null) ?? [];
  if (lacking)
    throw new InputError(
      String(lacking),
      "is required. Give an array of objects, columns, an Arrow table, a file or a database.",
    );
  const { declaration: given, held } = withoutRows({ columns, tables, neighbours, unit, read });
  const declaration = snapshot(given);
  const prepared = (question: unknown): Promise<Prepared> => prepareQuestion(declaration, question, registryFor, held);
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
    const asked = await prepared(question);
    if (!asked.allocation.isPrivate)
      throw new InputError("method", "is not differentially private, so no budget covers it. Pick one that is.");
    const work = (beforeNoise?: () => Promise<unknown>): Promise<PlanRelease> =>
      perform(asked, { data, onNotes }, { ...settings, beforeNoise });
    if (!("run" in payer)) {
      // A limit that the caller has just given needs no remark when it is used up.
      const notes = isBareLimit(options.budget) ? () => undefined : undefined;
      return withPayment(
        asked,
        { data, ledger: payer, release, label: "a question", onLedgerNote: onLedgerNote ?? notes },
        work,
      );
    }
    if (release !== undefined)
      throw new InputError(
        "release",
        "needs a ledger to keep it in. Give the data set a ledger or a limit as its budget.",
      );
    return work(() => payFrom(payer, asked, data ?? tables));
  };

  const dataset: Dataset = {
    run: (question, settings = {}) => inOwnWords(async () => (await answer(question, settings)).results[0] as never),
    sql: (sql, { release, signal, onProgress, ...rest } = {}) =>
      dataset.run({ ...rest, sql, method: "sql" }, { release, signal, onProgress }) as never,
    from: (table) => selectFrom(dataset, table),
    explain: ({ release, signal, onProgress, ...question }) =>
      inOwnWords(async () => (await explainPrepared(await prepared(question), data))[0]),
    preview: (question, settings) =>
      inOwnWords(async () => (await forecastsOf(await prepared(question), await registryFor(), settings))[0]),
    check: () =>
      checkData({ document: declaration, plan: declared, analyses: [], allocation: asStated([]), held }, data),
    async budget() {
      const { limit, spent } = "run" in payer ? payer : await payer.read();
      return { limit, spent };
    },
  };
  return dataset as never;
}
