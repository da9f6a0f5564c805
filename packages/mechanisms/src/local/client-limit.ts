import { InputError } from "@hushstat/core";

/** What a client decides for itself. A protocol comes from the server, which the client does not trust. */
export interface ClientLimit {
  /** The largest epsilon at which this client reports. */
  readonly maxEpsilon: number;
}

/** Refuses a protocol whose epsilon is above the client's own limit. */
export function requireAllowedEpsilon(epsilon: number, limit: ClientLimit): void {
  const maxEpsilon = limit?.maxEpsilon;
  if (!(Number.isFinite(maxEpsilon) && maxEpsilon > 0)) {
    throw new InputError("maxEpsilon", "must be a positive number: the most that this client gives, such as 2.");
  }
  if (epsilon <= maxEpsilon) return;
  throw new InputError("epsilon", `is ${epsilon}, above this client's maxEpsilon of ${maxEpsilon}. Send no report.`);
}
