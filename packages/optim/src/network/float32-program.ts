import { binary } from "../wasm/float32.generated.js";

/** A place in a program's memory, in bytes. */
export type Address = number;

/** A matrix whose entry (i, j) lies `i * down + j * across` entries on. Swapping the strides transposes it. */
export type Strided = readonly [start: Address, down: number, across: number];

type Product = [result: Address, ...left: Strided, ...right: Strided, rows: number, inner: number, columns: number];
type Runs = [moves: Address, count: number, rows: number, copyWidth: number, originalWidth: number];
type Pooling = [groups: number, lines: number, width: number, isMean: number];
type Groups = [affine: Address, rows: number, places: number, channels: number, groups: number];

/**
 * One call of a single-precision SIMD kernel; `assembly/float32` describes each. A row of a result depends on its own
 * row of the input alone, and is rounded the same way wherever it stands.
 */
export type KernelCall =
  | ["multiply", ...Product, mode: (typeof PRODUCT_MODE)[keyof typeof PRODUCT_MODE], run: number]
  | ["multiplyEach", ...Product, count: number, leftStep: number, rightStep: number]
  | ["activate", result: Address, input: Address, count: number, isTanh: number]
  | ["activateBack", result: Address, slopes: Address, output: Address, count: number, isTanh: number]
  | ["add", result: Address, first: Address, second: Address, count: number]
  | ["square", result: Address, input: Address, count: number, floor: number]
  | ["copyRuns" | "addRunsBack", result: Address, input: Address, ...Runs]
  | ["pool", result: Address, input: Address, ...Pooling]
  | ["poolBack", input: Address, slopes: Address, output: Address, ...Pooling]
  | ["normalize", result: Address, input: Address, ...Groups]
  | ["normalizeBack", result: Address, gradients: Address, slopes: Address, input: Address, ...Groups]
  | ["losses", values: Address, slopes: Address, scores: Address, labels: Address, rows: number, number, kind: number]
  | ["addOuterSquares", totals: Address, first: Address, number, second: Address, number, rows: number]
  | ["addWeightedSquares", totals: Address, matrix: Address, weights: Address, down: number, rows: number, number]
  | ["clipFactors", factors: Address, finite: Address, totals: Address, rows: number, bound: number]
  | ["scaleRows", result: Address, matrix: Address, factors: Address, rows: number, width: number];

/** What `multiply` does with its product, after summing at most `run` terms at a time in single precision. */
export const PRODUCT_MODE = { store: 0, add: 1, addToDoubles: 2 } as const;

/** The kernels and a plan of their memory, as plain data that can be sent to a worker. */
export interface Float32Image {
  readonly binary: string;
  readonly bytes: number;
  readonly constants: readonly (readonly [Address, Uint8Array])[];
}

/** Plans the memory that the kernels work in. */
export class Float32Layout {
  // The first page is left to the compiler's static data.
  #bytes = 65_536;
  readonly #constants: [Address, Uint8Array][] = [];

  /** Room for this many singles, zero at first. Padding follows, since kernels work four entries at a time. */
  reserve(count: number): Address {
    const start = this.#bytes;
    this.#bytes += Math.ceil((4 * count + 16) / 64) * 64;
    return start;
  }

  /** Room that holds `values` from the start. */
  constant(values: Float32Array | Int32Array): Address {
    const start = this.reserve(values.length);
    this.#constants.push([start, new Uint8Array(values.slice().buffer)]);
    return start;
  }

  /** The plan so far. */
  image(): Float32Image {
    return { binary, bytes: this.#bytes, constants: this.#constants };
  }
}

/** Starts the kernels on fresh memory. It is self-contained, so it can be a pool's helper. */
export function startFloat32(image: Float32Image): { buffer: ArrayBuffer; run(calls: readonly KernelCall[]): void } {
  const module = new WebAssembly.Module(Uint8Array.from(atob(image.binary), (character) => character.charCodeAt(0)));
  const memory = new WebAssembly.Memory({ initial: Math.ceil(image.bytes / 65_536) });
  for (const [start, bytes] of image.constants) new Uint8Array(memory.buffer).set(bytes, start);
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return {
    buffer: memory.buffer,
    run(calls) {
      for (const [name, ...values] of calls) (exports[name] as (...values: number[]) => void)(...values);
    },
  };
}
