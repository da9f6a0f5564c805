// HSIC in linear time, for many rows. The kernels are those of random features, and a permutation pairs whole blocks of x
// with whole blocks of y, so the rows are read once and not once for each permutation.
import { requirePaired } from "@hushstat/mechanisms";
import { addScaled, countUp, dot, norm, total } from "@hushstat/numeric";
import { advance, type Permuted, type PermutedStatistic, type Work } from "../permutation/statistic.js";
import { dealBlocks } from "./blocks.js";
import { embedPairs, hsicStatistic, type HsicSettings } from "./hsic-statistics.js";
import { drawFeatures, FEATURES, type RandomFeatures } from "./random-features.js";

/** A random order leaves one block in its place on average, so a twentieth of a dependence stays in a permuted value. */
const BLOCKS = 20;
/** So many rows of each block have their features in memory at once. */
const PANEL_ROWS = 256;

/** Up to this many rows the exact kernels are quick whatever their ranks, and up to the second if those are low. */
const [ALWAYS_EXACT, EXACT_IF_LOW_RANK] = [5000, 20_000];
const LOW_RANK_PRODUCT = 4096;

const featureLists = (length: number): Float64Array[] =>
  Array.from({ length: FEATURES }, () => new Float64Array(length));

/** Σ φ(x) ⊗ ψ(y) for each block of x against each block of y, row by row; and each side's sum of features. */
function blockSums(
  sides: readonly RandomFeatures[],
  blocks: readonly Int32Array[],
  work: Work,
): { products: Float64Array[][]; sums: Float64Array[] } {
  const products = blocks.map(() => blocks.map(() => new Float64Array(FEATURES ** 2)));
  const sums = sides.map(() => new Float64Array(FEATURES));
  const { length } = blocks[0];
  for (let top = 0; top < length; top += PANEL_ROWS) {
    advance(work, top, length);
    const [xPanels, yPanels] = sides.map((side, at) =>
      blocks.map((block) => {
        const rows = block.subarray(top, top + PANEL_ROWS);
        const panel = featureLists(rows.length);
        side.write(rows, panel);
        panel.forEach((cells, feature) => (sums[at][feature] += total(cells)));
        return panel;
      }),
    );
    xPanels.forEach((xPanel, xBlock) =>
      yPanels.forEach((yPanel, yBlock) => {
        const product = products[xBlock][yBlock];
        for (let entry = 0; entry < product.length; entry++)
          product[entry] += dot(xPanel[Math.floor(entry / FEATURES)], yPanel[entry % FEATURES]);
      }),
    );
  }
  advance(work, length, length);
  return { products, sums };
}

/**
 * The HSIC of the pairs as given, and then under random orders of the blocks of y. Those orders form a group and are drawn
 * without the data, so the level is exact. Each is also a permutation of the rows, so the sensitivity is that of
 * {@link hsicStatistic} with the features' diameters. The few rows that fill no block are dropped.
 */
export function permutedBlockHsic(
  sides: readonly RandomFeatures[],
  rowCount: number,
  permutations: number,
  work: Work,
): Permuted {
  const blocks = dealBlocks(0, rowCount, Math.floor(rowCount / BLOCKS), work.random).slice(0, BLOCKS);
  const size = BLOCKS * blocks[0].length;
  const { products, sums } = blockSums(sides, blocks, work);
  const centring = new Float64Array(FEATURES ** 2).map(
    (_, entry) => (-sums[0][Math.floor(entry / FEATURES)] * sums[1][entry % FEATURES]) / size,
  );
  const values = new Float64Array(permutations + 1).map((_, permutation) => {
    work.signal?.throwIfAborted();
    const order = permutation === 0 ? countUp(BLOCKS) : work.random.shuffle(countUp(BLOCKS));
    const covariance = centring.slice();
    order.forEach((yBlock, xBlock) => addScaled(covariance, 1, products[xBlock][yBlock]));
    return norm(covariance) / size;
  });
  // Three sums of `size` terms of length 1 and one norm are rounded, and neighbours can err in opposite directions.
  const slack = 16 * (size + FEATURES ** 2) * Number.EPSILON;
  return { values, sensitivity: (2 * (size - 1) * sides[0].diameter * sides[1].diameter) / size ** 2 + slack };
}

/** HSIC under Gaussian kernels: exact while that is quick, and else in linear time. Public facts alone decide which. */
export function scalableHsicStatistic(given: Omit<HsicSettings, "kernel" | "yKernel">): PermutedStatistic {
  const settings = { ...given, kernel: "gaussian" } as const;
  const exact = hsicStatistic(settings);
  return {
    ...exact,
    check: (data, permutations) =>
      Math.min(exact.check(data, permutations), FEATURES ** 2 * (requirePaired(data, 2) + BLOCKS * permutations)),
    compute(data, permutations, work) {
      const size = requirePaired(data, 2);
      if (size <= ALWAYS_EXACT) return exact.compute(data, permutations, work);
      const [x, y] = embedPairs(data, settings);
      if (size <= EXACT_IF_LOW_RANK && x.likelyRank * y.likelyRank <= LOW_RANK_PRODUCT)
        return exact.compute(data, permutations, work);
      const sides = [x, y].flatMap(({ builtIn }) => (builtIn ? drawFeatures(builtIn, work.random) : []));
      return permutedBlockHsic(sides, size, permutations, work);
    },
  };
}
