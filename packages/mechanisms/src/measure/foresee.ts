// Public facts by which a task can plan. These steps read no data and spend nothing.
import { frameOf, type RowsRequest } from "./frame.js";
import { lawOf, type NoiseLaw } from "./measure-polynomials.js";
import { ask, prepareRequest, type Request, type Run, type Steps } from "./request.js";
import { trialContext } from "./task.js";

/** A copy of a run with an allowance of its own. What is prepared in it is never answered, and leaves the run as it was. */
function trialOf(run: Run): Run {
  const own = new WeakMap<object, unknown>();
  const made = {
    has: (key: object) => own.has(key) || run.made.has(key),
    get: (key: object) => own.get(key) ?? run.made.get(key),
    set: (key: object, value: unknown) => own.set(key, value),
  } as Run["made"];
  return { ...run, made, spend: run.strength.allowance.open(), context: trialContext(), noises: [] };
}

/**
 * The noise that the first round of some steps would get, with one law for each request that adds any. It is in the units
 * of a count or of a lone sum, and for several sums in those of each one's largest bound. The steps are used up.
 */
export function noiseOf(steps: Steps<unknown>): Steps<NoiseLaw[]> {
  return ask((run) => {
    const [trial, first] = [trialOf(run), steps.next()];
    for (const request of first.done ? [] : (first.value as Request[])) prepareRequest(request, trial);
    return { aggregations: [], answer: () => trial.noises.map(lawOf) };
  });
}

/** How much of one owner can count in a request on these rows and groups: rows in all, rows in a group, and groups. */
export function capsOf(request: RowsRequest = {}): Steps<{ rows: number; rowsPerGroup: number; groups: number }> {
  return ask((run) => {
    const { rows, rowsPerGroup, groups } = frameOf(request, trialOf(run), () => ({})).owner;
    return { aggregations: [], answer: () => ({ rows, rowsPerGroup, groups }) };
  });
}
