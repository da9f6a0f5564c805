import { InputError, suggest, type Cells, type ColumnSpec, type Level, type Term } from "@hushstat/core";
import * as z from "zod";
import { isBlank } from "../bounding/cells.js";
import { option } from "../option.js";
import { justAbove } from "../totals/make-terms.js";

const value = option.level.nullable();
const values = z.union([value, z.array(value).min(1)]);

/** A condition is checked by hand below, where a message can name the column. */
const conditions = z.record(z.string(), z.unknown());

/** Conditions by column, which must all hold; or a list of such sets, of which one must. */
export const whereSchema = z.union(
  [conditions, z.array(conditions).min(1)],
  'must give conditions by column, such as { "smoker": "yes", "age": { ">=": 18 } }.',
);

/** A test of each row that looks at that row alone. */
export interface RowFilter {
  readonly columns: readonly ColumnSpec[];
  /** The same test, as an aggregation states it. */
  readonly terms: readonly (readonly Term[])[];
  /** 1 for each row that passes. */
  apply(cellsOf: (column: ColumnSpec) => Cells, rowCount: number): Uint8Array;
}

type CellTest = (cell: unknown) => boolean;

const COMPARISONS = new Map<string, (cell: number, limit: number) => boolean>([
  ["<", (cell, limit) => cell < limit],
  ["<=", (cell, limit) => cell <= limit],
  [">", (cell, limit) => cell > limit],
  [">=", (cell, limit) => cell >= limit],
]);

/** A value as the column's cells hold it. */
function asCell(given: Level, column: ColumnSpec, path: string): Level {
  if (column.type === "text") {
    if (typeof given === "string") return given;
    // A plan's parser has by now made 1234 of 01234, and true of True.
    throw new InputError(path, `"${column.name}" is text. Put the value in quotes, spelled as the data has it.`);
  }
  if (column.type === "numeric") {
    if (typeof given === "number") return given;
    throw new InputError(path, `"${column.name}" is numeric. Compare it with a number.`);
  }
  const level = column.levels.find((candidate) => String(candidate) === String(given));
  if (level !== undefined) return level;
  throw new InputError(path, `"${given}" is not a level. ${suggest(String(given), column.levels.map(String))}`);
}

function testOf(operator: string, operand: unknown, column: ColumnSpec, path: string): CellTest {
  const compare = COMPARISONS.get(operator);
  if (compare) {
    if (column.type !== "numeric" || typeof operand !== "number" || !Number.isFinite(operand)) {
      throw new InputError(path, `${operator} compares a numeric column with a number. For others, list the values.`);
    }
    return (cell) => !isBlank(cell) && compare(cell as number, operand);
  }
  if (operator !== "=" && operator !== "!=") {
    throw new InputError(path, `unknown operator "${operator}". Use =, !=, <, <=, > or >=.`);
  }
  const parsed = values.safeParse(operand);
  if (!parsed.success) throw new InputError(path, "must be a value, a list of values, or null for a blank.");
  const listed = new Set<unknown>(
    [parsed.data].flat().map((given) => (given === null ? null : asCell(given, column, path))),
  );
  if (operator === "=") return (cell) => listed.has(isBlank(cell) ? null : cell);
  return (cell) => !isBlank(cell) && !listed.has(cell);
}

/** A test as a term. Its answer can change only at the values that it names, so those and their gaps are tried. */
function termOf(test: CellTest, operand: unknown, column: ColumnSpec): Term {
  const named = [operand].flat().filter((given) => given !== null) as Level[];
  const blank = Number(test(null));
  if (column.type === "numeric") {
    const changes = (named as number[]).flatMap((limit) => [limit + 0, justAbove(limit)]).filter(Number.isFinite);
    const edges = [...new Set(changes)].sort((first, second) => first - second);
    return { type: "bins", column, edges, codes: [-Infinity, ...edges].map((least) => Number(test(least))), blank };
  }
  const levels = [...new Set(named.map((given) => asCell(given, column, "where")))];
  const other = Number(test(Symbol("any other value")));
  return { type: "levels", column, levels, codes: levels.map((level) => Number(test(level))), other, blank };
}

function testsOf(
  set: z.output<typeof conditions>,
  declared: ReadonlyMap<string, ColumnSpec>,
): { column: ColumnSpec; test: CellTest; term: Term }[] {
  if (Object.keys(set).length === 0) throw new InputError("where", "has no condition. Add one, or remove it.");
  return Object.entries(set).flatMap(([name, condition]) => {
    const [column, path] = [declared.get(name), `where.${name}`];
    if (!column) {
      const fix = declared.size > 0 ? `${suggest(name, [...declared.keys()])} Or declare` : "Declare";
      throw new InputError(path, `unknown column "${name}". ${fix} it under columns.`);
    }
    const hasOperators = typeof condition === "object" && condition !== null && !Array.isArray(condition);
    const entries = hasOperators ? Object.entries(condition) : [["=", condition] as const];
    if (entries.length === 0) throw new InputError(path, "has no condition. Add one, or remove it.");
    return entries.map(([operator, operand]) => {
      const test = testOf(operator, operand, column, path);
      return { column, test, term: termOf(test, operand, column) };
    });
  });
}

/** Checks a `where` against the declared columns. */
export function compileWhere(
  where: z.output<typeof whereSchema>,
  declared: ReadonlyMap<string, ColumnSpec>,
): RowFilter {
  const alternatives = [where].flat().map((set) => testsOf(set, declared));
  return {
    columns: alternatives.flat().map(({ column }) => column),
    terms: alternatives.map((tests) => tests.map(({ term }) => term)),
    apply(cellsOf, rowCount) {
      const passes = new Uint8Array(rowCount);
      for (const tests of alternatives) {
        const columns = tests.map(({ column }) => cellsOf(column));
        for (let row = 0; row < rowCount; row++) {
          if (tests.every(({ test }, index) => test(columns[index][row]))) passes[row] = 1;
        }
      }
      return passes;
    },
  };
}
