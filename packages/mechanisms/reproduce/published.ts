import { insecureSeededRandom } from "@hushstat/core";
import {
  jamesSteinMean,
  jamesSteinZero,
  matrixFactorizationStrategy,
  rankDeficientGaussian,
  rankDeficientJamesStein,
} from "@hushstat/mechanisms";
import { norm, subtract } from "@hushstat/numeric";
import type { Cases, Check } from "../../../bench/cases.js";

export default {
  *"james-stein"() {
    const truth = Array.from({ length: 10 }, (_, index) => 2 * index + 2);
    const random = insecureSeededRandom(1);
    const [plain, table] = [
      { mu: 0.1, sensitivity: Math.SQRT2 },
      { mu: 0.1, total: 110 },
    ];
    for (const [name, mechanism, expected] of [
      ["rank-deficient", rankDeficientGaussian(table), 1800],
      ["towards zero", jamesSteinZero(plain), 1131.15],
      ["towards the mean", jamesSteinMean(plain), 822.56],
      ["combined", rankDeficientJamesStein(table), 644.31],
    ] as const) {
      let sum = 0;
      for (let run = 0; run < 200_000; run++) sum += norm(subtract(mechanism.sample(truth, random), truth)) ** 2;
      yield { name: `squared error, ${name}`, ours: sum / 200_000, expected, tolerance: Math.round(0.015 * expected) };
    }
  },
  *"matrix-factorization"() {
    const ours = matrixFactorizationStrategy({ batchesPerEpoch: 120 }).totalVariance();
    yield { name: "total prefix variance over 120 steps", ours, expected: 630, tolerance: 1 };
  },
} satisfies Cases<Check>;
