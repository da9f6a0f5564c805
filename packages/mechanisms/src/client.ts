/**
 * The client half of the local randomisers, small enough for a web page.
 *
 * @module
 */
import { secureRandom } from "@hushstat/core";
import { localChannel, type LocalProtocol, type LocalReport } from "./local/protocol.js";

export type { LocalMechanismName, LocalProtocol, LocalReport } from "./local/protocol.js";

/**
 * Makes the function that turns one user's value into an epsilon-locally-private report. Each call spends epsilon
 * again, so send one report for each value. It never throws: an unknown value counts as the first level.
 */
export function localRandomizer(protocol: LocalProtocol): (value: unknown) => LocalReport {
  const channel = localChannel(protocol);
  return (value) => channel.randomize(channel.placeOf(value), secureRandom());
}
