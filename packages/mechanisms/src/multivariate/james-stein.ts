import { total, type Vector } from "@hushstat/numeric";

/** Shrinks a vector with noise of `variance` towards 0 or its own mean. Too few coordinates are left alone. */
export function shrink(noisy: Vector, variance: number, towards: "zero" | "mean", positivePart: boolean): Float64Array {
  const centre = towards === "mean" ? total(noisy) / noisy.length : 0;
  const offsets = new Float64Array(noisy).map((entry) => entry - centre);
  const spare = noisy.length - (towards === "mean" ? 3 : 2);
  const spread = total(offsets.map((offset) => offset ** 2));
  const factor = spare > 0 && spread > 0 ? 1 - (spare * variance) / spread : 1;
  return offsets.map((offset) => centre + (positivePart ? Math.max(0, factor) : factor) * offset);
}

/** The expected squared error of {@link shrink} without the positive part, if the true vector is `truth`. */
export function shrinkageRisk(truth: Vector, variance: number, towards: "zero" | "mean"): number {
  const centre = towards === "mean" ? total(truth) / truth.length : 0;
  const spare = truth.length - (towards === "mean" ? 3 : 2);
  if (spare <= 0) return truth.length * variance;
  const rate = total(Float64Array.from(truth, (entry) => (entry - centre) ** 2)) / variance / 2;
  return variance * (truth.length - spare ** 2 * poissonMean(rate, (count) => 1 / (spare + 2 * count)));
}

/** The mean of a slowly varying function of a Poisson count, summed outward from the mode. */
function poissonMean(rate: number, value: (count: number) => number): number {
  const mode = Math.floor(rate);
  if (rate > 1e10) return value(rate);
  let [mass, sum] = [0, 0];
  for (let count = mode, weight = 1; weight > 1e-18; weight *= rate / ++count) {
    mass += weight;
    sum += weight * value(count);
  }
  for (let count = mode - 1, weight = mode / rate; count >= 0 && weight > 1e-18; weight *= count-- / rate) {
    mass += weight;
    sum += weight * value(count);
  }
  return sum / mass;
}
