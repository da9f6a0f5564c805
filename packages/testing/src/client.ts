/**
 * The client half of the local tests.
 *
 * @module
 */
import { InputError, secureRandom } from "@hushstat/core";
import { localRandomizer, requireAllowedEpsilon, type ClientLimit } from "@hushstat/mechanisms";
import { locator, scalesOf, splitsUsers, type LocalTestProtocol, type LocalTestReport } from "./local/protocol.js";
import { openProtocol } from "./local/stored-protocol.js";

export type {
  BinnedColumn,
  LocalStatisticName,
  LocalTestProtocol,
  LocalTestReport,
  LocalTestTerms,
} from "./local/protocol.js";

/**
 * Makes the function that turns one user's value into a report that is locally private at `protocol.epsilon`. The
 * protocol comes from the server, so the client refuses one that asks for more than its own `maxEpsilon`. Each call
 * spends that again, so send one report for each value. No value makes it throw. Where users are split over scales,
 * `scale` is the one that the server assigned; without it the client picks one at random.
 */
export function localTestClient(
  protocol: LocalTestProtocol,
  limit: ClientLimit,
): (value: unknown, scale?: number) => LocalTestReport {
  const terms = openProtocol(protocol);
  requireAllowedEpsilon(terms.epsilon, limit);
  const questions = scalesOf(terms).map(({ randomizer, placeOf }) => ({
    placeOf,
    answer: localRandomizer(randomizer, limit),
  }));
  const [id, answersOne, locate] = [protocol.id, splitsUsers(terms), locator(terms)];
  return (value, assigned) => {
    const scale = answersOne ? (assigned ?? secureRandom().below(questions.length)) : undefined;
    if (scale !== undefined && !(Number.isInteger(scale) && questions[scale])) {
      throw new InputError("scale", `must be an integer from 0 to ${questions.length - 1}. Use the one assigned.`);
    }
    const position = locate([value]);
    const answers = questions.map(({ placeOf, answer }, index) =>
      answersOne && index !== scale ? null : answer(placeOf(position, 0)),
    );
    return { format: "hushstat-local-report", version: 1, protocol: id, answers };
  };
}
