import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { dcaBayesLinear, dcaBayesLinearProjected, dcaExponentialFamily, dcaVariational } from "@hushstat/federated";
import { normalVariate, sigmoid } from "@hushstat/numeric";
import { describe, expect, test } from "vitest";
import { average, expectAllClose, expectRelative, repeat, seededRuns } from "../../../test/support/index.js";

const estimates = ({ value }) => value.coefficients.map(({ estimate }) => estimate);
const random = insecureSeededRandom(1);
const x = repeat(3000, () => [20 + 2 * normalVariate(random), random.below(4) === 0 ? "yes" : "no"]);
const y = x.map(([age, smoker]) => 3 + 0.5 * age + (smoker === "yes" ? 1 : 0) + normalVariate(random));
const features = [
  { name: "age", bounds: [0, 60] },
  { name: "smoker", levels: ["no", "yes"] },
];
const target = { bounds: [0, 40] };

describe("dcaBayesLinear", () => {
  const small = {
    x: [
      [1, 0],
      [0, 1],
      [1, 1],
    ],
    y: [1, 2, 2],
  };
  const columns = { features: [{ bounds: [-1, 1] }, { bounds: [0, 4] }], target: { bounds: [0, 8] }, rho: 1 };

  test("is the conjugate posterior without noise", async () => {
    const release = await runWithoutNoiseForTests(dcaBayesLinear({ ...columns, intercept: false }), small);
    expectAllClose(estimates(release), [0.625, 1.125], 1e-5);
    expectAllClose(release.value.precision.flat(), [3, 1, 1, 3], 1e-5);
    expect(release.value.model.predict([1, 1])).toBeCloseTo(1.75, 4);
  });

  test("has the precision of the uncentred design under a flat prior", async () => {
    const method = dcaBayesLinear({ ...columns, priorVariance: 1e12, residualVariance: 0.5 });
    const release = await runWithoutNoiseForTests(method, small);
    expectAllClose(estimates(release), [1, 0, 1], 1e-4);
    expectAllClose(release.value.precision.flat(), [6, 4, 4, 4, 4, 2, 4, 2, 4], 1e-4);
  });

  test("stays finite when the noise swamps the data", async () => {
    const releases = await seededRuns(dcaBayesLinear({ ...columns, rho: 1e-6 }), small, 50);
    expect(Math.max(...releases.flatMap(estimates).map(Math.abs))).toBeLessThan(200);
  });
});

describe("dcaBayesLinearProjected", () => {
  test("beats one round when the bounds are loose and off centre", async () => {
    const errorOf = async (method) => {
      const releases = await seededRuns(method({ features, target, rho: 4, trust: "central" }), { x, y }, 10);
      return average(releases.map((release) => Math.abs(estimates(release)[1] - 0.5)));
    };
    const projected = await errorOf(dcaBayesLinearProjected);
    expect(projected).toBeLessThan(0.05);
    expect(projected).toBeLessThan((await errorOf(dcaBayesLinear)) / 2);
  });

  test("leaves categories unclipped", async () => {
    const method = dcaBayesLinearProjected({
      features: [features[1]],
      target: { levels: [0, 1] },
      rho: 1,
      priorVariance: 1e9,
    });
    const rows = { x: ["no", "no", "no", "no", "yes", "yes"], y: [0, 0, 0, 1, 1, 1] };
    expectAllClose(estimates(await runWithoutNoiseForTests(method, rows)), [0.25, 0.75], 1e-5);
  });
});

describe("dcaExponentialFamily", () => {
  const counts = [{ bounds: [0, 8] }];

  test.each([
    [{ columns: [{ levels: ["a", "b", "c"] }] }, ["a", "c", "c"], [2, 1, 3]],
    [{ columns: counts, family: "poisson" }, [1, 2, 99], [12, 4]],
    [{ columns: counts, family: "exponential", prior: [2, 3] }, [1, 2, 3], [5, 9]],
    [{ columns: counts, prior: [0, 1, 1, 1] }, [1, 2, 3], [1.5, 4, 2.5, 3.5]],
    [
      { columns: [...counts, ...counts], prior: [1, 0, 5] },
      [
        [1, 2],
        [3, 4],
      ],
      [5, 6, 7],
    ],
  ])("updates %j", async (options, rows, expected) => {
    const { value } = await runWithoutNoiseForTests(dcaExponentialFamily({ ...options, rho: 1 }), rows);
    expectAllClose(
      value.parameters.map(({ value }) => value),
      expected,
      1e-5,
    );
  });

  test("stays proper under heavy noise", async () => {
    for (const { value } of await seededRuns(dcaExponentialFamily({ columns: counts, rho: 1e-4 }), [1, 2, 3], 50)) {
      expect(value.parameters.slice(1).every(({ value }) => value > 0)).toBe(true);
    }
  });

  test.each([
    [{ family: "categorical" }, /one column with levels/],
    [{ prior: [1] }, /mean, count, shape, rate/],
    [{ family: "poisson", prior: [1, 0] }, /above 0/],
    [{ family: "poisson", columns: [{ bounds: [-1, 1] }] }, /cannot be negative/],
  ])("refuses %j", (options, message) => {
    expect(() => dcaExponentialFamily({ columns: counts, rho: 1, ...options })).toThrow(message);
  });
});

describe("dcaVariational", () => {
  const doses = repeat(3000, () => 2 * random.uniform() - 1);
  const dose = [{ bounds: [-1, 1] }];
  const labels = doses.map((value) => Number(random.uniform() < sigmoid(2 * value - 0.5)));

  test("finds the exact posterior of a normal model without noise", async () => {
    const grid = repeat(100, (at) => (at % 2 ? 1 : -1));
    const options = {
      features: dose,
      target: { bounds: [-2, 2] },
      residualVariance: 0.25,
      epochs: 2000,
      learningRate: 0.05,
    };
    const release = await runWithoutNoiseForTests(dcaVariational({ ...options, rho: 1 }), {
      x: grid,
      y: grid.map((value) => 0.3 + value),
    });
    expectAllClose(estimates(release), [0.3, 1], 0.01);
    // Encoded residuals have variance 1/16, so each weight has precision 1600.
    for (const spread of release.value.weights.spread) expectRelative(spread, 1 / 40, 0.2);
  });

  test("fits a logistic model through secure sums", async () => {
    const method = dcaVariational({ features: dose, target: { levels: [0, 1] }, epsilon: 3, delta: 1e-6 });
    const release = await runSeededForTests(method, { x: doses, y: labels }, 1);
    // Five standard errors of the slope.
    expectAllClose(estimates(release), [-0.5, 2], 0.4);
    expect(release.value.steps).toBe(50);
  });

  test("takes a gradient that throws as zero", async () => {
    const fit = (gradient) =>
      runSeededForTests(dcaVariational({ features: dose, target, gradient, rho: 1 }), { x: [0, 1], y: [1, 2] }, 1);
    expect(estimates(await fit(() => JSON.parse("")))).toEqual(estimates(await fit(() => [0, 0])));
  });

  test("needs cover within every batch", () => {
    const method = dcaVariational({ features, target, rho: 1, colluders: 100, batches: 30 });
    expect(() => method.check({ x, y })).toThrow(/100 clients is too small/);
  });
});

describe("a run of several sums", () => {
  const rows = { x: x.slice(0, 12), y: y.slice(0, 12) };
  const sumsOf = async (method) => {
    const [sums, coins] = [[], insecureSeededRandom(1)];
    const release = (mechanism, value) => sums[sums.push(mechanism.sample(value, coins)) - 1];
    await method.estimate(rows, { random: coins, release });
    return sums;
  };

  // Between three sites the variance is 3/2 times the squared sensitivity over twice rho.
  test.each([
    [dcaBayesLinear, {}, [16]],
    [dcaBayesLinearProjected, {}, [10 / 0.3, 16 / 0.7]],
    [dcaVariational, { epochs: 2, batches: 2 }, [8, 8, 8, 8]],
  ])("shares its rho among them: %#", async (method, extra, expected) => {
    const sums = await sumsOf(method({ features, target, rho: 0.75, parties: 3, ...extra }));
    expectAllClose(
      sums.map(({ noiseVariance }) => noiseVariance),
      expected,
      1e-4,
    );
  });

  test("puts each row in one batch of an epoch", async () => {
    const seen = [];
    const gradient = (_weights, [, entry]) => [seen.push(Math.round(8 * entry + 8))];
    const options = { features: [{ bounds: [0, 16] }], target, gradient, rho: 1, parties: 3, epochs: 1, batches: 3 };
    await runSeededForTests(dcaVariational(options), { x: repeat(11, (row) => row), y: repeat(11, () => 0) }, 1);
    expect(seen).toEqual([0, 3, 6, 9, 1, 4, 7, 10, 2, 5, 8]);
  });
});
