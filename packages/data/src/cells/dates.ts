// A date is a number of days since 1970-01-01 in UTC, wherever a number is wanted.

export const DAY_MILLISECONDS = 86_400_000;

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::[\d.]+)?)(Z|[+-]\d\d:\d\d)?)?$/;

/** The days of a Date, or of a date or time in ISO 8601. A time without an offset is in UTC, on every machine. */
export function isoDays(value: unknown): number | undefined {
  const [, day, time = "00:00", offset = "Z"] = (typeof value === "string" && ISO.exec(value)) || [];
  // The parser would take 30 February for a day in March.
  const exists = day !== undefined && new Date(day).toJSON()?.startsWith(day);
  const milliseconds = value instanceof Date ? value.getTime() : exists ? Date.parse(`${day}T${time}${offset}`) : NaN;
  return Number.isNaN(milliseconds) ? undefined : milliseconds / DAY_MILLISECONDS;
}

/** A valid Date in ISO 8601, without the time if that is midnight. */
export const isoText = (date: Date): string => date.toISOString().replace("T00:00:00.000Z", "");
