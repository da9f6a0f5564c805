import type { ReadOptions } from "../options.js";
import { REMARKS, type Reading } from "./remarks.js";

export const DAY_MILLISECONDS = 86_400_000;

const MONTHS = "january february march april may june july august september october november december".split(" ");
const TIME = /(?:T|,? )(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))?(?: ?([ap])m)?(?: ?(?:Z|UTC|([+-])(\d\d):?(\d\d)?))?$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d{1,2})\2(\d{1,2})$/;
const YEAR_LAST = /^(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d\d)$/;
const NAMED = /^(?:(\d{1,2})\.?[ -]([a-z]{3,9})\.?|([a-z]{3,9})\.? (\d{1,2})),?[ -](\d{4}|\d\d)$/i;

function dayOf(year: string, month: number, day: number): Reading<number> {
  const date = new Date(0);
  date.setUTCFullYear(Number(year), month - 1, day);
  const exists = year.length === 4 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? { value: date.getTime() / DAY_MILLISECONDS } : { remark: REMARKS.badDate };
}

function readDay(text: string, order: ReadOptions["dates"]): Reading<number> | undefined {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return dayOf(iso[1], Number(iso[3]), Number(iso[4]));
  const named = NAMED.exec(text);
  if (named) {
    const month = MONTHS.findIndex((name) => name.startsWith((named[2] ?? named[3]).toLowerCase()));
    return month < 0 ? undefined : dayOf(named[5], month + 1, Number(named[1] ?? named[4]));
  }
  const parts = YEAR_LAST.exec(text);
  if (!parts) return undefined;
  const [first, second, year] = [Number(parts[1]), Number(parts[3]), parts[4]];
  const [dayFirst, monthFirst] = [dayOf(year, second, first), dayOf(year, first, second)];
  if (order) return order === "day-first" ? dayFirst : monthFirst;
  // Those who write dates with dots put the day first.
  if (parts[2] === "." || first === second) return dayFirst;
  if (dayFirst.value !== undefined && monthFirst.value !== undefined) return { remark: REMARKS.ambiguousDate };
  const value = dayFirst.value ?? monthFirst.value;
  return { value, remark: value === undefined ? REMARKS.badDate : REMARKS.dateOrder };
}

/** Reads a date as days since 1970-01-01, in UTC unless it names an offset; undefined if it does not look like one. */
export function readDate(text: string, order?: ReadOptions["dates"]): Reading<number> | undefined {
  if (text.length > 60) return undefined;
  const time = TIME.exec(text);
  const day = readDay(time ? text.slice(0, time.index) : text, order);
  if (!time || day?.value === undefined) return day;
  const [, hour, minute, second = 0, half, sign, offsetHour = 0, offsetMinute = 0] = time;
  if (Number(hour) > (half ? 12 : 24) || Number(minute) > 59 || Number(second) >= 61)
    return { remark: REMARKS.badDate };
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hour);
  const offset = (sign === "-" ? -1 : 1) * (60 * Number(offsetHour) + Number(offsetMinute));
  const milliseconds = 60_000 * (60 * hours + Number(minute) - offset) + Math.round(1000 * Number(second));
  return { ...day, value: (day.value * DAY_MILLISECONDS + milliseconds) / DAY_MILLISECONDS };
}

/** A valid date in ISO 8601, without the time if that is midnight. */
export const dateText = (date: Date): string => date.toISOString().replace("T00:00:00.000Z", "");
