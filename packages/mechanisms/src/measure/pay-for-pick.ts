import { jointExponential } from "../selection/joint-exponential.js";
import type { Run } from "./request.js";
import { epsilonForPick } from "./strength.js";

/** Spends a share on the exponential mechanism, for scores that a neighbour moves by at most `sensitivity` in all. */
export function payForPick(
  run: Run,
  share: number,
  sensitivity: number,
): { pick: ReturnType<typeof jointExponential>; scale: number } {
  const epsilon = epsilonForPick(run, share);
  return { pick: jointExponential({ sensitivity, epsilon }), scale: (2 * sensitivity) / epsilon };
}
