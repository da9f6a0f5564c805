import { zcdpFromEpsilonDelta } from "@hushstat/accounting";
import { insecureSeededRandom } from "@hushstat/core";
import { distributedGaussian } from "@hushstat/mechanisms";
import { norm, subtract } from "@hushstat/numeric";
import { expect, test } from "vitest";
import { expectMean, expectRelative } from "../../../test/support/index.js";

const ball = { kind: "ball", length: 10, radius: 0.5 };
const noiseFor = (changes) =>
  distributedGaussian({ query: ball, rho: 1, fractionBits: 16, clients: 100, hiddenDraws: 89, ...changes });

test("each client's draw has its share of the central variance, rounding included", () => {
  const rho = zcdpFromEpsilonDelta(1, 1e-5);
  const noise = noiseFor({ rho });
  expectRelative(rho, 0.0305566, 1e-5);
  expectRelative(Math.sqrt(noise.variance), 28102.08, 1e-5);
  const random = insecureSeededRandom(1);
  const draws = Array.from({ length: 1000 }, () => [...noise.draw(random)]).flat();
  expect(draws.every(Number.isInteger)).toBe(true);
  expectMean(
    draws.map((draw) => draw ** 2),
    noise.variance,
  );
});

test("a draw is never narrower than four steps", () => {
  expect(noiseFor({ rho: 1e18 }).variance).toBe(16);
});

test("a sum that could overflow is refused", () => {
  expect(() => noiseFor({ fractionBits: 48, clients: 2 ** 16, hiddenDraws: 2 ** 15 })).toThrow(/overflow 64 bits/);
});

test("entries that are not finite count as 0, and the rest is clipped", () => {
  const { encode } = noiseFor({ query: { ...ball, length: 4 } });
  expect([...encode([NaN, 30, Infinity, -40])]).toEqual([0, 19661, 0, -26214]);
});

test.each([
  [{ ...ball, length: 1 }, [9], [-9]],
  [
    {
      kind: "box",
      bounds: [
        [0, 3],
        [100, 104],
      ],
    },
    [-9, 0],
    [9, 900],
  ],
  [{ kind: "category", levels: 3 }, [NaN], [7]],
  [{ kind: "products", size: 4 }, [5, 5, 5, 5], [5, -5, 5, -5]],
])("the sensitivity of %j is met and not passed", (query, first, second) => {
  const { encode, sensitivity } = noiseFor({ query });
  const share = norm(subtract(encode(first), encode(second))) / sensitivity;
  expect(share).toBeGreaterThan(0.9999);
  expect(share).toBeLessThanOrEqual(1);
});
