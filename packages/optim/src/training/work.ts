import { requireWebAssembly, requireWork } from "@hushstat/mechanisms/internal";
import type { Model } from "../models/model.js";

/** The size of a run, from public facts alone. */
export interface Work {
  /** The noisy vectors that it draws or sends. */
  readonly steps: number;
  /** The examples' gradients that it computes. */
  readonly gradients: number;
}

/** Each step costs about this many nanoseconds whatever its size, and this many more for each parameter's noise. */
const STEP = { fixed: 10_000, perParameter: 10 };
/** A linear model's rows may be sparse, so they are taken to have at most this many entries. */
const SPARSE_ROW = 100;

/** Refuses a run that this platform cannot make, or that would take too long. */
export function requireFeasible(
  model: Model,
  { steps, gradients }: Work,
  options: { maxHours?: number },
  remedy: string,
): void {
  const isNetwork = model.spec?.type === "network";
  if (isNetwork) requireWebAssembly();
  const each = 30 + (isNetwork ? model.size / 2 : 3 * Math.min(model.size, SPARSE_ROW));
  requireWork(steps * (STEP.fixed + STEP.perParameter * model.size) + gradients * each, options, remedy);
}
