import type { Vector } from "./vector.js";
import { instantiate } from "./wasm/instantiate.js";
import { binary } from "./wasm/permuted-sums.generated.js";

/**
 * For matrices F and G of `size` rows, given column by column, makes the function from a pairing of their rows to
 * ‖Σ F[i]ᵀ G[order[i]]‖², on WebAssembly SIMD.
 */
export function pairedProductNorm(
  left: readonly Vector[],
  right: readonly Vector[],
  size: number,
): (order: Int32Array) => number {
  const [leftBytes, rightBytes] = [left, right].map(({ length }) => Math.ceil(length / 4) * 32);
  const sizes = {
    product: (leftBytes * rightBytes) / 8,
    left: size * leftBytes,
    right: size * rightBytes,
    order: size * 4,
  };
  type Exports = { pairedProductNorm(...args: number[]): number };
  const { exports, buffer, address } = instantiate<Exports, keyof typeof sizes>(binary, sizes);
  const store = (columns: readonly Vector[], start: number, width: number): void => {
    const rows = new Float64Array(buffer, start, size * width);
    columns.forEach((cells, column) => {
      for (let row = 0; row < size; row++) rows[row * width + column] = cells[row];
    });
  };
  store(left, address.left, leftBytes / 8);
  store(right, address.right, rightBytes / 8);
  const stored = new Int32Array(buffer, address.order, size);
  return (order) => {
    stored.set(order);
    return exports.pairedProductNorm(
      address.product,
      address.left,
      leftBytes,
      address.right,
      rightBytes,
      address.order,
      size,
    );
  };
}
