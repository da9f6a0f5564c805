import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { kernel, MASKED_KERNEL_ERROR, normalVariate, total, transpose } from "@hushstat/numeric";
import { dpMmd } from "@hushstat/testing";
import { expectLaw, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";
import { drawGroupMasks } from "../src/group-masks.js";
import { permutedMmd } from "../src/mmd-statistics.js";

const random = insecureSeededRandom(1);
const sample = (size, shift) => repeat(size, () => [normalVariate(random) + shift, normalVariate(random)]);

test("the statistic has the reference value, within its rounding bound", () => {
  const [statistic] = permutedMmd([[1, 3, 0, 1, 2]], "gaussian", drawGroupMasks(5, 2, 0, random), 2);
  expect(Math.abs(statistic ** 2 - 8 * MASKED_KERNEL_ERROR - 0.5501855546 ** 2)).toBeLessThan(4 * MASKED_KERNEL_ERROR);
});

test.each(["gaussian", "laplace", "imq"])(
  "every permuted %s statistic matches the direct formula on unequal groups",
  (name) => {
    const [points, masks] = [sample(100, 0), drawGroupMasks(100, 37, 4, random)];
    permutedMmd(transpose(points), name, masks, 37).forEach((statistic, mask) => {
      const weights = points.map((_, point) =>
        (masks.words[(point >> 5) * 5 + mask] >>> (point & 31)) & 1 ? 1 / 37 : -1 / 63,
      );
      const direct = total(
        points.flatMap((one, i) => points.map((other, j) => weights[i] * weights[j] * kernel(name, 1)(one, other))),
      );
      expect(Math.abs(statistic ** 2 - 8 * MASKED_KERNEL_ERROR - direct)).toBeLessThan(4 * MASKED_KERNEL_ERROR);
    });
  },
);

test("the level is exact under the null", async () => {
  const estimator = dpMmd({ epsilon: 5, permutations: 19, alpha: 0.1 });
  const decisions = [];
  for (let seed = 0; seed < 2000; seed++) {
    decisions.push(
      Number((await runSeededForTests(estimator, { x: sample(30, 0), y: sample(20, 0) }, seed)).value.reject),
    );
  }
  expectLaw(decisions, [0.9, 0.1]);
});

test("a clear difference is found, and only the decision is released", async () => {
  const releases = await seededRuns(
    dpMmd({ epsilon: 1, permutations: 99 }),
    { x: sample(300, 0), y: sample(400, 1) },
    5,
  );
  expect(releases).toEqual(repeat(5, () => ({ value: { reject: true }, guarantee: null })));
});
