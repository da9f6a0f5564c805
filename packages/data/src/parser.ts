// Expressions as text, in PostgreSQL's dialect. It is an entry of its own, so that only those who use it load the parser.
// It is no part of the public API.
import { InputError, suggest, type ColumnSpec, type Level } from "@hushstat/core";
import { Lowering } from "./expressions/lower.js";
import { expressionIn, placed } from "./expressions/syntax.js";
import {
  asCondition,
  asLevelOf,
  asNumber,
  asText,
  freeText,
  Misuse,
  partOfColumn,
  type Part,
} from "./expressions/values.js";

export type * from "pgsql-ast-parser";
export { equal } from "./expressions/compare.js";
export * from "./expressions/values.js";
export * from "./expressions/syntax.js";
export { Lowering };

/** A name without quotes arrives in lower case, so it may stand for a column in any case. */
function columnNamed(name: string, columns: ReadonlyMap<string, ColumnSpec>): ColumnSpec {
  const names = [...columns.keys()];
  const matches = names.includes(name) ? [name] : names.filter((known) => known.toLowerCase() === name);
  const column = matches.length === 1 ? columns.get(matches[0]) : undefined;
  if (column) return column;
  throw new Misuse(`unknown column "${name}". ${suggest(name, names)} A value goes in 'single quotes'.`);
}

/** Each column gives one part, so that it is read once. */
function loweringOn(columns: ReadonlyMap<string, ColumnSpec>): Lowering {
  const parts = new Map<ColumnSpec, Part>();
  return new Lowering((tree) => {
    if (tree.type !== "ref") return undefined;
    const column = columnNamed(tree.table ? `${tree.table.name}.${tree.name}` : tree.name, columns);
    if (!parts.has(column)) parts.set(column, partOfColumn(column));
    return parts.get(column);
  });
}

/**
 * Reads an expression on these columns, as a number, a condition, a text or the place among some levels if that is `wanted`. A
 * refusal names `path`, and the place in the text.
 */
export function parseExpression(
  text: string,
  columns: ReadonlyMap<string, ColumnSpec>,
  path: string,
  wanted?: "number" | "condition" | "text" | readonly Level[],
): Part {
  try {
    const value = loweringOn(columns).part(expressionIn(text));
    if (wanted === "text") return freeText(asText(value));
    if (wanted === "condition") return { expression: asCondition(value) };
    if (typeof wanted === "object") return { expression: asLevelOf(wanted, value), levels: wanted };
    return value.levels && !wanted ? value : { expression: asNumber(value), isDate: value.isDate };
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(path, "is nested too deeply. Derive its parts as columns.");
    if (!(error instanceof Misuse)) throw error;
    throw new InputError(path, placed(error, text));
  }
}
