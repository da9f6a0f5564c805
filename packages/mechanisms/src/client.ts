/**
 * The client half of the local randomisers, small enough for a web page.
 *
 * @module
 */
import { secureRandom } from "@hushstat/core";
import { requireAllowedEpsilon, type ClientLimit } from "./local/client-limit.js";
import { localChannel, type LocalProtocol, type LocalReport } from "./local/protocol.js";

export type { ClientLimit } from "./local/client-limit.js";
export type { LocalMechanismName, LocalProtocol, LocalReport } from "./local/protocol.js";

/**
 * Makes the function that turns one user's value into an epsilon-locally-private report. Each call spends epsilon
 * again, so send one report for each value. No value makes it throw: an unknown one counts as the first level.
 */
export function localRandomizer(protocol: LocalProtocol, limit: ClientLimit): (value: unknown) => LocalReport {
  const channel = localChannel(protocol);
  requireAllowedEpsilon(protocol.epsilon, limit);
  return (value) => channel.randomize(channel.placeOf(value), secureRandom());
}
