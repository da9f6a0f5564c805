// The noise that the measuring layer derives, against values worked out by hand.
import { pureAllowance } from "@hushstat/accounting/internal";
import { createContext, insecureSeededRandom } from "@hushstat/core";
import { tableOf } from "@hushstat/data/internal";
import { expectLaw, expectRelative, repeat } from "#support";
import { expect, test } from "vitest";
import {
  measure,
  measurePolynomials,
  measureVectors,
  quantizer,
  selectFarthest,
  selectRanks,
  unknownKeys,
} from "../src/index.js";
import { concentrated, gaussianOnly } from "../src/measure/gaussian-strength.js";
import { measureCrossProducts } from "../src/measure/measure-cross-products.js";
import { runOnTable } from "../src/measure/on-table.js";
import { pureStrength } from "../src/measure/strength.js";
import { restrictedQuery } from "../src/totals/restricted-query.js";

const x = { name: "x", type: "numeric", bounds: [0, 10] };
const y = { name: "y", type: "numeric", bounds: [0, 10] };
const letter = { name: "letter", type: "categorical", levels: ["a", "b", "c", "d"] };
const id = { name: "id", type: "text" };

/** Runs some steps on one person's rows. Gives their result, and the exact input and mechanism of each draw. */
function run(steps, { seed = 0, cells = repeat(40, () => 5), ...settings } = {}) {
  const [context, draws] = [createContext(insecureSeededRandom(seed)), []];
  const release = (mechanism, input) => {
    draws.push({ mechanism, input });
    return context.release(mechanism, input);
  };
  const task = {
    strength: pureStrength(1),
    neighbours: "add-remove",
    hasOneRound: true,
    ...settings,
    *run() {
      return { value: yield* steps() };
    },
  };
  const table = tableOf(cells.length, [
    [x, cells],
    [y, cells],
    [letter, cells.map((_, row) => letter.levels[row % 4])],
    [id, cells.map(() => "ann")],
  ]);
  const input = { x: [x], y: [y], group: [letter], rows: { type: "scan", owner: task.caps && id } };
  return { value: runOnTable(task, input, table, { ...context, release }).value, draws };
}

/** The margins for rounding widen a scale by far less than 1e-3. */
function expectScale(steps, settings, scale) {
  const [{ mechanism }] = run(steps, settings).draws;
  expect(mechanism.scale).toBeGreaterThanOrEqual(scale);
  expectRelative(mechanism.scale, scale, 1e-3);
}

const REPLACE = { neighbours: "replace-one" };
const GAUSSIAN = { strength: gaussianOnly({ mu: 1 }) };
const CAPS = { caps: { maxRows: 5, maxGroups: 3, maxRowsPerGroup: 2 } };

const sum = () => measure({ sums: [x] });
const counts = () => measure({ by: [letter] });
const polynomials = (totals, rest) => () => measurePolynomials({ values: [x, y], totals, ...rest });
const CENTRED = [[[2, 0], [-1]]];
const vectors = (part) => () =>
  measureVectors({ vector: { entries: [1, 1, 1, 1] }, parts: [{ factor: 1, radius: 1, share: 1, ...part }] });
function crossProducts() {
  const { term, steps } = quantizer(x.bounds, 10);
  return measureCrossProducts({
    coordinates: [x, y].map((column) => ({ term: term(column, 0), unit: steps })),
    share: 1,
  });
}

test.each([
  ["a sum", sum, {}, 10],
  ["a sum of three rows", sum, { caps: { maxRows: 3 } }, 30],
  ["a replaced sum of three rows", sum, { ...REPLACE, caps: { maxRows: 3 } }, 30],
  ["a replaced centred value", polynomials(CENTRED), REPLACE, 2],
  ["two values taken pairwise", polynomials([[[1, 0]], [[1, 1]]], { pairwise: true }), {}, 2],
  ["two values taken pairwise, in L2", polynomials([[[1, 0]], [[1, 1]]], { pairwise: true }), GAUSSIAN, Math.SQRT2],
  ["counts", counts, {}, 1],
  ["replaced counts", counts, REPLACE, 2],
  ["replaced counts, in L2", counts, { ...REPLACE, ...GAUSSIAN }, Math.SQRT2],
  ["capped counts", counts, CAPS, 5],
  ["capped counts, in L2", counts, { ...CAPS, ...GAUSSIAN }, Math.hypot(2, 2, 1)],
  ["a vector", vectors(), {}, Math.sqrt(4)],
  ["a replaced vector, in L2", vectors(), { ...REPLACE, ...GAUSSIAN }, 2],
  ["a replaced outer product, in L2", vectors({ products: "fine" }), { ...REPLACE, ...GAUSSIAN }, Math.SQRT2],
  ["cross-products", crossProducts, {}, 5],
  ["replaced cross-products", crossProducts, REPLACE, (3 ** 2 + 2) / 2],
])("the noise at a strength of 1 is the sensitivity of %s", (_, steps, settings, scale) => {
  expectScale(steps, settings, scale);
});

test.each([
  ["Laplace counts", [1], pureStrength(2), 2],
  ["Laplace sums", [x], pureStrength(2), 20],
  ["Gaussian DP", [x], gaussianOnly({ mu: 2 }), 10],
  ["zCDP", [x], concentrated({ rho: 2 }, false), 10],
])("a quarter of the allowance sets the noise of %s", (_, sums, strength, scale) => {
  expectScale(() => measure({ sums, share: 0.25 }), { strength }, scale);
});

test("in zCDP a selection costs epsilon² / 8", () => {
  expect(concentrated({ rho: 2 }, false).epsilonOf("select", 0.25)).toBe(2);
});

test("an allowance refuses more than the whole, a second choice of keys and a listed draw taken twice", () => {
  const spend = pureAllowance(1, { keysDelta: 1e-6 }).open();
  spend(["keys"], 0.25);
  expect(() => spend(["keys"], 0.25)).toThrow(/overdrawn/);
  spend(["sums"], 0.75);
  expect(() => spend(["sums"], 1e-6)).toThrow(/overdrawn/);

  const spendListed = pureAllowance(1, { draws: [{ kind: "sums", share: 1 }] }).open();
  spendListed(["sums"], 1);
  expect(() => spendListed(["sums"], 1)).toThrow(/overdrawn/);
});

test("a value beyond its bounds counts as the bound", () => {
  expect(run(sum, { cells: [-50, 3, 50] }).draws[0].input[0]).toBeCloseTo(13, 6);
});

test("a coordinate beyond its unit is refused", () => {
  const { term, steps } = quantizer(x.bounds, 10);
  const coordinates = [{ term: term(x, 0), unit: steps / 2 }];
  expect(() => run(() => measureCrossProducts({ coordinates, share: 1 }))).toThrow(/within its unit/);
});

test.each([
  [{ maxRows: 1 }, [0, 0, 0, 1]],
  [{ maxRows: 20, maxGroups: 1 }, [0, 0, 0, 10]],
  [{ maxRows: 20, maxGroups: 3, maxRowsPerGroup: 2 }, [0, 2, 2, 2]],
  [{ maxRows: 20, maxRowsPerGroup: 2 }, [2, 2, 2, 2]],
  [CAPS.caps, [0, 1, 2, 2]],
])("a person's rows are held to the caps %j", (caps, expected) => {
  expect(Array.from(run(counts, { caps }).draws[0].input).sort()).toEqual(expected);
});

/** The exponential mechanism at epsilon 1 picks between two options whose scores are `gap` apart. */
function expectOdds(isWorse, gap, sensitivity) {
  const chance = 1 / (1 + Math.exp(gap / (2 * sensitivity)));
  expectLaw(
    repeat(1000, (seed) => Number(isWorse(seed))),
    [1 - chance, chance],
  );
}

test.each([
  ["add-remove", 0.75],
  ["replace-one", 1],
])("under %s, a quartile is picked for a sensitivity of %f", (neighbours, sensitivity) => {
  // Four rows lie mid-range, so the halves of the range are 1 and 3 ranks from the quartile.
  const steps = () => selectRanks({ value: { of: x, bounds: [-5, 5] }, picks: [{ share: 1, quantiles: [0.25] }] });
  expectOdds((seed) => run(steps, { seed, neighbours, cells: [0, 0, 0, 0] }).value.picks[0][0][0] > 0, 2, sensitivity);
});

test("the farthest table is picked for the sensitivity of the largest weight", () => {
  const candidates = [
    { by: [], estimates: [3], weight: 3 },
    { by: [], estimates: [1] },
  ];
  expectOdds((seed) => run(() => selectFarthest({ candidates }), { seed, cells: [5] }).value === 1, 6, 3);
});

const FEW_GROUPS = { strength: pureStrength(1, { keysDelta: 1e-6 }), caps: { ...CAPS.caps, maxGroups: 2 } };

test.each([
  ["add-remove", 2, 2],
  ["replace-one", 1, 2],
])("under %s, a person in %i groups shares the delta among %i keys", (neighbours, maxGroups, keys) => {
  const steps = () => measure({ by: unknownKeys([letter], 0.5), share: 0.5 });
  const [{ mechanism }] = run(steps, { ...FEW_GROUPS, neighbours, caps: { ...CAPS.caps, maxGroups } }).draws;
  expectRelative(mechanism.keepProbability(1), 1e-6 / keys, 1e-3);
});

test("a choice of keys counts a person once in a group, however many rows they have there", () => {
  const steps = () => measure({ by: unknownKeys([letter], 0.5), share: 0.5 });
  const [{ input }] = run(steps, FEW_GROUPS).draws;
  expect(Array.from(input, ([, holders]) => holders)).toEqual([1, 1]);
});

test("a form for totals without caps of its own is given one row of each person", () => {
  const form = { query: () => ({ aggregations: [{}], estimate: () => ({ value: 0 }) }) };
  expect(restrictedQuery(form, { person: id }).aggregations).toEqual([{ unit: { column: id, maxRows: 1 } }]);
});
