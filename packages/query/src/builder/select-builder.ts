// A SELECT, built step by step. Each step gives a new builder, and its types follow the tables and the selection.
import type { SqlAnswer, SqlOptions } from "../dataset/types.js";
import type { Explanation } from "../explain.js";
import {
  joinedBy,
  oneOf,
  quoted,
  reference,
  Term,
  written,
  type Fragment,
  type Named,
  type WrittenQuery,
} from "./fragments.js";
import type { Flat, Reference, Referenced } from "./schema.js";
import { compared, operand, TERMS, type Condition, type Terms, type Test } from "./terms.js";

/** A table's name, that with `as` and an alias, or a named subquery. */
export type From<Rows> = (keyof Rows & string) | `${keyof Rows & string} as ${string}` | Named<string, object>;

/** What such a table adds to the scope. */
export type ScopeOf<Rows, Table> =
  Table extends Named<infer Alias, infer Row>
    ? Record<Alias, Row>
    : Table extends `${infer Name extends keyof Rows & string} as ${infer Alias}`
      ? Record<Alias, Rows[Name]>
      : Record<Table & string, Rows[Table & keyof Rows]>;

type Selection<Scope> = Reference<Scope> | `${Reference<Scope>} as ${string}` | Named<string, unknown>;
type AliasOf<Item> = Item extends { readonly alias: infer Alias extends string }
  ? Alias
  : Item extends `${string} as ${infer Alias}`
    ? Alias
    : Item extends `${string}.${infer Column}`
      ? Column
      : Item & string;
type SelectedValue<Scope, Item> =
  Item extends Named<string, infer Value>
    ? Value
    : Referenced<Scope, Item extends `${infer Name} as ${string}` ? Name : Item> | null;
type Selected<Scope, Item> = { [Each in Item as AliasOf<Each>]: SelectedValue<Scope, Each> };

/** Makes an expression. Its `from` starts a subquery that can name this query's tables, for `exists`. */
type Making<Rows, Scope, Made> = (
  terms: Terms<Scope> & {
    from<const Table extends From<Rows>>(table: Table): SelectBuilder<Rows, Scope & ScopeOf<Rows, Table>>;
  },
) => Made;

/** A column, an alias of the selection, or an expression. */
type Key<Rows, Scope, Row> = Reference<Scope> | (keyof Row & string) | Making<Rows, Scope, Term<unknown>>;

/** What a builder asks its data set to do. */
export interface Runner {
  sql(sql: string, options: SqlOptions): Promise<unknown>;
  explain(question: SqlOptions & WrittenQuery): Promise<Explanation>;
}

type Clause = "select" | "from" | "where" | "groupBy" | "having" | "orderBy" | "limit" | "offset";

/** Each clause's opening word, and what stands between its parts. */
const CLAUSES: Record<Clause, readonly [string, string]> = {
  select: ["SELECT ", ", "],
  from: [" FROM ", " "],
  where: [" WHERE ", " AND "],
  groupBy: [" GROUP BY ", ", "],
  having: [" HAVING ", " AND "],
  orderBy: [" ORDER BY ", ", "],
  limit: [" LIMIT ", ""],
  offset: [" OFFSET ", ""],
};

/** `name`, `name as alias`, or what `as` gives. */
function aliased(given: string | Named<string, unknown>, nameOf: (name: string) => Fragment): Fragment {
  if (typeof given !== "string") return [...given.term.fragment, ` AS ${quoted(given.alias)}`];
  const [name, alias] = given.split(" as ");
  return alias === undefined ? nameOf(name) : [...nameOf(name), ` AS ${quoted(alias)}`];
}

const tableOf = (table: unknown): Fragment => aliased(table as string, (name) => [quoted(name)]);

/**
 * A query on a data set's tables. It writes the SQL that it stands for, so the two do and refuse the same things.
 *
 * @example
 * ```ts
 * const { value } = await shop
 *   .from("orders as o")
 *   .innerJoin("users as u", "u.id", "o.user_id")
 *   .where("o.amount", ">", 10)
 *   .select(({ sum }) => ["u.country", sum("o.amount").as("revenue")])
 *   .groupBy("u.country")
 *   .run({ epsilon: 0.5 });
 * ```
 */
export class SelectBuilder<in out Rows, in out Scope, in out Row = Record<never, never>> {
  readonly #runner: Runner;
  readonly #clauses: Partial<Record<Clause, readonly Fragment[]>>;

  /** @internal */
  constructor(runner: Runner, clauses: Partial<Record<Clause, readonly Fragment[]>>) {
    [this.#runner, this.#clauses] = [runner, clauses];
  }

  #with<NewScope = Scope, NewRow = Row>(clause: Clause, ...parts: Fragment[]): SelectBuilder<Rows, NewScope, NewRow> {
    const earlier = clause === "limit" || clause === "offset" ? [] : (this.#clauses[clause] ?? []);
    return new SelectBuilder(this.#runner, { ...this.#clauses, [clause]: [...earlier, ...parts] });
  }

  #made(given: unknown): unknown {
    if (typeof given !== "function") return given;
    const from = (table: unknown): unknown => selectFrom(this.#runner, table);
    return given(Object.assign((...parts: Parameters<typeof compared>) => compared(...parts), TERMS, { from }));
  }

  #join(kind: string, table: unknown, [first, second]: readonly unknown[]): never {
    const on = second === undefined ? this.#made(first) : compared(first, "=", new Term(operand(second)));
    return this.#with("from", [`${kind} `, ...tableOf(table), " ON ", ...operand(on)]) as never;
  }

  /** Joins a table where two columns are equal, or on any condition. Two private tables must be joined on their person. */
  innerJoin<const Table extends From<Rows>>(
    table: Table,
    ...on: On<Rows, Scope & ScopeOf<Rows, Table>>
  ): SelectBuilder<Rows, Scope & ScopeOf<Rows, Table>, Row> {
    return this.#join("JOIN", table, on);
  }

  /** The same, but a row with no match is kept, with blanks for the other table. */
  leftJoin<const Table extends From<Rows>>(
    table: Table,
    ...on: On<Rows, Scope & ScopeOf<Rows, Table>>
  ): SelectBuilder<Rows, Scope & ScopeOf<Rows, Table>, Row> {
    return this.#join("LEFT JOIN", table, on);
  }

  /** Keeps the rows that meet a condition. All of a query's conditions must hold. */
  where<const Name extends Reference<Scope>>(
    column: Name,
    ...test: Test<Referenced<Scope, Name>>
  ): SelectBuilder<Rows, Scope, Row>;
  where(condition: Making<Rows, Scope, Condition>): SelectBuilder<Rows, Scope, Row>;
  where(first: unknown, operator?: string, other?: unknown): SelectBuilder<Rows, Scope, Row> {
    return this.#with("where", operand(operator === undefined ? this.#made(first) : compared(first, operator, other)));
  }

  /** Compares two columns. */
  whereRef(
    first: Reference<Scope>,
    operator: "=" | "!=" | "<" | "<=" | ">" | ">=",
    second: Reference<Scope>,
  ): SelectBuilder<Rows, Scope, Row> {
    return this.#with("where", compared(first, operator, new Term(reference(second))).fragment);
  }

  /** Adds columns to the result: names, or expressions that are named with `as`. */
  select<const Item extends Selection<Scope>>(
    items: readonly Item[] | Making<Rows, Scope, readonly Item[]>,
  ): SelectBuilder<Rows, Scope, Row & Selected<Scope, Item>> {
    return this.#with("select", ...(this.#made(items) as string[]).map((item) => aliased(item, reference)));
  }

  groupBy(...keys: readonly Key<Rows, Scope, Row>[]): SelectBuilder<Rows, Scope, Row> {
    return this.#with("groupBy", ...keys.map((key) => operand(this.#made(key))));
  }

  /** Keeps the groups that meet a condition. In the outer query it sees the noisy values. */
  having(condition: Making<Rows, Scope, Condition>): SelectBuilder<Rows, Scope, Row> {
    return this.#with("having", operand(this.#made(condition)));
  }

  orderBy(key: Key<Rows, Scope, Row>, direction: "asc" | "desc" = "asc"): SelectBuilder<Rows, Scope, Row> {
    return this.#with("orderBy", [...operand(this.#made(key)), ` ${oneOf(direction, ["asc", "desc"])}`]);
  }

  limit(rows: number): SelectBuilder<Rows, Scope, Row> {
    return this.#with("limit", [{ value: rows }]);
  }

  offset(rows: number): SelectBuilder<Rows, Scope, Row> {
    return this.#with("offset", [{ value: rows }]);
  }

  /** @internal */
  get fragment(): Fragment {
    const clauses = { select: [["*"]], ...this.#clauses };
    return Object.entries(CLAUSES).flatMap(([clause, [word, separator]]) => {
      const parts = clauses[clause as Clause];
      return parts?.length ? [word, ...joinedBy(separator, parts)] : [];
    });
  }

  /** Names it, as a subquery for `from` or a join. */
  as<const Alias extends string>(alias: Alias): Named<Alias, Flat<Row>> {
    return new Term<Flat<Row>>(["(", ...this.fragment, ")"]).as(alias);
  }

  /** The SQL that it stands for. A refusal gives its position in this text. */
  toSql(): WrittenQuery {
    return written(this.fragment);
  }

  /** Checks the query, charges it, and answers it. */
  async run(options: Omit<SqlOptions, "parameters">): Promise<SqlAnswer<Flat<Row>>> {
    const { sql, parameters } = this.toSql();
    return (await this.#runner.sql(sql, { ...options, parameters })) as SqlAnswer<Flat<Row>>;
  }

  /** Its caps, its noise and the engine's query. It reads no row and spends nothing. */
  explain(options: Omit<SqlOptions, "parameters">): Promise<Explanation> {
    return this.#runner.explain({ ...options, ...this.toSql() });
  }
}

type On<Rows, Scope> =
  [first: Reference<Scope>, second: Reference<Scope>] | [condition: Making<Rows, Scope, Condition>];

export const selectFrom = (runner: Runner, table: unknown): never =>
  new SelectBuilder(runner, { from: [tableOf(table)] }) as never;
