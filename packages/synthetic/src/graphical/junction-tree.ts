// Arranges overlapping tables as a tree of larger ones, on which inference is exact (Lauritzen and Spiegelhalter, "Local
// Computations with Probabilities on Graphical Structures", 1988).
import { total } from "@hushstat/numeric";
import { isWithin, type Scope, type Space } from "./space.js";

/** One table of the tree. All that it shares with the cliques before it, its separator, lies in its parent. */
export interface Clique {
  readonly scope: Scope;
  readonly separator: Scope;
  /** -1 for the first clique. */
  readonly parent: number;
}

/** Takes away one variable after another, each time the one that makes the smallest table with its neighbours. */
export function cliqueScopes(space: Space, scopes: readonly Scope[]): Scope[] {
  const linked = new Map<number, Set<number>>();
  const link = (scope: readonly number[]): void => {
    for (const variable of scope) {
      const others = linked.get(variable) ?? new Set();
      for (const other of scope) others.add(other);
      linked.set(variable, others);
    }
  };
  scopes.forEach(link);
  const found: Scope[] = [];
  while (linked.size > 0) {
    let [chosen, least] = [-1, Infinity];
    for (const [variable, others] of linked) {
      let cells = 1;
      for (const other of others) cells *= space.sizes[other];
      if (chosen < 0 || cells < least) [chosen, least] = [variable, cells];
    }
    const scope = [...(linked.get(chosen) ?? [])];
    link(scope);
    for (const other of scope) linked.get(other)?.delete(chosen);
    linked.delete(chosen);
    if (!found.some((earlier) => isWithin(scope, earlier))) found.push(space.scopeOf(scope));
  }
  return found;
}

export const cellsInAll = (space: Space, scopes: readonly Scope[]): number =>
  total(scopes.map((scope) => space.cellsIn(scope)));

/** Joins what {@link cliqueScopes} gives by the spanning tree with the largest overlaps, which is a junction tree. */
export function junctionTree(scopes: readonly Scope[]): Clique[] {
  const [tree, waiting] = [[] as Clique[], scopes.map((scope): Clique => ({ scope, separator: [], parent: -1 }))];
  while (waiting.length > 0) {
    const longest = Math.max(...waiting.map(({ separator }) => separator.length));
    const [joined] = waiting.splice(
      waiting.findIndex(({ separator }) => separator.length === longest),
      1,
    );
    const parent = tree.push(joined) - 1;
    waiting.forEach((clique, at) => {
      const separator = clique.scope.filter((variable) => joined.scope.includes(variable));
      if (clique.parent < 0 || separator.length > clique.separator.length)
        waiting[at] = { ...clique, separator, parent };
    });
  }
  return tree;
}
