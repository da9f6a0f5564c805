// The door between a task and the data. A task hands over requests that only this folder can make or open.
import type { Meter } from "@hushstat/accounting/internal";
import type { Aggregation, Context, Totals } from "@hushstat/core";
import type { RowSet, Sites } from "@hushstat/core/internal";
import type { AdditiveMechanism } from "../additive/shared.js";
import type { Strength } from "./strength.js";

/** A question about the data. It is opaque to the task that asks it. */
export interface Request {
  readonly request: true;
}

/** Part of a task. Run it with `yield*`, which gives its result once the data has answered. */
export type Steps<Result> = Generator<readonly Request[], Result, readonly unknown[]>;

/** The most of one owner's data that counts. */
export interface Caps {
  readonly maxRows: number;
  readonly maxGroups?: number;
  readonly maxRowsPerGroup?: number;
}

/** One run of a task. No part of it reaches the task's own code. */
export interface Run {
  readonly neighbours: "replace-one" | "add-remove";
  /** Without caps of its own, a task sees one row of each owner. */
  readonly caps?: Caps;
  readonly rows: RowSet;
  /** Rows are dropped by something that is not in `rows`. */
  readonly isFiltered: boolean;
  readonly publicColumns: readonly string[];
  readonly strength: Strength;
  readonly spend: Meter;
  readonly context: Context;
  readonly sites?: Sites;
  /** What earlier requests made of the objects that they were given. */
  readonly made: WeakMap<object, unknown>;
  /** All the additive noise that has been paid for. */
  readonly noises: AdditiveMechanism[];
}

/** A request that has been checked and paid for. */
export interface Prepared<Answer> {
  readonly aggregations: readonly Aggregation[];
  /** It draws no noise, since its answer is public. */
  readonly isFree?: boolean;
  answer(totals: readonly Totals[]): Answer;
}

const preparers = new WeakMap<Request, (run: Run) => Prepared<unknown>>();

/** Asks for what `prepare` describes. */
export function* ask<Answer>(prepare: (run: Run) => Prepared<Answer>): Steps<Answer> {
  const request = { request: true } as const;
  preparers.set(request, prepare);
  return (yield [request])[0] as Answer;
}

export function prepareRequest(request: Request, run: Run): Prepared<unknown> {
  const prepare = preparers.get(request);
  if (!prepare) throw new TypeError("A task must use yield* on measure, select or together, and yield nothing else.");
  return prepare(run);
}

/** Runs several steps side by side, so that their requests share a round, and gives each one's result. */
export function* together<Results extends readonly unknown[]>(
  ...all: { [Place in keyof Results]: Steps<Results[Place]> }
): Steps<Results> {
  let states = all.map((steps) => steps.next());
  while (states.some(({ done }) => !done)) {
    const answers = [...(yield states.flatMap((state) => (state.done ? [] : state.value)))];
    states = states.map((state, place) =>
      state.done ? state : all[place].next(answers.splice(0, state.value.length)),
    );
  }
  return states.map(({ value }) => value) as unknown as Results;
}

const frozenParts = new WeakSet<object>();

/**
 * Freezes what a task has handed over. A source keeps its work under the identity of these objects, so a later change would
 * pair one request's totals with another's noise. Declared columns belong to the caller, and typed arrays cannot change size.
 */
export function frozen<Part>(part: Part): Part {
  if (typeof part !== "object" || part === null || ArrayBuffer.isView(part) || "name" in part || frozenParts.has(part))
    return part;
  frozenParts.add(part);
  Object.values(part).forEach(frozen);
  return Object.freeze(part);
}
