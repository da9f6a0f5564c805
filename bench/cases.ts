// What a package's bench/*.ts and reproduce/*.ts files export, and the helpers they share.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";

/** One figure beside its baseline, both from the same run. Lower is better for both. */
export interface Comparison {
  readonly name: string;
  readonly beside: string;
  readonly ours: number;
  readonly baseline: number;
  /** Seconds by default. */
  readonly unit?: string;
  /** The least `baseline / ours` that we aim for. */
  readonly target?: number;
}

/** One value beside the published or expected one. */
export interface Check {
  readonly name: string;
  readonly ours: number;
  /** The value and its absolute tolerance. */
  readonly expected: number;
  readonly tolerance: number;
  /** Why the value or the tolerance is not the published one, or why the check misses. */
  readonly note?: string;
}

/** A file's default export: generators by name, so that a filter skips the work too. */
export type Cases<Row> = Record<string, () => Iterable<Row> | AsyncIterable<Row>>;

/** Thrown by a case that needs something which this machine lacks. */
export class Unavailable extends Error {}

/** The least time of several runs after a warm-up, in seconds. Interference only ever adds time. */
export async function seconds(work: () => unknown, runs = 5): Promise<number> {
  let least = Infinity;
  for (let run = 0; run <= runs; run++) {
    const started = performance.now();
    await work();
    if (run > 0) least = Math.min(least, (performance.now() - started) / 1000);
  }
  return least;
}

/**
 * Compares the CPU time of a job at `size` and at ten times that. `power` is the growth that the job needs: 1 if it is
 * linear, 2 if quadratic. The target leaves a factor of 2 for logarithms and caches.
 */
export async function scaling(
  name: string,
  { size, power = 1 }: { size: number; power?: number },
  prepare: (size: number) => () => unknown,
): Promise<Comparison> {
  const cpuSeconds = async (work: () => unknown, runs: number): Promise<number> => {
    let least = Infinity;
    for (let run = 0; run < runs; run++) {
      const before = process.cpuUsage();
      await work();
      const { user, system } = process.cpuUsage(before);
      least = Math.min(least, (user + system) / 1e6);
    }
    return least;
  };
  const baseline = (await cpuSeconds(prepare(size), 4)) * 10 ** power;
  const ours = await cpuSeconds(prepare(10 * size), 2);
  return {
    name: `${name} at ${10 * size}`,
    beside: `${10 ** power} times its time at ${size}`,
    ours,
    baseline,
    target: 0.5,
  };
}

/** The path of a public data set in the folder that HUSHSTAT_DATA names. */
export function dataPath(file: string): string {
  const path = join(process.env.HUSHSTAT_DATA ?? "", file);
  if (!process.env.HUSHSTAT_DATA || !existsSync(path))
    throw new Unavailable(`set HUSHSTAT_DATA to a folder with ${file}`);
  return path;
}

/** The rows of such a data set, which is a CSV file without quoted fields, gzipped or not. */
export function dataRows(file: string): Record<string, string>[] {
  const bytes = readFileSync(dataPath(file));
  const [header, ...rows] = String(file.endsWith(".gz") ? gunzipSync(bytes) : bytes)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column]])));
}
