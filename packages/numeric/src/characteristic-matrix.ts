import {
  matrixFiller,
  regionSizes,
  startKernel,
  type GridSearch,
  type Layout,
  type RankedColumn,
} from "./grid-search/kernel.js";
import { resumeKernel, type KernelImage } from "./pool/kernel-image.js";
import { total } from "./vector.js";
import { openPool, type MapOptions } from "./worker-pool.js";

export type { GridSearch, RankedColumn };

/** The best normalised information of a grid with `xParts` by `yParts` cells. */
export interface MatrixEntry {
  readonly xParts: number;
  readonly yParts: number;
  readonly score: number;
}

/** The working memory of a search, which must stay below 2^31 bytes. */
export function gridSearchBytes(size: number, search: GridSearch): number {
  return total(Object.values(regionSizes(size, search)));
}

/**
 * The best mutual information over the log of the shorter side, for each shape of grid, on WebAssembly SIMD. Reshef et
 * al., "Detecting Novel Associations in Large Data Sets", 2011.
 */
export function characteristicMatrix(x: RankedColumn, y: RankedColumn, search: GridSearch): MatrixEntry[] {
  const kernel = startKernel(x.order.length, search);
  const scores = matrixFiller(kernel, kernel.layout)(x, y);
  const entries: MatrixEntry[] = [];
  for (let xParts = 2; xParts <= search.maxCells / 2; xParts++) {
    for (let yParts = 2; xParts * yParts <= search.maxCells; yParts++) {
      entries.push({ xParts, yParts, score: scores[entries.length] });
    }
  }
  return entries;
}

/** Two columns by their places. `yOrder` stands in for the second one's order, which shuffles it. */
export interface ColumnPairing {
  readonly x: number;
  readonly y: number;
  readonly yOrder?: Int32Array;
}

/** The largest and the mean entry of a characteristic matrix. */
export interface MatrixSummary {
  readonly largest: number;
  readonly mean: number;
}

const helpers = { resumeKernel, matrixFiller };

function summaryJob(
  { image, layout, columns }: { image: KernelImage; layout: Layout; columns: readonly RankedColumn[] },
  tools: typeof helpers,
): (pairs: ColumnPairing[]) => MatrixSummary[] {
  const fill = tools.matrixFiller(tools.resumeKernel(image), layout);
  return (pairs) =>
    pairs.map(({ x, y, yOrder }) => {
      const scores = fill(columns[x], yOrder ? { ...columns[y], order: yOrder } : columns[y]);
      return {
        largest: scores.reduce((most, score) => Math.max(most, score)),
        mean: scores.reduce((sum, score) => sum + score) / scores.length,
      };
    });
}

// Work is counted in points times cells, of which a core does about 50 million a second.
const WORK_OF_A_TASK = 1e6;
const WORK_WORTH_THREADS = 2e7;
/** Bounds the memory of the shuffles that wait their turn. */
const POINTS_OF_A_ROUND = 2 ** 23;

/**
 * Summarises the matrices of `count` pairs of columns on the worker pool. `pairAt` is called on this thread, once for
 * each index in order, so the results do not depend on the number of workers.
 */
export async function summarisePairs(
  columns: readonly RankedColumn[],
  search: GridSearch,
  { count, pairAt }: { count: number; pairAt(index: number): ColumnPairing },
  { workers, signal, onProgress }: MapOptions & { readonly workers?: number } = {},
): Promise<MatrixSummary[]> {
  const size = columns[0].order.length;
  const work = size * search.maxCells;
  const pairsOfTask = Math.min(256, Math.ceil(WORK_OF_A_TASK / work));
  const tasksOfRound = Math.max(16, Math.floor(POINTS_OF_A_ROUND / (size * pairsOfTask)));
  const taskCount = Math.ceil(count / pairsOfTask);
  const { binary, buffer, exports, layout } = startKernel(size, search);
  workers ??= count * work < WORK_WORTH_THREADS ? 1 : undefined;
  // The calling thread can use the kernel that is already running.
  const tools = workers === 1 ? { ...helpers, resumeKernel: () => ({ exports, buffer }) } : helpers;

  const pool = openPool(summaryJob, { image: { binary, buffer }, layout, columns }, { workers, helpers: tools });
  const rounds: MatrixSummary[][][] = [];
  try {
    for (let first = 0; first < taskCount; first += tasksOfRound) {
      const tasks = Array.from({ length: Math.min(tasksOfRound, taskCount - first) }, (_, task) => {
        const start = (first + task) * pairsOfTask;
        return Array.from({ length: Math.min(pairsOfTask, count - start) }, (_, pair) => pairAt(start + pair));
      });
      const report = ({ done }: { done: number }): void =>
        onProgress?.({ done: Math.min(count, (first + done) * pairsOfTask), total: count });
      rounds.push(await pool.map(tasks, { signal, onProgress: report }));
    }
  } finally {
    pool.close();
  }
  return rounds.flat(2);
}
