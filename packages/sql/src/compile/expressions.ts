// Expressions as SQL, with the meaning that they have in memory. Every argument that could make a function fail is
// replaced before the function sees it, since a planner may compute a branch that is not taken.
import type { ColumnSpec, Expression, Operator, RowVector } from "@hushstat/core";
import { fit, isNode, isText, LARGEST, scalingOf, SMALLEST, type Node } from "@hushstat/data/internal";
import { identity, multiply } from "@hushstat/numeric";
import type { Dialect, Relation, Sql } from "../engine.js";
import { monthSql, monthStartSql } from "./calendar.js";
import { findColumn } from "./columns.js";
import type { Layered, Layers } from "./layers.js";
import { compileTerm, type Cell } from "./terms.js";
import { TextCompiler } from "./texts.js";

/** Beyond this, a power of e is out of range. */
const LARGEST_EXPONENT = 231;
const FITTED: readonly Operator[] = ["multiply", "divide", "exp"];

type PlainOperator = Exclude<Operator, "month" | "monthStart">;

function operatorSql(
  { double, choose, isBlank, blank, naturalLog = "ln" }: Dialect,
  op: PlainOperator,
  [first, second, third]: readonly Sql[],
): Sql {
  const [zero, one] = [double(0), double(1)];
  const either = (holds: Sql, fails: Sql, then = one, otherwise = zero): Sql =>
    choose(holds, then, choose(fails, otherwise, blank));
  const applied = (name: string, isValid: Sql, argument = first): Sql =>
    choose(isValid, `${name}(${choose(isValid, argument, one)})`, blank);
  const rules: Record<PlainOperator, () => Sql> = {
    add: () => `(${first} + ${second})`,
    subtract: () => `(${first} - ${second})`,
    multiply: () => `(${first} * ${second})`,
    divide: () => `(${first} / ${choose(`${second} = ${zero}`, blank, second)})`,
    floor: () => `floor(${first})`,
    abs: () => `abs(${first})`,
    sqrt: () => applied("sqrt", `${first} >= ${zero}`),
    ln: () => applied(naturalLog, `${first} > ${zero}`),
    exp: () =>
      applied("exp", `${first} <= ${double(LARGEST_EXPONENT)}`, `greatest(${first}, ${double(-LARGEST_EXPONENT)})`),
    least: () => either(`${first} <= ${second}`, `${first} > ${second}`, first, second),
    greatest: () => either(`${first} >= ${second}`, `${first} < ${second}`, first, second),
    less: () => either(`${first} < ${second}`, `${first} >= ${second}`),
    atMost: () => either(`${first} <= ${second}`, `${first} > ${second}`),
    equal: () => either(`${first} = ${second}`, `abs(${first} - ${second}) > ${zero}`),
    blank: () => choose(isBlank(first), one, zero),
    if: () => choose(`abs(${first}) > ${zero}`, second, third),
  };
  return rules[op]();
}

/** Compiles expressions over one relation. Each object is compiled once. */
export class ExpressionCompiler {
  readonly #known = new Map<Node, Layered>();
  readonly #vectors = new Map<RowVector, { entries: Layered[]; norm: Layered }>();
  readonly #texts: TextCompiler;

  constructor(
    private readonly relation: Relation,
    private readonly layers: Layers,
  ) {
    this.#texts = new TextCompiler({
      dialect: relation.dialect,
      step: this.#from.bind(this),
      cellOf: this.cell.bind(this),
      numberOf: this.compile.bind(this),
    });
  }

  /** A text for a `text`, and a double for any other expression. */
  textOrNumber(expression: Expression): Sql {
    return (isText(expression) ? this.#texts.text(expression.texts[0]) : this.compile(expression)).sql;
  }

  compile(expression: Expression): Layered {
    const { double, blank } = this.relation.dialect;
    if (!isNode(expression))
      return { sql: Number.isNaN(fit(expression ?? NaN)) ? blank : double(fit(Number(expression))), depth: 0 };
    const known = this.#known.get(expression) ?? this.#compileNode(expression);
    this.#known.set(expression, known);
    return known;
  }

  #from(parts: readonly Layered[], make: (...parts: Sql[]) => Sql): Layered {
    const depth = parts.reduce((deepest, part) => Math.max(deepest, part.depth), 0);
    return this.layers.name({ sql: make(...parts.map(({ sql }) => sql)), depth });
  }

  #fit(value: Layered): Layered {
    const { double, choose, blank } = this.relation.dialect;
    const small = (own: Sql): Sql => choose(`abs(${own}) < ${double(SMALLEST)}`, double(0), own);
    return this.#from([value], (own) => choose(`abs(${own}) <= ${double(LARGEST)}`, small(own), blank));
  }

  cell(column: ColumnSpec): Cell {
    const [{ dialect }, stored] = [this.relation, findColumn(this.relation, column)];
    return {
      dialect,
      stored,
      raw: () => this.layers.carry(stored.cell),
      number: () => this.layers.carry(stored.number(stored.cell)),
    };
  }

  /** A number within some bounds, with the column's fill in place of a blank. */
  clamped(column: ColumnSpec, [low, high]: readonly number[]): Layered {
    const { double, choose, isBlank, blank } = this.relation.dialect;
    const fill = typeof column.missing === "number" ? double(Math.max(low, Math.min(high, column.missing))) : blank;
    const number = this.cell(column).number();
    return this.#from([], () =>
      choose(isBlank(number), fill, `least(greatest(${number}, ${double(low)}), ${double(high)})`),
    );
  }

  #sum(entries: readonly Layered[], weights: ArrayLike<number>): Layered {
    const { double } = this.relation.dialect;
    const terms = entries
      .map((entry, at) => ({ entry, weight: fit(weights[at]) || 0 }))
      .filter(({ weight }) => weight !== 0);
    if (terms.length === 1 && terms[0].weight === 1) return terms[0].entry;
    const sum = (...parts: Sql[]): Sql =>
      `(${parts.map((part, at) => `${part} * ${double(terms[at].weight)}`).join(" + ") || double(0)})`;
    return this.#fit(
      this.#from(
        terms.map(({ entry }) => entry),
        sum,
      ),
    );
  }

  /** A vector's entries after its maps, and its norm, which is blank if an entry is. */
  #vector(vector: RowVector): { entries: Layered[]; norm: Layered } {
    const known = this.#vectors.get(vector);
    if (known) return known;
    const given = vector.entries.map((entry) => this.compile(entry));
    const map = (vector.maps ?? []).reduce<Float64Array[]>(
      (product, next) => multiply(next, product),
      identity(given.length),
    );
    const entries = map.map((weights) => this.#sum(given, weights));
    const norm = this.#from(entries, (...parts) => `sqrt(${parts.map((part) => `${part} * ${part}`).join(" + ")})`);
    this.#vectors.set(vector, { entries, norm });
    return { entries, norm };
  }

  #compileNode(node: Node): Layered {
    const { dialect } = this.relation;
    const { double, choose, isBlank, blank } = dialect;
    if (node.op === "column") return this.#fit(this.clamped(node.column, [-Infinity, Infinity]));
    if (node.op === "scaled") {
      const { centre, radius } = scalingOf(node.column, node.bounds);
      const gap = this.#fit(
        this.#from([this.clamped(node.column, node.bounds)], (own) => `(${own} - ${double(centre)})`),
      );
      return this.#fit(this.#from([gap], (own) => `(${own} / ${double(radius)})`));
    }
    if (node.op === "term") {
      const { value, gives } = compileTerm(this.cell(node.term.column), node.term);
      return this.#from([], () =>
        gives ? choose(gives, `(${value} * ${double(1)})`, blank) : `(${value} * ${double(1)})`,
      );
    }
    if (node.op === "lookup") {
      const table = node.table.map((entry) => fit(entry));
      const found = this.#from([this.compile(node.index)], (index) => {
        const isListed = `${index} >= ${double(0)} AND ${index} < ${double(table.length)}`;
        return choose(isListed, dialect.pick(dialect.truncate(choose(isListed, index, double(0))), table), blank);
      });
      return table.some(Number.isNaN) ? this.#fit(found) : found;
    }
    if ("texts" in node) {
      const value = this.#texts.number(node);
      return node.op === "spelledNumber" ? this.#fit(value) : value;
    }
    if ("vector" in node) {
      const { entries, norm } = this.#vector(node.vector);
      const value = node.op === "dot" ? this.#sum(entries, node.weights) : this.#fit(norm);
      return this.#from([norm, value], (size, own) => choose(isBlank(size), double(0), own));
    }
    const [{ op }, operands] = [node, node.of.map((part) => this.compile(part))];
    if (op === "month") return monthSql(operands[0], this.#from.bind(this));
    if (op === "monthStart") return this.#fit(monthStartSql(operands[0], this.#from.bind(this)));
    const value = this.#from(operands, (...parts) => operatorSql(dialect, op, parts));
    return FITTED.includes(op) ? this.#fit(value) : value;
  }
}
