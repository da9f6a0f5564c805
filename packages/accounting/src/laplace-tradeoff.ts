import { InputError } from "@hushstat/core";
import { bisect, leastPositive, minimize, normalQuantile } from "@hushstat/numeric";

/** How well a test can tell continuous Laplace noise from a shifted copy. */
export interface LaplaceTradeoff {
  /** The least type II error at type I error `alpha`. */
  beta(alpha: number): number;
  /** The exact privacy profile. */
  delta(epsilon: number): number;
  /** The least mu for which the mechanism is mu-Gaussian DP. */
  readonly mu: number;
}

/**
 * With shifts a ≥ b in units of the scale, the loss is a + b - 2t, where t adds one clamped exponential variable for
 * each axis. Returns P(t ≤ cut) and Q(t > cut): the power and the complement of the size of the likelihood-ratio test.
 */
function errorsAt(cut: number, a: number, b: number): { alpha: number; beta: number } {
  const survival = (t: number): number =>
    Math.exp(-t) * (t < b ? (3 + t) / 4 : t < a ? (2 + b) / 4 : (1 + a + b - t) / 4);
  const mirrored = a + b - cut;
  // At an atom the two errors take opposite sides of it, so the mirrored tail includes its edge.
  const inclusive = mirrored <= b ? (3 + mirrored) / 4 : mirrored <= a ? (2 + b) / 4 : (1 + cut) / 4;
  return { beta: survival(cut), alpha: Math.exp(-mirrored) * inclusive };
}

/**
 * The trade-off curve of Laplace noise of `scale` against a shift in one or two coordinates; a table of counts has
 * `shift: [1, -1]`. Lee, Kim, Kwak and Jung, "Differentially Private Multivariate Statistics with an Application to
 * Contingency Table Analysis", 2022.
 */
export function laplaceTradeoff({ scale, shift }: { scale: number; shift: readonly number[] }): LaplaceTradeoff {
  if (!(scale > 0 && scale < Infinity)) throw new InputError("scale", `must be a positive number, not ${scale}.`);
  if (![1, 2].includes(shift?.length) || !shift.every(Number.isFinite) || !shift.some(Boolean)) {
    throw new InputError("shift", "must be one or two finite numbers, not all zero.");
  }
  const [a, b = 0] = shift.map((move) => Math.abs(move) / scale).sort((first, second) => second - first);

  const delta = (epsilon: number): number => {
    if (epsilon >= a + b) return 0;
    if (epsilon <= -(a + b)) return -Math.expm1(epsilon);
    const { alpha, beta } = errorsAt((a + b - epsilon) / 2, a, b);
    return Math.max(0, 1 - beta - Math.exp(epsilon) * alpha);
  };
  const muAt = (cut: number): number => {
    const { alpha, beta } = errorsAt(cut, a, b);
    return -normalQuantile(alpha) - normalQuantile(beta);
  };
  // The curve is symmetric, and mu is convex along its straight parts, so the curved parts of one half decide.
  const arcs = [
    [0, b],
    [b, (a + b) / 2],
  ].filter(([from, to]) => to > from);
  const peaks = arcs.map(([from, to]) => -minimize((cut) => -muAt(cut), from, to, 50).value);

  return {
    delta,
    mu: Math.max(...peaks) * (1 + 1e-9),
    beta(alpha) {
      // The curve is the upper envelope of the lines that its profile allows.
      const line = (epsilon: number): number => 1 - delta(epsilon) - Math.exp(epsilon) * alpha;
      const slopeOk = (cut: number): boolean => errorsAt(cut, a, b).alpha <= alpha;
      const cut = slopeOk(0) ? bisect(slopeOk, 0, a + b, 1e-15) : 0;
      return Math.max(0, line(a + b - 2 * cut));
    },
  };
}

/** The least scale of continuous Laplace noise that makes a table of counts mu-Gaussian DP under replace-one. */
export function laplaceTableScale(mu: number): number {
  if (!(mu >= 1e-6 && mu <= 30)) throw new InputError("mu", `must lie between 1e-6 and 30, not ${mu}.`);
  return leastPositive((scale) => laplaceTradeoff({ scale, shift: [1, -1] }).mu <= mu, 1 / mu, 1e-9);
}
