import type { Context, Cost, EpsilonDelta } from "@hushstat/core";
import { eptr, fillNote, option, type Proposal, type Tested } from "@hushstat/mechanisms";
import * as z from "zod";
import { calibrationOption, type RegressionColumns } from "../model/columns.js";

/** The paper that all of this family follows. */
export const EPTR_CITATION =
  'Shen, Tong and Wang, "Efficient Propose-Test-Release for Optimal Differentially Private Estimation", 2026';

/** The options that every tested estimator has. */
export const testOptions = {
  epsilon: option.epsilon,
  delta: option.delta,
  calibration: calibrationOption("the looser published constants."),
};

/** A survey before the test is pure, so it takes a part of epsilon and leaves the test all of delta. */
export function testedWhole({ epsilon, delta }: EpsilonDelta): { whole: { epsilon: number }; events: Cost["events"] } {
  return { whole: { epsilon }, events: [{ mechanism: "approximate", epsilon, delta }] };
}

/** A public constant of a stability test. */
export const testConstant = z.number().positive().min(1e-12).max(1e12);

/** The test and release of one estimator. */
export interface StabilityTest {
  readonly cost: Cost;
  /** The deviation of the noise over the sensitivity. */
  multiplier(): number;
  /** Releases the proposal or refuses, and builds a model from the noisy estimate and the noise's deviation. */
  run<Built>(
    context: Context,
    proposal: Proposal,
    sensitivity: number,
    build: (estimate: Float64Array, deviation: number) => Built,
  ): Promise<{ value: Tested<Built> }>;
}

/** The sensitivity falls with the public number of rows, and the cost does not depend on it. */
export function stabilityTest(options: RegressionColumns & z.output<z.ZodObject<typeof testOptions>>): StabilityTest {
  const { epsilon, delta, calibration, features, target } = options;
  const tested = (dimension: number, sensitivity: number): ReturnType<typeof eptr> =>
    eptr({ propose: (proposal) => proposal, dimension, sensitivity, epsilon, delta, calibration });
  return {
    cost: { ...(tested(1, 1).cost as Cost), notes: [fillNote([...features, target])] },
    multiplier: () => tested(1, 1).scale,
    async run(context, proposal, sensitivity, build) {
      const estimator = tested(proposal.estimate.length, sensitivity);
      const { value } = await estimator.estimate(proposal, context);
      return { value: value.released ? { released: true, value: build(value.value, estimator.scale) } : value };
    },
  };
}
