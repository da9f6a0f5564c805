import type { Address, Float32Image, KernelCall, startFloat32 } from "./float32-program.js";

/** Where a network's inputs and results lie in its memory. */
export type Places = Readonly<Record<"parameters" | "squaredScale" | "inputs" | "labels" | "sum", Address>>;

/** What a thread holds for a whole run. Between tasks the caller replaces or rewrites `parameters` and `scale`. */
export interface JobData {
  readonly image: Float32Image;
  readonly places: Places;
  readonly size: number;
  readonly width: number;
  readonly blockRows: number;
  readonly inputs: Float32Array;
  readonly labels: Float64Array;
  parameters: Float32Array | Float64Array;
  scale: Float32Array | Float64Array;
  /** Shared memory for the summed gradient of each other thread. */
  readonly sums?: readonly Float64Array[];
}

/** Some rows, and the calls to run on each block of them. */
export interface JobTask {
  readonly batch: Int32Array;
  /** The calls that turn the scale into its square, if there is one. */
  readonly scaling?: readonly KernelCall[];
  readonly fullBlock: readonly KernelCall[];
  readonly lastBlock: readonly KernelCall[];
  /** Asks for the gradient: in this one of `sums`, or with none as a view that the next task overwrites. */
  readonly slot?: number;
  /** Results to collect for each row. */
  readonly read?: { readonly start: Address; readonly width: number; readonly doubles: boolean };
}

/** Runs a network's calls block by block. It reaches a worker as source text, so it uses only its arguments. */
export function networkJob(
  data: JobData,
  helpers: { startFloat32: typeof startFloat32 },
): (task: JobTask) => Float64Array {
  const { places, width, blockRows } = data;
  const { buffer, run } = helpers.startFloat32(data.image);
  const floats = new Float32Array(buffer);
  const doubles = new Float64Array(buffer);
  const sum = new Float64Array(buffer, places.sum, data.size);
  return ({ batch, scaling, fullBlock, lastBlock, slot, read }) => {
    floats.set(data.parameters, places.parameters / 4);
    if (scaling) {
      floats.set(data.scale, places.squaredScale / 4);
      run(scaling);
    }
    if (slot !== undefined) sum.fill(0);
    const results = new Float64Array(read ? batch.length * read.width : 0);
    for (let first = 0; first < batch.length; first += blockRows) {
      const rows = Math.min(blockRows, batch.length - first);
      for (let place = 0; place < rows; place++) {
        const row = batch[first + place];
        floats.set(data.inputs.subarray(row * width, (row + 1) * width), places.inputs / 4 + place * width);
        doubles[places.labels / 8 + place] = data.labels[row];
      }
      run(rows === blockRows ? fullBlock : lastBlock);
      if (read) {
        const block = new (read.doubles ? Float64Array : Float32Array)(buffer, read.start, rows * read.width);
        results.set(block, first * read.width);
      }
    }
    if (slot === undefined) return results;
    data.sums?.[slot].set(sum);
    return data.sums ? results : sum;
  };
}
