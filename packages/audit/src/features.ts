import { toDyadic } from "@hushstat/numeric";
import type { Flattened } from "./values.js";

/** A number computed from an output, on which a threshold may tell two inputs apart. */
export interface Feature {
  readonly name: string;
  of(output: Flattened): number;
}

const MOST_COORDINATES = 256;
const MOST_SINGLED_OUT = 6;

/** The power of two of the lowest set bit. Noise added in floating point gives its input away here. */
function lowestBit(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return Infinity;
  const { mantissa, exponent } = toDyadic(value);
  return exponent + Math.log2(Number(mantissa & -mantissa));
}

const entry = (output: Flattened, axis: number): number =>
  Number.isFinite(output.numbers[axis]) ? output.numbers[axis] : 0;

function summarize(outputs: readonly Flattened[], axis: number): { mean: number; median: number; variance: number } {
  const values = Float64Array.from(outputs, (output) => entry(output, axis)).sort();
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length;
  return { mean, median: values[values.length >> 1], variance };
}

/** The smoothed log ratio of how often each side gave the same key. */
function categoryFeature(name: string, sides: readonly Flattened[][], keyOf: (output: Flattened) => string): Feature {
  const counts = new Map<string, number[]>();
  sides.forEach((outputs, side) => {
    for (const key of outputs.map(keyOf)) {
      const pair = counts.get(key) ?? [1, 1];
      pair[side]++;
      counts.set(key, pair);
    }
  });
  return {
    name,
    of(output) {
      const [first, second] = counts.get(keyOf(output)) ?? [1, 1];
      return Math.log(first / second);
    },
  };
}

/** Learns candidate features from outputs on two inputs. */
export function learnFeatures(sides: readonly Flattened[][]): Feature[] {
  const longest = sides.flat().reduce((most, output) => Math.max(most, output.numbers.length), 0);
  const axes = Array.from({ length: Math.min(longest, MOST_COORDINATES) }, (_, axis) => {
    const [first, second] = sides.map((outputs) => summarize(outputs, axis));
    const spread = Math.sqrt(first.variance + second.variance) || 1;
    return { axis, medians: [first.median, second.median], spread, shift: (first.mean - second.mean) / spread };
  });
  const distanceTo = (output: Flattened, side: number): number =>
    axes.reduce((sum, { axis, medians, spread }) => sum + Math.abs(entry(output, axis) - medians[side]) / spread, 0);
  const telling = [...axes]
    .sort((one, other) => Math.abs(other.shift) - Math.abs(one.shift))
    .slice(0, MOST_SINGLED_OUT);

  return [
    categoryFeature("how typical the output's shape is of the first input", sides, ({ shape }) => shape),
    categoryFeature(
      "how typical the output is of the first input",
      sides,
      ({ shape, numbers }) => `${shape}${numbers}`,
    ),
    ...telling.flatMap(({ axis }): Feature[] => [
      { name: `number ${axis}`, of: (output) => entry(output, axis) },
      { name: `the lowest bit of number ${axis}`, of: (output) => lowestBit(entry(output, axis)) },
    ]),
    {
      name: "the projection on the mean difference",
      of: (output) => axes.reduce((sum, { axis, shift, spread }) => sum + (shift * entry(output, axis)) / spread, 0),
    },
    { name: "the distance to the first centre", of: (output) => distanceTo(output, 0) },
    {
      name: "the difference of distances to the centres",
      of: (output) => distanceTo(output, 0) - distanceTo(output, 1),
    },
  ];
}
