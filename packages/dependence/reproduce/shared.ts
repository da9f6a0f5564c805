import {
  createContext,
  insecureSeededRandom,
  runSeededForTests,
  runWithoutNoiseForTests,
  type Estimator,
} from "@hushstat/core";
import { total } from "@hushstat/numeric";
import { dataRows, type Check } from "../../../bench/cases.js";

export const average = (values: number[]): number => total(values) / values.length;
export const digits = (name: string, ours: number, expected: number): Check => ({
  name,
  ours,
  expected,
  tolerance: 1e-9,
});

export async function exact<Data, Value>(estimator: Estimator<Data, Value>, data: NoInfer<Data>): Promise<Value> {
  return (await runWithoutNoiseForTests(estimator, data)).value;
}

export async function seeded<Data, Value>(
  estimator: Estimator<Data, Value>,
  data: NoInfer<Data>,
  runs: number,
  from = 0,
): Promise<Value[]> {
  const values: Value[] = [];
  for (let seed = from; seed < from + runs; seed++) values.push((await runSeededForTests(estimator, data, seed)).value);
  return values;
}

/** What an estimator hands to its one mechanism, and `runs` outputs for it. The score is computed only once. */
export async function redrawn<Data>(
  estimator: Estimator<Data, unknown>,
  data: NoInfer<Data>,
  runs: number,
  seed: number,
): Promise<{ input: unknown; outputs: unknown[]; scale?: number }> {
  const random = insecureSeededRandom(seed);
  const seen = { input: undefined as unknown, outputs: [] as unknown[] };
  await estimator.estimate(data, {
    ...createContext(random),
    release(mechanism, input) {
      const outputs = Array.from({ length: runs }, () => mechanism.sample(input, random));
      Object.assign(seen, { input, outputs, scale: "scale" in mechanism ? mechanism.scale : undefined });
      return outputs[0] as never;
    },
  });
  return seen;
}

export function readColumns(file: string, ...skipped: string[]): Record<string, number[]> {
  const rows = dataRows(file);
  const names = Object.keys(rows[0]).filter((name) => !skipped.includes(name));
  return Object.fromEntries(names.map((name) => [name, rows.map((row) => Number(row[name]))]));
}

/** Pairs of uniform numbers from the Lehmer generator that the reference values use. */
export function uniformPairs(length: number): number[][] {
  let state = 1;
  const next = (): number => (state = (48271 * state) % 2147483647) / 2147483647;
  return Array.from({ length }, () => [next(), next()]);
}

const points = uniformPairs(1000);
export const parabola = { x: points.map(([x]) => x), y: points.map(([x, noise]) => 4 * (x - 0.5) ** 2 + noise / 2) };
export const ranges = { xBounds: [0, 1], yBounds: [0, 1.5] } as const;

const rows = Array.from({ length: 20 }, (_, row) => row);
export const lattice = { x: rows, y: rows.map((row) => ((7 * row) % 20) + row) };
