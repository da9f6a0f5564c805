import { auditMethod } from "@hushstat/audit";
import { runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { HUBER_SHAPES, huberLoss } from "@hushstat/numeric";
import { clippedGd, noisyGd, noisyNewton, noisyNewtonBacktracking, privateSandwich } from "@hushstat/regression";
import { average, expectAllClose, expectRelative, rateTolerance, repeat } from "#support";
import { expect, test } from "vitest";
import { robustModel } from "../reproduce/support/paper-models.js";
import { estimates, recordDraws } from "./draws.js";

const features = [{}, {}, {}];
const data = robustModel(4000, 1);
const tiny = { features: [{}], steps: 1, mu: 1e9 };
const x = [0, 2, -3];
const [c, a] = [1.345, 2];

test("one step follows the reference scores and Hessian", async () => {
  const step = async (options, y) =>
    (await runWithoutNoiseForTests(noisyGd({ ...tiny, learningRate: 1, ...options }), { x, y })).value;
  const joint = await step({ initial: [0.5, 1], initialScale: 2 }, [0.5, 4, -1]);
  expectAllClose([...estimates(joint), joint.scale], [0.65, 1.05, 2 - 0.133127], 1e-6);
  expectAllClose(
    estimates(await step({ initial: [0.5, -0.5], loss: "logistic" }, [1, 1, 0])),
    [0.650122, -0.157851],
    1e-6,
  );

  const newton = noisyNewton({ ...tiny, initial: [0.5, 1], scale: 2, stepRule: "pure" });
  const { draws } = await recordDraws(newton, { x, y: [0.5, 4, -1] });
  expectAllClose(
    draws[1].input.map((sum) => sum / 3),
    [0.266667, 0.033333, 0.566667],
    2e-6,
  );
});

test("the noise on a mean score is the sensitivity times √steps over mu n", async () => {
  for (const [scale, sensitivity] of [
    [2, 2 * c * Math.sqrt(a)],
    [undefined, 3.910287],
  ]) {
    const estimator = noisyGd({ features: [{}], scale, steps: 1, learningRate: 1, mu: 0.5 });
    const rows = { x, y: [0.5, 4, -1] };
    const { value, draws } = await recordDraws(estimator, rows);
    const [{ mechanism, input, output }] = draws;
    const moved = estimates((await runWithoutNoiseForTests(estimator, rows)).value)[0] - estimates(value)[0];
    expectRelative((moved * mechanism.scale) / (output[0] - input[0]), sensitivity / (0.5 * 3), 1e-5);
  }
});

test.each([
  [noisyGd, {}],
  [noisyNewton, { scale: 2 }],
  [noisyNewtonBacktracking, {}],
  [privateSandwich, {}],
  [privateSandwich, { optimizer: "gd" }],
])("all draws together spend at most mu, and most of it (%#)", async (method, options) => {
  const { draws } = await recordDraws(method({ features, mu: 1, ...options }), robustModel(300, 1));
  const spent = draws.reduce((sum, { mechanism }) => sum + (mechanism.sensitivity / mechanism.scale) ** 2, 0);
  expect(spent).toBeLessThanOrEqual(1);
  expect(spent).toBeGreaterThan(0.5);
});

test.each([
  ...HUBER_SHAPES.map((loss) => ({ loss, scale: 2 })),
  { scale: 2, stepRule: "backtracking" },
  { scale: 2, stepRule: "damped", learningRate: 0.3, steps: 40 },
  { scale: 2, stepRule: "ridge", steps: 12, average: false },
  { scale: 2, loss: "log-cosh", weighting: "schweppe", stepRule: "self-concordant", steps: 20 },
  { loss: huberLoss(3) },
  { steps: 12 },
])("Newton's method finds the coefficients with %j", async (options) => {
  const { value } = await runSeededForTests(noisyNewton({ features, mu: 8, ...options }), data, 1);
  // The sampling error of each coefficient is below 0.045.
  expectAllClose(estimates(value), [1, 1, 1, 1], 0.22);
});

test("bounds change the scale of the work, and not the units of the result", async () => {
  const bounded = { features: repeat(3, () => ({ bounds: [-9, 11] })), target: { bounds: [-30, 50] } };
  const { value } = await runSeededForTests(privateSandwich({ ...bounded, mu: 8, steps: 16 }), data, 1);
  expectAllClose([...estimates(value), value.scale], [1, 1, 1, 1, 2], 0.2);
});

test("wild and blank rows barely move the fit", async () => {
  const rows = repeat(4000, (row) => data.x.columns.map((column) => column[row]));
  const spoiled = { x: [[1e200, 0, 0], [NaN, 1, 1], [1, 1, 1], ...rows], y: [1, 1, 3e15, ...data.y] };
  const fit = async (given) => (await runWithoutNoiseForTests(noisyNewton({ features, scale: 2, mu: 8 }), given)).value;
  expectAllClose(estimates(await fit(spoiled)), estimates(await fit(data)), 0.005);
});

test("intervals and ellipsoids cover at their level", async () => {
  const estimator = privateSandwich({ features, scale: 2, mu: 3 });
  const fits = [];
  for (let seed = 0; seed < 300; seed++)
    fits.push((await runSeededForTests(estimator, robustModel(1500, seed), 1e6 + seed)).value);
  const slope = average(fits.map(({ coefficients: [, { interval }] }) => +(interval[0] <= 1 && 1 <= interval[1])));
  const joint = average(fits.map((fit) => +(fit.test({ x1: 1, x2: 1, x3: 1 }).pValue > 0.5)));
  expect(Math.abs(slope - 0.95)).toBeLessThan(rateTolerance(0.95, 300));
  expect(Math.abs(joint - 0.5)).toBeLessThan(rateTolerance(0.5, 300));
});

test("clipped descent takes any loss", async () => {
  const counts = { x: [0, 0, 1, 1], y: [1, 3, 4, 8] };
  const estimator = clippedGd({ features: [{}], loss: "poisson", clip: 100, steps: 600, mu: 1 });
  const { value } = await runWithoutNoiseForTests(estimator, counts);
  expectAllClose([value.predict(0), value.predict(1)], [2, 6], 1e-3);
});

test.each([
  [{ stepRule: "irls" }, /irls needs a Huber loss of known scale/],
  [{ scale: 1, weighting: "inverse-norm" }, /Hessian unbounded/],
  [{ loss: "log-cosh" }, /scale: is estimated only/],
  [{ scale: 1, stepRule: "self-concordant" }, /concordance: is required/],
  [{ initial: [0] }, /initial: has 1 weights. Give 4/],
])("%j is refused", (options, message) => {
  expect(() => noisyNewton({ features, mu: 1, ...options })).toThrow(message);
});

test("the declared sensitivity is nearly reached", async () => {
  expect((await auditMethod(noisyGd, { runs: 8, trials: 200 })).worstShare).toBeGreaterThan(0.9);
});

test("by default clipped descent reaches the fit on features that are off centre", async () => {
  const x = repeat(500, (row) => 0.5 + 0.3 * Math.sin(row));
  const estimator = clippedGd({ features: [{ bounds: [-1, 1] }], target: { bounds: [-4, 4] }, mu: 1 });
  const { value } = await runWithoutNoiseForTests(estimator, { x, y: x.map((entry) => 3 * entry - 1) });
  expectAllClose(estimates(value), [-1, 3], 0.05);
});

test("the guarantee says that a blank label of a logistic fit counts as one half", () => {
  expect(noisyGd({ features: [{}], loss: "logistic", mu: 1 }).cost.notes).toEqual(["blanks count as no row, 0.5"]);
});
