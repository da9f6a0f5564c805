import { jointExponential } from "../selection/joint-exponential.js";
import type { Run } from "./request.js";

/** Spends a share on the exponential mechanism, for scores that a neighbour moves by at most `sensitivity` in all. */
export function payForPick(
  run: Run,
  share: number,
  sensitivity: number,
): { pick: ReturnType<typeof jointExponential>; scale: number } {
  const epsilon = run.strength.epsilonOf(run.spend(["select"], share), share);
  return { pick: jointExponential({ sensitivity, epsilon }), scale: (2 * sensitivity) / epsilon };
}
