// A join as SQL. Two private sides always have their owners among the keys, and the result takes the owner of the first.
// Only equalities go to the engine's join, since ClickHouse takes nothing else; a condition is tested on the pairs.
import type { ColumnSpec, Expression } from "@hushstat/core";
import type { Join } from "@hushstat/core/internal";
import {
  copyOf,
  expr,
  holds,
  isText,
  needsUniqueKey,
  ownerOf,
  sideLimitOf,
  toExpression,
} from "@hushstat/data/internal";
import type { Dialect, Relation, Sql } from "../engine.js";
import {
  asRelation,
  extend,
  idText,
  limited,
  plainBlank,
  plainRows,
  type Alias,
  type Filtered,
  type Id,
  type PlainRows,
} from "./computed.js";
import { allOf, groupBy } from "./counted-rows.js";

const IS_PAIR: ColumnSpec = { name: "\u0001is a pair", type: "numeric" };
const ROW: ColumnSpec = { name: "\u0001row", type: "numeric" };
const IS_MATCH: ColumnSpec = { name: "\u0001is a match", type: "numeric" };

/** The two sides' ids, in forms that are equal only if the ids are. */
function ownerKeys(dialect: Dialect, ids: readonly Id[], owners: readonly ColumnSpec[]): { sides: Sql[]; blank?: Sql } {
  const [first, second] = ids;
  const isPlain = first.kind === "double" || (first.kind === "integer" && first.integerType !== undefined);
  if (isPlain && first.kind === second.kind && first.integerType === second.integerType)
    return { sides: ids.map(({ sql }) => sql) };
  return { sides: ids.map((id, side) => idText(dialect, id, owners[side])), blank: "''" };
}

class JoinCompiler {
  readonly #dialect: Dialect;
  readonly #columns: ColumnSpec[];
  readonly #otherColumns: ColumnSpec[];
  readonly #sides: PlainRows[];

  constructor(
    private readonly join: Join,
    private readonly inputs: readonly [Filtered, Filtered],
    private readonly alias: Alias,
  ) {
    const { columns, otherColumns, keys = [] } = join;
    const [{ dialect }, limit] = [inputs[0].relation, sideLimitOf(join)];
    this.#dialect = dialect;
    [this.#columns, this.#otherColumns] = [columns, otherColumns].map((own) => own.map(({ column }) => column));
    this.#sides = [columns, otherColumns].map((own, side) => {
      const expressions = [...own.map(({ expression }) => expression), ...keys.map((pair) => pair[side])];
      const rows = plainRows(inputs[side], expressions, alias);
      return limit === undefined ? rows : limited(dialect, rows, limit, 0, alias);
    });
  }

  #subquery(from: Sql, cells: readonly Sql[], names: readonly Sql[], ending = ""): Sql {
    return `(SELECT ${cells.map((cell, at) => `${cell} AS ${names[at]}`).join(", ")} FROM ${from} ${ending}) AS ${this.alias()}`;
  }

  #relation(rows: PlainRows, columns: readonly ColumnSpec[], ending?: Sql): Relation {
    return asRelation(this.inputs[0].relation, rows, { owner: ownerOf(this.join), columns }, this.alias, ending);
  }

  /**
   * The pairs with equal keys: the first side's columns, the other's, whether it is a pair, and the first row's number.
   * With `outer`, a row that has none stands alone. With `asksOnlyWhether`, it has one pair at most and no other columns.
   */
  #pairs({ outer = false, numbered = false, asksOnlyWhether = false }): PlainRows {
    const [dialect, [first, second], { alias, join }] = [this.#dialect, this.#sides, this];
    const { double, choose } = dialect;
    const owners = this.inputs.map(({ owner }) => owner as ColumnSpec);
    const keys = [
      ...(second.owner ? [ownerKeys(dialect, [first.owner as Id, second.owner], owners)] : []),
      ...(join.keys ?? []).map(([key], at) => ({
        sides: [first.values[this.#columns.length + at], second.values[this.#otherColumns.length + at]],
        blank: plainBlank(dialect, isText(key)),
      })),
    ];
    const [keyNames, flag] = [keys.map(() => alias()), alias()];
    const [firstKeys, secondKeys] = [0, 1].map((side) => keys.map(({ sides }) => sides[side]));

    const own = [
      ...first.values.slice(0, this.#columns.length),
      numbered ? `(${dialect.rowNumber} + ${double(0)})` : double(0),
      ...(first.owner ? [first.owner.sql] : []),
    ];
    const brought = asksOnlyWhether ? [] : second.values.slice(0, this.#otherColumns.length);
    const [ownNames, broughtNames] = [own, brought].map((cells) => cells.map(() => alias()));
    const isUnique = needsUniqueKey(join);
    // With no blank key on one side, a blank on the other matches nothing.
    const hasKeys = allOf(keys.map(({ sides, blank }) => blank && `${sides[1]} <> ${blank}`));
    const grouping = isUnique || asksOnlyWhether ? groupBy(secondKeys) : "";
    const sides = [
      this.#subquery(first.from, [...firstKeys, ...own], [...keyNames, ...ownNames]),
      this.#subquery(
        `${second.from} WHERE ${hasKeys}`,
        [
          ...secondKeys,
          ...brought.map((cell) => (grouping ? `min(${cell})` : cell)),
          grouping ? "least(count(*), 1)" : "1",
        ],
        [...keyNames, ...broughtNames, flag],
        isUnique ? `${grouping} HAVING count(*) = 1` : grouping,
      ),
    ];
    const isPair = `coalesce(${flag}, 0) = 1`;
    const others = broughtNames.map((name, at) => {
      const blank = plainBlank(dialect, this.#otherColumns[at].type === "text");
      return outer ? choose(isPair, `coalesce(${name}, ${blank})`, blank) : name;
    });
    return {
      from: `${sides[0]} ${dialect.allMatches ?? ""} ${outer ? "LEFT" : "INNER"} JOIN ${sides[1]} USING (${keyNames.join(", ")})`,
      owner: first.owner && { ...first.owner, sql: ownNames[ownNames.length - 1] },
      values: [
        ...ownNames.slice(0, this.#columns.length),
        ...others,
        choose(isPair, double(1), double(0)),
        ownNames[this.#columns.length],
      ],
    };
  }

  /** Some expressions on pairs, which may read whether a pair meets the condition. With `onlyMatches`, the others are dropped. */
  #tested(pairs: PlainRows, expressions: readonly Expression[], onlyMatches = false): PlainRows {
    const below = this.#relation(pairs, [...this.#columns, ...this.#otherColumns, IS_PAIR, ROW]);
    const isMatch = expr.if(this.join.condition ?? null, IS_PAIR, 0);
    const relation = extend(below, this.alias, [IS_MATCH], (compiler) => [compiler.textOrNumber(isMatch)]);
    const where = onlyMatches ? [[holds(IS_MATCH)]] : undefined;
    return plainRows({ relation, where, owner: ownerOf(this.join) }, expressions, this.alias);
  }

  #matches(): PlainRows {
    const copies = [...this.#columns, ...this.#otherColumns].map((column) => copyOf(column).expression);
    return this.#tested(this.#pairs({}), copies, true);
  }

  /** Each row of the first side once, with its mark last. */
  #marked(): PlainRows {
    const expressions = [
      ...this.#columns.map((column) => copyOf(column).expression),
      ...[ROW, IS_MATCH].map(toExpression),
    ];
    const { from, owner, values } = this.#tested(this.#pairs({ outer: true, numbered: true }), expressions);
    const own = [...(owner ? [owner.sql] : []), ...values.slice(0, -2)];
    const cells = [...own, `max(${values[values.length - 1]})`];
    const names = cells.map(() => this.alias());
    // The owner is among the keys, so no fault in the numbering could give a row another owner's mark.
    const grouped = this.#subquery(from, cells, names, groupBy([...own, values[values.length - 2]]));
    return { from: grouped, owner: owner && { ...owner, sql: names[0] }, values: names.slice(owner ? 1 : 0) };
  }

  /** The pairs that meet the condition, and the rows that have none. */
  #leftWithCondition(): PlainRows {
    const dialect = this.#dialect;
    const blanks = this.#otherColumns.map(({ type }) => plainBlank(dialect, type === "text"));
    if (needsUniqueKey(this.join)) {
      const [own, others] = [this.#columns, this.#otherColumns].map((columns) =>
        columns.map((column) => copyOf(column).expression),
      );
      const rows = this.#tested(this.#pairs({ outer: true }), [...own, ...others, toExpression(IS_MATCH)]);
      const isMatch = `${rows.values[rows.values.length - 1]} = ${dialect.double(1)}`;
      const values = blanks.map((blank, at) => dialect.choose(isMatch, rows.values[own.length + at], blank));
      return { ...rows, values: [...rows.values.slice(0, own.length), ...values] };
    }
    const [matches, marked] = [this.#matches(), this.#marked()];
    const alone = {
      from: `${marked.from} WHERE ${marked.values[marked.values.length - 1]} = ${dialect.double(0)}`,
      owner: marked.owner,
      values: [...marked.values.slice(0, -1), ...blanks],
    };
    const [id, ...names] = [0, ...matches.values].map(() => this.alias());
    const selects = [matches, alone].map(({ from, owner, values }) => {
      const list = [`${owner?.sql ?? 0} AS ${id}`, ...values.map((value, at) => `${value} AS ${names[at]}`)];
      return `SELECT ${list.join(", ")} FROM ${from}`;
    });
    return {
      from: `(${selects.join(" UNION ALL ")}) AS ${this.alias()}`,
      owner: matches.owner && { ...matches.owner, sql: id },
      values: names,
    };
  }

  compile(): Relation {
    const { kind, mark, condition } = this.join;
    const rows =
      condition === undefined
        ? this.#pairs({ outer: kind !== "inner", asksOnlyWhether: kind === "mark" })
        : kind === "inner"
          ? this.#matches()
          : kind === "mark"
            ? this.#marked()
            : this.#leftWithCondition();
    return this.#relation(rows, [...this.#columns, ...(mark ? [mark] : this.#otherColumns)]);
  }
}

export const compileJoin = (join: Join, sides: readonly [Filtered, Filtered], alias: Alias): Relation =>
  new JoinCompiler(join, sides, alias).compile();
