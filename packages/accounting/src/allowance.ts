// What one task may spend, fixed before any data is read, and the meter that holds it to that.
import type { Cost, EpsilonDelta, PrivacyEvent } from "@hushstat/core";

/**
 * What is drawn: integer or real noise on totals, real noise on a table in which two counts move by one, an exponential
 * selection, or the choice of keys by a threshold.
 */
export type DrawKind = "counts" | "sums" | "table" | "select" | "keys";

/** One draw, with its share of the allowance. */
export interface Draw {
  readonly kind: DrawKind;
  readonly share: number;
}

/** Spends a share on the first of these kinds that the allowance covers, and names it. Overdrawing throws. */
export type Meter = (kinds: readonly DrawKind[], share: number) => DrawKind;

/** A task's whole cost. Its draws take shares of `amount`, each of which may follow from earlier answers. */
export interface Allowance extends Pick<Cost, "events" | "stated"> {
  /** What `amount` is: a pure epsilon, the square of Gaussian DP's mu, or zCDP's rho. Each of those adds up. */
  readonly measure: "epsilon" | "muSquared" | "rho";
  readonly amount: number;
  /** The delta that is held apart for one choice of keys. */
  readonly keysDelta: number;
  open(): Meter;
}

/** Shares that add up to 1 on paper may add up to this in doubles. Every mechanism widens its noise by more. */
const WHOLE = 1 + 2 ** -42;

const overdrawn = (problem: string): Error => new RangeError(`A task has overdrawn its allowance: ${problem}`);

/** Takes any shares of the given kinds, up to 1 in all. */
function freeMeter(covered: readonly DrawKind[]): Meter {
  let [spent, open] = [0, covered];
  return (kinds, share) => {
    const kind = kinds.find((wanted) => open.includes(wanted));
    if (!kind) throw overdrawn(`it does not cover a draw of ${kinds[0]}.`);
    spent = (spent + share) * (1 + Number.EPSILON);
    // A threshold on counts that have been paid for takes the delta alone.
    if (!((share > 0 || (share === 0 && kind === "keys")) && spent <= WHOLE))
      throw overdrawn("its shares must be above 0, and add up to at most 1.");
    // The delta pays for one choice.
    if (kind === "keys") open = open.filter((other) => other !== kind);
    return kind;
  };
}

/** Takes each listed draw once, and nothing else. */
function listedMeter(draws: readonly Draw[]): Meter {
  const left = [...draws];
  return (kinds, share) => {
    const place = left.findIndex((draw) => kinds.includes(draw.kind) && draw.share === share);
    if (place < 0) throw overdrawn(`it lists no further draw of ${kinds[0]} with the share ${share}.`);
    return left.splice(place, 1)[0].kind;
  };
}

function eventOf(kind: DrawKind, epsilon: number, delta: number): PrivacyEvent {
  if (kind === "sums") return { mechanism: "laplace", noiseMultiplier: 1 / epsilon };
  if (kind === "table") return { mechanism: "laplaceTable", noiseMultiplier: 2 / epsilon };
  if (kind === "keys") return { mechanism: "approximate", epsilon, delta };
  return { mechanism: kind === "select" ? "boundedRange" : "pure", epsilon };
}

/**
 * An epsilon, whose shares add up (Rogers, Roth, Ullman and Vadhan, "Privacy Odometers and Filters", 2016). A task that
 * lists its `draws` in advance is held to them, and costs just those events, which compose more tightly in a plan.
 */
export function pureAllowance(
  epsilon: number,
  { keysDelta = 0, draws }: { keysDelta?: number; draws?: readonly Draw[] } = {},
): Allowance {
  const covered: DrawKind[] = ["counts", "sums", "select", ...(keysDelta > 0 ? (["keys"] as const) : [])];
  const listed = freeMeter([...covered, "table"]);
  for (const { kind, share } of draws ?? []) listed([kind], share);
  const events = (draws ?? [{ kind: keysDelta > 0 ? "keys" : "counts", share: 1 }]).map(({ kind, share }) =>
    eventOf(kind, epsilon * share, keysDelta),
  );
  const open = (): Meter => (draws ? listedMeter(draws) : freeMeter(covered));
  return { measure: "epsilon", amount: epsilon, keysDelta, events, stated: { epsilon, delta: keysDelta }, open };
}

/** What else an allowance of Gaussian noise holds. */
interface GaussianExtras {
  readonly keysDelta?: number;
  readonly stated?: EpsilonDelta;
}

/**
 * Keys that only one owner holds appear with probability at most `keysDelta`, and otherwise the run is one of the main
 * event alone. So the choice of keys adds an event that has a delta and no epsilon.
 */
function withKeys(
  event: PrivacyEvent,
  kinds: readonly DrawKind[],
  { keysDelta = 0, stated }: GaussianExtras,
): Omit<Allowance, "measure" | "amount"> {
  const events = keysDelta > 0 ? [event, eventOf("keys", 0, keysDelta)] : [event];
  return {
    keysDelta,
    events,
    ...(stated && { stated }),
    open: () => freeMeter(keysDelta > 0 ? [...kinds, "keys"] : kinds),
  };
}

/**
 * Gaussian noise alone. Such steps compose to one Gaussian however each is chosen (Smith and Thakurta, "Fully Adaptive
 * Composition for Gaussian Differential Privacy", 2022).
 */
export function gaussianAllowance(mu: number, extras: GaussianExtras = {}): Allowance {
  const event = { mechanism: "gaussian", noiseMultiplier: 1 / mu } as const;
  return { measure: "muSquared", amount: mu ** 2, ...withKeys(event, ["sums"], extras) };
}

/**
 * Gaussian noise together with selections (Whitehouse, Ramdas, Rogers and Wu, "Fully Adaptive Composition in Differential
 * Privacy", 2023).
 */
export function zcdpAllowance(rho: number, extras: GaussianExtras = {}): Allowance {
  return { measure: "rho", amount: rho, ...withKeys({ mechanism: "zcdp", rho }, ["sums", "select"], extras) };
}
