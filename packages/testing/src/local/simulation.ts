import { InputError, type Estimator } from "@hushstat/core";
import { countPoints, localMechanism, option, type LocalMechanismName } from "@hushstat/mechanisms";
import * as z from "zod";
import { requireWidth } from "../columns.js";
import { advance } from "../permutation/statistic.js";
import { PUBLIC_GROUPS, requireGroups, type TestResult, type TwoSamples } from "../two-samples.js";
import { analyseAnswers, checkSettings, dealScales, requireReportRoom, serverOptions } from "./analysis.js";
import {
  locator,
  OWN_MECHANISM,
  scalesOf,
  splitsUsers,
  type LocalStatisticName,
  type LocalTestProtocol,
  type LocalTestTerms,
} from "./protocol.js";
import { sealProtocol } from "./stored-protocol.js";

export const LOCAL_CITATION =
  'Mun, Kwak and Kim, "Minimax Optimal Two-Sample Testing under Local Differential Privacy", 2024';

/** A local test. As an estimator it plays every client and the server on raw samples. */
export interface LocalTest extends Estimator<TwoSamples, Required<TestResult>> {
  /**
   * What `localTestClient` and `localTestServer` take. A test whose bins follow from the sample size needs the planned
   * size of the smaller group.
   */
  protocol(groupSize?: number): LocalTestProtocol;
}

/** The options of every local test. */
export const localOptions = serverOptions.extend({
  epsilon: option.epsilon,
  mechanism: z
    .enum(["ldp-subset-selection", "ldp-rappor", "ldp-genrr", "ldp-laplace", "ldp-discrete-laplace"])
    .optional()
    .describe("the randomiser; ldp-subset-selection for l2 by default, and the one that chi or projchi is made for."),
});

/** The randomiser for a statistic. Only l2 takes any. */
export function mechanismFor(statistic: LocalStatisticName, given: LocalMechanismName | undefined): LocalMechanismName {
  const own = OWN_MECHANISM[statistic];
  if (statistic === "l2" || (given ?? own) === own) return given ?? own;
  throw new InputError("mechanism", `the ${statistic} statistic reads ${own} reports only. Remove this, or use l2.`);
}

/** How a test's terms follow from the public size of the smaller group. */
export interface LocalDesign {
  readonly note: string;
  /** The least size from which the terms follow, if they depend on it. */
  readonly leastSize?: number;
  termsFor(groupSize: number): LocalTestTerms;
}

/** Any two values of one user give reports that are epsilon-close, so replacing a record costs epsilon. */
export function localTest(
  { note, leastSize, termsFor }: LocalDesign,
  options: z.output<typeof localOptions>,
): LocalTest {
  const { epsilon, permutations } = options;
  const checkedTerms = (groupSize: number): LocalTestTerms => {
    const terms = termsFor(groupSize);
    checkSettings(terms, options);
    return terms;
  };
  checkedTerms(leastSize ?? 2);
  return {
    cost: {
      events: [{ mechanism: "pure", epsilon }],
      stated: { epsilon, delta: 0 },
      neighbours: "replace-one",
      trust: "local",
      public: PUBLIC_GROUPS,
      notes: [note],
    },
    protocol(groupSize) {
      if (leastSize && !(Number.isInteger(groupSize) && Number(groupSize) >= leastSize)) {
        throw new InputError(
          "groupSize",
          `sets the bins. Give the smaller group's planned size, at least ${leastSize}.`,
        );
      }
      return sealProtocol(checkedTerms(groupSize ?? 2));
    },
    check(data) {
      const [first, second] = requireGroups(data, leastSize ?? 2);
      const terms = checkedTerms(Math.min(first, second));
      for (const group of ["x", "y"] as const)
        requireWidth(data[group], "columns" in terms ? terms.columns : [{}], group);
      requireReportRoom(terms, first + second, permutations);
    },
    estimate({ x, y }, context) {
      const terms = termsFor(Math.min(countPoints(x), countPoints(y)));
      const questions = scalesOf(terms).map(({ randomizer, placeOf }) => ({
        placeOf,
        mechanism: localMechanism(randomizer),
      }));
      const users = countPoints(x) + countPoints(y);
      let done = 0;
      const groups = [x, y].map((points) => {
        const [positions, length] = [locator(terms)(points), countPoints(points)];
        const assigned = splitsUsers(terms) ? dealScales(length, questions.length, context.random) : undefined;
        return Array.from({ length }, (_, user) => {
          if (done++ % 1024 === 0) advance(context, done - 1, users);
          return questions.map(({ placeOf, mechanism }, scale) =>
            assigned && assigned[user] !== scale ? null : context.release(mechanism, placeOf(positions, user)),
          );
        });
      });
      const { reject, pValue } = analyseAnswers(terms, groups, options, context.random);
      return { value: { reject, pValue } };
    },
  };
}
