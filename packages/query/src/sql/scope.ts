// Which column a name stands for.
import { suggest } from "@hushstat/core";
import { Lowering, type Expr, type ExprRef, type Part, type PGNode } from "@hushstat/data/parser";
import { partOf, refuse, type Field } from "./relation.js";
import { isAggregate, isStar, isStatement, refsIn, underDay } from "./trees.js";

/** Names that the lowering itself has written, which stand for one field whatever else is in scope. */
const bound = new WeakMap<Expr, Field>();

export function refTo(field: Field, at?: PGNode): ExprRef {
  const ref = { type: "ref", name: field.name, _location: at?._location } as const;
  bound.set(ref, field);
  return ref;
}

/** A name without quotes arrives in lower case, so it may stand for one that is declared in any case. */
export function matching<Entry>(
  name: string,
  entries: readonly Entry[],
  nameOf: (entry: Entry) => string | undefined,
): Entry[] {
  const exact = entries.filter((entry) => nameOf(entry) === name);
  return exact.length > 0 ? exact : entries.filter((entry) => nameOf(entry)?.toLowerCase() === name);
}

/** The fields that a part of a query can name. Those of an inner list hide those of the later, outer ones. */
export class Scope {
  readonly #levels: readonly (readonly Field[])[];

  constructor(...levels: (readonly Field[])[]) {
    this.#levels = levels;
  }

  /** The fields of the table that a name has before its dot, or else all of them. */
  within({ table }: ExprRef, fields = this.#levels[0]): Field[] {
    return table ? matching(table.name, fields, (own) => own.table) : fields.filter(({ isMerged }) => !isMerged);
  }

  lookUp(ref: ExprRef): Field | undefined {
    if (bound.has(ref)) return bound.get(ref);
    for (const fields of this.#levels) {
      const [found, other] = matching(ref.name, this.within(ref, fields), ({ name }) => name);
      if (other)
        refuse(ref, `"${ref.name}" is ambiguous. Write ${found.table}.${ref.name} or ${other.table}.${ref.name}.`);
      if (found) return found;
    }
    return undefined;
  }

  field(ref: ExprRef): Field {
    const found = this.lookUp(ref);
    if (found) return found;
    const all = this.#levels.flat();
    const [near, tables] = [this.within(ref, all), [...new Set(all.flatMap(({ table }) => table ?? []))]];
    if (ref.table && near.length === 0)
      refuse(ref, `unknown table "${ref.table.name}". ${suggest(ref.table.name, tables)}`);
    const names = near.map(({ name }) => name);
    return refuse(
      ref,
      `unknown column "${ref.name}". ${suggest(ref.name, names)} A column must be declared, and a value goes in 'single quotes'.`,
    );
  }

  /** Whether every name in a tree is one of these fields. */
  reads(tree: Expr, fields: readonly Field[]): boolean {
    return refsIn(tree).every((ref) => fields.some(({ identity }) => identity === this.field(ref).identity));
  }

  /** The role of a tree that is a column, or the day of one. An outer join changes it, so `fields` are those of the moment. */
  roleOf(tree: Expr, fields: readonly Field[]): Field["role"] {
    if (tree.type === "ref") return fields.find(({ identity }) => identity === this.lookUp(tree)?.identity)?.role;
    const inner = underDay(tree);
    return inner && ["time", "day"].includes(String(this.roleOf(inner, fields))) ? "day" : undefined;
  }

  /** A text that two trees share if they say the same, wherever they stand and however they name their columns. */
  keyOf(tree: unknown): string {
    const identities = this.#levels.flat().map(({ identity }) => identity);
    return JSON.stringify(tree, (key, node: Expr | null) => {
      const field = node?.type === "ref" && !isStar(node) ? this.lookUp(node) : undefined;
      return key === "_location" ? undefined : field ? identities.indexOf(field.identity) : node;
    });
  }

  /** Lowers an expression on one row. `fields` hold the columns as they are now named, and `special` is asked first. */
  part(tree: Expr, fields: readonly Field[], special?: (node: Expr) => Part | undefined): Part {
    const parts = new Map<object, Part>();
    const resolve = (node: Expr): Part | undefined => {
      if (node.type !== "ref") return refuseUnlessOfOneRow(node);
      const { identity } = this.field(node);
      const current = fields.find((field) => field.identity === identity);
      if (!current)
        refuse(node, `"${node.name}" cannot be used here. Move this condition to the query that has its table.`);
      if (!parts.has(identity)) parts.set(identity, partOf(current.column));
      return parts.get(identity);
    };
    return new Lowering((node) => special?.(node) ?? resolve(node)).part(tree);
  }
}

/** Refuses, by name, what would let one row see others. */
export function refuseUnlessOfOneRow(node: Expr): undefined {
  if (node.type === "call" && node.over) {
    refuse(
      node,
      "a window function lets a row see others. Group a subquery by the person, with MIN, MAX or COUNT, and join it back on the person.",
    );
  }
  if (isAggregate(node))
    refuse(
      node,
      `${node.function.name}() cannot stand here. Put it in HAVING, or in a subquery that is grouped by the person.`,
    );
  if (node.type === "call" && node.function.name === "exists")
    refuse(node, "EXISTS cannot stand here. Put it in WHERE, or name it as a column of a subquery.");
  if (isStatement(node)) {
    refuse(
      node,
      "a subquery that gives one value lets a row depend on other people's. Join a subquery that is grouped by the person, or ask for the value first and pass it as a parameter.",
    );
  }
  return undefined;
}
