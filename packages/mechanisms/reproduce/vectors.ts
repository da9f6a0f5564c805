import { insecureSeededRandom } from "@hushstat/core";
import * as mechanisms from "@hushstat/mechanisms";
import { bisect, kernel, norm, subtract } from "@hushstat/numeric";
import type { Cases, Check } from "../../../bench/cases.js";
import { caratheodoryGauge, sampleCaratheodory } from "../src/multivariate/caratheodory.js";
import { draws, meanOf, relative, within } from "./checks.js";

const { gdpLaplace, gdpLaplaceTable, jamesSteinMean, jamesSteinZero, rankDeficientJamesStein } = mechanisms;

export default {
  *"Lee, Kim, Kwak and Jung 2022: shrinkage of a noisy table"() {
    const [noisy, plain] = [[12, 7, -1, 3, 9, 6], { mu: 1, sensitivity: Math.SQRT2 }];
    for (const [name, mechanism, expected] of [
      ["towards zero", jamesSteinZero(plain), noisy.map((entry) => 0.975 * entry)],
      ["towards the mean", jamesSteinMean(plain), [11.653846, 6.942308, -0.596154, 3.173077, 8.826923, 6]],
      [
        "after projection",
        rankDeficientJamesStein({ mu: 1, total: 36 }),
        [11.903362, 6.994842, -0.656173, 3.100017, 8.763942, 5.89401],
      ],
    ] as const) {
      const miss = norm(subtract(expected, mechanism.withoutNoise?.(noisy) ?? []), "max");
      yield within(`the worst of six cells, shrunk ${name}: its miss`, miss, 0, 1e-6);
    }
  },
  *"Lee, Kim, Kwak and Jung 2022: squared error on ten cells at mu 0.1"() {
    const truth = Array.from({ length: 10 }, (_, index) => 2 * index + 2);
    const [plain, table] = [
      { mu: 0.1, sensitivity: Math.SQRT2 },
      { mu: 0.1, total: 110 },
    ];
    for (const [id, mechanism, expected] of [
      ["gdp-gaussian", mechanisms.gdpGaussian(plain), 2000],
      ["rank-deficient-gaussian", mechanisms.rankDeficientGaussian(table), 1800],
      ["james-stein-zero", jamesSteinZero(plain), 1131.15],
      ["james-stein-mean", jamesSteinMean(plain), 822.56],
      ["rank-deficient-james-stein", rankDeficientJamesStein(table), 644.31],
    ] as const) {
      const formula = mechanisms.gaussianL2Cost(id, truth, id.startsWith("rank") ? table : plain);
      yield within(`${id}, by formula`, formula, expected, 0.01);
      const simulated = meanOf(draws(mechanism, truth, 200_000), (release) => norm(subtract(release, truth)) ** 2);
      yield relative(`${id}, over 200,000 draws`, simulated, expected, 0.015);
    }
  },
  *"Lee, Kim, Kwak and Jung 2022: Laplace noise under Gaussian DP"() {
    for (const [mu, viaPure, viaL1, tight] of [
      [0.1, 25.06343, 24.57334, 15.4891],
      [1, 2.478421, 2.071403, 1.358905],
    ]) {
      const name = `the scale for a table at mu ${mu}`;
      const loose = gdpLaplace({ sensitivity: 2, mu, calibration: "pure-dp" });
      yield relative(`${name}, through pure DP`, loose.scale, viaPure, 1e-5);
      yield relative(`${name}, by L1 sensitivity`, gdpLaplace({ sensitivity: 2, mu }).scale, viaL1, 1e-5);
      yield relative(`${name}, tight`, gdpLaplaceTable({ mu }).scale, tight, 1e-5);
    }
    yield relative("the mu of scale 1", gdpLaplaceTable({ scale: 1 }).mu, 1.305112, 1e-5);
    const crossing = (sensitivity: number, l2: number): number =>
      bisect((mu) => gdpLaplace({ sensitivity, mu }).variance > (l2 / mu) ** 2, 1, 20, 1e-9);
    const note = "the tolerance is half of the last published digit";
    yield within("the mu up to which Gaussian noise is better, on a table", crossing(2, Math.SQRT2), 6.13, 5e-4, note);
    yield within("the same on one number", crossing(1, 1), 3.36, 5e-3, note);
  },
  *"Hall 2012: a function released point by point"() {
    const strength = { sensitivity: 0.056419, epsilon: 1, delta: 0.1 };
    const mechanism = mechanisms.rkhsGpRelease({ kernel: kernel("gaussian", 0.1 * Math.SQRT2), ...strength });
    const random = insecureSeededRandom(1);
    const noises = Array.from({ length: 20_000 }, () => {
      const [session, noise] = [mechanism.open(random), [0, 0, 0]];
      for (const step of random.shuffle([0, 1, 2])) noise[step] = session.ask({ point: step / 10, value: step }) - step;
      return noise;
    });
    const variance = meanOf(noises, ([, middle]) => middle ** 2);
    yield relative("the noise's deviation, with points in random order", Math.sqrt(variance), 0.061264, 0.03);
    const correlation = meanOf(noises, ([first, middle]) => first * middle) / variance;
    yield relative("its correlation one bandwidth apart", correlation, 0.606531, 0.03);
  },
  *"Hall 2012: uniform points of the Carathéodory body of two moments"() {
    const random = insecureSeededRandom(1);
    const points = Array.from({ length: 20_000 }, () => sampleCaratheodory(2, random));
    yield within(
      "the first moment's mean square",
      meanOf(points, ([a, b]) => a * a + b * b),
      0.25,
      0.01,
    );
    yield within(
      "the second moment's mean square",
      meanOf(points, ([, , a, b]) => a * a + b * b),
      0.4,
      0.01,
    );
    const gauges = points.map(caratheodoryGauge);
    yield within("the mean gauge", meanOf(gauges, Number), 0.8, 0.01);
    yield within(
      "the share of points outside the body",
      meanOf(gauges, (gauge) => gauge > 1),
      0,
      0,
    );
  },
} satisfies Cases<Check>;
