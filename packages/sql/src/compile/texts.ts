// Expressions on text as SQL. A text is never NULL: it is empty where it is blank.
import { InputError, type ColumnSpec, type Expression, type TextExpression } from "@hushstat/core";
import { LONGEST_JOINED_TEXT, patternParts, toExpression, type Node, type TextNode } from "@hushstat/data/internal";
import type { Dialect, Sql } from "../engine.js";
import { isStorable } from "../text-rules.js";
import type { Layered, Step } from "./layers.js";
import { compileText, type Cell } from "./terms.js";

/** Picks by a place among some choices, in a balanced tree. */
export function byPlace(dialect: Dialect, place: Sql, choices: readonly Sql[], otherwise: Sql): Sql {
  const between = (first: number, last: number): Sql => {
    const middle = (first + last) >> 1;
    if (first === last) return dialect.choose(`${place} = ${dialect.double(first)}`, choices[first], otherwise);
    return dialect.choose(`${place} <= ${dialect.double(middle)}`, between(first, middle), between(middle + 1, last));
  };
  return between(0, choices.length - 1);
}

export function storable(text: string): string {
  if (isStorable(text)) return text;
  throw new InputError("expression", "has a text with a NUL or a broken character, which SQL cannot hold. Remove it.");
}

/** What texts are made from. */
interface Inputs {
  readonly dialect: Dialect;
  readonly step: Step;
  cellOf(column: ColumnSpec): Cell;
  numberOf(expression: Expression): Layered;
}

/** Compiles texts over one relation. Each object is compiled once. */
export class TextCompiler {
  readonly #known = new Map<TextNode, Layered>();

  constructor(private readonly inputs: Inputs) {}

  text(text: TextExpression): Layered {
    if (typeof text === "string") return { sql: this.inputs.dialect.text(storable(text)), depth: 0 };
    const known = this.#known.get(text) ?? this.#textOfNode(text);
    this.#known.set(text, known);
    return known;
  }

  /** The double that an expression makes of some texts. */
  number(node: Extract<Node, { texts: unknown }>): Layered {
    const { dialect, step } = this.inputs;
    const { choose, double, blank } = dialect;
    if (node.op === "text") return { sql: blank, depth: 0 };
    return step(
      node.texts.map((text) => this.text(text)),
      (...texts) => {
        const [first, second] = texts;
        const unlessBlank = (value: Sql): Sql => choose(texts.map((text) => `${text} = ''`).join(" OR "), blank, value);
        if (node.op === "spelledNumber") return dialect.fromText(first);
        if (node.op === "length") return unlessBlank(dialect.length(first));
        const holds =
          node.op === "like" ? dialect.like(first, patternParts(storable(node.pattern))) : `${first} = ${second}`;
        return unlessBlank(choose(holds, double(1), double(0)));
      },
    );
  }

  #cell(column: ColumnSpec): Layered {
    const { dialect, step, cellOf, numberOf } = this.inputs;
    if (column.type !== "categorical") return step([], () => compileText(cellOf(column), column).value);
    const levels = column.levels.map((level) => dialect.text(storable(String(level))));
    return step([numberOf(toExpression(column))], (place) => byPlace(dialect, place, levels, "''"));
  }

  #textOfNode(node: TextNode): Layered {
    if (node.op === "cell") return this.#cell(node.column);
    const { dialect, step, numberOf } = this.inputs;
    const { choose, double } = dialect;
    const parts = node.texts.map((text) => this.text(text));
    if (node.op === "choose")
      return step([numberOf(node.condition), ...parts], (holds, then, otherwise) =>
        choose(`abs(${holds}) > ${double(0)}`, then, otherwise),
      );
    if (node.op === "substring") return step(parts, (text) => dialect.substring(text, node.start, node.length));
    if (node.op === "piece") return step(parts, (text) => dialect.piece(text, node.separator, node.place));
    if (node.op !== "concat") return step(parts, dialect[node.op]);
    return step(parts, (...texts) => {
      // Each part is cut first, since a planner may join them before it looks at their length.
      const cut = texts.map((text) => dialect.substring(text, 1, LONGEST_JOINED_TEXT));
      const isShort = `${texts.map(dialect.length).join(" + ")} <= ${double(LONGEST_JOINED_TEXT)}`;
      return choose(isShort, `concat(${cut.join(", ")}, '')`, "''");
    });
  }
}
