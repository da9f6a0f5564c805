import { createContext, insecureSeededRandom } from "@hushstat/core";
import { rateTolerance } from "#support";
import { expect } from "vitest";
import { rejectionRate } from "./samples.js";

/** The test rejects at this rate. `slack` is the uncertainty of a rate that was itself simulated. */
export async function expectRate(test, runs, makeData, expected, slack = 0) {
  const rate = await rejectionRate(test, runs, makeData);
  expect(Math.abs(rate - expected), `${rate} against ${expected}`).toBeLessThan(rateTolerance(expected, runs) + slack);
}

/** Every value that an estimator hands to a mechanism, with that mechanism. */
export async function releasesOf(estimator, data) {
  const [context, calls] = [createContext(insecureSeededRandom(1)), []];
  const release = (mechanism, value) => (calls.push({ mechanism, value }), context.release(mechanism, value));
  estimator.check(data);
  await estimator.estimate(data, { ...context, release });
  return calls;
}
