// Tasks that run one after another, or side by side, as one estimator.
import { InputError, type Estimate, type Estimator, type TotalsForm } from "@hushstat/core";
import type { Rounds, TaskForm } from "@hushstat/core/internal";
import { taskOf } from "@hushstat/mechanisms/internal";

export type AnyEstimator = Estimator<unknown, unknown>;

/** The rounds of an estimator that is known to be a task. */
export function formOf<Value>({ fromTotals }: Pick<Estimator<never, Value>, "fromTotals">): TaskForm<Value> {
  const form = taskOf(fromTotals);
  if (!form) throw new TypeError("Only a task can be a stage of another.");
  return form;
}

/** The form of a task that is made of others. A plan judges its noise by that of the `main` one. */
export function stagedForm(
  main: AnyEstimator,
  hasOneRound: boolean,
  start: TaskForm<unknown>["start"],
): TotalsForm<unknown> {
  const query = (): never => {
    throw new InputError("data", "must be a source that answers in rounds, as tableSource and a database do.");
  };
  return { ...main.fromTotals, query, task: { query, hasOneRound, start } };
}

/** Runs a task of one round in the first paid round of another, so that they share a visit to the data. */
export function* alongside<Main, Side>(
  main: Rounds<Estimate<Main>>,
  side: Rounds<Estimate<Side>>,
): Rounds<[Estimate<Main>, Estimate<Side>]> {
  let next = main.next();
  while (!next.done && next.value.isFree) next = main.next(yield next.value);
  const [own, added] = [next, side.next()].map((state) => (state.done ? [] : state.value.aggregations));
  const totals = yield { ...(!next.done && next.value), aggregations: [...own, ...added] };
  if (!next.done) next = main.next(totals.slice(0, own.length));
  let last = side.next(totals.slice(own.length));
  // Across sites, it still has to wait for its sums.
  while (!last.done) last = side.next(yield last.value);
  while (!next.done) next = main.next(yield next.value);
  return [next.value, last.value];
}
