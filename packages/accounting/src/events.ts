import type { PrivacyEvent } from "@hushstat/core";
import { exactTotal } from "./fraction.js";
import { requireEvents } from "./validate-events.js";

/** An event whose count is spelt out. */
export type CountedEvent = PrivacyEvent & { readonly count: number };

/** Validates events, drops those that cost nothing, and merges equal ones, so that a count of k equals k events. */
export function normalize(events: readonly PrivacyEvent[], delta = 0): CountedEvent[] {
  requireEvents(events, delta);
  const merged = new Map<string, CountedEvent>();
  for (const { count = 1, ...given } of events) {
    if (count === 0 || ("samplingRate" in given && given.samplingRate === 0)) continue;
    const takesAll =
      ("samplingRate" in given && given.samplingRate === 1) ||
      ("sampleSize" in given && given.sampleSize === given.populationSize);
    const single = takesAll ? { mechanism: "gaussian" as const, noiseMultiplier: given.noiseMultiplier } : given;
    const key = String(Object.entries(single).sort());
    merged.set(key, { ...single, count: count + (merged.get(key)?.count ?? 0) });
  }
  return [...merged.values()];
}

/** The epsilon that holds for one occurrence apart from the event's own delta; `Infinity` if there is none. */
export function pureEpsilon(event: PrivacyEvent): number {
  if ("epsilon" in event) return event.epsilon;
  if (event.mechanism === "laplace") return 1 / event.noiseMultiplier;
  return event.mechanism === "laplaceTable" ? 2 / event.noiseMultiplier : Infinity;
}

/** The rho of one occurrence's zCDP, apart from the event's own delta. Sampling earns nothing here. */
export function zcdpRho(event: PrivacyEvent): number {
  if (event.mechanism === "zcdp") return event.rho;
  if (event.mechanism === "boundedRange") return event.epsilon ** 2 / 8;
  if (event.mechanism === "laplaceTable") return 1 / event.noiseMultiplier ** 2;
  return "epsilon" in event ? event.epsilon ** 2 / 2 : 0.5 / event.noiseMultiplier ** 2;
}

/** The sum of `measure` over all occurrences. */
export function sumOver(events: readonly CountedEvent[], measure: (event: PrivacyEvent) => number): number {
  return exactTotal(events.map((each) => [measure(each), each.count]));
}

/** The probability with which the events may fail outright. */
export function ownDelta(events: readonly CountedEvent[]): number {
  return sumOver(events, (each) => (each.mechanism === "approximate" ? each.delta : 0));
}
