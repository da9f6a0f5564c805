import { minimize } from "@hushstat/numeric";
import type { LossLaw } from "./loss-laws.js";

/** A privacy loss on the points `(first + index) * step`, which occurs `count` times. */
export interface GridLoss {
  readonly step: number;
  readonly first: number;
  readonly masses: Float64Array;
  /** The mass beyond the grid, which counts as an infinite loss. */
  readonly infinite: number;
  readonly count: number;
}

/**
 * Splits each cell's mass between its ends so that both P and Q keep their totals. The result dominates the law and
 * meets its curve at every grid point. Doroshenko, Ghazi, Kamath, Kumar and Manurangsi, "Connect the Dots", 2022.
 */
export function discretize(law: LossLaw, step: number, count: number): GridLoss {
  const first = Math.floor(law.low / step) - 1;
  const masses = new Float64Array(Math.ceil(law.high / step) - first + 2);
  let [aboveP, aboveQ] = law.tails(first * step);
  masses[0] = 1 - aboveP;
  for (let index = 1; index < masses.length; index++) {
    const [nextP, nextQ] = law.tails((first + index) * step);
    const mass = Math.max(0, aboveP - nextP);
    const raised = (mass - (aboveQ - nextQ) * Math.exp((first + index - 1) * step)) / -Math.expm1(-step);
    // Where the split cannot be computed, all of the mass goes to the worse end.
    const upper = Number.isFinite(raised) ? Math.min(mass, Math.max(0, raised)) : mass;
    masses[index - 1] += mass - upper;
    masses[index] = upper;
    [aboveP, aboveQ] = [nextP, nextQ];
  }
  return { step, first, masses, infinite: aboveP, count };
}

/** ln E[exp(tilt * L)] of one occurrence, over its finite losses. */
export function logMoment({ step, first, masses }: GridLoss, tilt: number): number {
  // Horner's rule runs towards the end with the largest weight, so nothing overflows.
  const [start, end] = [masses.findIndex((mass) => mass > 0), masses.findLastIndex((mass) => mass > 0)];
  const [from, to, move] = tilt > 0 ? [start, end, 1] : [end, start, -1];
  const decay = Math.exp(-Math.abs(tilt) * step);
  let sum = 0;
  for (let index = from; index !== to + move; index += move) sum = sum * decay + masses[index];
  return Math.log(sum) + tilt * (first + to) * step;
}

/** The log moment of the sum of all occurrences. */
export function totalLogMoment(losses: readonly GridLoss[], tilt: number): number {
  return losses.reduce((sum, loss) => sum + loss.count * logMoment(loss, tilt), 0);
}

/**
 * Chernoff's bound for the total loss tilted by `tilt`: at most `mass` lies beyond `edge`, above it for side 1 and
 * below it for side -1. `slope` is the further tilt that proves it.
 */
export function tailEdge(
  losses: readonly GridLoss[],
  tilt: number,
  mass: number,
  side: 1 | -1,
): { edge: number; slope: number } {
  const base = totalLogMoment(losses, tilt) + Math.log(mass);
  const reach = (slope: number): number => (totalLogMoment(losses, tilt + side * slope) - base) / slope;
  const steepest = -Math.log(losses[0].step);
  const best = minimize((logSlope) => reach(Math.exp(logSlope)), steepest - 20, steepest, 16);
  return { edge: side * best.value, slope: Math.exp(best.at) };
}
