import { InputError, type Aggregation, type Term } from "@hushstat/core";
import { validateRows } from "../rows/validate-rows.js";
import { EXACT_LIMIT } from "./group-sums.js";
import { termRange } from "./terms.js";

const MOST_STEPS = 2 ** 42;

function refuse(problem: string): never {
  throw new InputError("aggregation", `${problem} Tell the method's author.`);
}

function requireSound(term: Term): void {
  const { name, type } = term.column;
  if (term.type !== "hash" && (term.type === "levels") === (type === "numeric")) {
    const needed = type === "numeric" ? "a category or text" : "numeric";
    throw new InputError(`columns.${name}`, `is ${type}, and the method needs it to be ${needed}.`);
  }
  if (term.type === "steps" && !(term.bounds[0] <= term.bounds[1] && term.scale > 0)) {
    refuse(`the steps of "${name}" need rising bounds and a scale above 0.`);
  }
  if (term.type === "bins" && !term.edges.every((edge, at) => Number.isFinite(edge) && !(edge < term.edges[at - 1]))) {
    refuse(`the edges of "${name}" must be finite and ascending.`);
  }
  const places = term.type === "bins" ? term.edges.length + 1 : term.type === "levels" ? term.levels.length : 0;
  const codes = "codes" in term ? term.codes : undefined;
  if (codes && codes.length !== places) refuse(`"${name}" needs one code for each of its ${places} places.`);
  const integers = [...termRange(term), ...(codes ?? []), term.blank ?? 0, ("other" in term && term.other) || 0];
  if (!integers.every((integer) => Number.isInteger(integer) && Math.abs(integer) <= MOST_STEPS)) {
    refuse(`a term of "${name}" must give integers of at most 2^42 in size.`);
  }
}

/** Refuses an aggregation whose totals would not be exact, or that does not fit its columns. */
export function validateAggregation({ from, where = [], keys = [], values = [], sums = [], unit }: Aggregation): void {
  if (from) validateRows(from);
  for (const term of [...where.flat(), ...keys, ...values]) {
    if (term.type !== "text") requireSound(term);
    else if (term.column.type === "numeric") {
      throw new InputError(`columns.${term.column.name}`, "is numeric, and the method needs a category or text.");
    }
  }
  const sizes = values.map((term) => Math.max(...termRange(term).map(Math.abs)));
  if (!sums.every((factors) => factors.reduce((product, value) => product * sizes[value], 1) <= EXACT_LIMIT)) {
    refuse("each sum must name one or two values, whose product is at most 2^52 in size.");
  }
  const caps = unit ? [unit.maxRows, unit.groups?.most ?? 1, unit.groups?.keys ?? 1, unit.groups?.maxRows ?? 1] : [];
  if (!caps.every((cap) => Number.isInteger(cap) && cap >= 1) || (unit?.groups?.keys ?? 0) > keys.length) {
    refuse("a person's caps must be whole numbers from 1, and their groups must be among the keys.");
  }
}
