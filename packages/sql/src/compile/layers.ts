// Names for the intermediate values of expressions. Each stands in a subquery above those that it uses.
import type { Dialect, Sql } from "../engine.js";
import { SelectList } from "./select-list.js";

/** A piece of SQL, and how many subqueries must lie under it. */
export interface Layered {
  readonly sql: Sql;
  readonly depth: number;
}

/** Names a value that is made from others. */
export type Step = (parts: readonly Layered[], make: (...parts: Sql[]) => Sql) => Layered;

/** Shorter expressions are repeated, not named. Where a subquery moves rows between servers, that goes much further. */
const longestRepeated = ({ isFlat }: Dialect): number => (isFlat ? 1500 : 60);

export class Layers {
  readonly #stored: SelectList;
  readonly #named: Map<Sql, Sql>[] = [];

  /** If `isInline`, no subquery is made, and `isTooLong` tells whether one was needed. */
  constructor(
    private readonly dialect: Dialect,
    private readonly alias: () => Sql,
    private readonly isInline: boolean,
  ) {
    this.#stored = new SelectList(alias, isInline);
  }

  isTooLong = false;

  /** Brings an expression on the stored columns to where every layer can use it. */
  carry(stored: Sql): Sql {
    return this.#stored.add(stored);
  }

  /** A form of a value that is cheap to use several times. */
  name({ sql, depth }: Layered): Layered {
    if (sql.length <= longestRepeated(this.dialect)) return { sql, depth };
    if (this.isInline) {
      this.isTooLong = true;
      return { sql: "0", depth };
    }
    const layer = (this.#named[depth] ??= new Map());
    if (!layer.has(sql)) layer.set(sql, this.alias());
    return { sql: layer.get(sql) as Sql, depth: depth + 1 };
  }

  /** What follows FROM in a query that uses the names. */
  over(from: Sql): Sql {
    const { fence = "" } = this.dialect;
    return this.#named.reduce(
      (below, layer) => {
        const list = Array.from(layer, ([sql, name]) => `${sql} AS ${name}`).join(", ");
        return `(SELECT *, ${list} FROM ${below} ${fence}) AS ${this.alias()}`;
      },
      this.#stored.over(from, fence),
    );
  }
}
