import { localRunner, threadRunner, type Runner } from "./pool/runners.js";
import { hasThreads, processorCount } from "./pool/threads.js";

/** Functions that a job may call. Each is a self-contained function or arrow, never a method. */
export type PoolHelpers = Readonly<Record<string, (...args: never[]) => unknown>>;

/**
 * Prepares one worker, and returns the function that does a task. It reaches the worker as source text, so it may use
 * only its arguments and the language's globals. A result must follow from `shared` and the task alone.
 */
export type PoolJob<Shared, Task, Result, Helpers> = (shared: Shared, helpers: Helpers) => (task: Task) => Result;

/** How a pool is made. */
export interface PoolOptions<Helpers> {
  /** The most threads; by default one for each processor. With 1, tasks run on the calling thread. */
  readonly workers?: number;
  /** Gives even a single worker a thread of its own, so that the caller can work beside it. */
  readonly besideCaller?: boolean;
  readonly helpers?: Helpers;
}

/** Controls for one list of tasks. */
export interface MapOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: { done: number; total: number }) => void;
}

/** Workers that hold a copy of the shared data. Idle ones never keep a process alive. */
export interface WorkerPool<Task, Result> {
  /** The results, in the tasks' order. Calls queue up. An error or an abort rejects, and closes the pool. */
  map(tasks: readonly Task[], options?: MapOptions): Promise<Result[]>;
  /** Ends the workers, and with them their copies of the data. */
  close(): void;
}

/** Opens a pool for many rounds of tasks on the same data, in Node or a browser. Workers start when first needed. */
export function openPool<Shared, Task, Result, Helpers extends PoolHelpers = PoolHelpers>(
  job: PoolJob<Shared, Task, Result, Helpers>,
  shared: Shared,
  { workers = processorCount(), besideCaller, helpers = {} as Helpers }: PoolOptions<Helpers> = {},
): WorkerPool<Task, Result> {
  if (!Number.isInteger(workers) || workers < 1)
    throw new RangeError(`Cannot start ${workers} workers. Use 1 or more.`);
  const size = hasThreads() ? workers : 1;
  const runners: Runner[] = [];
  const closed = new AbortController();
  let queue: Promise<unknown> = Promise.resolve();

  function close(reason: unknown): void {
    closed.abort(reason);
    for (const runner of runners.splice(0)) runner.stop(reason);
  }

  const startRunner = (): Runner =>
    size > 1 || (besideCaller && hasThreads())
      ? threadRunner(job, helpers, shared)
      : localRunner(() => job(shared, helpers) as (task: unknown) => unknown);

  async function runAll(tasks: readonly Task[], { signal, onProgress }: MapOptions): Promise<Result[]> {
    const results = new Array<Result>(tasks.length);
    let [next, done] = [0, 0];
    async function drain(runner: Runner): Promise<void> {
      while (next < tasks.length) {
        const index = next++;
        results[index] = (await runner.run(tasks[index])) as Result;
        done++;
        onProgress?.({ done, total: tasks.length });
        closed.signal.throwIfAborted();
      }
    }
    const abort = (): void => close(signal?.reason);
    signal?.addEventListener("abort", abort);
    try {
      signal?.throwIfAborted();
      closed.signal.throwIfAborted();
      while (runners.length < Math.min(size, tasks.length)) runners.push(startRunner());
      await Promise.all(runners.map(drain));
      return results;
    } catch (error) {
      close(error);
      throw error;
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  return {
    map(tasks, options = {}) {
      const results = queue.then(() => runAll(tasks, options));
      queue = results.catch(() => undefined);
      return results;
    },
    close: () => close(new Error("The worker pool is closed. Open a new one.")),
  };
}

/** Runs one list of tasks on a pool of its own. The results do not depend on the number of workers. */
export async function mapInWorkers<Shared, Task, Result, Helpers extends PoolHelpers = PoolHelpers>(
  job: PoolJob<Shared, Task, Result, Helpers>,
  shared: Shared,
  tasks: readonly Task[],
  options: PoolOptions<Helpers> & MapOptions = {},
): Promise<Result[]> {
  const pool = openPool(job, shared, tasks.length > 1 ? options : { ...options, workers: 1 });
  try {
    return await pool.map(tasks, options);
  } finally {
    pool.close();
  }
}
