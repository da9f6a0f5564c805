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

// The Gregorian calendar by arithmetic alone, so that no date is out of range and engines can take the same steps. Years
// are counted from March, which puts each leap day at a year's end (Hinnant, "chrono-Compatible Low-Level Date
// Algorithms", 2013).

/** The days and the months from March of the year 0 to January 1970. */
export const [EPOCH_DAY, EPOCH_MONTH] = [719_468, 23_638];

/** The month of a date, counted from January 1970. */
export function monthOf(date: number): number {
  const day = Math.floor(date) + EPOCH_DAY;
  const century = Math.floor((4 * day + 3) / 146_097);
  // The day's number, if every fourth year were a leap year.
  const julian = day + century - Math.floor(century / 4);
  const year = Math.floor((4 * julian + 3) / 1461);
  return 12 * year + Math.floor((5 * (julian - Math.floor((1461 * year) / 4)) + 2) / 153) - EPOCH_MONTH;
}

/** The date on which such a month begins. */
export function monthStart(month: number): number {
  const count = Math.floor(month) + EPOCH_MONTH;
  const year = Math.floor(count / 12);
  const leapDays = Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
  return 365 * year + leapDays + Math.floor((153 * (count - 12 * year) + 2) / 5) - EPOCH_DAY;
}
