import { insecureSeededRandom } from "@hushstat/core";
import { MASKED_KERNEL_ERROR } from "@hushstat/numeric";
import { dpMmd } from "@hushstat/testing";
import { expectAllClose, expectRelative, repeat } from "#support";
import { expect, test } from "vitest";
import { blockMatrix, dealBlocks, roundedBlockMatrix } from "../src/kernel/blocks.js";
import { embed, ENTRY_TOLERANCE, factorOf } from "../src/kernel/embedding.js";
import { expectRate, releasesOf } from "./expectations.js";
import { normals, perturbedUniform } from "./samples.js";

const random = insecureSeededRandom(1);
const releaseOf = async (options, data) =>
  (await releasesOf(dpMmd({ epsilon: 1, permutations: 19, ...options }), data))[0];

test("blocks that divide both groups leave the observed MMD as it is", async () => {
  const data = { x: normals(random, 120), y: normals(random, 80, 1) };
  for (const kernel of ["gaussian", "laplace"]) {
    const [whole, blocked] = [await releaseOf({ kernel }, data), await releaseOf({ kernel, blocks: 20 }, data)];
    expect(blocked.value[0]).toBeCloseTo(whole.value[0], 4);
  }
});

test("the sensitivity follows from the rows that the blocks hold", async () => {
  const { mechanism } = await releaseOf({ blocks: 20 }, { x: normals(random, 171), y: normals(random, 38) });
  expect(mechanism.sensitivity).toBeGreaterThan(Math.SQRT2 / 30);
  expectRelative(mechanism.sensitivity, Math.SQRT2 / 30, 1e-4);
});

test.each([1, 9, 70])("the kernel of blocks of %i is the same on every route", (blockSize) => {
  const points = repeat(150, () => [...normals(random, 1), random.below(2)]);
  const embedding = embed([points], { kernel: "gaussian", columns: [{}, { levels: [0, 1] }] });
  const blocks = dealBlocks(0, 150, blockSize, random);
  expect(new Set(blocks.flatMap((block) => [...block])).size).toBe(150 - (150 % blockSize));
  const entriesOf = ({ entry }) => [0, 1, blocks.length - 1].flatMap((row) => blocks.map((_, at) => entry(row, at)));
  const direct = entriesOf(blockMatrix(embedding.matrix, undefined, blocks));
  expectAllClose(entriesOf(blockMatrix(embedding.matrix, factorOf(embedding), blocks)), direct, ENTRY_TOLERANCE);
  expectAllClose(entriesOf(roundedBlockMatrix(embedding.builtIn, blocks)), direct, MASKED_KERNEL_ERROR);
});

test("block permutations have exact level on sorted rows, and nearly the full power", async () => {
  const sorted = (source, size) => normals(source, size).sort((first, second) => first - second);
  const alike = (source) => ({ x: sorted(source, 22), y: sorted(source, 29) });
  await expectRate(dpMmd({ epsilon: 50, blocks: 10, permutations: 9, alpha: 0.2 }), 600, alike, 0.2);
  const unlike = (source) => ({ x: perturbedUniform(source, 500, 0), y: perturbedUniform(source, 500, 0.3) });
  await expectRate(dpMmd({ epsilon: 1, bandwidth: 0.25, blocks: 100, permutations: 199 }), 60, unlike, 0.83);
});

test("blocks larger than a group are refused with a number that works", () => {
  const data = { x: normals(random, 5), y: normals(random, 995) };
  expect(() => dpMmd({ epsilon: 1, blocks: 100 }).check(data)).toThrow(/blocks: .* Use at least 200/);
  expect(() => dpMmd({ epsilon: 1, blocks: 200 }).check(data)).not.toThrow();
});
