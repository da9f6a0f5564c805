import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { chiSquareSurvival } from "@hushstat/numeric";
import { runPlan } from "@hushstat/query";
import { kaplanMeier, logRank, plugin } from "@hushstat/survival";
import { expectAllClose, expectRelative, lehmer, rateTolerance, repeat } from "#support";
import { expect, test } from "vitest";
import { ERRORS_WIDE, NO_NOISE } from "../../mechanisms/test/studies.js";
import { cohortOf, curveRates, rejectionRate } from "./cohorts.js";

const uniform = lehmer(7);
/** Whole months, with many ties, in three arms. */
const ROWS = repeat(900, (id) => {
  const [time, end] = [Math.ceil(-(20 + 2 * (id % 3)) * Math.log(uniform())), Math.ceil(60 * uniform())];
  return { id, arm: id % 3, months: Math.min(time, end), died: Number(time <= end) };
});
const columns = {
  ...{ months: { bounds: [0, 120] }, died: { bounds: [0, 1] }, arm: { levels: [0, 1, 2] } },
  ...{
    status: { expression: "died + 1" },
    cause: { expression: "2 * died" },
    year: { expression: "months", bounds: [0, 12] },
  },
};

async function run(analysis, { data = ROWS, ...plan } = {}) {
  const analyses = [{ method: "kaplan-meier", x: "months", y: "died", ...analysis }];
  return (
    await runPlan(
      { columns, budget: { epsilon: NO_NOISE }, analyses, ...plan },
      { data, plugins: [plugin], onNotes() {} },
    )
  ).results[0];
}

test("without noise, tied times give the curve, the errors and the median of R's survfit", async () => {
  const { value, covers, warnings } = await run({ at: [24, 6, 0] });
  expect(value.map(({ at }) => at)).toEqual([0, 6, 24]);
  expectAllClose(
    value.map(({ survival }) => survival),
    [1, 0.771772, 0.378519],
    1e-5,
  );
  expectAllClose(
    value.slice(1).map(({ interval }) => (interval[1] - interval[0]) / ERRORS_WIDE),
    [0.014323, 0.018563],
    1e-4,
  );
  expect(value[2].atRisk).toBe(ROWS.filter(({ months, died }) => months > 24 || (months === 24 && !died)).length);
  expectAllClose([value[0].median, ...value[0].medianInterval], [17, 15, 20], 0.5);
  expect([covers, warnings]).toEqual(["noise and sampling", undefined]);
});

test("without noise, three groups get the p-value of R's survdiff", async () => {
  const { value } = await run({ method: "log-rank", group: "arm", alpha: 0.5 });
  expectRelative(value.pValue, chiSquareSurvival(2.1644564, 2), 1e-3);
  expect(value.reject).toBe(true);
});

test("an event after the upper bound counts as survival to it", async () => {
  const [cut, whole] = [await run({ x: "year", at: 12 }), await run({ at: 12 })];
  expect(cut.value[0].survival).toBeCloseTo(whole.value[0].survival, 5);
  expect(cut.value[0]).toMatchObject({ median: null, medianInterval: [12, null] });
});

test("events may be coded 1 and 2", async () => {
  const [one, other] = [await run({ y: "status", at: 12 }), await run({ at: 12 })];
  expect(one.value[0].survival).toBeCloseTo(other.value[0].survival, 5);
});

test("a person's further rows are not taken for more people", async () => {
  const result = await run({ at: 24 }, { data: [...ROWS, ...ROWS], unit: { column: "id", maxRows: 2 } });
  expectAllClose(result.value[0].interval, (await run({ at: 24 })).value[0].interval, 1e-4);
  expect(result.warnings).toEqual([expect.stringMatching(/one row of each person/)]);
});

test("by default a curve is given at round times, as far as people are followed, and never rises", async () => {
  const { columns: declared, draw } = cohortOf(
    "early deaths, bounds 20 times too wide, and one group censored far more",
    5000,
  );
  const { value } = await runSeededForTests(
    kaplanMeier({ epsilon: 1, columns: declared }),
    draw(insecureSeededRandom(1)),
    1,
  );
  const curve = value.filter(({ key }) => key === 0);
  expect(curve.length).toBeGreaterThan(5);
  expect(curve.at(-1).at).toBeLessThanOrEqual(1826);
  curve.forEach(({ at, survival, interval: [low, high] }, place) => {
    expect(at % 50).toBe(0);
    expect(low < survival && survival < high && survival <= (curve[place - 1]?.survival ?? 1)).toBe(true);
  });
});

test("past the end of follow-up the curve is carried on, with a band down to 0 and a warning", async () => {
  const { value, warnings } = await run({ at: [100, 120] });
  expect(value.map(({ interval }) => interval[0])).toEqual([0, 0]);
  expect(value[1].survival).toBe(value[0].survival);
  expect(warnings).toEqual([expect.stringMatching(/too few people followed beyond/)]);
});

test("a curve whose people all leave at once says that its band is open", async () => {
  const { value, warnings } = await run({ at: 5 }, { data: ROWS.map((row) => ({ ...row, months: 0 })) });
  expect(value[0].interval).toEqual([0, 1]);
  expect(warnings).toEqual([expect.stringMatching(/too few people followed beyond 0/)]);
});

test("an empty group, or no events, gives wide bands, no rejection and a warning", async () => {
  const { columns: declared, draw } = cohortOf("staggered entry", 2000);
  const data = draw(insecureSeededRandom(1));
  const zeros = [data.x[0].map(() => 0)];
  const [curves, test] = [
    kaplanMeier({ epsilon: 1, at: 365, columns: declared }),
    logRank({ epsilon: 1, columns: declared }),
  ];
  for (const [spoiled, message] of [
    [{ group: zeros }, /"1" has too few people/],
    [{ y: zeros }, /"0" and "1" have too few events/],
  ]) {
    const [curve, tested] = [
      await runSeededForTests(curves, { ...data, ...spoiled }, 1),
      await runSeededForTests(test, { ...data, ...spoiled }, 1),
    ];
    expect(curve.value[1].interval[1]).toBe(1);
    expect(curve.value[1].interval[0]).toBeLessThan(spoiled.group ? 1e-9 : 0.995);
    expect(tested.value.reject).toBe(false);
    for (const { warnings } of [curve, tested]) expect(warnings).toContainEqual(expect.stringMatching(message));
  }
});

test("at epsilon 0.3 the bands cover, and the test keeps its level and finds a trebled hazard", async () => {
  const [name, settings, runs] = [
    "early deaths, bounds 20 times too wide, and one group censored far more",
    { epsilon: 0.3 },
    150,
  ];
  const slack = rateTolerance(0.05, runs);
  expect(Math.min(...Object.values(await curveRates(name, settings, 2000, runs)))).toBeGreaterThan(0.95 - slack);
  expect(await rejectionRate(name, settings, 2000, 1, runs)).toBeLessThan(0.05 + slack);
  expect(await rejectionRate(name, settings, 2000, 3, 20)).toBeGreaterThan(0.8);
});

test.each([
  [{ at: [12, 365] }, /at.*365 is outside the bounds of "months"/],
  [{ at: [] }, /at/],
  [{ y: "cause" }, /y.*"cause" must have two codes/],
  [{ y: "arm" }, /y.*"arm" has 3 levels/],
  [{ method: "log-rank" }, /group.*is required/],
  [{ method: "log-rank", group: "arm", confidence: 0.9 }, /confidence.*alpha/],
  [{ method: "survfit" }, /Did you mean "kaplan-meier"/],
])("%j is refused", async (analysis, message) => {
  await expect(run(analysis)).rejects.toThrow(message);
});
