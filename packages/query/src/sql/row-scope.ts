// The rows of one SELECT while its expressions are lowered. EXISTS and IN add a join under them as they are met.
import type { ColumnSpec, DerivedColumn } from "@hushstat/core";
import { expr, toExpression } from "@hushstat/data/internal";
import {
  asCondition,
  isBlankPart,
  truth,
  type Expr,
  type Part,
  type SelectFromStatement,
  type SelectStatement,
} from "@hushstat/data/parser";
import type { Context } from "./context.js";
import { joinedTables } from "./from-clause.js";
import { joined, type Condition } from "./joins.js";
import { columnFor, derived, filtered, refuse, type Field, type Relation } from "./relation.js";
import { samplesOf } from "./samples.js";
import { refTo, Scope } from "./scope.js";
import { hasSubquery, isGrouped, isStar, isStatement, selectIn } from "./trees.js";

export class RowScope {
  relation: Relation;
  readonly scope: Scope;
  /** The conditions of its WHERE that name a column of the outer query. */
  readonly correlations: readonly Condition[];

  constructor(
    select: SelectFromStatement,
    readonly context: Context,
    outer?: readonly Field[],
  ) {
    const { relation, scope, left } = joinedTables(select, context, outer);
    [this.relation, this.scope] = [relation, scope];
    this.correlations = left.filter(({ tree }) => !hasSubquery(tree));
    for (const { tree } of left.filter((own) => hasSubquery(own.tree))) {
      const condition = asCondition(this.part(tree));
      this.relation = filtered(this.relation, condition, context.newName("condition"));
    }
  }

  part(tree: Expr): Part {
    return this.scope.part(tree, this.relation.fields, (node) => this.#subquery(node));
  }

  roleOf(tree: Expr): Field["role"] {
    return this.scope.roleOf(tree, this.relation.fields);
  }

  /** Adds a column to the rows. It has no name in the query. */
  add(made: DerivedColumn, facts: Partial<Field> = {}): Field {
    const before = this.relation;
    const field = {
      name: "",
      samples: () => samplesOf(made.expression, before),
      ...facts,
      identity: {},
      column: made.column,
    };
    this.relation = { ...derived(before, made), fields: [...before.fields, field] };
    return field;
  }

  /** The field that a tree names, or a new one that holds it. */
  field(tree: Expr, label: string): Field {
    if (tree.type !== "ref")
      return this.add(columnFor(this.part(tree), this.context.newName(label)), { role: this.roleOf(tree) });
    const { identity } = this.scope.field(tree);
    return (
      this.relation.fields.find((field) => field.identity === identity) ??
      refuse(tree, `"${tree.name}" cannot be used here.`)
    );
  }

  #subquery(node: Expr): Part | undefined {
    if (node.type === "call" && node.function.name === "exists" && node.args.length === 1 && isStatement(node.args[0]))
      return truth(toExpression(this.#mark(node.args[0])));
    if (node.type !== "binary" || !["IN", "NOT IN"].includes(node.op) || !isStatement(node.right)) return undefined;
    const isBlank = isBlankPart(this.part(node.left));
    const isIn = expr.if(isBlank, null, this.#mark(node.right, this.field(node.left, "value")));
    return truth(node.op === "IN" ? isIn : expr.not(isIn));
  }

  /** The rows of a subquery, the conditions that tie them to these, and its one column if it is to hold a value. */
  #otherSide(statement: SelectStatement, needsColumn: boolean): [Relation, readonly Condition[], Field?] {
    const [select, context] = selectIn(statement, this.context);
    const [column, another] = select.columns ?? [];
    if (needsColumn && (!column || another || isStar(column.expr)))
      refuse(select, "the subquery of IN must select one column.");
    // EXISTS asks only for a first row, and a repeated row changes nothing.
    const isPlain =
      !isGrouped({ ...select, distinct: undefined }) && !(select.limit && (needsColumn || select.limit.offset));
    const limit = select.limit?.limit;
    if (!isPlain || (limit && !(limit.type === "integer" && limit.value > 0))) {
      const relation = context.rowsOf(select, context);
      return [relation, [], relation.fields[0]];
    }
    const inner = new RowScope(select, context, this.relation.fields);
    const field = needsColumn ? inner.field(column.expr, "value") : undefined;
    return [inner.relation, inner.correlations, field];
  }

  /** A column that says whether a subquery has a row, or one that holds the value of `sought`. */
  #mark(statement: SelectStatement, sought?: Field): ColumnSpec {
    const [other, correlations, field] = this.#otherSide(statement, Boolean(sought));
    const conditions = [...correlations];
    if (sought && field) {
      const tree = { type: "binary", op: "=", left: refTo(sought, statement), right: refTo(field, statement) } as const;
      conditions.push({ tree, scope: new Scope([]) });
    }
    const mark = { name: this.context.newName("exists"), type: "numeric", bounds: [0, 1] } as const;
    const relation = joined(this.relation, other, { kind: "mark", mark, conditions, at: statement }, this.context);
    this.relation = { ...relation, fields: [...relation.fields, { identity: {}, name: "", column: mark }] };
    return mark;
  }
}
