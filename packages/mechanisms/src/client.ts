/**
 * The client half of the local randomisers, small enough for a web page.
 *
 * @module
 */
import { secureRandom } from "@hushstat/core";
import { requireAllowedEpsilon, type ClientLimit } from "./local/client-limit.js";
import type { LocalNumberProtocol } from "./local/number.js";
import type { LocalProtocol, LocalReport } from "./local/protocol.js";
import { named, questionOf, type NamedReport } from "./local/question.js";

export type { ClientLimit } from "./local/client-limit.js";
export type { ClientStorage } from "./local/device-store.js";
export { openLocalClient, type LocalClient, type LocalClientOptions } from "./local/device.js";
export type { LocalNumberProtocol } from "./local/number.js";
export type { LocalMechanismName, LocalProtocol, LocalReport } from "./local/protocol.js";
export type { NamedReport } from "./local/question.js";

/** With `named: true`, each report names its protocol. */
export function localRandomizer(
  protocol: LocalProtocol | LocalNumberProtocol,
  limit: ClientLimit & { readonly named: true },
): (value: unknown) => NamedReport;
/**
 * Makes the function that turns one user's value into an epsilon-locally-private report. Each call spends epsilon
 * again, so send one report for each value, or let {@link openLocalClient} see to that. No value makes it throw: an unknown
 * one counts as the first level, or as the middle of the bounds.
 */
export function localRandomizer(
  protocol: LocalProtocol | LocalNumberProtocol,
  limit: ClientLimit,
): (value: unknown) => LocalReport;
export function localRandomizer(
  protocol: LocalProtocol | LocalNumberProtocol,
  limit: ClientLimit & { readonly named?: boolean },
): (value: unknown) => LocalReport | NamedReport {
  const { id, epsilon, randomize } = questionOf(protocol);
  requireAllowedEpsilon(epsilon, limit);
  return (value) => {
    const report = randomize(value, secureRandom());
    return limit.named ? named(id, report) : report;
  };
}
