// What an expression can give if its columns keep to their bounds. Privacy never rests on this: a value is clamped after
// its expression, whatever that gives.
import type { Expression, Interval, Operator } from "@hushstat/core";
import { monthOf, monthStart } from "../cells/dates.js";
import { termRange } from "../totals/terms.js";
import { isNode, type Node } from "./walk.js";

const ANY: Interval = [-Infinity, Infinity];
const TRUTH: Interval = [0, 1];

/** The least range that holds these values. 0 times an infinity counts as 0. */
const hull = (values: readonly number[]): Interval => [
  Math.min(...values.map((value) => value || 0)),
  Math.max(...values.map((value) => value || 0)),
];
const corners = (first: Interval, second: Interval, combine: (one: number, other: number) => number): Interval =>
  hull(first.flatMap((one) => second.map((other) => combine(one, other))));

const RULES: Record<Exclude<Operator, "if">, (first: Interval, second: Interval) => Interval> = {
  add: (first, second) => [first[0] + second[0], first[1] + second[1]],
  subtract: (first, second) => [first[0] - second[1], first[1] - second[0]],
  multiply: (first, second) => corners(first, second, (one, other) => one * other),
  divide: (first, second) =>
    second[0] <= 0 && second[1] >= 0 ? ANY : corners(first, second, (one, other) => one / other),
  floor: (range) => hull(range.map(Math.floor)),
  abs: ([low, high]) => [Math.max(0, low, -high), Math.max(-low, high)],
  sqrt: (range) => hull(range.map((end) => Math.sqrt(Math.max(0, end)))),
  ln: (range) => hull(range.map((end) => Math.log(Math.max(0, end)))),
  exp: (range) => hull(range.map(Math.exp)),
  month: (range) => hull(range.map((end) => (Number.isFinite(end) ? monthOf(end) : end))),
  monthStart: (range) => hull(range.map((end) => (Number.isFinite(end) ? monthStart(end) : end))),
  least: (first, second) => corners(first, second, Math.min),
  greatest: (first, second) => corners(first, second, Math.max),
  less: () => TRUTH,
  atMost: () => TRUTH,
  equal: () => TRUTH,
  blank: () => TRUTH,
};

/** The range of an expression, which may be infinite; or nothing if it is always blank. */
export function rangeOf(expression: Expression, known = new Map<Node, Interval | undefined>()): Interval | undefined {
  if (!isNode(expression)) return expression === null ? undefined : [expression, expression];
  if (!known.has(expression))
    known.set(
      expression,
      rangeOfNode(expression, (part) => rangeOf(part, known)),
    );
  return known.get(expression);
}

function rangeOfNode(node: Node, rangeOfPart: (part: Expression) => Interval | undefined): Interval | undefined {
  if (node.op === "column") {
    const { bounds = ANY, missing } = node.column.type === "numeric" ? node.column : {};
    return typeof missing === "number" ? hull([...bounds, missing]) : bounds;
  }
  if (node.op === "scaled") return [-1, 1];
  if (node.op === "term") return termRange(node.term);
  if (node.op === "lookup") return hull(node.table);
  if ("vector" in node || node.op === "spelledNumber") return ANY;
  if ("texts" in node) return node.op === "text" ? undefined : node.op === "length" ? [0, Infinity] : TRUTH;
  const ranges = node.of.map(rangeOfPart);
  if (node.op === "if") {
    const ends = ranges.slice(1).flatMap((range) => range ?? []);
    return ends.length > 0 ? hull(ends) : undefined;
  }
  if (ranges.includes(undefined)) return node.op === "blank" ? TRUTH : undefined;
  const [first, second] = ranges as Interval[];
  // A square cannot be negative, which the corners of two independent ranges would miss.
  if (node.op === "multiply" && node.of[0] === node.of[1]) return hull(RULES.abs(first, first).map((end) => end * end));
  return RULES[node.op](first, second);
}
