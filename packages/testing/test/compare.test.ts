import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { normalCdf, total } from "@hushstat/numeric";
import { runPlan } from "@hushstat/query";
import { plugin } from "@hushstat/testing";
import { average, expectAllClose, expectRelative, rateTolerance, repeat } from "#support";
import { expect, test } from "vitest";
import { ERRORS_WIDE, NO_NOISE } from "../../mechanisms/test/studies.js";
import { comparisonOf, comparisonRates } from "./comparisons.js";

const random = insecureSeededRandom(3);
/** Each person has one to four rows. People below 150 stay in one arm, and the others change. */
const ROWS = repeat(300, (id) => {
  const [level, home] = [10 + 30 * random.uniform(), random.below(2)];
  return repeat(1 + random.below(4), (visit) => {
    const arm = id < 150 ? home : random.below(2);
    const [after, before] = [level + 2 * arm + 8 * random.uniform(), level + 5 * random.uniform()];
    return { id, visit, arm, after, before, weight: 1 + random.below(5), high: Number(after > 35) };
  });
}).flat();

const columns = {
  ...{ arm: { levels: [0, 1] }, high: { levels: [0, 1] }, three: { levels: [0, 1, 2] }, visit: { bounds: [0, 9] } },
  ...{ after: { bounds: [0, 80] }, before: { bounds: [0, 80] }, weight: { bounds: [0, 6] } },
  ...{ change: { expression: "after - before - 2" }, tight: { expression: "after", bounds: [0, 30] } },
  signed: { expression: "weight", bounds: [-1, 6] },
};

async function run(analysis, { data = ROWS, epsilon = NO_NOISE, ...plan } = {}) {
  const analyses = [{ method: "compare", x: "after", group: "arm", ...analysis }];
  return (await runPlan({ columns, budget: { epsilon }, analyses, ...plan }, { data, plugins: [plugin], onNotes() {} }))
    .results[0];
}

/** The difference of two weighted means, and its standard error by linearisation over the clusters that `key` names. */
function byHand(rows, x, { key = (_, place) => place, weightOf = () => 1 } = {}) {
  const [sums, weights] = [(row) => weightOf(row) * x(row), weightOf].map((term) =>
    [0, 1].map((arm) => total(rows.filter((row) => row.arm === arm).map(term))),
  );
  const means = sums.map((sum, arm) => sum / weights[arm]);
  const influences = new Map();
  rows.forEach((row, place) => {
    const part = ((row.arm ? 1 : -1) * weightOf(row) * (x(row) - means[row.arm])) / weights[row.arm];
    influences.set(key(row, place), (influences.get(key(row, place)) ?? 0) + part);
  });
  return { means, difference: means[1] - means[0], error: Math.hypot(...influences.values()) };
}

function expectLike({ value }, { difference, error }, tolerance = 0.003) {
  expect(Math.abs(value.difference - difference)).toBeLessThan(error * tolerance);
  expectRelative((value.differenceInterval[1] - value.differenceInterval[0]) / ERRORS_WIDE, error, tolerance);
}

const [after, byId] = [(row) => row.after, (row) => row.id];

test("without noise, two means get Welch's error and Fieller's ratio", async () => {
  const [result, exact] = [await run({}), byHand(ROWS, after)];
  expectLike(result, exact);
  const { groups, ratio, ratioInterval, pValue } = result.value;
  expect(groups.map(({ key, count }) => [key, count])).toEqual(
    [0, 1].map((arm) => [arm, ROWS.filter((row) => row.arm === arm).length]),
  );
  expectAllClose([...groups.map(({ mean }) => mean), ratio], [...exact.means, exact.means[1] / exact.means[0]], 1e-3);
  expectRelative(pValue, 2 * normalCdf(-Math.abs(exact.difference) / exact.error), 0.03);
  const errors = groups.map(({ interval }) => (interval[1] - interval[0]) / ERRORS_WIDE);
  for (const end of ratioInterval) {
    expectRelative(
      Math.abs(groups[1].mean - end * groups[0].mean) / Math.hypot(errors[1], end * errors[0]),
      1.96,
      1e-3,
    );
  }
  expect(result).toMatchObject({ covers: "noise and sampling" });
  expect(result.warnings).toBeUndefined();
});

test("without noise, 56 of 70 against 48 of 80 get the interval that Newcombe published", async () => {
  const data = [
    ...repeat(80, (row) => ({ arm: 0, high: +(row < 48) })),
    ...repeat(70, (row) => ({ arm: 1, high: +(row < 56) })),
  ];
  expectAllClose((await run({ x: "high" }, { data })).value.differenceInterval, [0.0524, 0.3339], 1e-4);
});

test("weights give a survey's means and errors, and leave the counts as they are", async () => {
  const weightOf = (row) => row.weight;
  const result = await run({ weights: "weight" });
  expectLike(result, byHand(ROWS, after, { weightOf }));
  expect(total(result.value.groups.map(({ count }) => count))).toBe(ROWS.length);
  expectLike(
    await run({ x: "high", weights: "weight" }),
    byHand(ROWS, (row) => row.high, { weightOf }),
    0.01,
  );
});

test("errors are by person, for people in one group, in both, and with weights and a filter", async () => {
  const [stayers, unit] = [ROWS.filter(({ id }) => id < 150), { column: "id", maxRows: 4 }];
  expectLike(await run({}, { data: stayers, unit: { ...unit, maxGroups: 1 } }), byHand(stayers, after, { key: byId }));
  expectLike(await run({}, { unit }), byHand(ROWS, after, { key: byId }));
  const [kept, weightOf] = [ROWS.filter(({ visit }) => visit < 3), (row) => row.weight];
  const result = await run({ weights: "weight", where: "visit < 3 AND arm IN (0, 1)" }, { unit });
  expectLike(result, byHand(kept, after, { key: byId, weightOf }));
  expect(total(result.value.groups.map(({ count }) => count))).toBe(kept.length);
});

test("a person over the cap weighs as much as the cap, and is reported", async () => {
  const sizes = repeat(300, (id) => ROWS.filter((row) => row.id === id).length);
  const result = await run({}, { unit: { column: "id", maxRows: 2 } });
  expectLike(result, byHand(ROWS, after, { key: byId, weightOf: ({ id }) => Math.min(1, 2 / sizes[id]) }));
  const capped = Number(sizes.filter((size) => size > 2).length.toPrecision(2));
  expect(result.warnings).toEqual([expect.stringMatching(`About ${capped} people have more rows than the caps`)]);
});

test("a covariate takes out its pooled slope, which narrows the interval", async () => {
  const centre = average(ROWS.map(({ before }) => before));
  const slope =
    total(ROWS.map((row) => row.after * (row.before - centre))) / total(ROWS.map((row) => (row.before - centre) ** 2));
  const exact = byHand(ROWS, (row) => row.after - slope * (row.before - centre));
  const result = await run({ covariate: "before" });
  expectLike(result, exact);
  expectAllClose(
    result.value.groups.map(({ mean }) => mean),
    exact.means,
    0.005,
  );
  expect(exact.error).toBeLessThan(byHand(ROWS, after).error / 2);
});

test("a person's total over a joined table is compared as one row, with the noise of one", async () => {
  const users = repeat(2000, (id) => ({ id, arm: id % 2 }));
  const orders = users.flatMap(({ id, arm }) => repeat(id % 5, () => ({ user_id: id, amount: 10 + arm + (id % 7) })));
  const plan = {
    neighbours: "add-remove",
    tables: {
      users: { person: "id", columns: { arm: columns.arm } },
      orders: { person: "user_id", columns: { amount: { bounds: [0, 50] } } },
    },
    unit: { maxRows: 10 },
    analyses: [
      {
        method: "compare",
        from: `SELECT u.id, u.arm, COALESCE(SUM(o.amount), 0) AS spend
               FROM users u LEFT JOIN orders o ON o.user_id = u.id GROUP BY u.id, u.arm`,
        columns: { spend: { bounds: [0, 100] } },
        x: "spend",
        group: "arm",
      },
    ],
  };
  const at = async (epsilon) =>
    (await runPlan({ ...plan, budget: { epsilon } }, { data: { users, orders }, plugins: [plugin], onNotes() {} }))
      .results[0];
  const exact = byHand(users, ({ id, arm }) => (id % 5) * (10 + arm + (id % 7)));
  expectLike(await at(NO_NOISE), exact);
  // With the noise of ten rows the interval would be over twice as wide.
  const [low, high] = (await at(2)).value.differenceInterval;
  expect((high - low) / ERRORS_WIDE).toBeLessThan(1.5 * exact.error);
});

test("a ratio has no limits where the first mean may be 0", async () => {
  const data = ROWS.map((row, place) => ({ ...row, after: row.before + 2 + (place % 2 ? 5 : -5) }));
  expect((await run({ x: "change" }, { data })).value.ratioInterval).toEqual([null, null]);
});

test("rows beyond the bounds are reported", async () => {
  expect((await run({ x: "tight" })).warnings).toEqual([
    expect.stringMatching(/About \d+ rows lie outside .* "tight"/),
  ]);
});

test.each([
  ["a share", 1],
  ["a skewed mean, in a group of a fifth", 1.25],
  ["a weighted share", 1],
])("the intervals cover %s at epsilon 0.3", async (name, ratio) => {
  const runs = 200;
  const { rejects, ...coverages } = await comparisonRates(name, { epsilon: 0.3 }, 1000, ratio, runs);
  expect(Math.min(...Object.values(coverages))).toBeGreaterThan(0.95 - rateTolerance(0.95, runs));
  if (ratio === 1) expect(rejects).toBeCloseTo(1 - coverages.difference, 10);
});

test("an empty group, or one without events, gets a wide interval and a warning", async () => {
  const { estimator, draw } = comparisonOf("a share", {}, 2000, 1);
  const { x, group } = draw(insecureSeededRandom(1));
  const empty = await runSeededForTests(estimator, { x, group: [group[0].map(() => 0)] }, 1);
  expect(empty.value.groups[1].interval).toEqual([0, 1]);
  expect(empty.value.pValue).toBeGreaterThan(0.05);
  expect(empty.warnings).toEqual([expect.stringMatching(/"1" has too few rows/)]);

  const neither = await runSeededForTests(estimator, { x: [[]], group: [[]] }, 1);
  expectAllClose(neither.value.differenceInterval, [-1, 1], 1e-12);

  const none = await runSeededForTests(estimator, { x: [x[0].map(() => 0)], group }, 1);
  expect(none.value.ratioInterval).toEqual([0, null]);
  expect(none.value.differenceInterval[1]).toBeGreaterThan(0.003);
  expect(none.warnings).toEqual([expect.stringMatching(/"0" and "1" have too few rows of one outcome/)]);
});

test("loose bounds are named as the cause of a wide interval", async () => {
  const { estimator, draw } = comparisonOf("mostly zeros, with bounds 100 times too wide", {}, 2000, 1);
  const { warnings } = await runSeededForTests(estimator, draw(insecureSeededRandom(1)), 1);
  expect(warnings).toEqual([expect.stringMatching(/tighter bounds on "spend"/)]);
});

test.each([
  [{ method: "t-test" }, /Did you mean "compare"/],
  [{ group: "three" }, /group.*"three" has 3 levels, and must have two/],
  [{ x: "three" }, /x.*"three" has 3 levels, and must have two/],
  [{ covariate: "after" }, /covariate.*is the outcome itself/],
  [{ covariate: "arm" }, /covariate.*is the group/],
  [{ covariate: "befor" }, /covariate.*Did you mean "before"/],
  [{ weights: "signed" }, /weights.*bounds that start at 0/],
])("%j is refused", async (analysis, message) => {
  await expect(run(analysis)).rejects.toThrow(message);
});
