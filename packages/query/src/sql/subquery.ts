// A SELECT below the outer query, or in `from`. Each of its rows is still one owner's.
import type { ColumnSpec, DerivedColumn } from "@hushstat/core";
import {
  asCondition,
  asLevelOf,
  asNumber,
  type Part,
  type SelectFromStatement,
  type SelectStatement,
} from "@hushstat/data/parser";
import { toSpec, type Declared } from "../plan/columns.js";
import type { Context } from "./context.js";
import { groupedByOwner } from "./owner-totals.js";
import { columnFor, derived, filtered, refuse, type Field, type Relation } from "./relation.js";
import { RowScope } from "./row-scope.js";
import { samplesOf } from "./samples.js";
import { groupingOf, selectedIn, type Selected } from "./select-list.js";
import { isGrouped, selectIn } from "./trees.js";

/** A part as the analysis declares it. What the declaration leaves open follows from the part. */
function declaredColumn(part: Part, name: string, declared: Declared, label: string): DerivedColumn {
  const { levels = declared.type || declared.bounds ? undefined : part.levels } = declared;
  const expression = levels
    ? asLevelOf(levels, part)
    : part.isText && !declared.bounds
      ? part.expression
      : asNumber(part);
  const { column: found } = columnFor({ expression, isText: expression === part.expression && part.isText }, name);
  const type = declared.type ?? (levels ? "categorical" : part.isDate ? "date" : found.type);
  const bounds = declared.bounds ?? (found.type === "numeric" && !levels ? found.bounds : undefined);
  return {
    column: { ...toSpec(label, { ...declared, type, levels, bounds } as Declared, "add-remove"), name } as ColumnSpec,
    expression,
  };
}

/** The relation whose fields are these parts, under their names. */
function projected(
  relation: Relation,
  outputs: readonly (Selected & { part: Part; role?: Field["role"] })[],
  context: Context,
): Relation {
  const made: DerivedColumn[] = [];
  const fields = outputs.map(({ name, part, role }): Field => {
    const source = relation.fields.find(({ column }) => column.name === part.column?.name);
    const declared = context.declarationOf(name);
    if (source && !declared) return { ...source, name, isMerged: false };
    const own = context.newName(name);
    made.push(declared ? declaredColumn(part, own, declared, name) : columnFor(part, own));
    const { column, expression } = made[made.length - 1];
    if (declared) return { identity: {}, name, column };
    return { identity: {}, name, column, role, samples: () => samplesOf(expression, relation) };
  });
  return { ...derived(relation, ...made), fields };
}

function groupedRows(select: SelectFromStatement, rows: RowScope, selected: readonly Selected[]): Relation {
  const { scope, context } = rows;
  const isDistinct = select.distinct === "distinct";
  if (Array.isArray(select.distinct))
    refuse(
      select.distinct[0],
      "DISTINCT ON is not supported. Find each person's first time with MIN in a subquery, and join it back.",
    );
  if (isDistinct && isGrouped({ ...select, distinct: undefined }))
    refuse(select, "DISTINCT cannot go with GROUP BY here. Remove it.");
  const trees = groupingOf(
    isDistinct ? { ...select, groupBy: selected.map(({ tree }) => tree) } : select,
    isDistinct ? [] : selected,
    scope,
  );
  const [grouped, lowering] = groupedByOwner(rows, { trees, selected, having: select.having, at: select });
  const kept = select.having
    ? filtered(grouped, asCondition(lowering.part(select.having)), context.newName("condition"))
    : grouped;
  return projected(
    kept,
    selected.map((own) => ({ ...own, part: lowering.part(own.tree) })),
    context,
  );
}

export function rowsOfSubquery(statement: SelectStatement, outer: Context): Relation {
  const [select, context] = selectIn(statement, outer);
  if (select.limit) {
    refuse(
      select.limit,
      "LIMIT and OFFSET would let one person's rows push out another's. Move them to the outer query, where they act on the noisy rows.",
    );
  }
  const rows = new RowScope(select, context);
  const selected = selectedIn(select, rows.scope);
  if (isGrouped(select)) return groupedRows(select, rows, selected);
  const outputs = selected.map((own) => ({ ...own, part: rows.part(own.tree), role: rows.roleOf(own.tree) }));
  return projected(rows.relation, outputs, context);
}
