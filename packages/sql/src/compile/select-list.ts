import type { Sql } from "../engine.js";

/** Makes names that no column has. In ClickHouse an alias would hide the column of its name. */
export function aliasMaker(columns: readonly string[]): () => Sql {
  let [prefix, count] = ["h_", 0];
  while (columns.some((name) => name.toLowerCase().startsWith(prefix))) prefix += "_";
  return () => `${prefix}${count++}`;
}

/** The named expressions of one SELECT. Each appears once. */
export class SelectList {
  readonly #names = new Map<Sql, Sql>();

  /** If `isInline`, no subquery is made, and an expression stands for itself. */
  constructor(
    private readonly alias: () => Sql,
    private readonly isInline = false,
  ) {}

  add(expression: Sql): Sql {
    if (this.isInline) return expression;
    const name = this.#names.get(expression) ?? this.alias();
    this.#names.set(expression, name);
    return name;
  }

  /** What follows FROM in a query that uses the names. `from` may end in clauses of its own. */
  over(from: Sql, ending: Sql = ""): Sql {
    if (this.isInline) return from;
    const list = [...this.#names].map(([expression, name]) => `${expression} AS ${name}`).join(", ");
    return `(SELECT ${list || "1"} FROM ${from} ${ending}) AS ${this.alias()}`;
  }
}
