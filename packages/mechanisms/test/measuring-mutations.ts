import type { Mutation } from "../../../scripts/mutation.js";

/** Faults in the measuring layer, which derives the sensitivity and the noise of every task. */
const measuring =
  (fault: Mutation["fault"]) =>
  (place: string, file: string, find: string, replace: string, only: string): Mutation => ({
    family: `measuring ${place}`,
    fault,
    file: `packages/mechanisms/src/measure/${file}.ts`,
    find,
    replace,
    test: "packages/mechanisms/test/sensitivity.test.ts",
    only,
  });
const [halved, unclipped] = [measuring("half the noise"), measuring("no clipping")];

/** A fault in another file of the package, or one that another test must find. */
const foundBy =
  (test: string) =>
  (place: string, file: string, find: string, replace: string, only: string): Mutation => ({
    ...halved(place, file, find, replace, only),
    file: `packages/mechanisms/src/${file}.ts`,
    test,
  });
const [ofKeys, ofLines] = ["found-keys", "lines"].map((name) => foundBy(`packages/mechanisms/test/${name}.test.ts`));
const ofGroups = foundBy("packages/statistics/test/groups.test.ts");

export default [
  ofKeys("a threshold's delta", "keyed/noisy-threshold", "delta / Math.min(", "(2 * delta) / Math.min(", "own keys"),
  ofKeys(
    "a threshold on two totals",
    "keyed/noisy-threshold",
    "Math.sqrt(draws)",
    "Math.sqrt(draws) * 0.5",
    "own keys",
  ),
  ofKeys("a lone key's rows", "measure/measure-by-keys", "=> owner.rowsPerGroup", "=> 0", "own keys"),
  ofKeys("a Gaussian choice of keys", "measure/key-choice", "l2: Math.sqrt(", "l2: 0.5 * Math.sqrt(", "a paid choice"),
  ofGroups(
    "weighted keys",
    "measure/key-choice",
    "Math.floor(Math.sqrt(",
    "Math.floor(2 * Math.sqrt(",
    "few keys counts",
  ),
  ofLines("counts on a line", "measure/line-questions", "isKeyed: true", "isKeyed: false", "between cuts"),
  ofLines(
    "a count outside",
    "measure/line-questions",
    "{ l1: rows, l2: rows }",
    "{ l1: rows / 2, l2: rows / 2 }",
    "a count outside",
  ),
  ofLines(
    "a nested range",
    "measure/line-questions",
    "pickBest({ sensitivity,",
    "pickBest({ sensitivity: sensitivity / 2,",
    "nested",
  ),
  ofLines("splits", "measure/line-questions", "sensitivity: move *", "sensitivity: 0.5 * move *", "split"),
  ofLines("a split's noise", "selection/split-ranks", "(2 * sensitivity)", "(1 * sensitivity)", "exact law"),
  halved(
    "a replacement in one group",
    "sensitivity",
    "rows * Math.max(spread",
    "0.5 * rows * Math.max(spread",
    "is the sensitivity of",
  ),
  halved(
    "a replacement across groups",
    "sensitivity",
    '"add-remove" ? 1 : 2) * rows',
    '"add-remove" ? 1 : 1) * rows',
    "is the sensitivity of",
  ),
  halved(
    "an owner in L1",
    "sensitivity",
    "rowsMoved(owner) * reach.l1",
    "0.5 * rowsMoved(owner) * reach.l1",
    "is the sensitivity of",
  ),
  halved("an owner in L2", "sensitivity", "swing * packed", "0.5 * swing * packed", "is the sensitivity of"),
  halved(
    "a polynomial's reach",
    "polynomials",
    "reach: largest(points)",
    "reach: largest(points.map((point) => point.map((entry) => entry / 2)))",
    "is the sensitivity of",
  ),
  halved(
    "a polynomial's spread",
    "polynomials",
    "subtract(one, other)",
    "subtract(one, other).map((gap) => gap / 2)",
    "is the sensitivity of",
  ),
  halved(
    "blocks of polynomials",
    "polynomials",
    "l1: total(sizes.map(({ l1 }) => l1))",
    "l1: Math.max(...sizes.map(({ l1 }) => l1))",
    "is the sensitivity of",
  ),
  halved(
    "polynomials",
    "measure-polynomials",
    "l1: exact.l1 + slack, l2: exact.l2 + slack",
    "l1: exact.l1 / 2 + slack, l2: exact.l2 / 2 + slack",
    "is the sensitivity of",
  ),
  halved("vectors", "measure-vectors", "l1: root * l2", "l1: 0.5 * root * l2", "is the sensitivity of"),
  halved(
    "replaced vectors",
    "measure-vectors",
    "isMatrix ? Math.SQRT2 : 2",
    "isMatrix ? Math.SQRT2 : 1",
    "is the sensitivity of",
  ),
  halved(
    "replaced outer products",
    "measure-vectors",
    "isMatrix ? Math.SQRT2 : 2",
    "isMatrix ? Math.SQRT1_2 : 2",
    "is the sensitivity of",
  ),
  halved(
    "cross-products",
    "measure-cross-products",
    "rounded(places, places)",
    "rounded(places / 2, places / 4)",
    "is the sensitivity of",
  ),
  halved(
    "replaced cross-products",
    "measure-cross-products",
    "(length ** 2 + d) / 2",
    "(length ** 2 + d) / 4",
    "is the sensitivity of",
  ),
  halved(
    "ranks",
    "select-ranks",
    "rowsMoved(owner) * Math.max(q",
    "0.5 * rowsMoved(owner) * Math.max(q",
    "add-remove, a quartile",
  ),
  halved("replaced ranks", "select-ranks", "? owner.rows :", "? owner.rows / 2 :", "replace-one, a quartile"),
  halved("the farthest table", "select-farthest", "share, move *", "share, 0.5 * move *", "farthest"),
  halved(
    "a selection",
    "pay-for-pick",
    "jointExponential({ sensitivity, epsilon })",
    "jointExponential({ sensitivity, epsilon: 2 * epsilon })",
    "farthest",
  ),
  halved("unknown keys", "key-choice", "2) * groups", "1) * groups", "shares the delta"),
  halved("Laplace counts", "strength", "Math.ceil(l1), epsilon", "Math.ceil(l1), 2 * epsilon", "a quarter of"),
  halved("Laplace sums", "strength", "laplaceNoise(l1 / epsilon,", "laplaceNoise(l1 / epsilon / 2,", "a quarter of"),
  halved(
    "a pure selection's share",
    "strength",
    "=> allowance.amount * share",
    "=> 2 * allowance.amount * share",
    "farthest",
  ),
  halved(
    "Gaussian DP",
    "gaussian-strength",
    "mu: mu * Math.sqrt(share)",
    "mu: 2 * mu * Math.sqrt(share)",
    "a quarter of",
  ),
  halved("zCDP", "gaussian-strength", "rho: rho * share", "rho: 4 * rho * share", "a quarter of"),
  halved("a selection in zCDP", "gaussian-strength", "8 * rho * share", "32 * rho * share", "in zCDP a selection"),
  unclipped(
    "bounded values",
    "bounded-values",
    "term: term(deriver.column(of), clamp(fill, bounds, NaN))",
    "term: { ...term(deriver.column(of), clamp(fill, bounds, NaN)), bounds: [bounds[0], 4 * bounds[1]] }",
    "beyond its bounds",
  ),
  unclipped(
    "coordinates",
    "measure-cross-products",
    "Math.abs(end) <= unit",
    "Math.abs(end) <= Infinity",
    "beyond its unit",
  ),
  unclipped("an owner's rows", "frame", "maxRows: rows,", "maxRows: 1000,", "held to the caps"),
  unclipped("an owner's groups", "frame", "most: groups,", "most: 1000,", "held to the caps"),
  unclipped("an owner's rows in a group", "frame", "rowsPerGroup < rows && {", "false && {", "held to the caps"),
  unclipped(
    "the holders of a key",
    "found-groups",
    "totals.distinct ?? totals.rows",
    "totals.rows",
    "counts a person once",
  ),
  {
    ...unclipped(
      "groups of a person whose keys are found",
      "frame",
      "(mayWeigh && Boolean(grouping.prepare))",
      "false",
      "no person",
    ),
    test: "packages/audit/test/joins.test.ts",
  },
] satisfies Mutation[];
