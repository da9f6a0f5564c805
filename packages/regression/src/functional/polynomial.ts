import { dot, subtract, zeros, type Uniforms, type Vector } from "@hushstat/numeric";

/** Each term's power of each weight: `[2, 0, 1]` is ω₁² ω₃. */
export type Monomials = readonly (readonly number[])[];

/** The sum of coefficient times monomial. */
export interface Polynomial {
  readonly monomials: Monomials;
  readonly coefficients: Vector;
}

const STARTS = 16;
const DESCENT_STEPS = 200;

function valueAt({ monomials, coefficients }: Polynomial, point: Vector): number {
  const terms = monomials.map((powers) => powers.reduce((product, power, axis) => product * point[axis] ** power, 1));
  return dot(terms, coefficients);
}

function derivative({ monomials, coefficients }: Polynomial, axis: number): Polynomial {
  return {
    monomials: monomials.map((powers) => powers.with(axis, Math.max(0, powers[axis] - 1))),
    coefficients: monomials.map((powers, term) => powers[axis] * coefficients[term]),
  };
}

/** A polynomial of degree at most 2 as ωᵀ matrix ω - 2 vectorᵀ ω, up to a constant. */
export function asQuadratic({ monomials, coefficients }: Polynomial): { matrix: Float64Array[]; vector: Float64Array } {
  const [vector, ...matrix] = zeros(monomials[0].length + 1, monomials[0].length);
  monomials.forEach((powers, term) => {
    const [first, second] = powers.flatMap((power, axis) => new Array<number>(power).fill(axis));
    const half = coefficients[term] / 2;
    if (second !== undefined) {
      matrix[first][second] += half;
      matrix[second][first] += half;
    } else if (first !== undefined) {
      vector[first] -= half;
    }
  });
  return { matrix, vector };
}

/** The lowest point within `radius` of zero on every axis that projected gradient descent finds from several starts. */
export function searchBox(polynomial: Polynomial, radius: number, random: Uniforms): Float64Array {
  const slopes = polynomial.monomials[0].map((_, axis) => derivative(polynomial, axis));
  let best = { point: new Float64Array(slopes.length), value: Infinity };
  for (let start = 0; start < STARTS; start++) {
    let point = Float64Array.from(slopes, () => (start === 0 ? 0 : radius * (2 * random.uniform() - 1)));
    let value = valueAt(polynomial, point);
    for (let step = 0, length = radius; step < DESCENT_STEPS && length > 1e-9 * radius; step++) {
      const gradient = slopes.map((slope) => valueAt(slope, point));
      const move = gradient.map((entry) => (entry * length) / (Math.hypot(...gradient) || 1));
      const trial = new Float64Array(subtract(point, move)).map((entry) => Math.max(-radius, Math.min(radius, entry)));
      const trialValue = valueAt(polynomial, trial);
      if (trialValue < value) [point, value, length] = [trial, trialValue, 1.5 * length];
      else length /= 4;
    }
    if (value < best.value) best = { point, value };
  }
  return best.point;
}
