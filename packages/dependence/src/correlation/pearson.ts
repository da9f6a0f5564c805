import type { Interval } from "@hushstat/core";
import { CrossProducts, READ_ROUNDING } from "@hushstat/mechanisms";
import type { CorrelationDesign } from "./ratio.js";

/**
 * A row (u, v) in [-1, 1]² adds 1, u, v, u² - 1/2, uv and v² - 1/2, which is at most 5 in L1. If it is replaced, and
 * u and v move by 2a and 2b, their midpoints are within 1 - a and 1 - b of 0, so the sums move by at most
 * 8(a + b) - 4(a² + ab + b²), whose peak is 16/3. That also covers a row that turns blank.
 */
const SENSITIVITY = { "add-remove": 5, "replace-one": 16 / 3 };

function toSignedUnit(values: Float64Array, [low, high]: Interval): Float64Array {
  return values.map((value) => (2 * (value - low)) / (high - low) - 1);
}

/** Pearson's correlation of values within their bounds, from the count and five exact sums. */
export function pearson(xBounds: Interval, yBounds: Interval, neighbours: keyof typeof SENSITIVITY): CorrelationDesign {
  return {
    // Each sum is rounded when it is read, and a square once more when it is centred.
    sensitivity: SENSITIVITY[neighbours] * READ_ROUNDING ** 2,
    sums(x, y) {
      const products = new CrossProducts(3);
      products.add([new Float64Array(x.length).fill(1), toSignedUnit(x, xBounds), toSignedUnit(y, yBounds)]);
      const [count, u, v, uu, uv, vv] = products.read();
      return [count, u, v, uu - count / 2, uv, vv - count / 2];
    },
    moments([noisyCount, u, v, uu, uv, vv]) {
      const count = Math.max(1, noisyCount);
      const [uMean, vMean] = [u / count, v / count];
      return {
        covariance: { value: uv - u * vMean, slopes: [uMean * vMean, -vMean, -uMean, 0, 1, 0] },
        xVariance: { value: uu + count / 2 - u * uMean, slopes: [0.5 + uMean ** 2, -2 * uMean, 0, 1, 0, 0] },
        yVariance: { value: vv + count / 2 - v * vMean, slopes: [0.5 + vMean ** 2, 0, -2 * vMean, 0, 0, 1] },
      };
    },
  };
}
