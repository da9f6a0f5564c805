// Stirling's series: B_2k / (2k (2k - 1)).
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];
const TINY = 1e-300;

/** ln Γ(x) for x > 0. */
function logGamma(x: number): number {
  let product = 1;
  for (; x < 12; x++) product *= x;
  const series = STIRLING.reduceRight((sum, term) => term + sum / (x * x), 0) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series - Math.log(product);
}

/** ln of the binomial coefficient. */
export function logChoose(size: number, chosen: number): number {
  if (chosen === 0 || chosen === size) return 0;
  return logGamma(size + 1) - logGamma(chosen + 1) - logGamma(size - chosen + 1);
}

/** ln Σ exp(terms), without overflow. */
export function logSumExp(terms: ArrayLike<number>): number {
  let largest = 0;
  for (let index = 1; index < terms.length; index++) if (terms[index] > terms[largest]) largest = index;
  if (!Number.isFinite(terms[largest])) return terms[largest] ?? -Infinity;
  let rest = 0;
  for (let index = 0; index < terms.length; index++) {
    if (index !== largest) rest += Math.exp(terms[index] - terms[largest]);
  }
  return terms[largest] + Math.log1p(rest);
}

/** first + a(1) / (b(1) + a(2) / (b(2) + ...)), by Lentz's method. */
function continuedFraction(first: number, a: (term: number) => number, b: (term: number) => number): number {
  let value = first || TINY;
  let upper = value;
  let lower = 0;
  for (let term = 1; term < 1e6; term++) {
    lower = 1 / (b(term) + a(term) * lower || TINY);
    upper = b(term) + a(term) / upper || TINY;
    value *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > 3e-16)) break;
  }
  return value;
}

/** The regularised upper incomplete gamma function Q(shape, x). */
function upperGamma(shape: number, x: number): number {
  if (x <= 0) return 1;
  if (x === Infinity) return 0;
  const front = Math.exp(shape * Math.log(x) - x - logGamma(shape));
  if (x >= shape + 1) {
    const numerator = (term: number): number => term * (shape - term);
    return front / continuedFraction(x + 1 - shape, numerator, (term) => x + 2 * term + 1 - shape);
  }
  let sum = 0;
  for (let term = 1 / shape, next = shape + 1; term > sum * 1e-17; term *= x / next++) sum += term;
  return 1 - front * sum;
}

/** P(X > x) for a chi-square variable. */
export function chiSquareSurvival(x: number, degrees: number): number {
  return upperGamma(degrees / 2, x / 2);
}

/** The regularised incomplete beta function I_x(a, b). */
export function incompleteBeta(x: number, a: number, b: number): number {
  if (x <= 0) return 0;
  if (x >= 1) return 1;
  const mirrored = x > (a + 1) / (a + b + 2);
  if (mirrored) [x, a, b] = [1 - x, b, a];
  const front = Math.exp(logGamma(a + b) - logGamma(a) - logGamma(b) + a * Math.log(x) + b * Math.log1p(-x)) / a;
  const numerator = (term: number): number => {
    const m = term >> 1;
    return (x * (term % 2 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + term - 1) * (a + term));
  };
  const tail = front / continuedFraction(1, numerator, () => 1);
  return mirrored ? 1 - tail : tail;
}
