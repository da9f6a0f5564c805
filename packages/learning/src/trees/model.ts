import { InputError, type ColumnSpec, type Expression, type Level } from "@hushstat/core";
import { clamp, expr } from "@hushstat/mechanisms";
import { chanceOf, requireReadable, type Scoring } from "@hushstat/mechanisms/internal";
import { sigmoid, total } from "@hushstat/numeric";
import * as z from "zod";
import {
  headFields,
  mismatch,
  modelColumn,
  modelOf,
  rowReader,
  type Model,
  type ModelColumn,
  type ModelHead,
} from "../models/stored.js";
import { TreeTables } from "./tree-tables.js";
import { MOST_LEAVES, MOST_TREE_COLUMNS, splitsOf, treeSchema, treeValue, type Tree } from "./tree.js";

/** A score: the base plus the value of each tree. */
export interface Ensemble {
  readonly base: number;
  readonly trees: readonly Tree[];
}

/** What stored boosted trees hold. */
export interface TreesState extends ModelHead {
  readonly target: ModelColumn;
  /** Each column's share of what the trees explain, largest first. */
  readonly importances: readonly { readonly column: string; readonly share: number }[];
  /** One for a number, or for the log odds of the second of two classes. With more classes, one for each against the rest. */
  readonly ensembles: readonly Ensemble[];
}

/** The result of `boosted-trees`. `predict` gives a number within the target's bounds, or the likeliest of its levels. */
export interface BoostedTrees extends TreesState, Model<"boosted-trees", Level> {
  /** The probability of each of the target's levels, in their order. */
  probabilities(row: unknown): number[];
}

/** The number of ensembles that a target needs. */
export const ensemblesFor = ({ levels = [] }: ModelColumn): number => (levels.length > 2 ? levels.length : 1);

function fitsColumns(tree: Tree, columns: readonly ModelColumn[]): boolean {
  const splits = splitsOf(tree);
  const isSmall = splits.length < MOST_LEAVES && new Set(splits.map(({ column }) => column)).size <= MOST_TREE_COLUMNS;
  return (
    isSmall &&
    splits.every(({ column, below, among }) => {
      const { bounds, levels } = columns[column] ?? {};
      if (levels) return below === undefined && among?.every((place) => place < levels.length);
      return bounds && below !== undefined && !among;
    })
  );
}

export const treesSchema = z
  .strictObject({
    ...headFields,
    target: modelColumn.refine(({ levels }) => levels?.length !== 1, "needs two levels or more."),
    importances: z.array(z.strictObject({ column: z.string(), share: z.number().min(0).max(1) })),
    ensembles: z.array(z.strictObject({ base: z.number(), trees: z.array(treeSchema) })),
  })
  .refine(
    ({ columns, target, ensembles }) =>
      ensembles.length === ensemblesFor(target) &&
      ensembles.every(({ trees }) => trees.every((tree) => fitsColumns(tree, columns))),
    mismatch("ensembles"),
  );

export function boostedTreesOf(state: TreesState): BoostedTrees {
  const [read, { target, ensembles }] = [rowReader(state.columns), state];
  const scoresOf = (row: unknown): number[] => {
    const cells = read(row);
    return ensembles.map(({ base, trees }) => base + total(trees.map((tree) => treeValue(tree, cells))));
  };
  return modelOf("boosted-trees", state, {
    predict(row: unknown): Level {
      const [scores, { bounds, levels = [] }] = [scoresOf(row), target];
      if (bounds) return clamp(scores[0], bounds);
      return levels[scores.length > 1 ? scores.indexOf(Math.max(...scores)) : Number(scores[0] >= 0)];
    },
    probabilities(row: unknown): number[] {
      if (target.bounds) throw new InputError("", "This model predicts a number, which has no classes. Use predict.");
      const chances = scoresOf(row).map((score) => sigmoid(Math.max(-700, score)));
      return chances.length > 1 ? chances.map((chance) => chance / total(chances)) : [1 - chances[0], chances[0]];
    },
  });
}

/** The model as an expression: its number, the probability of the second of two classes, or the place of its class. */
export function treesScoring({ columns, target: { bounds, levels }, ensembles }: TreesState): Scoring {
  const expression = (sources: readonly ColumnSpec[]): Expression => {
    columns.forEach((column, at) => requireReadable(column, sources[at]));
    const scores = ensembles.map(({ base, trees }) => {
      const tables = new TreeTables(columns, sources);
      trees.forEach((tree) => tables.add(tree));
      return tables.expression(base);
    });
    if (bounds) return expr.least(expr.greatest(scores[0], bounds[0]), bounds[1]);
    const [first, ...others] = scores.map((score) => expr.subtract(0, score));
    return others.length > 0 ? expr.argmin(first, ...others) : chanceOf(scores[0]);
  };
  return { inputs: columns.map(({ name }) => name), classes: levels, isProbability: levels?.length === 2, expression };
}
