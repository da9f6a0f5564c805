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
import { exchangeOver, sharedStrength, type Exchange } from "./across-sites.js";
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
  const [{ neighbours, caps }, { sites }] = [task, input];
  // No site tells how many rows it has, so across sites the size is never public.
  const [strength, isFiltered] = sites
    ? [sharedStrength(task.strength, sites), true]
    : [task.strength, task.isFiltered ?? false];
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
    sites,
    rows: input.rows,
    spend: strength.allowance.open(),
    made: new WeakMap(),
    noises: [],
  };
}

function* roundsOfRun<Value>(
  task: Task<Value>,
  { x, y, group }: TaskInput,
  run: Run,
  exchange?: Exchange,
): Rounds<Estimate<Value>> {
  const { signal, onProgress } = run.context;
  const random = run.sites?.coins?.() ?? run.context.random;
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
    const answerers = requests.map((request) =>
      request.answer.bind(request, totals.splice(0, request.aggregations.length)),
    );
    next = steps.next(exchange ? yield* exchange.answer(answerers) : answerers.map((answer) => answer()));
  }
}

export function* startTask<Value>(task: Task<Value>, input: TaskInput, context: Context): Rounds<Estimate<Value>> {
  const exchange = input.sites?.addUp && exchangeOver(input.sites.addUp, context);
  return yield* roundsOfRun(task, input, runOf(task, input, exchange?.context ?? context), exchange);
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
