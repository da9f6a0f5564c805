import { openBudget } from "@hushstat/accounting";
import { insecureSeededRandom } from "@hushstat/core";
import { basisRelease, rkhsGpRelease, sobolevRelease } from "@hushstat/mechanisms";
import { kernel } from "@hushstat/numeric";
import { expectAllClose, expectMean, expectRelative, repeat } from "#support";
import { expect, test } from "vitest";
import { SortedLine } from "../src/functions/sorted-line.js";

const strength = { sensitivity: 0.056419, epsilon: 1, delta: 0.1 };
const smooth = kernel("gaussian", 0.1 * Math.SQRT2);
const queryAt = (point) => ({ point, value: Math.sin(3 * point) });

test("the density example's noise has the published deviation", () => {
  expectRelative(rkhsGpRelease({ kernel: smooth, ...strength }).scale, 0.061264, 1e-4);
});

test.each([
  ["Gaussian", rkhsGpRelease({ kernel: smooth, ...strength }), smooth],
  ["Sobolev", sobolevRelease({ rate: 7, ...strength }), kernel("laplace", 1 / 7)],
])(
  "online %s answers have the function's mean and the kernel's covariance, in any order",
  (_name, mechanism, covariance) => {
    const random = insecureSeededRandom(1);
    const points = [0.2, 0.3, 0.33, 0.5];
    const noises = repeat(20_000, () => {
      const session = mechanism.open(random);
      const answers = new Map(random.shuffle([...points]).map((point) => [point, session.ask(queryAt(point))]));
      return points.map((point) => (answers.get(point) - queryAt(point).value) / mechanism.scale);
    });
    points.forEach((point, index) => {
      expectMean(
        noises.map((noise) => noise[index]),
        0,
      );
      expectMean(
        noises.map((noise) => noise[1] * noise[index]),
        covariance([points[1]], [point]),
      );
    });
  },
);

test("a repeated point gets its stored answer, and a session serialises no value", () => {
  const session = openBudget({ epsilon: 1, delta: 0.1 }).open(sobolevRelease({ rate: 7, ...strength }));
  const first = session.ask(queryAt(0.4));
  session.ask(queryAt(0.1));
  expect(session.ask(queryAt(0.4))).toBe(first);
  expect(Object.keys(JSON.parse(JSON.stringify(session)))).toEqual(["done", "guarantee"]);
});

test("a grid whose Gram matrix is singular in floating point is released with no noise-free direction", () => {
  const mechanism = rkhsGpRelease({ kernel: smooth, ...strength });
  const queries = repeat(400, (index) => queryAt(index / 400));
  expectAllClose(
    mechanism.withoutNoise(queries),
    queries.map(({ value }) => value),
    1e-9,
  );
  const noise = mechanism
    .sample(queries, insecureSeededRandom(1))
    .map((answer, index) => answer - queries[index].value);
  const sixthDifferences = repeat(6, () => 0).reduce(
    (list) => list.slice(1).map((entry, index) => entry - list[index]),
    noise,
  );
  expect(Math.max(...sixthDifferences)).toBeGreaterThan(1e-4);
});

test("a kernel that is not positive semidefinite is refused", () => {
  const mechanism = rkhsGpRelease({ kernel: ([x], [y]) => (x === y ? 1 : 2), ...strength });
  expect(() => mechanism.withoutNoise([0, 1].map(queryAt))).toThrow(/positive semidefinite/);
});

test("an eigenbasis release scales each coefficient's noise by its eigenvalue", () => {
  const mechanism = basisRelease({ basis: [() => 1, (x) => x], eigenvalues: [4, 0.25], sensitivity: 1, mu: 1 });
  const random = insecureSeededRandom(1);
  const releases = repeat(10_000, () => mechanism.sample([1, 2], random));
  expectMean(
    releases.map(({ evaluate }) => evaluate(3)),
    7,
  );
  expectMean(
    releases.map(({ coefficients }) => (coefficients[0] - 1) ** 2),
    4,
  );
  expectMean(
    releases.map(({ coefficients }) => (coefficients[1] - 2) ** 2),
    0.25,
  );
});

test("a kernel above kernelBound is refused, since the jitter would not cover its rounding", () => {
  expect(() => rkhsGpRelease({ kernel: () => 2, ...strength }).withoutNoise([queryAt(0)])).toThrow(/kernelBound/);
});

test("a long line finds each point's neighbours, in whatever order they came", () => {
  const line = new SortedLine([{ at: -1 }, { at: 3000 }]);
  for (const at of insecureSeededRandom(1).shuffle(repeat(3000, (at) => at))) line.add({ at });
  expect(repeat(3000, (at) => line.around(at + 0.5))).toEqual(repeat(3000, (at) => [{ at }, { at: at + 1 }]));
});
