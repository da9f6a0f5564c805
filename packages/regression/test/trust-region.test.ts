import { test } from "vitest";
import { expectAllClose } from "#support";
import { minimizeQuadraticOnBall } from "../src/accuracy-first/trust-region.js";

const diagonal = (first, second) => [
  [first, 0],
  [0, second],
];

test.each([
  ["an indefinite matrix", diagonal(1, -1), [1, 1], [0.326993, 0.945027]],
  ["an interior minimum", diagonal(2, 4), [1, 1], [0.5, 0.25]],
  ["a minimum beyond the ball", diagonal(1, 1), [3, 4], [0.6, 0.8]],
  ["no pull along the negative curvature", diagonal(1, -1), [1, 0], [0.5, Math.sqrt(0.75)]],
  ["almost no pull along it", diagonal(1, -1), [1, 1e-20], [0.5, Math.sqrt(0.75)]],
  ["nothing at all", diagonal(0, 0), [0, 0], [0, 0]],
])("minimises a quadratic on the unit ball with %s", (_name, quadratic, linear, expected) => {
  const [first, second] = minimizeQuadraticOnBall(quadratic, linear, 1);
  expectAllClose([first, linear[1] === 0 ? Math.abs(second) : second], expected, 1e-6);
});
