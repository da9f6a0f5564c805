import { insecureSeededRandom } from "@hushstat/core";
import { createTopology, dirichletSplit, shapleyExact, shapleyMonteCarlo } from "@hushstat/federated";
import { expectAllClose, expectMean, repeat } from "#support";
import { expect, test } from "vitest";
import { sharesOf } from "../src/training/shapley.js";

const gameOf = (worths) => (coalition) => worths[coalition.reduce((mask, player) => mask + 2 ** player, 0)];
const WORTHS = [0, 0.5, 0.6, 0.7, 0.2, 0.5, 0.6, 0.8];

test("exact Shapley values give weights that ignore the empty coalition, and ties share equally", () => {
  const weights = (worths) => sharesOf(shapleyExact(3, gameOf(worths))).map((share) => 3 * share);
  expectAllClose(shapleyExact(3, gameOf(WORTHS)), [0.3, 0.4, 0.1], 1e-12);
  expectAllClose(weights(WORTHS), [1.2, 1.8, 0], 1e-12);
  expectAllClose(weights(WORTHS.with(0, 0.4)), [1.2, 1.8, 0], 1e-12);
  expectAllClose(weights(WORTHS.map(() => 0.5)), [1, 1, 1], 1e-12);
  expect(() => shapleyExact(21, () => 0)).toThrow(/players/);
  expect(() => shapleyExact(2)).toThrow(/^game: must be a function/);
  expect(() => shapleyMonteCarlo(2, () => NaN)).toThrow(/^game: gives NaN/);
});

test("sampled Shapley values are unbiased, and value no coalition twice", () => {
  const random = insecureSeededRandom(1);
  const draws = repeat(500, () => shapleyMonteCarlo(3, gameOf(WORTHS), { permutations: 4, random }));
  [0.3, 0.4, 0.1].forEach((value, player) =>
    expectMean(
      draws.map((draw) => draw[player]),
      value,
    ),
  );
  let calls = 0;
  shapleyMonteCarlo(3, () => calls++, { random });
  expect(calls).toBe(8);
});

test.each([
  ["ring", [2, 2, 2, 2, 2]],
  ["complete", [4, 4, 4, 4, 4]],
  ["star", [4, 1, 1, 1, 1]],
  ["bipartite", [2, 3, 2, 3, 2]],
])("a %s mixes by a symmetric stochastic matrix with a positive diagonal", (shape, degrees) => {
  const { neighbours, weight } = createTopology(shape, 5);
  expect(neighbours.map((others) => others.length)).toEqual(degrees);
  for (let party = 0; party < 5; party++) {
    const row = repeat(5, (other) => weight(party, other));
    expect(row).toEqual(repeat(5, (other) => weight(other, party)));
    expect(row.reduce((sum, entry) => sum + entry)).toBeCloseTo(1, 12);
    expect(row[party]).toBeGreaterThan(0);
  }
});

test.each([1e-4, 0.5, 10])("a Dirichlet split at %d deals each row once, with the law's spread", (concentration) => {
  const labels = repeat(20_000, (row) => row % 200);
  const dealt = dirichletSplit(labels, { parties: 2, concentration });
  expect(dealt.flat().sort((first, second) => first - second)).toEqual(repeat(20_000, (row) => row));
  const counts = repeat(200, () => 0);
  for (const row of dealt[0]) counts[labels[row]]++;
  expectMean(counts, 50);
  const squares = counts.map((count) => (count / 100 - 0.5) ** 2);
  if (concentration > 0.1) expectMean(squares, 1 / (4 * (2 * concentration + 1)));
});
