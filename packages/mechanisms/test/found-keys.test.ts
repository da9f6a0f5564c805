// Keys that a threshold on noisy counts finds: how often one person's own keys show, and what the counts cost.
import { createContext, insecureSeededRandom } from "@hushstat/core";
import { tableOf } from "@hushstat/data/internal";
import { normalQuantile } from "@hushstat/numeric";
import { average, expectRelative, rateTolerance, repeat } from "#support";
import { expect, test } from "vitest";
import { capsOf, measure, measureByKeys, noiseOf, ownersNeeded, together, unknownKeys } from "../src/index.js";
import { gaussianOnly, keyChoice, pureStrength, runOnTable } from "../src/internal.js";

const x = { name: "x", type: "numeric", bounds: [0, 1] };
const [word, id] = ["word", "id"].map((name) => ({ name, type: "text" }));
const CAPS = { maxRows: 4, maxGroups: 2, maxRowsPerGroup: 2 };
const HALVES = [[[1, 0]], [[1], [-1, 0]]];

function run(steps, { strength, words, ids, seed = 0, neighbours = "add-remove" }) {
  const task = {
    strength,
    neighbours,
    caps: CAPS,
    hasOneRound: true,
    run: function* () {
      return { value: yield* steps() };
    },
  };
  const table = tableOf(words.length, [
    [word, words],
    [id, ids],
    [x, words.map(() => 1)],
  ]);
  const input = { x: [x], y: [], group: [word], rows: { type: "scan", owner: id } };
  return runOnTable(task, input, table, createContext(insecureSeededRandom(seed))).value;
}

const DELTA = 0.2;
const [laplace, gaussian] = [pureStrength(1, { keysDelta: DELTA }), gaussianOnly({ mu: 1, delta: DELTA }, true)];

test.each([
  ["integer noise", laplace, {}],
  ["Laplace noise on one total", laplace, { values: [x], totals: [[[1]], [[1, 0]]] }],
  ["Laplace noise on two totals", laplace, { values: [x], totals: HALVES }],
  ["Gaussian noise on one total", gaussian, {}],
  ["Gaussian noise on two totals", gaussian, { values: [x], totals: HALVES }],
])("under %s, one person's own keys appear nearly as often as delta allows, and no more", (_, strength, request) => {
  const [words, runs] = [repeat(12, (row) => `word ${row % 3}`), 1500];
  const steps = () => measureByKeys({ by: unknownKeys([word]), ...request });
  const shown = average(
    repeat(runs, (seed) => Number(run(steps, { strength, words, ids: words.map(() => "ann"), seed }).keys.length > 0)),
  );
  expect(shown).toBeLessThan(DELTA + rateTolerance(DELTA, runs));
  // Whole thresholds give away up to a step of the noise.
  expect(shown).toBeGreaterThan(0.75 * DELTA - rateTolerance(DELTA, runs));
});

test("the counts that choose the keys get the whole allowance, and later requests report on the same keys", () => {
  const words = [...repeat(300, () => "common"), "rare"];
  function* steps() {
    const by = unknownKeys([word]);
    const [counts, sums] = yield* together(measure({ by, share: 0.5 }), measure({ by, sums: [x], share: 0.5 }));
    return { counts, sums, needed: yield* ownersNeeded(by) };
  }
  const strength = pureStrength(1, { keysDelta: 1e-6 });
  const { counts, sums, needed } = run(steps, { strength, words, ids: repeat(301, String) });
  expect([counts, sums].map(({ groups }) => groups.map(({ keys }) => keys))).toEqual([[["common"]], [["common"]]]);
  expectRelative(counts.noise[0].scale, 8, 1e-9);
  // Two rows, and then the noise's tail at half of delta for each of two keys.
  expect(needed).toBe(2 + Math.ceil(-8 * Math.log(5e-7 * (1 + Math.exp(-1 / 8)))));
});

test.each([
  [() => measure({ by: unknownKeys([word]), sums: [x] }), /must count the rows/],
  [() => measureByKeys({ by: unknownKeys([word]), values: [x], totals: [[[1, 0]], [[2], [-1, 0]]] }), /must count/],
  [() => together(...repeat(2, () => measure({ by: unknownKeys([word]), share: 0.5 }))), /overdrawn/],
])("keys are not found without a count, or twice for one delta: %#", (steps, message) => {
  expect(() => run(steps, { strength: laplace, words: [], ids: [] })).toThrow(message);
});

test.each([
  ["add-remove", 5],
  ["replace-one", 5 * Math.SQRT2],
])("under %s, a paid choice among 25 keys a person has Gaussian noise for a move of %f", (neighbours, move) => {
  const { needed } = keyChoice(gaussianOnly({ mu: 2, delta: 1e-6 }, true), 0.25, { neighbours, groups: 25 });
  expect(needed).toBe(Math.ceil(1 - move * normalQuantile(1e-6 / 25)));
});

test("a task can foresee its noise and its caps without spending", () => {
  function* steps() {
    const [[law], caps] = [yield* noiseOf(measure({ share: 0.25 })), yield* capsOf({ by: unknownKeys([word], 0.5) })];
    return { scale: law.scale, caps, spent: (yield* measure()).noise[0].scale };
  }
  expect(run(steps, { strength: laplace, words: [], ids: [] })).toEqual({
    scale: expect.closeTo(16, 6),
    caps: { rows: 4, rowsPerGroup: 2, groups: 2 },
    spent: expect.closeTo(4, 6),
  });
});
