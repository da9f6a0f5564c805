// Minimises tr(G X⁻¹) over X = CᵀC of sensitivity 1, where G = WᵀW is the workload's Gram matrix.
import {
  cholesky,
  dot,
  invertLower,
  mapEigenvalues,
  multiply,
  total,
  transpose,
  zeros,
  type Rows,
} from "@hushstat/numeric";

const innerProduct = (first: Rows, second: Rows): number => total(first.map((row, index) => dot(row, second[index])));

function entrywise(size: number, entry: (row: number, column: number) => number): Float64Array[] {
  return zeros(size).map((line, row) => line.map((_, column) => entry(row, column)));
}

function invertPositive(matrix: Rows): Float64Array[] | undefined {
  const factor = cholesky(matrix);
  const inverse = factor && invertLower(factor);
  return inverse && multiply(transpose(inverse), inverse);
}

/**
 * A fixed point on the dual variables, stopped by the duality gap. Denisov, McMahan, Rush, Smith and Thakurta,
 * "Improved Differential Privacy for SGD via Optimal Private Linear Operators on Adaptive Streams", 2022.
 */
function singleEpoch(gram: Rows): Rows {
  let duals = gram.map(() => 1);
  let moves = gram.map(() => 0);
  for (let round = 1; ; round++) {
    const scaled = entrywise(gram.length, (i, j) => Math.sqrt(duals[i] * duals[j]) * gram[i][j]);
    const root = mapEigenvalues(scaled, (value) => Math.sqrt(Math.max(0, value)));
    const candidate = entrywise(gram.length, (i, j) => root[i][j] / Math.sqrt(root[i][i] * root[j][j]));
    const diagonal = root.map((row, index) => row[index]);
    const inverse = invertPositive(candidate);
    const lowerBound = 2 * total(diagonal) - total(duals);
    if (round === 500 || (inverse && innerProduct(gram, inverse) * (1 - 2e-5) <= lowerBound)) return candidate;
    // In logarithms a plain round goes at most half the way, so longer steps with momentum need far fewer rounds.
    moves = moves.map((move, index) => move / 2 + 4 * Math.log(diagonal[index] / duals[index]));
    duals = duals.map((dual, index) => dual * Math.exp(moves[index]));
  }
}

/** Removes what would change the sensitivity: within one record's steps, off-diagonal entries and the trace. */
function projected(gradient: Rows, period: number): Float64Array[] {
  const traces = new Float64Array(period);
  gradient.forEach((row, step) => (traces[step % period] += row[step]));
  return entrywise(gradient.length, (i, j) => {
    if (i === j) return gradient[i][i] - (traces[i % period] * period) / gradient.length;
    return i % period === j % period ? 0 : gradient[i][j];
  });
}

/** Projected descent with Barzilai-Borwein steps, halved until the matrix stays positive definite and the loss falls. */
function severalEpochs(gram: Rows, period: number): Rows {
  const size = gram.length;
  const evaluate = (point: Rows): { point: Rows; loss: number; inverse: Rows } => {
    const inverse = invertPositive(point);
    return { point, loss: inverse ? innerProduct(gram, inverse) : Infinity, inverse: inverse ?? [] };
  };
  const downhill = (inverse: Rows): Rows => projected(multiply(multiply(inverse, gram), inverse), period);

  let current = evaluate(entrywise(size, (i, j) => (i === j ? period / size : 0)));
  let direction = downhill(current.inverse);
  let rate = 1 / current.loss;
  const losses = [current.loss];
  while (losses.length < 1000 && !(current.loss > (losses.at(-20) ?? Infinity) * (1 - 1e-5))) {
    const moved = (): typeof current =>
      evaluate(entrywise(size, (i, j) => current.point[i][j] + rate * direction[i][j]));
    let next = moved();
    for (; !(next.loss <= current.loss); next = moved()) rate /= 2;
    const nextDirection = downhill(next.inverse);
    const change = entrywise(size, (i, j) => direction[i][j] - nextDirection[i][j]);
    const estimate = (rate * innerProduct(direction, change)) / innerProduct(change, change);
    [current, direction] = [next, nextDirection];
    losses.push(current.loss);
    if (!(estimate > 0 && estimate < Infinity)) break;
    rate = estimate;
  }
  return current.point;
}

/** The lower triangular strategy C with the least error on `workload`, for records that recur every `period` steps. */
export function optimalStrategy(workload: Rows, period: number): Float64Array[] | undefined {
  const gram = multiply(transpose(workload), workload);
  const optimum = period === gram.length ? singleEpoch(gram) : severalEpochs(gram, period);
  // Cholesky gives L Lᵀ; reversing the indices before and after gives the CᵀC that a stream needs.
  const last = gram.length - 1;
  const factor = cholesky(entrywise(gram.length, (i, j) => optimum[last - i][last - j]));
  return factor && entrywise(gram.length, (i, j) => factor[last - j][last - i]);
}
