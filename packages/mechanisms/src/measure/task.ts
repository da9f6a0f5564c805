// Runs a task: checks and pays for each round's requests, and hands back only their noisy answers.
import {
  createContext,
  InputError,
  insecureSeededRandom,
  type Context,
  type Estimate,
  type RandomSource,
  type RunOptions,
  type Totals,
  type TotalsForm,
  type TotalsInput,
} from "@hushstat/core";
import type { Round, Rounds, TaskInput } from "@hushstat/core/internal";
import { canDropRows, ownerOf, validateAggregation } from "@hushstat/data/internal";
import { prepareRequest, type Caps, type Run, type Steps } from "./request.js";
import type { Strength } from "./strength.js";

/** All that a task knows before it measures. It is public. */
export interface TaskView extends Pick<TaskInput, "x" | "y" | "group">, RunOptions {
  /** The number of rows is public, unless blank ones are left out. */
  readonly keepsEveryRow: boolean;
  /** Coins for the task's own use, such as a bootstrap. */
  readonly random: RandomSource;
}

/** A statistic that only measures. */
export interface Task<Value> {
  readonly strength: Strength;
  readonly neighbours: "replace-one" | "add-remove";
  readonly caps?: Caps;
  readonly hasOneRound: boolean;
  /** The cost names the columns of groups as public, whatever they declare. */
  readonly hasPublicGroups?: boolean;
  /** Rows are dropped before they reach the task. */
  readonly isFiltered?: boolean;
  run(view: TaskView): Steps<Estimate<Value>>;
}

function runOf(task: Task<unknown>, input: TaskInput, context: Context): Run {
  const { neighbours, caps, strength, isFiltered = false } = task;
  if (caps && !ownerOf(input.rows))
    throw new InputError("person", "is required with a unit. Name the column that says whose each row is.");
  const publicColumns = task.hasPublicGroups ? input.group.map(({ name }) => name) : [];
  return {
    neighbours,
    caps,
    strength,
    isFiltered,
    publicColumns,
    context,
    rows: input.rows,
    spend: strength.allowance.open(),
    made: new WeakMap(),
    noises: [],
  };
}

function* roundsOfRun<Value>(task: Task<Value>, { x, y, group }: TaskInput, run: Run): Rounds<Estimate<Value>> {
  const { random, signal, onProgress } = run.context;
  const keepsEveryRow = run.neighbours === "replace-one" && !run.isFiltered && !run.caps && !canDropRows(run.rows);
  const steps = task.run({ x, y, group, keepsEveryRow, random, signal, onProgress });
  for (let next = steps.next(); ;) {
    if (next.done) return next.value;
    const requests = next.value.map((request) => prepareRequest(request, run));
    const aggregations = requests.flatMap((request) => request.aggregations);
    aggregations.forEach(validateAggregation);
    const isFree = requests.every((request) => request.isFree ?? request.aggregations.length === 0);
    const totals: Totals[] = aggregations.length > 0 ? [...(yield { aggregations, isFree })] : [];
    signal?.throwIfAborted();
    next = steps.next(requests.map((request) => request.answer(totals.splice(0, request.aggregations.length))));
  }
}

export function* startTask<Value>(task: Task<Value>, input: TaskInput, context: Context): Rounds<Estimate<Value>> {
  return yield* roundsOfRun(task, input, runOf(task, input, context));
}

/** A context for a first round that is only looked at. */
export const trialContext = (): Context => createContext(insecureSeededRandom(0));

/** The variances of the noise in a task's first round, added up. */
export function firstRoundVariance(task: Task<unknown>, input: TaskInput): number {
  const run = runOf(task, input, trialContext());
  roundsOfRun(task, input, run).next();
  return run.noises.reduce((sum, { variance }) => sum + variance, 0);
}

/** A task's form for totals. Its `query` serves the callers and sources that know one round of stored rows alone. */
export function taskForm<Value>(task: Task<Value>): TotalsForm<Value> {
  const query: TotalsForm<Value>["query"] = ({ person, filtered, ...roles }: TotalsInput) => {
    const own = { ...task, isFiltered: task.isFiltered || filtered };
    const start = (context: Context): Rounds<Estimate<Value>> =>
      startTask(own, { ...roles, rows: { type: "scan", owner: person } }, context);
    const { aggregations = [] } = start(trialContext()).next().value as Partial<Round>;
    if (!task.hasOneRound)
      throw new InputError("data", "must be a source that answers in rounds, as tableSource and a database do.");
    return {
      aggregations,
      estimate(totals, context) {
        const rounds = start(context);
        const first = rounds.next();
        const last = first.done ? first : rounds.next(totals);
        if (!last.done) throw new RangeError("A task of one round has asked for a second.");
        return last.value;
      },
    };
  };
  return {
    query,
    task: { query, hasOneRound: task.hasOneRound, start: (input, context) => startTask(task, input, context) },
  };
}
