import { insecureSeededRandom } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import { expectAllClose, expectLaw, repeat } from "#support";
import { expect, test } from "vitest";
import { Beliefs } from "../src/graphical/beliefs.js";
import { plainContractor, simdContractor } from "../src/graphical/contract.js";
import { fit } from "../src/graphical/fit.js";
import { Heap } from "../src/graphical/heap.js";
import { cliqueScopes, junctionTree } from "../src/graphical/junction-tree.js";
import { Marginals } from "../src/graphical/marginals.js";
import { Margin, Space, sumByPlace } from "../src/graphical/space.js";
import { Sampler } from "../src/rows/sampler.js";

/** A random model of seven variables with cycles and zeros, and its weights over every row. */
function randomModel(seed) {
  const random = insecureSeededRandom(seed);
  const space = new Space(repeat(7, () => 1 + random.below(4)));
  const all = space.scopeOf([...space.sizes.keys()]);
  const someScope = () => space.scopeOf(repeat(1 + random.below(3), () => random.below(7)));
  const factors = [...all.map((variable) => [variable]), ...repeat(seed % 8, someScope)].map((scope) => ({
    scope,
    weights: repeat(space.cellsIn(scope), (cell) => (cell > 0 && random.below(6) === 0 ? 0 : 0.1 + random.uniform())),
  }));
  const joint = new Float64Array(space.cellsIn(all)).fill(1);
  for (const { scope, weights } of factors)
    space.placesIn(all, scope).forEach((place, row) => (joint[row] *= weights[place]));
  const exact = (scope) =>
    sumByPlace(joint, space.placesIn(all, scope), space.cellsIn(scope)).map((sum) => sum / total(joint));
  const tree = junctionTree(
    cliqueScopes(
      space,
      factors.map(({ scope }) => scope),
    ),
  );
  const beliefsWith = (kernel) => {
    const beliefs = new Beliefs(new Heap(space, kernel), tree, factors);
    return { beliefs, logTotal: beliefs.propagate() };
  };
  return { space, factors, joint, exact, someScope, beliefsWith };
}

test("inference gives what summing over every row gives, and both kernels give the same bits", () => {
  for (let seed = 0; seed < 40; seed++) {
    const { factors, joint, exact, someScope, beliefsWith } = randomModel(seed);
    const [plain, simd] = [plainContractor, simdContractor].map(beliefsWith);
    expect(plain.logTotal).toBeCloseTo(Math.log(total(joint)), 10);
    factors.forEach(({ scope }, at) => expectAllClose(plain.beliefs.chancesOf(at), exact(scope), 1e-12));
    const [one, other] = [plain, simd].map(({ beliefs }) => new Marginals(beliefs));
    for (const scope of repeat(12, someScope)) {
      expectAllClose(one.over(scope), exact(scope), 1e-12);
      expect([...other.over(scope)]).toEqual([...one.over(scope)]);
    }
  }
});

test("any one sampled row follows the model exactly", () => {
  const { space, exact, beliefsWith } = randomModel(5);
  const scope = space.scopeOf([1, 4, 6]);
  const [{ beliefs }, random, chances] = [beliefsWith(), insecureSeededRandom(1), exact(scope)];
  const possible = [...chances.keys()].filter((cell) => chances[cell] > 0);
  const draws = repeat(3000, () => {
    const levels = new Sampler(5, random).drawLevels(beliefs);
    return possible.indexOf(scope.reduce((cell, variable) => cell * space.sizes[variable] + levels[variable][3], 0));
  });
  expect(possible.length).toBeGreaterThan(3);
  expectLaw(
    draws,
    possible.map((cell) => chances[cell]),
  );
});

test("sampled counts are far nearer to the model than those of independent rows", () => {
  const { space, exact, beliefsWith } = randomModel(5);
  const [rows, scope] = [40_000, space.scopeOf([1, 6])];
  const levels = new Sampler(rows, insecureSeededRandom(1)).drawLevels(beliefsWith().beliefs);
  const places = levels[scope[0]].map((level, row) => level * space.sizes[scope[1]] + levels[scope[1]][row]);
  const counts = sumByPlace(
    repeat(rows, () => 1),
    places,
    space.cellsIn(scope),
  );
  // Independent rows would be off by a standard deviation of up to 100.
  expectAllClose(
    counts,
    exact(scope).map((chance) => rows * chance),
    25,
  );
});

test("a fit weighs tables that disagree by their precision", () => {
  const space = new Space([2, 2]);
  const targetOf = (variables, counts, variance) => ({
    margin: new Margin(
      space,
      variables.map((variable) => space.viewOf(variable)),
    ),
    counts: Float64Array.from(counts),
    variances: Float64Array.from(counts, () => variance),
    logWeights: new Float64Array(counts.length),
  });
  // The pair says that the first level has 500 rows, with a variance of 2; the single table says 530, with 1.
  const targets = [targetOf([0, 1], [400, 100, 200, 300], 1), targetOf([0], [530, 470], 1)];
  const settings = { rows: 1000, smoothing: 0.05, tolerance: 1e-4, steps: 2000 };
  const beliefs = fit(new Heap(space), junctionTree([[0, 1]]), [], targets, settings);
  expectAllClose(
    beliefs.chancesOf(0).map((chance) => 1000 * chance),
    [410, 110, 190, 290],
    0.2,
  );
});
