// The two ways in which data reaches a plan's estimators: as whole columns, or as totals.
import {
  InputError,
  type AnalysisData,
  type Context,
  type Estimate,
  type RandomSource,
  type RunOptions,
  type Table,
  type TotalsForm,
  type TotalsSource,
} from "@hushstat/core";
import type { TaskInput } from "@hushstat/core/internal";
import { tableSource, tablesSource, unfiltered, Workspace } from "@hushstat/data/internal";
import {
  analysisCells,
  answerRounds,
  checkRounds,
  filledColumns,
  finishRounds,
  roundsOf,
  taskOf,
  type Running,
} from "@hushstat/mechanisms/internal";
import { atPath, type Analysis, type PlannedEstimator } from "./analysis.js";

/** An analysis and the estimator that runs it. */
export interface Step {
  readonly analysis: Analysis;
  readonly estimator: PlannedEstimator;
}

/** The rest of a step, from its first noise on. */
export type Finish = () => Estimate<unknown> | Promise<Estimate<unknown>>;

/** Brings data to estimators. It draws no noise. */
export interface Feed {
  /** Makes every public check of these steps. */
  check(steps: readonly Step[]): void;
  /** Fetches all that each step needs before its first noise. */
  load(steps: readonly Step[], contextFor: (step: Step) => Context): Promise<Finish[]>;
}

/** One table in memory, or several by name. */
export type InMemory = Table | ReadonlyMap<string, Table>;

export const sourceOver = (table: InMemory): TotalsSource =>
  "rowCount" in table ? tableSource(table) : tablesSource(Object.fromEntries(table));

/** Hands each estimator its whole columns. */
export function rowsFeed(table: InMemory, random: RandomSource): Feed {
  const workspace = new Workspace("rowCount" in table ? table : (name) => table.get(String(name)) as Table);
  const filled = "rowCount" in table ? filledColumns(table) : undefined;
  const known = new Map<string, AnalysisData>();
  const dataOf = ({ analysis }: Step): unknown => {
    const own = workspace.table(unfiltered(analysis.rows).rows);
    const cells = known.get(analysis.path) ?? analysisCells(analysis, own, random, own === table ? filled : undefined);
    known.set(analysis.path, cells);
    return atPath(analysis.path, () => analysis.binding.data(cells, analysis.spec));
  };
  const inputs = new Map<Step, unknown>();
  return {
    check: (steps) => steps.forEach((step) => step.estimator.check?.(inputs.set(step, dataOf(step)).get(step))),
    load: async (steps, contextFor) =>
      steps.map((step) => () => step.estimator.estimate(inputs.get(step) ?? dataOf(step), contextFor(step))),
  };
}

/** How a step runs on totals. Refuses one that needs the rows themselves. */
function onTotals({ analysis, estimator }: Step, source?: TotalsSource): [TotalsForm<unknown>, TaskInput, Running] {
  const { path, method, spec, rows } = analysis;
  const running = { caps: spec.unit ?? { maxRows: 1 }, isPlainSource: source && !source.answersRowSets };
  if (estimator.fromTotals) return [estimator.fromTotals, { x: spec.x, y: spec.y, group: spec.group, rows }, running];
  throw new InputError(
    `${path}.method`,
    `${method.id} needs the rows themselves, so it cannot run in a database. Pick a method that needs only totals, or run it on a file.`,
  );
}

/** Refuses, without reading a row, the steps that cannot run on totals, or that this source cannot answer. */
export function checkSource(steps: readonly Step[], source?: TotalsSource): void {
  for (const step of steps) {
    const settings = onTotals(step, source);
    atPath(step.analysis.path, () => checkRounds(...settings, source));
  }
}

/** Asks for the first totals of all steps at once, which is one pass over a file. */
export function totalsFeed(source: TotalsSource, random: RandomSource, { signal }: RunOptions = {}): Feed {
  const options = { random, signal };
  return {
    check: (steps) => checkSource(steps, source),
    async load(steps, contextFor) {
      const runs = steps.map((step) => {
        const [form, input, running] = onTotals(step, source);
        const rounds = roundsOf(form, input, contextFor(step), running);
        return { path: step.analysis.path, rounds, next: atPath(step.analysis.path, () => rounds.next()) };
      });
      const answer = (waiting: typeof runs): ReturnType<typeof answerRounds> =>
        answerRounds(
          source,
          waiting.map(({ next }) => (next.done ? { aggregations: [] } : next.value)),
          options,
        );
      // A public size comes first, since what is then asked may still be refused.
      for (let free; (free = runs.filter(({ next }) => !next.done && next.value.isFree)).length > 0;) {
        const answers = await answer(free);
        free.forEach((run, place) => (run.next = atPath(run.path, () => run.rounds.next(answers[place]))));
      }
      for (const { path, next } of runs)
        atPath(path, () => !next.done && next.value.aggregations.forEach((own) => source.check?.(own)));
      const answers = await answer(runs);
      return runs.map(
        ({ rounds, next }, place) =>
          () =>
            finishRounds(rounds, next.done ? next : rounds.next(answers[place]), source, options),
      );
    },
  };
}

/**
 * Feeds a table in memory. A task runs on totals, as it does on a stream or in a database, so that the law of its result
 * does not depend on where the data is. So does another method that filters rows or caps people, if it can.
 */
export function tableFeed(table: InMemory, random: RandomSource, options?: RunOptions): Feed {
  const [byRows, byTotals] = [rowsFeed(table, random), totalsFeed(sourceOver(table), random, options)];
  const feedOf = ({ analysis: { filter, spec }, estimator: { fromTotals } }: Step): Feed =>
    taskOf(fromTotals) || ((filter ?? spec.unit) && fromTotals && !fromTotals.lastResort) ? byTotals : byRows;
  return {
    check: (steps) => steps.forEach((step) => feedOf(step).check([step])),
    async load(steps, contextFor) {
      const loaded: Finish[] = [];
      for (const step of steps) loaded.push(...(await feedOf(step).load([step], contextFor)));
      return loaded;
    },
  };
}
