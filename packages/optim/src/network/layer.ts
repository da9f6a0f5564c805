// A layer computes nothing itself. It lists kernel calls, which this thread or a worker then runs on a block of rows.
import type { RandomSource } from "@hushstat/core";
import { PRODUCT_MODE, type Address, type Float32Layout, type KernelCall, type Strided } from "./float32-program.js";

/** A row of activations: channels vary fastest. */
export type Shape = readonly [height: number, width: number, channels: number];

/** The number of entries in a row of this shape. */
export const volume = ([height, width, channels]: Shape): number => height * width * channels;

/** The memory that all layers share. */
export interface Workspace {
  readonly layout: Float32Layout;
  /** The most rows in a block. */
  readonly rows: number;
  /** The number 1, which with strides of 0 is a matrix of ones. */
  readonly ones: Strided;
  readonly parameters: Address;
  /** The square of each parameter's scale, or a little more. */
  readonly squaredScale: Address;
  /** The summed gradient, in doubles. */
  readonly sum: Address;
  /** For each row: its gradient's squared norm, in doubles; its clipping factor; 1 if it counts and else 0. */
  readonly squaredNorms: Address;
  readonly factors: Address;
  readonly finite: Address;
}

/** The calls of a backward pass. Those in `summing` run once the clipping factors are known. */
export interface Backward {
  readonly rows: number;
  readonly scaled: boolean;
  /** The most terms to add in single precision. */
  readonly run: number;
  readonly calls: KernelCall[];
  readonly summing: KernelCall[];
}

/** A layer with its memory. */
export interface PlacedLayer {
  readonly output: Address;
  forward(rows: number): KernelCall[];
  /** Returns where the slopes at the input are, which is meaningful only if they were `wanted`. */
  backward(pass: Backward, slopes: Address, wanted: boolean): Address;
}

/** A layer whose input has a known shape. */
export interface Layer {
  readonly shape: Shape;
  /** The number of parameters. */
  readonly size: number;
  initialize?(parameters: Float64Array, random: RandomSource): void;
  /** `offset` is the index of its first parameter. */
  place(space: Workspace, input: Address, offset: number): PlacedLayer;
}

/** Squares are raised to this, so that the product of two cannot underflow. */
export const SQUARE_FLOOR = 2 ** -60;

/** Stores a product, or adds it to what is there. */
export function product(
  result: Address,
  left: Strided,
  right: Strided,
  shape: [rows: number, inner: number, columns: number],
  mode: "store" | "add" = "store",
): KernelCall {
  return ["multiply", result, ...left, ...right, ...shape, PRODUCT_MODE[mode], shape[1]];
}

/** `result = input * weights + bias`, where the bias follows the `inputs` rows of weights. */
export function affine(
  { ones }: Workspace,
  [result, input, weights]: Address[],
  [rows, inputs, units]: number[],
): KernelCall[] {
  return [
    product(result, ones, [weights + 4 * inputs * units, 0, 1], [rows, 1, units]),
    product(result, [input, inputs, 1], [weights, units, 1], [rows, inputs, units], "add"),
  ];
}

/** Adds `leftᵀ right`, a sum over the block's rows, to the gradient from parameter `offset` on. */
export function addToSum(
  space: Workspace,
  pass: Backward,
  offset: number,
  [left, height]: [Strided, number],
  [right, width]: [Address, number],
): void {
  const [result, mode] = [space.sum + 8 * offset, PRODUCT_MODE.addToDoubles];
  pass.summing.push(["multiply", result, ...left, right, width, 1, height, pass.rows, width, mode, pass.run]);
}

/** Clips and sums gradients that are spelt out, one row of `width` for each example. */
export function clipSpeltOut(
  space: Workspace,
  pass: Backward,
  gradients: Address,
  offset: number,
  width: number,
): void {
  const { squaredNorms, squaredScale, factors } = space;
  pass.calls.push(
    pass.scaled
      ? ["addWeightedSquares", squaredNorms, gradients, squaredScale + 4 * offset, 0, pass.rows, width]
      : ["addOuterSquares", squaredNorms, 0, 0, gradients, width, pass.rows],
  );
  pass.summing.push(["scaleRows", gradients, gradients, factors, pass.rows, width]);
  addToSum(space, pass, offset, [space.ones, 1], [gradients, width]);
}

/** Uniform weights of variance 1 / inputs, which keep the size of activations. Biases stay 0. */
export function initializeWeights(inputs: number, units: number): NonNullable<Layer["initialize"]> {
  return (parameters, random) => {
    for (let at = 0; at < inputs * units; at++) parameters[at] = (2 * random.uniform() - 1) * Math.sqrt(3 / inputs);
  };
}
