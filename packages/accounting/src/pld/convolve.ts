import { norm } from "@hushstat/numeric";
import { inverseScrambledFft, scrambledFft } from "./fft.js";
import { logMoment, type GridLoss } from "./grid.js";

/** The law of the total loss under an exponential tilt, wrapped onto a circle: point i sits at `i mod length`. */
export interface TiltedTotal {
  readonly masses: Float64Array;
  /** A bound on the L2 norm of the rounding error in `masses`. */
  readonly roundingError: number;
}

/** Multiplies the spectrum by another raised to the power `count`. */
function multiplyByPower(target: readonly Float64Array[], factor: readonly Float64Array[], count: number): void {
  const [real, imaginary] = target;
  // Most frequencies vanish in a high power.
  const negligible = 1e-60 ** (1 / count);
  for (let index = 0; index < real.length; index++) {
    let baseReal = factor[0][index];
    let baseImaginary = factor[1][index];
    if (baseReal * baseReal + baseImaginary * baseImaginary < negligible) {
      real[index] = imaginary[index] = 0;
      continue;
    }
    for (let left = count; left > 0; left = Math.floor(left / 2)) {
      if (left % 2 === 1) {
        const product = real[index] * baseReal - imaginary[index] * baseImaginary;
        imaginary[index] = real[index] * baseImaginary + imaginary[index] * baseReal;
        real[index] = product;
      }
      const square = baseReal * baseReal - baseImaginary * baseImaginary;
      baseImaginary *= 2 * baseReal;
      baseReal = square;
    }
  }
}

/** Convolves all occurrences on a circle of `size` points. Wrapping only ever adds mass to a point. */
export function convolveTilted(losses: readonly GridLoss[], tilt: number, size: number): TiltedTotal {
  const product = [new Float64Array(size).fill(1), new Float64Array(size)];
  // Higham's bound for one transform, with room for the powers and the inverse.
  const relativeError = 8 * Number.EPSILON * Math.log2(size);
  let roundingError = 0;
  for (const loss of losses) {
    const spectrum = [new Float64Array(size), new Float64Array(size)];
    const normalizer = logMoment(loss, tilt);
    loss.masses.forEach((mass, index) => {
      const point = loss.first + index;
      spectrum[0][point & (size - 1)] += Math.exp(Math.log(mass) + tilt * point * loss.step - normalizer);
    });
    roundingError += loss.count * relativeError * norm(spectrum[0]);
    scrambledFft(spectrum[0], spectrum[1]);
    multiplyByPower(product, spectrum, loss.count);
  }
  inverseScrambledFft(product[0], product[1]);
  return { masses: product[0], roundingError };
}
