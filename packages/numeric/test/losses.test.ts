import {
  absoluteLoss,
  hingeLoss,
  HUBER_SHAPES,
  huberLoss,
  logisticLoss,
  poissonLoss,
  squaredLoss,
} from "@hushstat/numeric";
import { expect, test } from "vitest";

const losses = Object.entries({
  squaredLoss,
  absoluteLoss,
  logisticLoss,
  hingeLoss,
  poissonLoss,
  ...Object.fromEntries(HUBER_SHAPES.map((shape) => [shape, huberLoss(1.345, shape)])),
});

test.each(losses)("%s: slope and curvature are the derivatives of the value", (_name, loss) => {
  const derivative = (of, at, target) => (of(at + 1e-6, target) - of(at - 1e-6, target)) / 2e-6;
  for (const target of [0, 1]) {
    for (const at of [-4.1, -1.6, -0.7, 0.2, 0.9, 1.5, 2.6, 3.3]) {
      expect(loss.slope(at, target)).toBeCloseTo(derivative(loss.value, at, target), 6);
      expect(loss.curvature(at, target)).toBeCloseTo(derivative(loss.slope, at, target), 6);
    }
  }
});

test.each(losses)("%s: the stated bounds hold at the extremes", (_name, loss) => {
  for (const at of [-Infinity, -1e308, -50, -1e-200, 0, 1, 50, 1e308, Infinity]) {
    expect(Math.abs(loss.slope(at, 0))).toBeLessThanOrEqual(loss.slopeBound);
    expect(loss.curvature(at, 0)).toBeGreaterThanOrEqual(0);
    expect(loss.curvature(at, 0)).toBeLessThanOrEqual(loss.curvatureBound);
  }
});
