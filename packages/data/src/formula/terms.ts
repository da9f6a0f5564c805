// Expands the operators of a formula into a list of terms, by R's rules. It needs to know nothing of the columns.
import { argumentsOf, parseSides, refuseAt, textOf, type Syntax } from "./syntax.js";

/** A product of variables: their places in the formula's list, ascending. */
export type FormulaTerm = readonly number[];

/** A formula whose operators have been expanded. */
export interface Formula {
  /** The left side, or the two arguments of its `Surv`. */
  readonly outcomes: readonly Syntax[];
  /** The columns and calls that the terms are made of, as they first appear. */
  readonly variables: readonly Syntax[];
  /** Main effects first, then products of two, and so on. */
  readonly terms: readonly FormulaTerm[];
  readonly offsets: readonly Syntax[];
  readonly hasIntercept: boolean;
}

const MOST_TERMS = 1000;
const ARITHMETIC = "Put arithmetic and comparisons inside I(), as in I(age^2).";

const distinct = (terms: readonly FormulaTerm[]): FormulaTerm[] => [
  ...new Map(terms.map((term) => [term.join(), term])).values(),
];
const product = (...terms: FormulaTerm[]): FormulaTerm => [...new Set(terms.flat())].sort((one, other) => one - other);

/** The same text but for spaces, outside quotes, is the same variable. */
const keyOf = (node: Syntax): string => textOf(node).replace(/("[^"]*"|'[^']*'|`[^`]*`)|\s+/g, "$1");

class Expansion {
  readonly variables: Syntax[] = [];
  readonly offsets: Syntax[] = [];
  readonly #places = new Map<string, number>();
  hasIntercept = true;

  #variable(node: Syntax): FormulaTerm[] {
    const key = node.kind === "name" ? node.name : keyOf(node);
    const place = this.#places.get(key) ?? this.variables.push(node) - 1;
    this.#places.set(key, place);
    return [[place]];
  }

  #crossed(node: Syntax, left: readonly FormulaTerm[], right: readonly FormulaTerm[]): FormulaTerm[] {
    if (left.length * right.length > 10 * MOST_TERMS) refuseAt(node, "this gives too many terms. Cross fewer.");
    return distinct(left.flatMap((one) => right.map((other) => product(one, other))));
  }

  #power(node: Syntax, base: Syntax, exponent: Syntax): FormulaTerm[] {
    const [terms, order] = [this.terms(base), exponent.kind === "constant" ? exponent.value : NaN];
    // R reads age^2 as age, which is never what was meant.
    if (terms.length < 2 || !Number.isInteger(order) || Number(order) < 1)
      refuseAt(node, `^ crosses terms, as in (a + b + c)^2. For a power, write I(${textOf(node)}).`);
    let all = terms;
    for (let times = 1; times < Math.min(Number(order), terms.length); times++) all = this.#crossed(node, terms, all);
    return all;
  }

  /** `sign` is 1 where terms are added, -1 where they are removed, and 0 inside a product. */
  terms(node: Syntax, sign = 0): FormulaTerm[] {
    if (node.kind === "constant") {
      if (sign === 0 || (node.value !== 0 && node.value !== 1)) refuseAt(node, `a constant is no term. ${ARITHMETIC}`);
      this.hasIntercept = (node.value === 1) === sign > 0;
      return [];
    }
    if (node.kind === "name" && node.name === ".") refuseAt(node, "the dot is not offered. List the columns.");
    if (node.kind === "name") return this.#variable(node);
    const [first, second] = node.of;
    switch (node.name) {
      case "(":
        return this.terms(first, sign);
      case "+":
        return distinct(node.of.flatMap((part) => this.terms(part, sign)));
      case "-": {
        const kept = second ? this.terms(first, sign) : [];
        const removed = this.terms(second ?? first, -sign).map(String);
        return kept.filter((term) => !removed.includes(String(term)));
      }
      case ":":
      case "*":
      case "/": {
        const [left, right] = [this.terms(first), this.terms(second)];
        if (node.name === "/") return distinct([...left, ...this.#crossed(node, [product(...left)], right)]);
        return distinct([...(node.name === "*" ? [...left, ...right] : []), ...this.#crossed(node, left, right)]);
      }
      case "^":
        return this.#power(node, first, second);
      case "offset":
        if (sign <= 0) refuseAt(node, "an offset can only be added. Write + offset(...).");
        this.offsets.push(argumentsOf(node, ["x"])[0] as Syntax);
        return [];
      case "|":
        return refuseAt(node, "random effects are not offered. Declare a unit, and errors are clustered by person.");
      default:
        return /^[\p{L}.]/u.test(node.name) ? this.#variable(node) : refuseAt(node, `this is no term. ${ARITHMETIC}`);
    }
  }
}

/** Reads an R formula, or refuses it with the position and the fix. */
export function parseFormula(text: string): Formula {
  const [left, right] = parseSides(text);
  const expansion = new Expansion();
  const terms = expansion.terms(right, 1).sort((one, other) => one.length - other.length);
  const { variables, offsets, hasIntercept } = expansion;
  if (terms.length > MOST_TERMS) refuseAt(right, `this gives ${terms.length} terms. Keep to ${MOST_TERMS}.`);
  if (terms.length === 0 && !(hasIntercept && offsets.length > 0))
    refuseAt(right, "the formula has no term. Add a column, or use the task mean.");
  const isSurvival = left.kind === "call" && left.name === "Surv";
  if (isSurvival && left.of.length === 3)
    refuseAt(left, "late entry is not offered. Write Surv(time, event), with each row followed from time 0.");
  const outcomes = isSurvival ? (argumentsOf(left, ["time", "event"], 2) as Syntax[]) : [left];
  const echo = terms.flat().find((place) => keyOf(variables[place]) === keyOf(left));
  if (echo !== undefined) refuseAt(variables[echo], "the outcome cannot also be a term. Remove it here.");
  return { outcomes, variables, terms, offsets, hasIntercept };
}

/** The names of the columns that these parts read, each once. */
export function namesIn(parts: readonly Syntax[]): string[] {
  const within = (node: Syntax): string[] =>
    node.kind === "call" ? node.of.flatMap(within) : node.kind === "name" ? [node.name] : [];
  return [...new Set(parts.flatMap(within))];
}

/** The parts of the right side that the model uses. */
export const predictorsOf = ({ variables, terms, offsets }: Formula): Syntax[] => [
  ...variables.filter((_, place) => terms.some((term) => term.includes(place))),
  ...offsets,
];
