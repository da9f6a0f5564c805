// How a fit divides its privacy. The constants come from simulations, and no choice of them affects the guarantee.
import { total } from "@hushstat/numeric";
import type { Strength } from "../measure/strength.js";

/** The shares of one Newton step. A part with no share is skipped. */
export interface StepShares {
  readonly gradient: number;
  readonly hessian: number;
  /** For the histograms that set where scores, and the roots of Hessians, are clipped. */
  readonly scores: number;
  readonly roots: number;
  /** For the variance of the score, which intervals need. */
  readonly variance: number;
}

/** Shares are of the whole allowance, but for those of the last step, which divide all that is then left. */
export interface Schedule {
  readonly whitening: {
    /** The most for each round that only centres and scales. */
    readonly standardising: number;
    readonly share: number;
    /** The most rounds, and the most after standardising. */
    readonly rounds: number;
    readonly roundsAfter: number;
    /** This multiple of the noise is added to each variance. Less stretches weak directions further. */
    readonly lift: number;
  };
  /** For each rough mean that sets the start. */
  readonly start: number;
  /** For the histogram that sets the norm beyond which rows lose weight. */
  readonly norms: number;
  /** Cheap steps that bring the fit near. They end early once it has settled. */
  readonly pilots: readonly StepShares[];
  readonly last: StepShares;
  /** A radius may grow until the noise is this share of the Hessian. */
  readonly hessianNoise: number;
}

/** The choices that a schedule depends on. */
export interface Aim {
  readonly link: "identity" | "logit" | "log";
  readonly intervals: boolean;
  /** The size of a score is known beforehand. */
  readonly hasBoundedScores: boolean;
  /** People differ in weight, or in their number of rows. */
  readonly isUneven: boolean;
}

/** Below this signal a histogram of the rows shows little, and the Hessian is the bottleneck. */
const SCARCE = 25;

/**
 * How far the second moments of whitened rows stand above their noise, up to a constant. It is the one number
 * that both the schedule and the tasks' choice of method depend on.
 */
export function signalOf({ allowance: { measure, amount } }: Strength, rows: number, size: number): number {
  return measure === "epsilon" ? (rows * amount) / (3 * size ** 2.5) : (rows * Math.sqrt(amount)) / size ** 1.5;
}

const between = (least: number, value: number, most: number): number => Math.max(least, Math.min(most, value));
const NOTHING: StepShares = { gradient: 0, hessian: 0, scores: 0, roots: 0, variance: 0 };

const MOST_GROWTHS = 6;

/** Shares that grow by a constant ratio and add up to `whole`. */
function growing(count: number, ratio: number, whole: number): number[] {
  const parts = Array.from({ length: count }, (_, step) => ratio ** Math.max(0, step - count + MOST_GROWTHS));
  return parts.map((part) => (whole * part) / total(parts));
}

/** The shares of a step within some part of the allowance. */
export const sharesOf = ({ gradient, hessian, scores, roots, variance }: StepShares, part: number): StepShares => ({
  gradient: gradient * part,
  hessian: hessian * part,
  scores: scores * part,
  roots: roots * part,
  variance: variance * part,
});

/** Pilots may take this much of what whitening has left, so that the last step always has some. */
const MOST_FOR_PILOTS = 0.8;

/** The same pilots, made cheaper if they would take more than that. */
export function pilotsWithin(pilots: readonly StepShares[], left: number): StepShares[] {
  const whole = total(pilots.flatMap((shares) => Object.values(shares)));
  return pilots.map((shares) => sharesOf(shares, Math.min(1, (MOST_FOR_PILOTS * left) / whole)));
}

/**
 * The Hessian of least squares is constant, so it is measured once. Where the noise hides much of it and no intervals are
 * wanted, it only scales a descent of many small steps, whose average is the fit.
 */
function linearPilots(signal: number, { intervals, isUneven }: Aim, isPure: boolean): StepShares[] {
  const isScarce = signal < 2 * SCARCE;
  const isDescent = isScarce && !intervals && !isPure;
  const count = isDescent ? 8 : isScarce && isPure ? 1 : 2;
  const gradient = isDescent ? 0.45 / count : intervals ? 0.03 : 0.1;
  const hessian = isDescent ? 0.1 : isScarce ? 0.28 : between(0.08, 18 / signal, 0.2);
  const histogram = isUneven ? 0.015 : 0;
  return Array.from({ length: count }, (_, step) => ({
    ...NOTHING,
    gradient,
    ...(step === 0 && { hessian, roots: histogram, scores: histogram }),
  }));
}

/** Steps that start cheap, since an early one only has to point the right way. */
function newtonPilots(signal: number, { link, intervals, hasBoundedScores, isUneven }: Aim): StepShares[] {
  // A rate's long steps are damped, so it needs more of them.
  const [least, most] = link === "log" ? [2, 16] : [1, 9];
  const count = between(least, Math.round(Math.log2(signal)) - 3, most);
  // Intervals rest on the last pilot's being near the fit, so they give it more.
  const gradients = intervals ? growing(count, 2, 0.14) : growing(count, 1.4, 0.17);
  const hessians = growing(count, 1.4, intervals ? between(0.05, 5 / signal, 0.09) : 0.1);
  return gradients.map((gradient, step) => {
    const histogram = step % 2 === 0 ? 0.03 / count : 0;
    return {
      ...NOTHING,
      gradient,
      hessian: hessians[step],
      scores: hasBoundedScores && !isUneven ? 0 : histogram,
      roots: isUneven || link === "log" ? histogram : 0,
    };
  });
}

function lastShares(signal: number, aim: Aim, { measure, amount }: Strength["allowance"]): StepShares {
  const [{ link, intervals, hasBoundedScores, isUneven }, isPure] = [aim, measure === "epsilon"];
  const ofHessian = signal < SCARCE ? 0.45 : intervals ? between(0.14, 20 / signal, 0.35) : 0.28;
  const hessian = link === "identity" ? 0 : ofHessian;
  const keepsClip = (hasBoundedScores && !isUneven) || (isPure && signal < 2 * SCARCE);
  const scores = intervals ? (hasBoundedScores ? 0.05 : 0.15) : keepsClip ? 0 : 0.1;
  const roots = hessian > 0 && (intervals || isUneven || link === "log") ? 0.03 : 0;
  // As mu grows, the noise on the gradient fades sooner than that on the variance of the scores does.
  const rest = 1 - hessian - scores - roots;
  const variance = intervals ? rest * between(0.035, 0.065 * Math.sqrt(amount), 0.55) : 0;
  return { gradient: rest - variance, hessian, scores, roots, variance };
}

/** The most rounds of whitening that are worth their cost. */
function whiteningRounds(signal: number, intervals: boolean): number {
  if (signal < 6) return 1;
  if (signal < (intervals ? 12 : 40)) return 2;
  return signal < (intervals ? 40 : 200) ? 3 : 5;
}

/** Standardising is slower than whitening on many columns, and gains little there. */
const MOST_STANDARDISED = 30;

/**
 * The schedule, which follows from {@link signalOf}. Intervals need every direction to show above the noise, so they whiten
 * harder and keep the radius smaller than a bare fit does.
 */
export function scheduleFor(strength: Strength, people: number, size: number, aim: Aim): Schedule {
  const [signal, isPure] = [signalOf(strength, people, size), strength.allowance.measure === "epsilon"];
  const { link, intervals } = aim;
  // A part that only has to be roughly right takes less of a budget that is ample.
  const thrift = between(0.2, 100 / signal, 1);
  // It stretches a column that is mostly one value, which costs a bare classifier more than it gains.
  const standardises = signal < 2 * SCARCE && size <= MOST_STANDARDISED && (intervals || link !== "logit");
  return {
    whitening: {
      standardising: standardises ? (isPure ? 0.12 : 0.06) : 0,
      share: 0.06 * thrift,
      rounds: whiteningRounds(signal, intervals),
      roundsAfter: signal < SCARCE ? 1 : 2,
      lift: intervals ? 0.4 : 0.5,
    },
    start: 0.014 * thrift,
    norms: signal < SCARCE ? 0 : 0.02 * thrift,
    pilots: link === "identity" ? linearPilots(signal, aim, isPure) : newtonPilots(signal, aim),
    last: lastShares(signal, aim, strength.allowance),
    hessianNoise: link !== "identity" && !intervals ? 1 : 0.2,
  };
}
