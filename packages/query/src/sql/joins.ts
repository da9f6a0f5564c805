// One join, from its two sides and the conditions between them.
import type { ColumnSpec, Expression } from "@hushstat/core";
import type { Join } from "@hushstat/core/internal";
import { copyOf, expr, isPublic, ownerOf } from "@hushstat/data/internal";
import { asCondition, asNumber, asText, freeText, type Expr, type PGNode, type Part } from "@hushstat/data/parser";
import type { Context } from "./context.js";
import { filtered, refuse, type Field, type Relation } from "./relation.js";
import { samplesOf } from "./samples.js";
import type { Scope } from "./scope.js";

/** A condition, with the scope in which it was written. */
export interface Condition {
  readonly tree: Expr;
  readonly scope: Scope;
}

export const filteredBy = (relation: Relation, conditions: readonly Condition[], { newName }: Context): Relation =>
  conditions.reduce(
    (own, { tree, scope }) => filtered(own, asCondition(scope.part(tree, own.fields)), newName("condition")),
    relation,
  );

/** The two sides of an equality between these relations, in their order. */
function equalityOf({ tree, scope }: Condition, first: Relation, second: Relation): [Expr, Expr] | undefined {
  if (tree.type !== "binary" || tree.op !== "=") return undefined;
  if (scope.reads(tree, first.fields) || scope.reads(tree, second.fields)) return undefined;
  const orders: [Expr, Expr][] = [
    [tree.left, tree.right],
    [tree.right, tree.left],
  ];
  return orders.find(([one, other]) => scope.reads(one, first.fields) && scope.reads(other, second.fields));
}

/** Whether a condition says that two columns of this role, one on each side, are equal. */
const equates = (condition: Condition, role: Field["role"], first: Relation, second: Relation): boolean =>
  equalityOf(condition, first, second)?.every(
    (side) => condition.scope.roleOf(side, [...first.fields, ...second.fields]) === role,
  ) ?? false;

/** Whether some condition is enough to join these two. */
export function areLinked(first: Relation, second: Relation, conditions: readonly Condition[]): boolean {
  const needsId = !isPublic(first.rows) && !isPublic(second.rows);
  return conditions.some((own) => (needsId ? equates(own, "id", first, second) : equalityOf(own, first, second)));
}

const fullName = ({ fields }: Relation, role: Field["role"]): string | undefined =>
  fields.filter((field) => field.role === role).map(({ table, name }) => (table ? `${table}.${name}` : name))[0];

/** The tree pairs rows within an owner whatever the query says, so the query must say so, or it would mean something else. */
function requireSameOwner(
  sides: [Relation, Relation],
  conditions: readonly Condition[],
  at: PGNode,
  { isDaily }: Context,
): void {
  if (!ownerOf(sides[0].rows))
    refuse(
      at,
      'two private tables can be joined only on their person, and these have none. Give each table a "person".',
    );
  if (!areLinked(...sides, conditions)) {
    const [first, second] = sides.map((side) => fullName(side, "id"));
    const fix =
      first && second ? `Add ${first} = ${second}.` : "Select the person's id in each subquery, and join on it.";
    refuse(
      at,
      `this would pair the rows of different people. ${fix} An id that is computed, or comes from the optional side of a LEFT JOIN, does not count.`,
    );
  }
  if (isDaily && !conditions.some((own) => equates(own, "day", ...sides))) {
    const [first, second] = sides.map((side) => fullName(side, "day") ?? `${fullName(side, "time") ?? "TIME"}::date`);
    refuse(at, `this would pair the rows of different days, and the unit is a person's day. Add ${first} = ${second}.`);
  }
}

/** Two keys are compared as texts unless one of them is a number. */
function keysOf(parts: readonly Part[]): [Expression, Expression] {
  const areTexts = parts.every(({ isText, levels }) => isText ?? levels);
  return parts.map((part) => (areTexts ? freeText(asText(part)).expression : asNumber(part))) as [
    Expression,
    Expression,
  ];
}

/** A field of the second side, as it is after the join. */
function carried(field: Field, column: ColumnSpec, side: Relation, kind: Join["kind"]): Field {
  const { role } = field;
  return {
    ...field,
    column,
    role: kind !== "left" ? role : role?.endsWith("id") ? "optional id" : undefined,
    origin: isPublic(side.rows) ? { rows: side.rows, column: field.column } : field.origin,
    samples: () => samplesOf(copyOf(field.column).expression, side),
  };
}

/** What a join is, besides its two sides. */
export interface JoinRequest extends Pick<Join, "kind" | "mark"> {
  readonly conditions: readonly Condition[];
  /** Where a refusal points. */
  readonly at: PGNode;
}

/** The columns of the first side keep their names, so whatever was lowered on them stays valid. */
export function joined(given: Relation, givenOther: Relation, request: JoinRequest, context: Context): Relation {
  const { kind, mark, conditions, at } = request;
  if (isPublic(given.rows) && !isPublic(givenOther.rows)) {
    if (kind === "inner") return joined(givenOther, given, request, context);
    refuse(
      at,
      "a public table's rows cannot be kept or dropped by what private rows hold, since each would then depend on many people. Put the private table first and GROUP BY the public column: keys with no rows are still listed.",
    );
  }
  const onlyOn = (side: Relation): Condition[] =>
    conditions.filter(({ tree, scope }) => scope.reads(tree, side.fields));
  const [onOther, onFirst] = [onlyOn(givenOther), kind === "inner" ? onlyOn(given) : []];
  const [from, other] = [filteredBy(given, onFirst, context), filteredBy(givenOther, onOther, context)];
  const between = conditions.filter((own) => !onOther.includes(own) && !onFirst.includes(own));
  if (!isPublic(other.rows)) requireSameOwner([from, other], between, at, context);
  else if (!areLinked(from, other, between))
    refuse(at, "a public table must be joined on a key. Add an equality between a column of each side.");

  const further = between.filter((own) => !equates(own, "id", from, other));
  const keys = further.flatMap((own) => {
    const pair = equalityOf(own, from, other);
    return pair ? [keysOf([own.scope.part(pair[0], from.fields), own.scope.part(pair[1], other.fields)])] : [];
  });
  const otherColumns = other.fields.map(({ column, name }) => copyOf(column, context.newName(name)));
  const fields = [
    ...from.fields,
    ...other.fields.map((field, at) => carried(field, otherColumns[at].column, other, kind)),
  ];
  const tests = further
    .filter((own) => !equalityOf(own, from, other))
    .map(({ tree, scope }) => asCondition(scope.part(tree, fields)));
  const columns = [...new Map(from.fields.map(({ column }) => [column.name, copyOf(column)])).values()];
  const condition = tests.length > 0 ? tests.reduce((all, next) => expr.and(all, next)) : undefined;
  return {
    rows: {
      type: "join",
      kind,
      mark,
      from: from.rows,
      other: other.rows,
      columns,
      otherColumns,
      keys,
      condition,
      sideRows: context.sideRows,
    },
    fields: kind === "mark" ? from.fields : fields,
    conditions: from.conditions,
  };
}
