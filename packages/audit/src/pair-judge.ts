import type { Estimator } from "@hushstat/core";
import { claimedCost } from "./claim.js";
import { overspendCheck, type MovedDraw } from "./overspend.js";
import { Divergence, transcribe, type Transcript } from "./transcript.js";
import { isSame } from "./values.js";

/** A fault shown on one pair of neighbours. It involves no statistics, so it is never a false alarm. */
export interface Finding {
  /**
   * `sensitivity`: a value moved more than declared. `sequence`: the calls differ. `overspend`: the draws cost more
   * than the charge. `leak`: the result or the progress differs although all noise was the same. `error`: a run
   * threw.
   */
  readonly kind: "sensitivity" | "sequence" | "overspend" | "leak" | "error";
  readonly message: string;
}

/** The distance is itself computed in floating point. */
const DISTANCE_ROUNDING = 1e-12;

interface Verdict {
  readonly finding?: Finding;
  readonly share: number;
}

/** Records a run on one input, replays its answers on the other, and compares the two. */
export function pairJudge<Data>(
  estimator: Estimator<Data, unknown>,
): (pair: readonly Data[], seed: number) => Promise<Verdict> {
  const findOverspend = overspendCheck(claimedCost(estimator));
  return async ([first, second], seed) => {
    try {
      const recorded = await transcribe(estimator, first, seed);
      const replayed = await transcribe(estimator, second, seed, recorded);
      const moved = recorded.draws
        .map((draw, index): MovedDraw => {
          const distance = draw.mechanism.distance(draw.input, replayed.draws[index].input);
          const share = distance === 0 ? 0 : distance / draw.mechanism.sensitivity;
          // A distance or a sensitivity that is missing or negative bounds nothing.
          return { ...draw, share: share >= 0 ? share : Infinity };
        })
        .filter(({ share }) => share > 0);
      const worst = moved.reduce<MovedDraw | undefined>(
        (most, draw) => (most && most.share >= draw.share ? most : draw),
        undefined,
      );
      const share = worst?.share ?? 0;
      if (share > 1 + DISTANCE_ROUNDING) {
        const message = `the input of ${worst?.mechanism.name} moves ${share} times its declared sensitivity`;
        return { share, finding: { kind: "sensitivity", message } };
      }
      if (!isSame(recorded.estimate, replayed.estimate)) {
        return { share, finding: { kind: "leak", message: "the result depends on the data beyond its noisy draws" } };
      }
      // A cache of public work makes a first run report more, so a difference must show again on a second one.
      const tellsApart = ({ progress }: Transcript): boolean => !isSame(progress, replayed.progress);
      if (tellsApart(recorded) && tellsApart(await transcribe(estimator, first, seed, recorded))) {
        return { share, finding: { kind: "leak", message: "its progress depends on the data beyond its noisy draws" } };
      }
      const message = findOverspend(moved, recorded.estimate.exPostEpsilon);
      return { share, finding: message === undefined ? undefined : { kind: "overspend", message } };
    } catch (error) {
      const kind = error instanceof Divergence ? "sequence" : "error";
      return { share: 0, finding: { kind, message: error instanceof Error ? error.message : String(error) } };
    }
  };
}
