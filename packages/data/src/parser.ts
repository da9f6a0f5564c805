// Expressions as text, in PostgreSQL's dialect. It is an entry of its own, so that only those who use it load the parser.
// It is no part of the public API.
import { InputError, type ColumnSpec, type Level } from "@hushstat/core";
import { parse, type Expr } from "pgsql-ast-parser";
import { Lowering } from "./expressions/lower.js";
import { asCondition, asLevelOf, asNumber, Misuse, type Value } from "./expressions/values.js";

const MOST_CHARACTERS = 10_000;
const MOST_BRACKETS = 50;

function deepestBracket(text: string): number {
  let [depth, deepest] = [0, 0];
  for (const [bracket] of text.matchAll(/[()]/g)) deepest = Math.max(deepest, (depth += bracket === "(" ? 1 : -1));
  return deepest;
}

function syntaxTree(text: string, path: string): Expr {
  if (text.length > MOST_CHARACTERS || deepestBracket(text) > MOST_BRACKETS) {
    throw new InputError(
      path,
      `is beyond the limit of ${MOST_CHARACTERS} characters and ${MOST_BRACKETS} levels of brackets. Derive its parts as columns.`,
    );
  }
  try {
    return (parse as (sql: string, options: object) => Expr[])(text, {
      entry: "expr",
      locationTracking: true,
    })[0];
  } catch (error) {
    const [, line, column] = /line (\d+) col (\d+)/.exec(String(error)) ?? [];
    const place = column ? `at ${line === "1" ? "" : `line ${line}, `}character ${column}` : "at its end";
    throw new InputError(
      path,
      `cannot be read ${place}. Write it as in PostgreSQL, with 'text' in single quotes and an odd "name" in double ones.`,
    );
  }
}

/**
 * Reads an expression on these columns, as a number, a condition or the place among some levels if that is `wanted`. A
 * refusal names `path`, and the place in the text.
 */
export function parseExpression(
  text: string,
  columns: ReadonlyMap<string, ColumnSpec>,
  path: string,
  wanted?: "number" | "condition" | readonly Level[],
): Value {
  try {
    const value = new Lowering(columns).result(syntaxTree(text, path));
    if (typeof wanted === "string") return { expression: wanted === "number" ? asNumber(value) : asCondition(value) };
    return wanted ? { expression: asLevelOf(wanted, value), levels: wanted } : value;
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(path, "is nested too deeply. Derive its parts as columns.");
    if (!(error instanceof Misuse)) throw error;
    throw new InputError(path, `at character ${(error.place ?? 0) + 1}, ${error.message}`);
  }
}
