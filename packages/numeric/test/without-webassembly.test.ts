import { buildSync } from "esbuild";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";

const contents = `
  import { integerGram, TallMatrix, xxh64, xxh64Numbers } from "./src/index.ts";
  import { hasWebAssembly } from "./src/internal.ts";

  let seed = 1;
  const uniform = () => (seed = (48271 * seed) % 2147483647) / 2147483647;
  const listOf = (length, scale = 1) => Float64Array.from({ length }, () => scale * (2 * uniform() - 1));
  const results = [];
  const keep = (...numbers) => results.push(...numbers);

  for (const [width, rows] of [[1, 1], [4, 7], [7, 4611]]) {
    const columns = Array.from({ length: width }, () => listOf(rows));
    columns[0][rows >> 1] = NaN;
    const scaled = columns.map((values) => ({ values, centre: 0.1, radius: 0.7, fill: 0.25 }));
    for (const precision of ["fine", "coarse"]) integerGram(scaled, listOf(rows), precision, keep);
    for (const matrix of [new TallMatrix(columns), new TallMatrix(scaled)]) {
      matrix.integerSums(listOf(rows, 2 ** 40), keep);
      matrix.integerGram(listOf(rows, 2 ** 20), "fine", keep);
      matrix.integerGram(listOf(rows, 2 ** 11), "coarse", keep);
      matrix.transform(columns.map((_, row) => listOf(width).fill(0, row + 1)));
      keep(...matrix.squares, ...matrix.multiply(listOf(width)));
    }
  }
  for (let length = 0; length < 80; length++) keep(xxh64(Uint8Array.from(listOf(length, 1000))));
  const numbers = Float64Array.of(0, -0, 1, NaN, -7, 0.5, 2 ** 53, 2 ** 63, -(2 ** 63), Infinity);
  for (const list of [numbers, BigInt64Array.of(-1n, 5n)]) xxh64Numbers(list, (halves) => keep(...halves));
  globalThis.outcome = JSON.stringify({ hasWebAssembly: hasWebAssembly(), results });`;

const stdin = { contents, resolveDir: "packages/numeric" };
const [{ text }] = buildSync({ stdin, bundle: true, write: false, external: ["node:*"] }).outputFiles;

function outcomeWith(wasm) {
  const globals = { atob, TextEncoder };
  runInNewContext(text, globals, { contextCodeGeneration: { wasm } });
  return JSON.parse(globals.outcome);
}

test("where WebAssembly is forbidden, the plain twins give the kernels' very numbers", () => {
  const [kernels, twins] = [outcomeWith(true), outcomeWith(false)];
  expect([kernels.hasWebAssembly, twins.hasWebAssembly]).toEqual([true, false]);
  expect(twins.results).toEqual(kernels.results);
});
