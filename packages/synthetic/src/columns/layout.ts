// A task's columns as the variables of a model. A column in which another is nested is no variable, but a view of that one.
import { InputError, suggest, type ColumnSpec, type Level, type Term } from "@hushstat/core";
import { levelIndexer } from "@hushstat/data/internal";
import { option } from "@hushstat/mechanisms";
import * as z from "zod";
import type { View } from "../graphical/space.js";

export const nestedOption = z
  .array(
    z.strictObject({
      column: z.string().describe("the finer column, such as county."),
      within: z.string().describe("the coarser column, such as region. It is worked out from the finer one."),
      levels: z
        .record(z.string(), z.array(option.level).readonly())
        .describe("for each level of the coarser column, the levels of the finer one that lie in it."),
    }),
  )
  .readonly()
  .default([])
  .describe("columns whose levels each lie within one level of another, as counties do in regions.");

type Nesting = z.output<typeof nestedOption>[number];

/** A level, or `null` for a blank. */
export type Cell = Level | null;

/** A categorical column, as a view of the variable that it is read from. */
export interface Category extends View {
  readonly name: string;
  readonly levels: readonly Cell[];
  /** The column that is nested in this one. */
  readonly finer?: Category;
}

/** Where each column comes from. */
export interface Layout {
  /** For each variable, the column that is read. */
  readonly sources: readonly ColumnSpec[];
  readonly categories: ReadonlyMap<string, Category>;
  /** The columns of `x`, and then those that only `nested` names. */
  readonly names: readonly string[];
}

/** The place of a term's cell in a table, as measuring takes it. */
export interface Axis {
  readonly term: Term;
  readonly size: number;
}

export const mayBeBlank = ({ missing = "skip" }: ColumnSpec): boolean => missing === "skip";

/** Whether a row's level of `coarse` follows from its level of `fine`. */
export const determines = (fine: Category, coarse: Category | undefined): boolean =>
  coarse !== undefined && (fine === coarse || determines(fine, coarse.finer));

/** Gives a categorical column's levels these codes. A code after the last level's is that of a blank. */
export function levelsTerm(column: ColumnSpec, codes: ArrayLike<number>): Term {
  const levels = column.type === "categorical" ? column.levels : [];
  return {
    type: "levels",
    column,
    levels,
    codes: Array.from(codes).slice(0, levels.length),
    blank: codes[levels.length] ?? 0,
  };
}

function coarserCategory(
  { within, levels: groups }: Nesting,
  finer: Category,
  spec: ColumnSpec | undefined,
  path: string,
): Category {
  const refuse = (key: string, problem: string): never => {
    throw new InputError(`${path}.${key}`, problem);
  };
  const named = !spec
    ? Object.keys(groups)
    : spec.type === "categorical"
      ? spec.levels
      : refuse("within", `"${within}" is not categorical. Declare its levels.`);
  const own = finer.levels.filter((level) => level !== null);
  const [coarsePlace, finePlace] = [levelIndexer(named), levelIndexer(own)];
  const places: number[] = finer.levels.map((level) => (level === null ? named.length : -1));
  for (const [name, members] of Object.entries(groups)) {
    if (coarsePlace(name) < 0)
      refuse("levels", `"${name}" is not a level of ${within}. ${suggest(name, named.map(String))}`);
    for (const member of members) {
      const place = finePlace(member);
      if (place < 0)
        refuse(
          `levels.${name}`,
          `"${member}" is not a level of ${finer.name}. ${suggest(String(member), own.map(String))}`,
        );
      if (places[place] >= 0)
        refuse(`levels.${name}`, `"${member}" is listed twice. Put it in one level of ${within}.`);
      places[place] = coarsePlace(name);
    }
  }
  if (places.includes(-1))
    refuse(
      "levels",
      `"${finer.levels[places.indexOf(-1)]}" is in no level of ${within}. List every level of ${finer.name}.`,
    );
  const levels = own.length < finer.size ? [...named, null] : named;
  const codes = Array.from(finer.codes, (code) => places[code]);
  return { name: within, variable: finer.variable, size: levels.length, codes, levels, finer };
}

/** Checks the nesting. With `keepsBlanks`, a category that may be blank gets a last level for that. */
export function layoutOf(x: readonly ColumnSpec[], nested: readonly Nesting[], keepsBlanks: boolean): Layout {
  const twice = x.find(({ name }, at) => x.findIndex((other) => other.name === name) < at);
  if (twice) throw new InputError("x", `names "${twice.name}" twice. Name each column once.`);
  const sources = x.filter(({ name }) => !nested.some(({ within }) => within === name));
  const categories = new Map<string, Category>();
  sources.forEach((column, variable) => {
    if (column.type !== "categorical") return;
    const levels = keepsBlanks && mayBeBlank(column) ? [...column.levels, null] : column.levels;
    categories.set(column.name, {
      name: column.name,
      variable,
      size: levels.length,
      codes: [...levels.keys()],
      levels,
    });
  });
  for (const waiting = new Map(nested.entries()); waiting.size > 0;) {
    const [at, nesting] = [...waiting].find(([, { column }]) => categories.has(column)) ?? [...waiting][0];
    const [finer, path] = [categories.get(nesting.column), `nested[${at}]`];
    if (!finer) {
      const problem = `"${nesting.column}" must be a categorical column of x, or follow from one, and not lie within itself.`;
      throw new InputError(`${path}.column`, `${problem} ${suggest(nesting.column, [...categories.keys()])}`);
    }
    if (categories.has(nesting.within))
      throw new InputError(
        `${path}.within`,
        `"${nesting.within}" already follows from another column. Nest only one in it.`,
      );
    const spec = x.find(({ name }) => name === nesting.within);
    categories.set(nesting.within, coarserCategory(nesting, finer, spec, path));
    waiting.delete(at);
  }
  return { sources, categories, names: [...new Set([...x.map(({ name }) => name), ...categories.keys()])] };
}

/** Refuses lists of columns that name one twice, or one that the task does not have. */
export function requireKnown(lists: readonly (readonly string[])[], { names }: Layout, key: string): void {
  lists.forEach((list, at) => {
    const unknown = list.find((name) => !names.includes(name));
    if (unknown !== undefined)
      throw new InputError(`${key}[${at}]`, `"${unknown}" is not a column of x. ${suggest(unknown, names)}`);
    if (new Set(list).size < list.length)
      throw new InputError(`${key}[${at}]`, "names a column twice. Name each once.");
  });
}
