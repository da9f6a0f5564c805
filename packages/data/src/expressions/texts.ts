// The reference meaning of the expressions on text. Empty text stands for a blank.
import type { Cells, ColumnSpec, Expression, TextExpression } from "@hushstat/core";
import { toNumber } from "../cells/cells.js";
import { toKey } from "../rows/people.js";
import { columnReader } from "../totals/terms.js";
import { fit } from "./build.js";
import type { Node, TextNode } from "./walk.js";

/** A longer result of `concat` is blank, so that no cell can outgrow what an engine holds. */
export const LONGEST_JOINED_TEXT = 1000;

/** The wildcards of a pattern: any run of characters, and any one. */
export const [ANY_RUN, ANY_ONE] = [0, 1];

/** A pattern of LIKE as characters and wildcards. A backslash makes the next character plain, and is plain at the end. */
export function patternParts(pattern: string): (string | number)[] {
  return Array.from(pattern.matchAll(/\\(.)|./gsu), ([whole, escaped]) =>
    whole === "%" ? ANY_RUN : whole === "_" ? ANY_ONE : (escaped ?? whole),
  );
}

/** It only ever goes back to the latest `%`, so no text takes longer than its length times the pattern's. */
function fits(characters: readonly string[], parts: readonly (string | number)[]): boolean {
  let [part, afterRun, runEnd] = [0, -1, 0];
  for (let at = 0; at < characters.length;) {
    if (parts[part] === ANY_RUN) [afterRun, runEnd] = [++part, at];
    else if (parts[part] === ANY_ONE || parts[part] === characters[at]) [part, at] = [part + 1, at + 1];
    else if (afterRun < 0) return false;
    else [part, at] = [afterRun, ++runEnd];
  }
  return parts.slice(part).every((rest) => rest === ANY_RUN);
}

/** What texts are computed from. */
export interface TextInputs {
  cellsOf(column: ColumnSpec): Cells;
  numbersOf(expression: Expression): Float64Array;
}

/** A row's text. */
export type TextReader = (row: number) => string;

function changeOf(node: TextNode): (text: string) => string {
  if (node.op === "piece") return (text) => text.split(node.separator, node.place)[node.place - 1] ?? "";
  if (node.op === "substring") {
    const { start, length = Infinity } = node;
    return (text) => [...text].slice(start - 1, start - 1 + length).join("");
  }
  return node.op === "lower"
    ? (text) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())
    : (text) => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

function readerOfNode(node: TextNode, inputs: TextInputs, known: Map<TextNode, TextReader>): TextReader {
  if (node.op === "cell") {
    const [read, cells] = [columnReader(node.column), inputs.cellsOf(node.column)];
    return (row) => toKey(read(cells[row])) ?? "";
  }
  const parts = node.texts.map((text) => textReader(text, inputs, known));
  if (node.op === "choose") {
    const conditions = inputs.numbersOf(node.condition);
    return (row) => parts[Math.abs(conditions[row]) > 0 ? 0 : 1](row);
  }
  if (node.op === "concat") {
    return (row) => {
      const texts = parts.map((part) => part(row));
      const length = texts.reduce((sum, text) => sum + [...text].length, 0);
      return length > LONGEST_JOINED_TEXT ? "" : texts.join("");
    };
  }
  const change = changeOf(node);
  return (row) => change(parts[0](row));
}

export function textReader(
  text: TextExpression,
  inputs: TextInputs,
  known = new Map<TextNode, TextReader>(),
): TextReader {
  if (typeof text === "string") return () => text;
  if (!known.has(text)) {
    // A part that stands in several places is computed once for each row.
    const read = readerOfNode(text, inputs, known);
    let [latestRow, latest] = [-1, ""];
    known.set(text, (row) => (row === latestRow ? latest : ((latestRow = row), (latest = read(row)))));
  }
  return known.get(text) as TextReader;
}

/** A row's number, for an expression that looks at texts. */
export function numberReader(node: Extract<Node, { texts: unknown }>, inputs: TextInputs): (row: number) => number {
  if (node.op === "text") return () => NaN;
  const [first, second] = node.texts.map((text) => textReader(text, inputs));
  const parts = node.op === "like" ? patternParts(node.pattern) : [];
  return (row) => {
    const text = first(row);
    if (text === "") return NaN;
    if (node.op === "sameText") return second(row) === "" ? NaN : Number(text === second(row));
    if (node.op === "spelledNumber") return fit(toNumber(text));
    return node.op === "like" ? Number(fits([...text], parts)) : [...text].length;
  };
}
