// The functions of dates, in UTC. Sums and differences go through whole milliseconds, so that equal times stay equal.
import { suggest, type Expression } from "@hushstat/core";
import { DAY_MILLISECONDS, isoDays } from "../cells/dates.js";
import { expr } from "./build.js";
import { trunc } from "./functions.js";
import { asNumber, constantText, Misuse, type Part, type PartFunction } from "./values.js";

const { add, subtract, multiply, divide, floor } = expr;
type Change = (date: Expression) => Expression;

const MILLISECONDS = new Map([
  ["second", 1000],
  ["minute", 60_000],
  ["hour", 3_600_000],
  ["day", DAY_MILLISECONDS],
  ["week", 7 * DAY_MILLISECONDS],
]);
const MONTHS = new Map([
  ["month", 1],
  ["quarter", 3],
  ["year", 12],
]);

const month: Change = (date) => ({ op: "month", of: [date] });
const monthStart: Change = (count) => ({ op: "monthStart", of: [count] });
const milliseconds: Change = (date) => floor(add(multiply(date, DAY_MILLISECONDS), 0.5));
const days: Change = (count) => divide(count, DAY_MILLISECONDS);
const wholes = (value: Expression, size: number): Expression => floor(divide(value, size));
const downTo = (value: Expression, size: number): Expression =>
  size === 1 ? value : multiply(wholes(value, size), size);
/** The limits change no value, and give the result its bounds. */
const within = (value: Expression, low: number, high: number): Expression =>
  expr.least(expr.greatest(value, low), high);
const cyclic = (count: Expression, size: number): Expression =>
  within(subtract(count, downTo(count, size)), 0, size - 1);

/** 1 January 1970 was a Thursday, so weeks begin three days before it. */
const weekStart: Change = (date) => subtract(downTo(add(floor(date), 3), 7), 3);
const dayOfYear: Change = (date) => within(subtract(floor(date), monthStart(downTo(month(date), 12))), 0, 365);
const year: Change = (date) => add(wholes(month(date), 12), 1970);
/** A week of ISO 8601 belongs to the year of its Thursday. */
const thursday: Change = (date) => add(weekStart(date), 3);

const FIELDS = new Map<string, Change>([
  ["year", year],
  ["quarter", (date) => add(wholes(cyclic(month(date), 12), 3), 1)],
  ["month", (date) => add(cyclic(month(date), 12), 1)],
  ["week", (date) => add(wholes(dayOfYear(thursday(date)), 7), 1)],
  ["day", (date) => add(within(subtract(floor(date), monthStart(month(date))), 0, 30), 1)],
  ["hour", (date) => cyclic(wholes(milliseconds(date), 3_600_000), 24)],
  ["minute", (date) => cyclic(wholes(milliseconds(date), 60_000), 60)],
  ["second", (date) => divide(cyclic(milliseconds(date), 60_000), 1000)],
  ["dow", (date) => cyclic(add(floor(date), 4), 7)],
  ["isodow", (date) => add(cyclic(add(floor(date), 3), 7), 1)],
  ["doy", (date) => add(dayOfYear(date), 1)],
  ["isoyear", (date) => year(thursday(date))],
  ["epoch", (date) => divide(milliseconds(date), 1000)],
]);

const unitOf = (word: string): string => word.toLowerCase().replace(/s$/, "");

export function extract(word: string, part: Part): Part {
  const [name, value] = [unitOf(word), asNumber(part)];
  const field = FIELDS.get(name);
  if (!field) throw new Misuse(`"${word}" is no part of a date. ${suggest(name, [...FIELDS.keys()])}`);
  if (!part.isDuration || name === "epoch") return { expression: field(value) };
  if (name === "day") return { expression: trunc(value) };
  throw new Misuse(
    `a difference of dates has no ${name}. It is a number of days, so multiply it, or extract its epoch.`,
  );
}

function dateTrunc(word: Part, part: Part): Part {
  const [unit, date] = [unitOf(constantText(word, "the unit")), asNumber(part)];
  const [size, months] = [MILLISECONDS.get(unit), MONTHS.get(unit)];
  if (months) return { expression: monthStart(downTo(month(date), months)), isDate: true };
  if (!size)
    throw new Misuse(`"${unit}" is no unit of time. ${suggest(unit, [...MILLISECONDS.keys(), ...MONTHS.keys()])}`);
  const expression =
    unit === "day" ? floor(date) : unit === "week" ? weekStart(date) : days(downTo(milliseconds(date), size));
  return { expression, isDate: true };
}

/** An INTERVAL, such as '1 year 2 days'. */
export function interval(text: string): Part {
  let [months, span] = [0, 0];
  const rest = text.replace(/([+-]?\d+(?:\.\d+)?)\s*([a-z]+)/gi, (whole, count, word) => {
    const [size, inMonths] = [MILLISECONDS.get(unitOf(word)), MONTHS.get(unitOf(word))];
    [span, months] = [span + count * (size ?? 0), months + count * (inMonths ?? 0)];
    return (size ?? inMonths) ? "" : whole;
  });
  if (rest === text || rest.trim() !== "" || !Number.isInteger(months))
    throw new Misuse(`'${text}' is no interval. Write it as '7 days', '1 month' or '1 hour 30 minutes'.`);
  return { expression: span / DAY_MILLISECONDS, isDuration: true, months };
}

/** The same day of a later month, or that month's last day if it is shorter. */
function monthsLater(date: Expression, count: number): Expression {
  const [own, day] = [month(date), floor(date)];
  const sameDay = add(monthStart(add(own, count)), subtract(day, monthStart(own)));
  const target = expr.least(sameDay, subtract(monthStart(add(own, count + 1)), 1));
  const shift = within(subtract(target, day), Math.min(28 * count, 31 * count) - 3, Math.max(28 * count, 31 * count));
  return days(add(milliseconds(date), multiply(shift, DAY_MILLISECONDS)));
}

const isDateLike = ({ isDate, levels }: Part): boolean =>
  isDate || Boolean(levels?.every((level) => isoDays(level) !== undefined));

/** A sum, or with a sign of -1 a difference. */
export function sumOf(first: Part, second: Part, sign: 1 | -1): Part {
  if (sign > 0 && first.months !== undefined && second.months === undefined) return sumOf(second, first, sign);
  const [combine, isInterval] = [sign > 0 ? add : subtract, second.months !== undefined];
  const start = second.months ? monthsLater(asNumber(first), sign * second.months) : asNumber(first);
  const other = isInterval ? second.expression : asNumber(second);
  const isTime = isInterval || isDateLike(first) || isDateLike(second);
  const expression = isTime ? days(combine(milliseconds(start), milliseconds(other))) : combine(start, other);
  if (isInterval) return { expression, isDate: !first.isDuration, isDuration: first.isDuration };
  const isDate = sign > 0 ? isTime : isDateLike(first) && !isDateLike(second);
  // A column that is not known to be a date may still be one.
  const isDifference = sign < 0 && (isDateLike(second) || typeof second.expression !== "number");
  return { expression, isDate, isDuration: !isDate && (isDifference || first.isDuration) };
}

/** How many starts of a unit lie after the first date, up to the second. Weeks are whole spans of seven days. */
function dateDiff(word: Part, first: Part, second: Part): Part {
  const unit = unitOf(constantText(word, "the unit"));
  const [from, to] = [first, second].map(
    (part) => dateTrunc(unit === "week" ? { ...word, levels: ["day"] } : word, part).expression,
  );
  const [size = 1, months] = [MILLISECONDS.get(unit), MONTHS.get(unit)];
  if (months) return { expression: divide(subtract(month(to), month(from)), months) };
  return { expression: trunc(divide(subtract(milliseconds(to), milliseconds(from)), size)) };
}

export const DATE_FUNCTIONS = new Map<string, PartFunction>([
  ["date", [1, 1, (part) => ({ expression: floor(asNumber(part)), isDate: true })]],
  ["date_diff", [3, 3, dateDiff]],
  ["date_part", [2, 2, (field, part) => extract(constantText(field, "the field"), part)]],
  ["date_trunc", [2, 2, dateTrunc]],
]);
