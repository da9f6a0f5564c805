// The passes of assembly/column-products.ts and tall-matrix.ts in plain TypeScript, for pages whose policy forbids
// WebAssembly. They take the same byte addresses and add in the same order, so they give the same bits.

/** The doubles from one column to the next. */
const STRIDE = 520;

type Pass = (...args: number[]) => void;

const within = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

export function plainColumnPasses(buffer: ArrayBuffer): Record<string, Pass> {
  const at = (address: number, length: number): Float64Array => new Float64Array(buffer, address, length);
  const columnsOf = (block: number, size: number, rows: number): Float64Array[] =>
    Array.from({ length: size }, (_, axis) => at(block + 8 * axis * STRIDE, rows));

  /** For each row, the sum of a term over the columns, which the kernels take three at a time. */
  function sumRows(sums: Float64Array, size: number, term: (axis: number, row: number) => number): void {
    sums.fill(0);
    for (let axis = 0; axis < size; axis += 3) {
      for (let row = 0; row < sums.length; row++)
        sums[row] += term(axis, row) + term(axis + 1, row) + term(axis + 2, row);
    }
  }

  return {
    quantize(column, factors, rows, steps, centre, gain, fill) {
      const [values, weights] = [at(column, STRIDE), at(factors, rows)];
      for (let row = 0; row < rows; row++) {
        const scaled = (values[row] - centre) * weights[row] * (gain * steps);
        values[row] = Math.trunc(within(Number.isNaN(scaled) ? fill * steps : scaled, steps));
      }
    },
    // Whole doubles give the same products as 16-bit integers, so nothing is packed.
    narrow() {},
    addGram(block, totals, size, rows) {
      const [columns, sums] = [columnsOf(block, size, rows), at(totals, size * size)];
      columns.forEach((left, first) => {
        for (let second = first; second < size; second++) {
          let sum = 0;
          for (let row = 0; row < rows; row++) sum += left[row] * columns[second][row];
          sums[first * size + second] += sum;
        }
      });
    },
    scaleColumn(column, rows, centre, radius, fill) {
      const values = at(column, rows);
      for (let row = 0; row < rows; row++) {
        const scaled = (values[row] - centre) / radius;
        values[row] = within(Number.isNaN(scaled) ? fill : scaled, 1);
      }
    },
    measure(block, size, rows, squares) {
      const [columns, sums] = [columnsOf(block, size, rows), at(squares, rows)];
      sumRows(sums, size, (axis, row) => columns[axis][row] * columns[axis][row]);
      sums.forEach((sum, row) => {
        if (!(sum < Infinity)) for (const values of [sums, ...columns]) values[row] = 0;
      });
    },
    predict(block, size, rows, weights, products) {
      const [columns, slopes] = [columnsOf(block, size, rows), at(weights, size)];
      sumRows(at(products, rows), size, (axis, row) => slopes[axis] * columns[axis][row]);
    },
    addSums(block, size, rows, factors, totals) {
      const [weights, sums] = [at(factors, rows), at(totals, size)];
      columnsOf(block, size, rows).forEach((values, axis) => {
        for (let row = 0; row < rows; row++) sums[axis] += Math.trunc(values[row] * weights[row]);
      });
    },
    copyCut(block, size, rows, factors, copy) {
      const [weights, copies] = [at(factors, rows), columnsOf(copy, size, rows)];
      columnsOf(block, size, rows).forEach((values, axis) => {
        for (let row = 0; row < rows; row++) copies[axis][row] = Math.trunc(values[row] * weights[row]);
      });
    },
    applyLower(block, size, rows, matrix) {
      const [columns, lower] = [columnsOf(block, size, rows), at(matrix, size * size)];
      for (let target = size - 1; target >= 0; target--) {
        for (let row = 0; row < rows; row++) {
          let sum = 0;
          for (let source = 0; source <= target; source++) sum += lower[target * size + source] * columns[source][row];
          columns[target][row] = sum;
        }
      }
    },
  };
}
