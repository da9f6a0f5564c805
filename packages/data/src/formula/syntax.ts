// Reads the text of an R formula into a tree. An operator is a call, as it is in R.
import { InputError } from "@hushstat/core";

/** A part of a formula, with its place in the text. */
export type Syntax = { readonly source: string; readonly start: number; readonly end: number } & (
  | { readonly kind: "constant"; readonly value: number | string | boolean }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "call"; readonly name: string; readonly of: readonly Argument[] }
);
export type Call = Extract<Syntax, { kind: "call" }>;
export type Argument = Syntax & { readonly label?: string };
type Place = Pick<Syntax, "source" | "start">;

export const textOf = ({ source, start, end }: Syntax): string => source.slice(start, end);

/** Refuses a formula. The position counts characters from 1. */
export function refuseAt({ source, start }: Place, problem: string): never {
  const near = start < source.length ? `"${source.slice(start, start + 20)}"` : "the end";
  throw new InputError("formula", `at position ${start + 1} (${near}): ${problem}`);
}

interface Token extends Place {
  readonly kind: "number" | "text" | "name" | "sign" | "end";
  readonly text: string;
  readonly end: number;
}

const PATTERNS: readonly (readonly [Token["kind"], RegExp])[] = [
  ["number", /((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)L?/y],
  ["name", /([\p{L}._][\p{L}\p{N}._]*)|`([^`]+)`/uy],
  ["text", /"([^"]*)"|'([^']*)'/y],
  ["sign", /(\*\*|[<>=!]=|%in%|[-+*/^:~(),<>=!&|])/y],
];

function tokenAt(source: string, start: number): Token {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const match = pattern.exec(source);
    if (match) return { kind, text: match[1] ?? match[2], source, start, end: pattern.lastIndex };
  }
  return refuseAt(
    { source, start },
    /["'`]/.test(source[start])
      ? "this quote is never closed. Close it."
      : "this sign has no meaning in a formula. Put a name that holds it in backticks, as in `cost ($)`.",
  );
}

function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < source.length;) {
    if (/\s/.test(source[start])) start++;
    else start = tokens[tokens.push(tokenAt(source, start)) - 1].end;
  }
  return [...tokens, { kind: "end", text: "", source, start: source.length, end: source.length }];
}

/** R's operators, from the loosest to the tightest. */
const LEVELS = ["~", "|", "&", "!", "< > <= >= == !=", "+ -", "* /", "%in%", ":", "sign", "^ **"];
const levelOf = (name: string): number => LEVELS.findIndex((level) => level.split(" ").includes(name));
const CONSTANTS = new Map<string, number | boolean>([
  ["TRUE", true],
  ["FALSE", false],
  ["Inf", Infinity],
]);
/** These limits keep the work on a formula small, and its tree shallow enough for the stack. */
const [MOST_TOKENS, MOST_DEPTH] = [4000, 50];

class Parser {
  #at = 0;
  #depth = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  get #next(): Token {
    return this.tokens[this.#at];
  }

  #takes(sign: string): boolean {
    const isThere = this.#next.kind === "sign" && this.#next.text === sign;
    this.#at += Number(isThere);
    return isThere;
  }

  #call({ source, start }: Place, name: string, of: readonly Argument[]): Syntax {
    return { kind: "call", name, of, source, start, end: this.tokens[this.#at - 1].end };
  }

  #refuseNext(): never {
    const { kind, text } = this.#next;
    if (kind !== "sign") refuseAt(this.#next, "an operator is missing. Add +, or put a name with spaces in backticks.");
    if (text === "=") refuseAt(this.#next, "= cannot stand here. Write ~ after the outcome, and == to compare.");
    return refuseAt(this.#next, text === "," ? "terms are joined by +. Replace the comma." : `remove this ${text}.`);
  }

  #close(opening: Token): void {
    if (this.#takes(")")) return;
    if (this.#next.kind === "end") refuseAt(opening, "this bracket is never closed. Add a ).");
    this.#refuseNext();
  }

  #argument(): Argument {
    const [first, second] = this.tokens.slice(this.#at, this.#at + 2);
    if (first.kind !== "name" || second.kind !== "sign" || second.text !== "=") return this.#expression(1);
    this.#at += 2;
    return { ...this.#expression(1), label: first.text };
  }

  #named(token: Token): Syntax {
    const { text: name, source, start, end } = token;
    const opening = this.#next;
    if (!this.#takes("(")) {
      const value = source[start] === "`" ? undefined : CONSTANTS.get(name);
      return { source, start, end, ...(value === undefined ? { kind: "name", name } : { kind: "constant", value }) };
    }
    const of = [this.#argument()];
    while (this.#takes(",")) of.push(this.#argument());
    this.#close(opening);
    return this.#call(token, name, of);
  }

  #operand(): Syntax {
    const token = this.tokens[this.#at++];
    const { kind, text, source, start, end } = token;
    if (kind === "name") return this.#named(token);
    if (kind === "number" || kind === "text")
      return { kind: "constant", value: kind === "number" ? Number(text) : text, source, start, end };
    if (text === "(") {
      const inner = this.#expression(1);
      this.#close(token);
      return this.#call(token, "(", [inner]);
    }
    if (text === "~" && this.#at === 1) refuseAt(token, "the outcome is missing. Name it before the ~.");
    if (!["-", "+", "!"].includes(text)) refuseAt(token, "a term is missing. Add one, or remove the sign before.");
    return this.#call(token, text, [this.#expression(levelOf(text === "!" ? text : "sign"))]);
  }

  /** An operand, and all the operators that follow it at this level or a tighter one. */
  #expression(least: number): Syntax {
    if (++this.#depth > MOST_DEPTH) refuseAt(this.#next, "the formula is nested too deeply. Simplify it.");
    let left = this.#operand();
    for (let { kind, text } = this.#next; kind === "sign" && text !== "!"; { kind, text } = this.#next) {
      const [level, name] = [levelOf(text), text === "**" ? "^" : text];
      if (level < least) break;
      this.#at++;
      // Powers group from the right.
      left = this.#call(left, name, [left, this.#expression(name === "^" ? level : level + 1)]);
    }
    this.#depth--;
    return left;
  }

  whole(): Syntax {
    const tree = this.#expression(0);
    return this.#next.kind === "end" ? tree : this.#refuseNext();
  }
}

/** The two sides of a formula. */
export function parseSides(source: string): readonly [left: Syntax, right: Syntax] {
  const tokens = tokensOf(source);
  if (tokens.length > MOST_TOKENS) refuseAt(tokens[MOST_TOKENS], "the formula is too long. List the columns in x.");
  const [, second] = tokens.filter(({ kind, text }) => kind === "sign" && text === "~");
  if (second) refuseAt(second, "a formula has one ~. Remove this one.");
  const tree = new Parser(tokens).whole();
  if (tree.kind === "call" && tree.name === "~") return [tree.of[0], tree.of[1]];
  return refuseAt(tree, "there is no ~. Write the outcome, then ~, then the terms, as in y ~ age + sex.");
}

/** A call's arguments in the order of `names`, matched by label and then by position as in R. */
export function argumentsOf(call: Call, names: readonly string[], required = 1): (Syntax | undefined)[] {
  const usage = `Write ${call.name}(${names.join(", ")}).`;
  const stray = call.of.find(({ label }) => label !== undefined && !names.includes(label));
  if (stray) refuseAt(stray, `${call.name} takes no ${stray.label}. ${usage}`);
  const unlabelled = call.of.filter(({ label }) => label === undefined);
  const matched = names.map((name) => call.of.find(({ label }) => label === name) ?? unlabelled.shift());
  const extra = call.of.find((given) => !matched.includes(given));
  if (extra) refuseAt(extra, `${call.name} has an argument too many. ${usage}`);
  const absent = matched.slice(0, required).indexOf(undefined);
  if (absent >= 0) refuseAt(call, `${call.name} needs ${names[absent]}. ${usage}`);
  return matched;
}
