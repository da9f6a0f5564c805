// Conditions by column, as plans and data sets state them, made into a filter.
import { InputError, suggest, type ColumnSpec, type Filter, type Level, type Term } from "@hushstat/core";
import { isBlank } from "../cells/cells.js";
import { isoDays, isoText } from "../cells/dates.js";
import { justAbove } from "../totals/make-terms.js";

/** A condition for each of some columns. All of them must hold. */
export type Conditions = Readonly<Record<string, unknown>>;

type CellTest = (cell: unknown) => boolean;

const COMPARISONS = new Map<string, (cell: number, limit: number) => boolean>([
  ["<", (cell, limit) => cell < limit],
  ["<=", (cell, limit) => cell <= limit],
  [">", (cell, limit) => cell > limit],
  [">=", (cell, limit) => cell >= limit],
]);

/** A value as the column's cells hold it. */
export function asCell(value: unknown, column: ColumnSpec, path: string): Level {
  const given = value instanceof Date && !isBlank(value) ? isoText(value) : value;
  if (!(typeof given === "string" || typeof given === "boolean" || Number.isFinite(given))) {
    throw new InputError(path, "must be a value, a list of values, or null for a blank.");
  }
  if (column.type === "text") {
    if (typeof given === "string") return given;
    // A plan's parser has by now made 1234 of 01234, and true of True.
    throw new InputError(path, `"${column.name}" is text. Put the value in quotes, spelled as the data has it.`);
  }
  if (column.type === "numeric") {
    const number = typeof given === "number" ? given : isoDays(given);
    if (number !== undefined) return number;
    throw new InputError(path, `"${column.name}" is numeric. Compare it with a number, or a date such as 2026-01-31.`);
  }
  const level = column.levels.find(
    (candidate) =>
      String(candidate) === String(given) || (value instanceof Date && isoDays(candidate) === isoDays(value)),
  );
  if (level !== undefined) return level;
  throw new InputError(path, `"${given}" is not a level. ${suggest(String(given), column.levels.map(String))}`);
}

function testOf(operator: string, operand: unknown, column: ColumnSpec, path: string): CellTest {
  const compare = COMPARISONS.get(operator);
  if (compare) {
    const limit = typeof operand === "number" ? operand : (isoDays(operand) ?? NaN);
    if (column.type !== "numeric" || !Number.isFinite(limit)) {
      throw new InputError(
        path,
        `${operator} compares a numeric column with a number or a date. For others, list the values.`,
      );
    }
    return (cell) => !isBlank(cell) && compare(cell as number, limit);
  }
  if (operator !== "=" && operator !== "!=") {
    throw new InputError(path, `unknown operator "${operator}". Use =, !=, <, <=, > or >=.`);
  }
  const values = [operand].flat();
  if (values.length === 0) throw new InputError(path, "must be a value, a list of values, or null for a blank.");
  const listed = new Set<unknown>(values.map((given) => (given === null ? null : asCell(given, column, path))));
  if (operator === "=") return (cell) => listed.has(isBlank(cell) ? null : cell);
  return (cell) => !isBlank(cell) && !listed.has(cell);
}

/** A test as a term. Its answer can change only at the values that it names, so those and their gaps are tried. */
function termOf(test: CellTest, operand: unknown, column: ColumnSpec): Term {
  const named = [operand].flat().flatMap((given) => (given === null ? [] : asCell(given, column, "where")));
  const blank = Number(test(null));
  if (column.type === "numeric") {
    const changes = (named as number[]).flatMap((limit) => [limit + 0, justAbove(limit)]).filter(Number.isFinite);
    const edges = [...new Set(changes)].sort((first, second) => first - second);
    return { type: "bins", column, edges, codes: [-Infinity, ...edges].map((least) => Number(test(least))), blank };
  }
  const levels = [...new Set(named)];
  const other = Number(test(Symbol("any other value")));
  return { type: "levels", column, levels, codes: levels.map((level) => Number(test(level))), other, blank };
}

function termsOf(set: Conditions, declared: ReadonlyMap<string, ColumnSpec>): Term[] {
  if (Object.keys(set).length === 0) throw new InputError("where", "has no condition. Add one, or remove it.");
  return Object.entries(set).flatMap(([name, condition]) => {
    const [column, path] = [declared.get(name), `where.${name}`];
    if (!column) {
      const fix = declared.size > 0 ? `${suggest(name, [...declared.keys()])} Or declare` : "Declare";
      throw new InputError(path, `unknown column "${name}". ${fix} it under columns.`);
    }
    const hasOperators =
      typeof condition === "object" && condition !== null && !Array.isArray(condition) && !(condition instanceof Date);
    const entries = hasOperators ? Object.entries(condition) : [["=", condition] as const];
    if (entries.length === 0) throw new InputError(path, "has no condition. Add one, or remove it.");
    return entries.map(([operator, operand]) => termOf(testOf(operator, operand, column, path), operand, column));
  });
}

/** Checks a `where` against the declared columns. Of a list of conditions, one must hold. */
export function compileWhere(
  where: Conditions | readonly Conditions[],
  declared: ReadonlyMap<string, ColumnSpec>,
): Filter {
  return ([where].flat() as Conditions[]).map((set) => termsOf(set, declared));
}
