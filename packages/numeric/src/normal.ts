const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

/** The standard normal density. */
export function normalDensity(x: number): number {
  return Math.exp(-0.5 * x * x - LOG_ROOT_TWO_PI);
}

/** P(Z > x) over the density at x, for x ≥ 0. It keeps full precision where both underflow. */
export function millsRatio(x: number): number {
  if (x < 1.5) {
    let sum = 0;
    for (let term = x, odd = 3; term > sum * 1e-17; term *= (x * x) / odd, odd += 2) sum += term;
    return 0.5 / normalDensity(x) - sum;
  }
  // Laplace's continued fraction, from a depth at which it has converged.
  let tail = x;
  for (let depth = Math.ceil(14 + 420 / (x * x)); depth > 0; depth--) tail = x + depth / tail;
  return 1 / tail;
}

/** P(Z ≤ x), with small relative error in the lower tail. */
export function normalCdf(x: number): number {
  const tail = normalDensity(x) * millsRatio(Math.abs(x));
  return x < 0 ? tail : 1 - tail;
}

/** The x with P(Z ≤ x) = `probability`. */
export function normalQuantile(probability: number): number {
  if (probability > 0.5) return -normalQuantile(1 - probability);
  if (probability === 0.5) return 0;
  if (probability === 0) return -Infinity;
  // The log tail is concave, so Newton's method closes in from above.
  const logTarget = Math.log(probability);
  let x = Math.sqrt(-2 * logTarget);
  for (let step = 0; step < 50; step++) {
    const ratio = millsRatio(x);
    const change = (Math.log(ratio) - 0.5 * x * x - LOG_ROOT_TWO_PI - logTarget) * ratio;
    x = Math.max(0, x + change);
    if (Math.abs(change) < 1e-12) break;
  }
  return -x;
}
