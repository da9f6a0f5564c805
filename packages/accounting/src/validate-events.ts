// Every charge and every step of a calibration passes through here, so the check is a plain table.
import { InputError, suggest, type PrivacyEvent } from "@hushstat/core";

const FIELDS: Record<PrivacyEvent["mechanism"], readonly string[]> = {
  pure: ["epsilon"],
  boundedRange: ["epsilon"],
  approximate: ["epsilon", "delta"],
  zcdp: ["rho"],
  laplace: ["noiseMultiplier"],
  laplaceTable: ["noiseMultiplier"],
  gaussian: ["noiseMultiplier"],
  poissonGaussian: ["noiseMultiplier", "samplingRate"],
  withoutReplacementGaussian: ["noiseMultiplier", "populationSize", "sampleSize"],
};

type Rule = readonly [holds: (value: number) => boolean, meaning: string];

const AMOUNT: Rule = [(value) => value >= 0, "a number of at least 0"];
const SIZE: Rule = [(value) => Number.isSafeInteger(value) && value > 0, "a whole number above 0"];
const RULES: Record<string, Rule> = {
  count: [(value) => Number.isSafeInteger(value) && value >= 0, "a whole number of at least 0"],
  epsilon: AMOUNT,
  rho: AMOUNT,
  delta: [(value) => value >= 0 && value < 1, "at least 0 and below 1"],
  noiseMultiplier: [(value) => value > 0, "a number above 0"],
  samplingRate: [(value) => value >= 0 && value <= 1, "from 0 to 1"],
  populationSize: SIZE,
  sampleSize: SIZE,
};

function requireField(prefix: string, name: string, value: unknown): void {
  const [holds, meaning] = RULES[name];
  if (!Number.isFinite(value) || !holds(value as number)) throw new InputError(prefix + name, `must be ${meaning}.`);
}

/** Refuses a malformed event, which must never be read as free. */
export function requireEvents(events: readonly PrivacyEvent[], delta: number): void {
  requireField("", "delta", delta);
  if (!Array.isArray(events)) throw new InputError("events", "must be a list.");
  for (const [index, event] of events.entries()) {
    const prefix = `events[${index}].`;
    const { mechanism, count = 1, ...rest } = event ?? {};
    if (!Object.hasOwn(FIELDS, mechanism)) {
      throw new InputError(`${prefix}mechanism`, `is unknown. ${suggest(String(mechanism), Object.keys(FIELDS))}`);
    }
    const fields = FIELDS[mechanism as keyof typeof FIELDS];
    const stray = Object.keys(rest).find((key) => !fields.includes(key));
    if (stray) throw new InputError(prefix + stray, `unknown key. ${suggest(stray, [...fields, "count"])}`);
    requireField(prefix, "count", count);
    for (const name of fields) requireField(prefix, name, rest[name]);
    if (rest.sampleSize > rest.populationSize)
      throw new InputError(`${prefix}sampleSize`, "must be at most populationSize.");
  }
}
