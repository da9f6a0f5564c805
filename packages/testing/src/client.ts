/**
 * The client half of the local tests.
 *
 * @module
 */
import { InputError, secureRandom } from "@hushstat/core";
import { localRandomizer } from "@hushstat/mechanisms";
import {
  requireProtocol,
  scalesOf,
  splitsUsers,
  type LocalTestProtocol,
  type LocalTestReport,
} from "./local/protocol.js";

export type {
  BinnedColumn,
  LocalStatisticName,
  LocalTestProtocol,
  LocalTestReport,
  LocalTestTerms,
} from "./local/protocol.js";

/**
 * Makes the function that turns one user's value into a report that is locally private at `protocol.epsilon`. Each call
 * spends that again, so send one report for each value. No value makes it throw. Where users are split over scales,
 * `scale` is the one that the server assigned; without it the client picks one at random.
 */
export function localTestClient(protocol: LocalTestProtocol): (value: unknown, scale?: number) => LocalTestReport {
  requireProtocol(protocol);
  const questions = scalesOf(protocol).map(({ randomizer, placeOf }) => ({
    placeOf,
    answer: localRandomizer(randomizer, { maxEpsilon: protocol.epsilon }),
  }));
  const [id, answersOne] = [protocol.id, splitsUsers(protocol)];
  return (value, assigned) => {
    const scale = answersOne ? (assigned ?? secureRandom().below(questions.length)) : undefined;
    if (scale !== undefined && !questions[scale]) {
      throw new InputError("scale", `must be an integer from 0 to ${questions.length - 1}. Use the one assigned.`);
    }
    const answers = questions.map(({ placeOf, answer }, index) =>
      answersOne && index !== scale ? null : answer(placeOf(value)),
    );
    return { version: 1, protocol: id, answers };
  };
}
