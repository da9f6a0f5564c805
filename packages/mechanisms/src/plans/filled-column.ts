import { InputError, type ColumnSpec } from "@hushstat/core";
import { columnOption, type ColumnOption } from "../bounding/encoder.js";

/** A plan's column as an option of a method that fills every blank. It refuses a column whose blanks must be skipped. */
export function filledColumn(spec: ColumnSpec): ColumnOption {
  if (spec.missing !== "skip") return columnOption(spec);
  throw new InputError(
    "method",
    `cannot skip the blanks of "${spec.name}", as it needs a public number of rows. Give that column's missing a value to fill them with, or use a task such as linear-regression, compare or correlation.`,
  );
}
