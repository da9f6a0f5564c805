import type { Strength } from "@hushstat/mechanisms/internal";

/** The shares of one Newton step. A part with no share is skipped. */
export interface StepShares {
  /** For the histogram that sets the clipping of residuals. */
  readonly clip: number;
  readonly gradient: number;
  readonly hessian: number;
}

/** How a fit divides its privacy, in shares that add up to 1, and how much noise it tolerates. */
export interface Schedule {
  readonly whitening: readonly number[];
  /** For the histogram that sets the radius beyond which rows lose weight. */
  readonly radius: number;
  /** For the share of events, which sets the start of a logistic fit. */
  readonly prevalence: number;
  readonly steps: readonly StepShares[];
  /** For the variance of the score, which intervals need. */
  readonly variance: number;
  /** Whitening adds this multiple of the noise to each variance. Less stretches weak directions further. */
  readonly lift: number;
  /** The radius may grow until the noise is this share of the Hessian. */
  readonly hessianNoise: number;
}

/** The choices that a schedule depends on. */
export interface Aim {
  readonly isLogistic: boolean;
  readonly intervals: boolean;
  readonly clipResiduals: boolean;
}

/** Below this signal a histogram of the rows shows nothing, and the Hessian is the bottleneck. */
const SCARCE = 25;

/**
 * How far the second moments of whitened rows stand above their noise, up to a constant. It is the one number
 * that both the schedule and the tasks' choice of method depend on.
 */
export function signalOf({ allowance: { measure, amount } }: Strength, rows: number, size: number): number {
  return measure === "epsilon" ? (rows * amount) / (3 * size ** 2.5) : (rows * Math.sqrt(amount)) / size ** 1.5;
}

/** Steps that start cheap, since an early one only has to point the right way. */
function logisticSteps(signal: number): StepShares[] {
  const pilots = Math.max(1, Math.min(10, Math.round(Math.log2(signal)) - 3));
  const growth = Array.from({ length: pilots }, (_, step) => 1.4 ** step);
  const whole = growth.reduce((sum, part) => sum + part);
  return [
    ...growth.map((part) => ({ clip: 0, gradient: (0.18 * part) / whole, hessian: (0.1 * part) / whole })),
    { clip: 0, gradient: 0.35, hessian: signal < SCARCE ? 0.35 : 0.15 },
  ];
}

/** The Hessian of least squares is constant, so it is released once. Later steps have smaller residuals. */
function linearSteps(isScarce: boolean, clips: boolean): StepShares[] {
  if (isScarce) return [{ clip: 0, gradient: 0.4, hessian: 0.35 }];
  return [
    { clip: 0, gradient: 0.06, hessian: 0.18 },
    { clip: clips ? 0.03 : 0, gradient: 0.06, hessian: 0 },
    { clip: clips ? 0.06 : 0, gradient: 0.38, hessian: 0 },
  ];
}

/**
 * The schedule at a given {@link signalOf}. Intervals need every direction to show above the noise, so they whiten
 * harder and keep the radius smaller than a bare fit does. The constants come from simulations, and no choice of them
 * affects privacy.
 */
export function scheduleFor(signal: number, { isLogistic, intervals, clipResiduals }: Aim): Schedule {
  const within = (share: number): number => Math.max(0.2, Math.min(1, share));
  const rounds = signal < 6 ? 1 : signal < (intervals ? 12 : 40) ? 2 : 3;
  const perRound = 0.07 * within(200 / signal);
  const steps = isLogistic ? logisticSteps(signal) : linearSteps(signal < (intervals ? 1 : 2) * SCARCE, clipResiduals);
  const radius = signal < SCARCE ? 0 : 0.02;
  const prevalence = isLogistic ? 0.015 * within(100 / signal) : 0;
  const variance = intervals ? 0.05 * within(signal / 80) : 0;
  const whole = steps.reduce(
    (sum, { clip, gradient, hessian }) => sum + clip + gradient + hessian,
    rounds * perRound + radius + prevalence + variance,
  );
  return {
    whitening: new Array(rounds).fill(perRound / whole),
    radius: radius / whole,
    prevalence: prevalence / whole,
    variance: variance / whole,
    steps: steps.map(({ clip, gradient, hessian }) => ({
      clip: clip / whole,
      gradient: gradient / whole,
      hessian: hessian / whole,
    })),
    lift: intervals ? 0.4 : 0.5,
    hessianNoise: isLogistic && !intervals ? 1 : 0.2,
  };
}
