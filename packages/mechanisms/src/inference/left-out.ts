// Paid counts of what bounds and caps leave out, as warnings.
import type { ColumnSpec } from "@hushstat/core";
import { expr, type Operand } from "@hushstat/data/internal";
import { boundedValue } from "../measure/bounded-values.js";
import { measure } from "../measure/measure.js";
import type { Steps } from "../measure/request.js";
import type { RowStep } from "../measure/rows.js";
import { quoted, shortly } from "./wording.js";

/** The part of the allowance that each such count takes. */
export const FOR_A_CHECK = 0.04;

/** Warns if the rows that meet a condition stand out from the noise. Where none does, 1 run in 1,000 warns. */
export function* countWarning(
  rows: readonly RowStep[],
  condition: Operand,
  say: (count: string) => string,
): Steps<string[]> {
  const { groups, noise } = yield* measure({ rows: [...rows, { filter: condition }], share: FOR_A_CHECK });
  const [count] = groups[0].sums;
  return count > noise[0].errorBound(0.998) + 1 / 2 ? [say(shortly(Math.round(count), 2))] : [];
}

/** Warns if many rows lie outside the bounds of some numeric columns. */
export function clampWarning(rows: readonly RowStep[], columns: readonly ColumnSpec[]): Steps<string[]> {
  const outside = columns.flatMap((column) => {
    const [low, high] = boundedValue(column).bounds;
    return expr.coalesce(expr.add(expr.less(column, low), expr.less(high, column)), 0);
  });
  const names = quoted(
    columns.map(({ name }) => name),
    "or",
  );
  return countWarning(
    rows,
    expr.add(0, ...outside),
    (count) => `About ${count} rows lie outside the bounds of ${names}, and count as if they lay at the nearer bound.`,
  );
}
