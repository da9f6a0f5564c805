// The sums from which HSIC follows under any pairing, by two paths.
import { addScaled, pairedProductNorm, total, type KernelMatrix } from "@hushstat/numeric";

/** The row sums and diagonal of one kernel matrix. */
export interface Outline {
  readonly margins: Float64Array;
  readonly diagonal: Float64Array;
}

/** What HSIC needs of two kernel matrices K and L. */
export interface PairedSums {
  readonly first: Outline;
  readonly second: Outline;
  /** Σ K[i, j] L[order[i], order[j]] for each order. */
  matched(orders: readonly Int32Array[]): number[];
}

const PANEL_ENTRIES = 2 ** 22;

function outlineOfFactor(factor: readonly Float64Array[], size: number): Outline {
  const [margins, diagonal] = [new Float64Array(size), new Float64Array(size)];
  for (const column of factor) {
    addScaled(margins, total(column), column);
    for (let point = 0; point < size; point++) diagonal[point] += column[point] ** 2;
  }
  return { margins, diagonal };
}

/** The sums for K = F Fᵀ and L = G Gᵀ, at a cost of both ranks for each row and order. */
export function lowRankSums(first: readonly Float64Array[], second: readonly Float64Array[], size: number): PairedSums {
  const normOf = pairedProductNorm(first, second, size);
  return {
    first: outlineOfFactor(first, size),
    second: outlineOfFactor(second, size),
    matched: (orders) => orders.map(normOf),
  };
}

function outlineOfMatrix({ size, entry }: KernelMatrix): Outline {
  const diagonal = new Float64Array(size).map((_, point) => entry(point, point));
  const margins = diagonal.slice();
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++) {
      const value = entry(row, column);
      margins[row] += value;
      margins[column] += value;
    }
  }
  return { margins, diagonal };
}

/** Σ weights[j] * values[order[j]], with the last weight, which is on the diagonal, counted half. */
function gatherRow(weights: Float64Array, values: Float64Array, order: Int32Array): number {
  const last = weights.length - 1;
  let even = (weights[last] * values[order[last]]) / 2;
  let odd = last % 2 ? weights[last - 1] * values[order[last - 1]] : 0;
  for (let column = 1; column < last; column += 2) {
    even += weights[column - 1] * values[order[column - 1]];
    odd += weights[column] * values[order[column]];
  }
  return even + odd;
}

function inverseOf(order: Int32Array): Int32Array {
  const inverse = new Int32Array(order.length);
  for (let point = 0; point < order.length; point++) inverse[order[point]] = point;
  return inverse;
}

/**
 * The sums for any two matrices, with neither stored: a panel of K's rows is held while each row of L is computed and
 * meets every order that pairs it with that panel. `pause` may throw to stop.
 */
export function directSums(first: KernelMatrix, second: KernelMatrix, pause?: () => void): PairedSums {
  const { size } = first;
  const height = Math.ceil(PANEL_ENTRIES / size);
  return {
    first: outlineOfMatrix(first),
    second: outlineOfMatrix(second),
    matched(orders) {
      const inverses = orders.map(inverseOf);
      const sums = orders.map(() => 0);
      const values = new Float64Array(size);
      for (let top = 0; top < size; top += height) {
        const panel = Array.from({ length: Math.min(height, size - top) }, (_, offset) =>
          new Float64Array(top + offset + 1).map((_, column) => first.entry(top + offset, column)),
        );
        for (let partner = 0; partner < size; partner++) {
          pause?.();
          let isComputed = false;
          for (let index = 0; index < orders.length; index++) {
            const offset = inverses[index][partner] - top;
            if (offset < 0 || offset >= panel.length) continue;
            if (!isComputed)
              for (let column = 0; column < size; column++) values[column] = second.entry(partner, column);
            isComputed = true;
            sums[index] += 2 * gatherRow(panel[offset], values, orders[index]);
          }
        }
      }
      return sums;
    },
  };
}

/** Makes the squared HSIC of an order, or its unbiased estimate, from that order's matched sum. */
export function hsicFromSums(
  { first, second }: PairedSums,
  unbiased: boolean,
): (matched: number, order: Int32Array) => number {
  const size = first.margins.length;
  const [rows, partnerRows] = [first, second].map(({ margins, diagonal }) =>
    unbiased ? margins.map((sum, point) => sum - diagonal[point]) : margins,
  );
  const wholes = total(rows) * total(partnerRows);
  const pairedDot = (own: Float64Array, partners: Float64Array, order: Int32Array): number => {
    let sum = 0;
    for (let point = 0; point < size; point++) sum += own[point] * partners[order[point]];
    return sum;
  };
  return (matched, order) => {
    const crossed = pairedDot(rows, partnerRows, order);
    if (!unbiased) return (matched - (2 * crossed) / size + wholes / size ** 2) / size ** 2;
    const offDiagonal = matched - pairedDot(first.diagonal, second.diagonal, order);
    return (offDiagonal - (2 * crossed - wholes / (size - 1)) / (size - 2)) / (size * (size - 3));
  };
}
