// Any form for totals as rounds, and the way to take rounds to a source.
import {
  InputError,
  type Aggregation,
  type Context,
  type Estimate,
  type Totals,
  type TotalsForm,
  type TotalsSource,
} from "@hushstat/core";
import type { Round, Rounds, TaskForm, TaskInput, TotalsOptions } from "@hushstat/core/internal";
import { fromOf, hasOneRowEach, ownerOf, presence, unfiltered } from "@hushstat/data/internal";
import type { Caps } from "../measure/request.js";
import { trialContext } from "../measure/task.js";
import { requireWithinCaps } from "../plans/caps.js";
import { restrictedQuery, sizeAggregation } from "./restricted-query.js";

type Result<Value> = Estimate<Value> | Promise<Estimate<Value>>;

const PAUSE_MILLISECONDS = 100;

/** The task behind a form, unless a wrapper has replaced its query. */
export const taskOf = <Value>(form?: TotalsForm<Value>): TaskForm<Value> | undefined =>
  form?.task?.query === form?.query ? form?.task : undefined;

function* queryRounds<Value>(
  form: TotalsForm<Value>,
  { rows, ...roles }: TaskInput,
  context: Context,
  isTrial: boolean,
): Rounds<Result<Value>> {
  const [{ rows: from, where }, person] = [unfiltered(rows), ownerOf(rows)];
  const [counted] = form.needsSize && !isTrial ? yield { aggregations: [sizeAggregation(person)], isFree: true } : [];
  const query = restrictedQuery(form, { ...roles, person, size: counted && (counted.rows[0] ?? 0) }, where);
  const aggregations = query.aggregations.map((own) => ({ ...own, ...fromOf(from) }));
  return query.estimate(yield { aggregations }, context);
}

/** How a form is to run. */
export interface Running {
  /** What the guarantee says of one person. No aggregation may keep more. */
  readonly caps?: Caps;
  /** The source knows stored rows alone, so a task falls back on its query. */
  readonly isPlainSource?: boolean;
  /** The first round is only to be looked at, so a size is made up for it. */
  readonly isTrial?: boolean;
}

/** A form's rounds on some rows. */
export function* roundsOf<Value>(
  form: TotalsForm<Value>,
  input: TaskInput,
  context: Context,
  { caps, isPlainSource, isTrial = false }: Running,
): Rounds<Result<Value>> {
  const [task, person] = [isPlainSource ? undefined : taskOf(form), ownerOf(input.rows)];
  const rounds: Rounds<Result<Value>> = task?.start(input, context) ?? queryRounds(form, input, context, isTrial);
  let next = rounds.next();
  while (!next.done) {
    const capped = next.value.aggregations.filter(({ from }) => !(task && from && hasOneRowEach(from)));
    if (person && caps) requireWithinCaps(capped, person, caps);
    next = rounds.next(yield next.value);
  }
  return next.value;
}

function requireAnswerable(source: TotalsSource, aggregations: readonly Aggregation[]): void {
  for (const aggregation of aggregations) {
    if (!source.answersRowSets && (aggregation.from ?? aggregation.vectorSums ?? aggregation.unit?.groups?.maxRows)) {
      throw new InputError(
        "data",
        "is a source that cannot derive columns or cap the rows in a group. Use tableSource or a database.",
      );
    }
    source.check?.(aggregation);
  }
}

/** Refuses, without reading a row, what a source could not answer. Later rounds may read any of the input's columns. */
export function checkRounds(
  form: TotalsForm<unknown>,
  input: TaskInput,
  running: Running,
  source?: TotalsSource,
): void {
  const { aggregations = [] } = roundsOf(form, input, trialContext(), { ...running, isTrial: true }).next()
    .value as Partial<Round>;
  if (!source) return;
  requireAnswerable(source, aggregations);
  const from = unfiltered(input.rows).rows;
  const columns = {
    ...fromOf(from),
    values: [...input.x, ...input.y, ...input.group].map(presence),
  };
  if (taskOf(form)?.hasOneRound === false && !running.isPlainSource) requireAnswerable(source, [columns]);
}

/** Asks a source for several rounds' totals at once, which is one pass over a file. */
export async function answerRounds(
  source: TotalsSource,
  rounds: readonly Round[],
  options: TotalsOptions,
): Promise<Totals[][]> {
  const aggregations = rounds.flatMap((round) => round.aggregations);
  if (!source.answersRowSets) requireAnswerable(source, aggregations);
  const totals = aggregations.length > 0 ? [...(await source.totals(aggregations, options))] : [];
  for (const round of rounds) await round.wait?.();
  return rounds.map((round) => totals.splice(0, round.aggregations.length));
}

/** Takes rounds from `next` to their end. */
export async function finishRounds<Value>(
  rounds: Rounds<Result<Value>>,
  next: ReturnType<typeof rounds.next>,
  source: TotalsSource,
  options: TotalsOptions,
): Promise<Estimate<Value>> {
  const cleanUps: (() => void)[] = [];
  const lasting = { ...options, onEnd: (free: () => void) => void cleanUps.push(free) };
  try {
    for (let paused = Date.now(); !next.done;) {
      // A table in memory answers at once, so without a pause no timer or key could stop a long task.
      if (Date.now() - paused > PAUSE_MILLISECONDS)
        paused = await new Promise((resume) => setTimeout(() => resume(Date.now())));
      next = rounds.next((await answerRounds(source, [next.value], lasting))[0]);
    }
    return await next.value;
  } finally {
    for (const free of cleanUps) free();
  }
}
