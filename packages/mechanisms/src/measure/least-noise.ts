// The one choice between Laplace and Gaussian noise. It rests on public facts alone.
import type { Draw } from "@hushstat/accounting/internal";
import { InputError, type TotalsForm } from "@hushstat/core";
import type { TaskInput } from "@hushstat/core/internal";
import { concentrated, gaussianOnly } from "./gaussian-strength.js";
import { pureStrength, type Strength } from "./strength.js";
import { firstRoundVariance, taskForm, type Task } from "./task.js";

/** What a caller offers to spend: `epsilon`, with or without `delta`, or `rho`. */
export interface Spending {
  readonly epsilon?: number;
  readonly delta?: number;
  readonly rho?: number;
}

/** What a task draws besides noise on totals. */
export interface Needs {
  readonly selects?: boolean;
  readonly findsKeys?: boolean;
  /** All its draws under Laplace noise, if they are fixed in advance. They then compose more tightly in a plan. */
  readonly draws?: readonly Draw[];
  /** Any delta means Gaussian noise. It suits a task whose first round says little of its many later totals. */
  readonly prefersGaussian?: boolean;
  /** Steps like the task's main measurement, by whose noise it is judged in place of its own first round. */
  readonly judgedBy?: Task<unknown>["run"];
}

/** A form that lets a plan compare the noise that two allowances give. */
export interface WeighedForm<Value> extends TotalsForm<Value> {
  /** The variances of the noise in its first round, added up. */
  noiseVariance?(): number;
  /** Given `rho`, it costs one Gaussian event, which a plan composes exactly. */
  readonly takesGaussian?: boolean;
}

/**
 * Gives a task its strength: Laplace noise for an epsilon alone, Gaussian noise for rho, and with a delta whichever is the
 * smaller on `input`. That may be a stand-in, since the choice affects the accuracy and never the guarantee.
 */
export function withLeastNoise<Value>(
  bare: Omit<Task<Value>, "strength">,
  input: TaskInput,
  { epsilon, delta = 0, rho }: Spending,
  { selects, findsKeys = false, draws, prefersGaussian, judgedBy = bare.run }: Needs = {},
): { task: Task<Value>; form: WeighedForm<Value> } {
  if (epsilon === undefined && rho === undefined)
    throw new InputError("epsilon", "is required. Add it: the privacy loss to spend, such as 0.5. Or give rho.");
  if (epsilon !== undefined && rho !== undefined) throw new InputError("rho", "cannot go with epsilon. Remove one.");
  if (findsKeys && delta === 0)
    throw new InputError("delta", "must be above 0 to find keys in the data. Add one, such as 1e-7.");
  const varianceOf = (strength: Strength): number => firstRoundVariance({ ...bare, run: judgedBy, strength }, input);
  const pure = epsilon !== undefined && pureStrength(epsilon, { keysDelta: findsKeys ? delta : 0, draws });
  const gaussian = (!pure || delta > 0) && (selects ? concentrated : gaussianOnly)({ epsilon, delta, rho }, findsKeys);
  const isGaussian = !pure || (gaussian && (prefersGaussian || varianceOf(gaussian) < varianceOf(pure)));
  const task = { ...bare, strength: (isGaussian ? gaussian : pure) as Strength };
  const noiseVariance = (): number => varianceOf(task.strength);
  return { task, form: { ...taskForm(task), noiseVariance, takesGaussian: !selects && !findsKeys } };
}
