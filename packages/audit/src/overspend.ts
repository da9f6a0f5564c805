import { tightestEpsilon } from "@hushstat/accounting";
import type { Cost, PrivacyEvent } from "@hushstat/core";
import { claimedPoint } from "./claim.js";
import type { Draw } from "./transcript.js";

/** A draw whose input moved, by this share of its sensitivity. */
export interface MovedDraw extends Draw {
  readonly share: number;
}

/** Two numerical bounds on the same cost can differ by this factor. */
const ACCOUNTING_SLACK = 1.001;

/** Additive noise costs less for a smaller move, which lets a method split one sensitivity over several draws. */
function scaled(event: PrivacyEvent, { share, mechanism }: MovedDraw): PrivacyEvent {
  if (mechanism.name === "discrete-laplace" && "epsilon" in event) return { ...event, epsilon: event.epsilon * share };
  if (mechanism.name === "discrete-gaussian" && "rho" in event) return { ...event, rho: event.rho * share ** 2 };
  const isAdditive = event.mechanism === "laplace" || event.mechanism === "gaussian";
  return isAdditive ? { ...event, noiseMultiplier: event.noiseMultiplier / Math.max(share, 1e-6) } : event;
}

/** Makes the check that the draws which one neighbour moved compose to no more than the charge. */
export function overspendCheck(
  cost: Cost,
): (moved: readonly MovedDraw[], exPostEpsilon?: number) => string | undefined {
  const claim = claimedPoint(cost);
  // A budget may compose the events rather than the stated point, so their curve must hold elsewhere too.
  const limits = [
    claim,
    ...[claim.delta + 1e-7, 0.05].map((delta) => ({ delta, epsilon: tightestEpsilon(cost.events, delta) })),
  ];
  const verdicts = new Map<string, string | undefined>();
  const excessOf = (events: PrivacyEvent[]): string | undefined => {
    const key = JSON.stringify(events);
    if (!verdicts.has(key)) {
      const drawn = limits.map(({ delta }) => tightestEpsilon(events, delta));
      const at = limits.findIndex(
        ({ epsilon, delta }, index) => drawn[index] > epsilon * (delta ? ACCOUNTING_SLACK : 1 + 1e-12),
      );
      const limit = limits[at];
      verdicts.set(
        key,
        limit &&
          `the draws compose to epsilon ${drawn[at]} at delta ${limit.delta}, and the charge is ${limit.epsilon}`,
      );
    }
    return verdicts.get(key);
  };

  return (moved, exPostEpsilon) => {
    const foreign = moved.find(({ mechanism }) => ![cost.neighbours, "any"].includes(mechanism.cost.neighbours));
    if (foreign) return `${foreign.mechanism.name} holds under ${foreign.mechanism.cost.neighbours} only`;
    if (exPostEpsilon !== undefined) {
      const lossOf = ({ mechanism, output }: Draw): number =>
        mechanism.exPostEpsilon?.(output) ?? tightestEpsilon(mechanism.cost.events, 0);
      const loss = moved.reduce((sum, draw) => sum + lossOf(draw), 0);
      if (loss > exPostEpsilon * (1 + 1e-12))
        return `the draws lose ${loss} ex post, and the result says ${exPostEpsilon}`;
    }
    // Full costs repeat from pair to pair, so they are tried first.
    return (
      excessOf(moved.flatMap(({ mechanism }) => mechanism.cost.events)) &&
      excessOf(moved.flatMap((draw) => draw.mechanism.cost.events.map((event) => scaled(event, draw))))
    );
  };
}
