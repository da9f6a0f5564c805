// One row for each person, so that a standard error can treat the rows as independent.
import type { ColumnSpec, Expression } from "@hushstat/core";
import { expr, type RowStep } from "@hushstat/mechanisms";
import { relativeWeight, type Caps } from "@hushstat/mechanisms/internal";

/** The rows whose means are wanted. */
export interface Sample {
  /** A row with a blank in one of these is left out. */
  readonly columns: readonly ColumnSpec[];
  /** It has two levels. Without it, all rows are one group. */
  readonly group?: ColumnSpec;
  readonly weights?: ColumnSpec;
  /** Present if several rows of one person can count. */
  readonly caps?: Caps;
}

/** A person's rows in one group. Each entry is from 0 to 1, and all are 0 if they have no such row. */
export interface Part {
  /** The rows that count, over the most that can. */
  readonly size: Expression;
  /** Their weights, over the most that they can add up to. It is at most `size`. */
  readonly weight: Expression;
  /** The weighted mean of each value. */
  readonly values: readonly Expression[];
}

/** Rows of which each is one person. */
export interface People {
  readonly rows: readonly RowStep[];
  /** The group of each row's one part. It is empty if there are no groups, or if a row has a part for each. */
  readonly by: readonly ColumnSpec[];
  readonly parts: readonly Part[];
  /** The number of rows for which a size of 1 stands. */
  readonly rowsAtMost: number;
  /** 1 for a person some of whose rows the caps cut, if that can be told. */
  readonly isCapped?: Expression;
}

const column = (name: string): ColumnSpec => ({ name: `\u0001${name}`, type: "numeric" });
type Summaries = Extract<RowStep, { groupByOwner: unknown }>["groupByOwner"];

/** The sums of a person's rows for which `counts` is 1, and the part that they make if `keptOf` so many rows count. */
function summed(
  name: string,
  counts: Expression,
  weight: Expression,
  values: readonly Expression[],
): { summaries: Summaries; rows: ColumnSpec; partAt(size: Expression): Part } {
  const terms = [1, weight, ...values.map((value) => expr.multiply(weight, value))];
  const summaries = terms.map(
    (term, place) =>
      ({
        column: column(`${name}.${place}`),
        of: expr.multiply(counts, term),
        aggregate: "sum",
        bounds: [0, 1],
      }) as const,
  );
  const [rows, weights, ...sums] = summaries.map((summary) => summary.column);
  const over = (above: ColumnSpec, below: ColumnSpec): Expression => expr.coalesce(expr.divide(above, below), 0);
  return {
    summaries,
    rows,
    partAt: (size) => ({
      size,
      weight: expr.multiply(size, over(weights, rows)),
      values: sums.map((sum) => over(sum, weights)),
    }),
  };
}

/**
 * Sums up each person's rows, for some values from 0 to 1. A person over a cap keeps all their rows, with weights that
 * shrink to meet it. That has the mean of dropping rows at random, and it is the same in every round.
 */
export function peopleOf({ columns, group, weights, caps }: Sample, values: readonly Expression[]): People {
  const [complete, by] = [{ complete: columns }, group ? [group] : []];
  const weight = weights ? relativeWeight(weights) : 1;
  if (!caps) return { rows: [complete, { oneRow: columns }], by, parts: [{ size: 1, weight, values }], rowsAtMost: 1 };

  const { maxRows, maxGroups = maxRows, maxRowsPerGroup = maxRows } = caps;
  const rowsAtMost = Math.min(maxRows, maxRowsPerGroup);
  if (!group || maxGroups === 1) {
    const { summaries, rows, partAt } = summed("person", 1, weight, values);
    // A key must not bear the name of a column that a filter reads, so the group is copied.
    const keys = by.map((own) => ({ ...own, name: "\u0001group" }));
    const copies = keys.map((derive, place) => ({ derive, as: by[place] }));
    // Of a person who is in both groups after all, one is kept.
    const oneGroup = keys.map((key) => ({ oneRow: [key, ...summaries.map((summary) => summary.column)] }));
    return {
      rows: [complete, ...copies, { groupByOwner: summaries, keys }, ...oneGroup],
      by: keys,
      parts: [partAt(expr.least(expr.divide(rows, rowsAtMost), 1))],
      rowsAtMost,
      isCapped: expr.less(rowsAtMost, rows),
    };
  }
  const sides = [0, 1].map((level) => summed(`group${level}`, expr.equal(group, level), weight, values));
  const kept = sides.map(({ rows }) => (rowsAtMost < maxRows ? expr.least(rows, rowsAtMost) : rows));
  const keptInAll = expr.add(kept[0], kept[1]);
  const shrink = expr.divide(maxRows / rowsAtMost, expr.greatest(keptInAll, maxRows));
  return {
    rows: [complete, { groupByOwner: sides.flatMap(({ summaries }) => summaries) }],
    by: [],
    parts: sides.map(({ partAt }, level) => partAt(expr.multiply(kept[level], shrink))),
    rowsAtMost,
    isCapped: expr.less(expr.least(keptInAll, maxRows), expr.add(sides[0].rows, sides[1].rows)),
  };
}
