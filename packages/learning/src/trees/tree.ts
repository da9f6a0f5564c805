// A decision tree as plain JSON.
import * as z from "zod";

/** A leaf's value, or a split. */
export type Tree = number | Split;

/** Sends a row left if its number is `below` a cut, or if its level's place is `among` some. */
export interface Split {
  /** The place of the column among the model's. */
  readonly column: number;
  readonly below?: number;
  readonly among?: readonly number[];
  /** Where a blank goes. */
  readonly blanks: "left" | "right";
  readonly left: Tree;
  readonly right: Tree;
}

/** The most columns and leaves of one tree. Within these, a tree is a small table, which any source can look up. */
export const [MOST_TREE_COLUMNS, MOST_LEAVES] = [3, 16];

/** A tree of at most so many splits from its root to a leaf. */
function treeSchemaOf(depth: number): z.ZodType<Tree> {
  if (depth === 0) return z.number();
  const branch = treeSchemaOf(depth - 1);
  const split = z.strictObject({
    column: z.int().nonnegative(),
    below: z.number().optional(),
    among: z.array(z.int().nonnegative()).optional(),
    blanks: z.enum(["left", "right"]),
    left: branch,
    right: branch,
  });
  return z.union([z.number(), split]);
}

export const treeSchema = z.lazy(() => treeSchemaOf(MOST_LEAVES - 1));

export const splitsOf = (tree: Tree): Split[] =>
  typeof tree === "number" ? [] : [tree, ...splitsOf(tree.left), ...splitsOf(tree.right)];

export const mapLeaves = (tree: Tree, change: (value: number) => number): Tree =>
  typeof tree === "number"
    ? change(tree)
    : { ...tree, left: mapLeaves(tree.left, change), right: mapLeaves(tree.right, change) };

/** The value for a row that has each column's number or place of its level, with NaN for a blank. */
export function treeValue(tree: Tree, row: ArrayLike<number>): number {
  while (typeof tree !== "number") {
    const cell = row[tree.column];
    const isLeft: boolean = Number.isNaN(cell)
      ? tree.blanks === "left"
      : (tree.among?.includes(cell) ?? cell < Number(tree.below));
    tree = isLeft ? tree.left : tree.right;
  }
  return tree;
}
