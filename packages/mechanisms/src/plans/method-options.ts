// The options with which a plan calls a method: those that follow from the declared columns, then the analysis's own.
import { describeSchema, InputError, type AnalysisSpec, type AnyMethod, type PlanBinding } from "@hushstat/core";

type Options = Record<string, unknown>;
type Named = { readonly name: string };

const nameOf = (value: unknown): unknown => (value as Partial<Named> | null)?.name;
const areColumns = (value: unknown): value is Named[] =>
  Array.isArray(value) && value.length > 0 && value.every((entry) => typeof nameOf(entry) === "string");

/**
 * Cells reach a method in the order of the analysis's roles. A list that describes those columns anew must be in that
 * order too, or one column would be taken for another, and a private one for a public one.
 */
function inColumnOrder(key: string, given: unknown, columns: readonly Named[]): unknown {
  if (!Array.isArray(given) || given.length !== columns.length) return given;
  const names = columns.map(({ name }) => name);
  if (names.every((name) => given.some((entry) => nameOf(entry) === name))) {
    return names.map((name) => given.find((entry) => nameOf(entry) === name));
  }
  const misplaced = given.find(
    (entry, place) => nameOf(entry) !== names[place] && names.includes(nameOf(entry) as string),
  );
  if (misplaced === undefined) return given;
  throw new InputError(
    key,
    `has "${misplaced.name}" in another column's place. List ${names.join(", ")}, in that order.`,
  );
}

/** The names of a method's options. */
export const optionNames = (method: AnyMethod): string[] =>
  Object.keys(describeSchema(method.options).properties ?? {});

/** A method's options for one analysis, but for any part of the budget. */
export function optionsInPlan(method: AnyMethod, binding: PlanBinding<unknown, unknown>, spec: AnalysisSpec): Options {
  const derived: Options = binding.options(spec);
  const own = Object.entries(spec.options).map(([key, given]) => {
    const columns = derived[key];
    return [key, areColumns(columns) ? inColumnOrder(key, given, columns) : given];
  });
  return {
    ...derived,
    ...Object.fromEntries(own),
    ...(optionNames(method).includes("neighbours") && { neighbours: spec.neighbours }),
    ...(spec.unit && { unit: spec.unit }),
  };
}
