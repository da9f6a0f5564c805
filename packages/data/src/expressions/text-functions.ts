// The functions of text. On a category they are worked out for each level, so that the result has public levels too.
import type { Expression, TextExpression } from "@hushstat/core";
import { expr } from "./build.js";
import { numberReader, textReader, type TextInputs } from "./texts.js";
import {
  asText,
  constantOf,
  constantText,
  freeText,
  isBlankPart,
  Misuse,
  truth,
  type Part,
  type PartFunction,
} from "./values.js";
import type { Node } from "./walk.js";

const MOST_LEVELS = 4096;
const MOST_PLACE = 1000;
const LONGEST_PATTERN = 1000;
const NO_INPUTS: TextInputs = { cellsOf: () => [], numbersOf: () => new Float64Array(0) };

/** A text that `make` builds from those of some parts. */
function mapped(parts: readonly Part[], make: (...texts: TextExpression[]) => TextExpression): Part {
  const count = parts.reduce((product, { levels }) => product * (levels?.length ?? Infinity), 1);
  if (count > MOST_LEVELS) return freeText(make(...parts.map(asText)));
  let [combinations, index]: [string[][], Expression] = [[[]], 0];
  for (const { levels = [], expression } of parts) {
    combinations = combinations.flatMap((before) => levels.map((level) => [...before, String(level)]));
    index = expr.add(expr.multiply(index, levels.length), expression);
  }
  const results = combinations.map((texts) => textReader(make(...texts), NO_INPUTS)(0));
  const levels = [...new Set(results)].filter(Boolean);
  if (levels.length === 0) return { expression: null };
  const places = results.map((result) => (result === "" ? NaN : levels.indexOf(result)));
  return { expression: expr.lookup(places, parts.length === 1 ? parts[0].expression : index), levels };
}

function measured(part: Part, make: (text: TextExpression) => Extract<Node, { texts: unknown }>): Expression {
  if (!part.levels) return make(asText(part));
  return expr.lookup(
    part.levels.map((level) => numberReader(make(String(level)), NO_INPUTS)(0)),
    part.expression,
  );
}

const recased = (op: "lower" | "upper", part: Part): Part => mapped([part], (text) => ({ op, texts: [text] }));

function fitting(part: Part, pattern: string): Part {
  if (pattern.length > LONGEST_PATTERN)
    throw new Misuse(`a pattern may have ${LONGEST_PATTERN} characters. Shorten it.`);
  // Empty text is blank, which fits no pattern.
  return truth(measured(part, (text) => ({ op: "like", texts: [text], pattern })));
}

export function like(part: Part, pattern: Part, ignoresCase: boolean): Part {
  const given = constantText(pattern, "a pattern");
  if (!ignoresCase) return fitting(part, given);
  return fitting(
    recased("lower", part),
    given.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
  );
}

function wholeNumber(part: Part, least: number, what: string): number {
  const value = constantOf(part);
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= MOST_PLACE) return value;
  throw new Misuse(`${what} must be a whole number from ${least} to ${MOST_PLACE}, written out.`);
}

export function substring(part: Part, from: Part = { expression: 1 }, count?: Part): Part {
  const [start, length] = [wholeNumber(from, 1, "the first place"), count && wholeNumber(count, 1, "the length")];
  return mapped([part], (text) => ({ op: "substring", texts: [text], start, length }));
}

function splitPart(part: Part, at: Part, nth: Part): Part {
  const [separator, place] = [constantText(at, "the separator"), wholeNumber(nth, 1, "the place")];
  if (!/^[ -~]$/.test(separator)) throw new Misuse("the separator must be one ASCII character, such as '/'.");
  return mapped([part], (text) => ({ op: "piece", texts: [text], separator, place }));
}

const concat = (...texts: TextExpression[]): TextExpression => ({ op: "concat", texts });

/** The operator ||, which is blank if either text is. */
export function joined(first: Part, second: Part): Part {
  const both = mapped([first, second], concat);
  const blanks = [first, second].filter((part) => constantOf(part) === undefined).map(isBlankPart);
  if (!both.isText) return both;
  return freeText({ op: "choose", condition: expr.add(0, ...blanks), texts: ["", asText(both)] });
}

const length: PartFunction = [
  1,
  1,
  (part) => ({ expression: measured(part, (text) => ({ op: "length", texts: [text] })) }),
];
const plainly = (part: Part): string => constantText(part, "the prefix").replace(/[%_\\]/g, "\\$&");

export const TEXT_FUNCTIONS = new Map<string, PartFunction>([
  ["char_length", length],
  ["concat", [1, Infinity, (...parts) => freeText(concat(...parts.map(asText)))]],
  ["left", [2, 2, (part, count) => substring(part, undefined, count)]],
  ["length", length],
  ["lower", [1, 1, (part) => recased("lower", part)]],
  ["split_part", [3, 3, splitPart]],
  ["starts_with", [2, 2, (part, prefix) => fitting(part, `${plainly(prefix)}%`)]],
  ["substr", [2, 3, substring]],
  ["substring", [2, 3, substring]],
  ["upper", [1, 1, (part) => recased("upper", part)]],
]);
