// What a user expects of some columns, which shapes the made-up rows of a preview.
import { InputError, parseWith, suggest, type ColumnSpec, type Interval } from "@hushstat/core";
import * as z from "zod";

/** What is expected of one column, from earlier studies or common sense and never from the data. */
export interface Expectation {
  /** For a number. The default is the middle of the bounds. */
  readonly mean?: number;
  /** For a number. One that is large beside the mean's distance from a bound gives a long tail. */
  readonly sd?: number;
  /** For a category: a share or a weight for each level, in their order. */
  readonly shares?: readonly number[];
}

/** Expectations by the name of their column. */
export type Expectations = Readonly<Record<string, Expectation>>;

const schema = z.object({
  expect: z.record(
    z.string(),
    z.strictObject({
      mean: z.number("must be a number.").optional(),
      sd: z.number("must be a number.").positive("must be above 0.").optional(),
      shares: z
        .array(z.number("must be a number.").min(0, "cannot be negative."))
        .refine((shares) => shares.some((share) => share > 0), "cannot all be 0.")
        .optional(),
    }),
  ),
});

function problemWith({ mean, sd, shares }: Expectation, column: ColumnSpec, isAuto: boolean): string | undefined {
  if (column.type === "text") return "is text, of which nothing can be expected. Declare its levels.";
  if (column.type === "categorical") {
    const isValid = (mean ?? sd) === undefined && shares?.length === column.levels.length;
    return isValid ? undefined : `is a category. Give just its shares, one for each of ${column.levels.join(", ")}.`;
  }
  if (shares) return "is numeric, so it has no shares. Give its mean and sd.";
  if (isAuto || !column.bounds)
    return mean === undefined || !sd ? "has no bounds. Give both its mean and sd." : undefined;
  const [low, high] = column.bounds;
  return mean === undefined || (mean > low && mean < high)
    ? undefined
    : `needs a mean inside its bounds [${low}, ${high}].`;
}

/** Refuses expectations that do not fit the stored columns. */
export function checkExpectations(
  given: Expectations,
  columns: readonly ColumnSpec[],
  autoBounds: ReadonlyMap<string, unknown>,
): void {
  for (const [name, expected] of Object.entries(parseWith(schema, { expect: given }).expect)) {
    const column = columns.find((each) => each.name === name);
    const unknown = `is no stored column of the plan. ${suggest(
      name,
      columns.map((each) => each.name),
    )}`;
    const problem = column ? problemWith(expected, column, autoBounds.has(name)) : unknown;
    if (problem) throw new InputError(`expect.${name}`, problem);
  }
}

/** The bounds to assume for a column that declares none: about those that "auto" would find. */
export function assumedBounds({ mean, sd }: Expectation = {}): Interval {
  if (mean === undefined || sd === undefined) return [0, 1];
  const reach = sd * (sd > Math.abs(mean) / 2 && mean > 0 ? 10 : 5);
  return [mean > 0 ? Math.max(0, mean - reach) : mean - reach, mean + reach];
}
