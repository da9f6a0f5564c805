// From a bound on one row and the caps on one owner to the sensitivity of their totals.

/** A size in both norms. */
export interface Norms {
  readonly l1: number;
  readonly l2: number;
}

/** What one row can add to the totals of its group. */
export interface RowBound {
  /** The most that a row adds. */
  readonly reach: Norms;
  /** The most by which what two rows add can differ. */
  readonly spread: Norms;
  /** No two rows add vectors that point away from each other. */
  readonly isAcute: boolean;
}

/** What a neighbour can change. */
export interface OwnerBound {
  readonly neighbours: "replace-one" | "add-remove";
  /** The most rows of one owner that count: in all, and in one group. */
  readonly rows: number;
  readonly rowsPerGroup: number;
  readonly groups: number;
  /** The rows go to several groups or cells. */
  readonly isKeyed: boolean;
  /** Every owner has exactly one row that counts, in both neighbours. */
  readonly keepsEveryRow: boolean;
}

/** How many rows a neighbour adds and removes in all. */
export const rowsMoved = ({ neighbours, rows }: OwnerBound): number => (neighbours === "add-remove" ? 1 : 2) * rows;

/** How far the totals of two neighbours can be apart, if they are computed exactly. */
export function sensitivityOf({ reach, spread, isAcute }: RowBound, owner: OwnerBound): Norms {
  const { rows, rowsPerGroup } = owner;
  if (owner.neighbours === "replace-one" && !owner.isKeyed) {
    // Pair each old row with a new one. A row that has no partner, or does not count, adds zero.
    const move = (norm: keyof Norms): number => rows * Math.max(spread[norm], owner.keepsEveryRow ? 0 : reach[norm]);
    return { l1: move("l1"), l2: move("l2") };
  }
  // An owner's totals are longest when their rows fill as few groups as the caps allow.
  const packed = Math.sqrt(Math.floor(rows / rowsPerGroup) * rowsPerGroup ** 2 + (rows % rowsPerGroup) ** 2);
  // A replacement takes one such vector away and adds another, which is at worst at a right angle if rows are acute.
  const swing = owner.neighbours === "add-remove" ? 1 : isAcute ? Math.SQRT2 : 2;
  return { l1: rowsMoved(owner) * reach.l1, l2: swing * packed * reach.l2 };
}
