// Where a private row owns itself, a public key that repeats would make two rows of it. The join then matches nothing, which
// is private but wrong. The table is public, so this can be refused before the charge.
import { InputError, type Aggregation, type TotalsSource } from "@hushstat/core";
import type { Join, RowSet } from "@hushstat/core/internal";
import { expr, isPublic, isText, needsUniqueKey, presence } from "@hushstat/data/internal";
import type { Analysis } from "./analysis.js";

/** Folds several numbers into one, which differs unless they are all the same, or by a rare chance of rounding. */
const MIX = 2 ** 20 * Math.SQRT2;

function joinsIn(rows: RowSet): Join[] {
  if (rows.type === "scan") return [];
  return [...joinsIn(rows.from), ...(rows.type === "join" ? [rows, ...joinsIn(rows.other)] : [])];
}

const tableOf = (rows: RowSet): string | undefined => (rows.type === "scan" ? rows.table : tableOf(rows.from));

/** By the keys that are texts, it counts the rows and the different numbers. */
function repeatsIn({ other, keys = [] }: Join): Aggregation {
  const own = keys.map((pair) => pair[1]);
  const texts = own
    .filter(isText)
    .map((expression, at) => ({ column: { name: `\u0001key ${at}`, type: "text" } as const, expression }));
  const number = {
    column: { name: "\u0001key", type: "numeric" } as const,
    expression: own.filter((key) => !isText(key)).reduce((all, key) => expr.add(expr.multiply(all, MIX), key), 0),
  };
  return {
    from: { type: "derive", from: other, columns: [...texts, number] },
    where: [[presence(number.column)]],
    keys: texts.map(({ column }) => ({ type: "text", column })),
    distinct: number.column,
  };
}

export async function requireUniqueKeys(analyses: readonly Analysis[], source: () => TotalsSource): Promise<void> {
  const joins = analyses
    .flatMap(({ rows }) => joinsIn(rows))
    .filter((join) => needsUniqueKey(join) && isPublic(join.other));
  if (joins.length === 0) return;
  const totals = await source().totals(joins.map(repeatsIn));
  const repeated = joins.find((_, at) =>
    Array.from(totals[at].rows).some((rows, group) => rows > Number(totals[at].distinct?.[group])),
  );
  if (!repeated) return;
  throw new InputError(
    `tables.${tableOf(repeated.other)}`,
    'has several rows with one key of a join, which would make several rows of one private row. Join on a unique key, use EXISTS, or give the private table a "person".',
  );
}
