// Pieces of a query. Names are always quoted and values always travel as parameters, so neither is ever read as SQL.
import { InputError } from "@hushstat/core";
import type { Parameter } from "../plan/schema.js";

/** Text, with values between. */
export type Fragment = readonly (string | { readonly value: Parameter })[];

/** The text of a query, and the values of its `$1`, `$2` and so on. */
export interface WrittenQuery {
  readonly sql: string;
  readonly parameters: readonly Parameter[];
}

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** `table.column` or `column`. */
export function reference(name: string): Fragment {
  const dot = name.indexOf(".");
  return [dot < 0 ? quoted(name) : `${quoted(name.slice(0, dot))}.${quoted(name.slice(dot + 1))}`];
}

export const joinedBy = (separator: string, parts: readonly Fragment[]): Fragment =>
  parts.flatMap((part, at) => (at === 0 ? part : [separator, ...part]));

/** A word that becomes SQL itself, so it must be one of a known few, whatever a caller without types passes. */
export function oneOf(word: string, known: readonly string[]): string {
  if (known.includes(word)) return word.toUpperCase();
  throw new InputError("", `"${String(word).slice(0, 40)}" must be one of: ${known.join(", ")}.`);
}

export function written(fragment: Fragment): WrittenQuery {
  const parameters: Parameter[] = [];
  const sql = fragment
    .map((piece) => (typeof piece === "string" ? piece : `$${parameters.push(piece.value)}`))
    .join("");
  return { sql, parameters };
}

/** An expression in a query, which gives a `Value`. */
export class Term<Value> {
  /** It is only a type. */
  declare readonly type?: Value;

  /** @internal */
  constructor(readonly fragment: Fragment) {}

  /** Names it, for `select`. */
  as<const Alias extends string>(alias: Alias): Named<Alias, Value> {
    return { alias, term: this };
  }
}

/** An expression or a subquery with a name. */
export interface Named<Alias extends string, Value> {
  readonly alias: Alias;
  readonly term: Term<Value>;
}

/** An aggregate, such as a count or a sum. */
export class AggregateTerm<Value> extends Term<Value> {
  /** Takes only the rows that meet a condition. */
  filterWhere(condition: Term<boolean | null>): Term<Value> {
    return new Term([...this.fragment, " FILTER (WHERE ", ...condition.fragment, ")"]);
  }
}
