// Combinations of values that no row can have.
import { InputError, type ColumnSpec, type Expression, type Term } from "@hushstat/core";
import { compileWhere, termReader } from "@hushstat/data/internal";
import { expr } from "@hushstat/mechanisms";
import * as z from "zod";
import { Beliefs } from "../graphical/beliefs.js";
import { Heap } from "../graphical/heap.js";
import type { Clique } from "../graphical/junction-tree.js";
import { sumsOverCells, type Factor, type Scope, type Space } from "../graphical/space.js";
import { levelsTerm, type Cell, type Layout } from "./layout.js";

export const impossibleOption = z
  .array(z.record(z.string(), z.unknown()))
  .max(200)
  .readonly()
  .default([])
  .describe('combinations that cannot occur, each written as a where, such as { age: { "<": 16 }, married: true }.');

/** A test of one variable. Its term reads that variable's column, and gives 1 or 0. */
export interface Condition {
  readonly variable: number;
  readonly term: Exclude<Term, { type: "hash" }>;
}

/** No row meets all of these. */
export type Rule = readonly Condition[];

function conditionOf(term: Condition["term"], { sources, categories }: Layout): Condition {
  const category = categories.get(term.column.name);
  if (!category) return { variable: sources.indexOf(term.column), term };
  const meets = category.levels.map(termReader(term));
  const codes = Array.from(category.codes, (code) => meets[code]);
  return { variable: category.variable, term: levelsTerm(sources[category.variable], codes) as Condition["term"] };
}

export function rulesOf(impossible: z.output<typeof impossibleOption>, layout: Layout): Rule[] {
  const declared = new Map<string, ColumnSpec>(layout.sources.map((column) => [column.name, column]));
  for (const { name, levels, finer } of layout.categories.values())
    if (finer) declared.set(name, { name, type: "categorical", levels: levels.filter((level) => level !== null) });
  return impossible.map((conditions, at) => {
    const stray = Object.keys(conditions).find((name) => !declared.has(name));
    if (stray !== undefined)
      throw new InputError(`impossible[${at}].${stray}`, "is not a column of x. Add it there, or correct its name.");
    try {
      return compileWhere(conditions, declared)[0].map((term) => conditionOf(term as Condition["term"], layout));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.path.replace("where", `impossible[${at}]`), error.problem);
    }
  });
}

export const scopeOfRule = (rule: Rule, space: Space): Scope => space.scopeOf(rule.map(({ variable }) => variable));

/** 1 for a row for which no list of conditions holds in full, and otherwise 0. */
export function meetsNone(lists: readonly (readonly Pick<Condition, "term">[])[]): Expression {
  const met = lists.map((list) => expr.multiply(1, ...list.map(({ term }): Expression => ({ op: "term", term }))));
  return expr.not(expr.add(0, ...met));
}

/** A factor that is 0 where the rule holds. `examples` has, for each variable, one value from each of its levels. */
export function factorOfRule(rule: Rule, space: Space, examples: readonly (readonly Cell[])[]): Factor {
  const scope = scopeOfRule(rule, space);
  const failures = scope.map((variable) => {
    const tests = rule.filter((condition) => condition.variable === variable).map(({ term }) => termReader(term));
    return examples[variable].map((example) => Number(tests.some((test) => test(example) === 0)));
  });
  return { scope, weights: Float64Array.from(sumsOverCells(failures), (count) => Math.min(1, count)) };
}

/** Beliefs that give every possible row the same chance. Rules that leave none are refused. */
export function possibleRows(space: Space, tree: readonly Clique[], rules: readonly Factor[]): Beliefs {
  const beliefs = new Beliefs(new Heap(space), tree, rules);
  if (Number.isFinite(beliefs.propagate())) return beliefs;
  throw new InputError("impossible", "rules out every row. List only the combinations that cannot occur.");
}
