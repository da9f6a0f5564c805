import { InputError, type Aggregation, type ColumnSpec } from "@hushstat/core";
import type { Caps } from "../measure/request.js";

/**
 * Refuses aggregations that would keep more of a person's rows than the guarantee says, or tell people by another column.
 * `maxRows` is 1 for a method that does not cap people itself.
 */
export function requireWithinCaps(
  aggregations: readonly Aggregation[],
  person: ColumnSpec,
  { maxRows, maxGroups = maxRows, maxRowsPerGroup = maxRows }: Caps,
): void {
  const refuse = (problem: string): never => {
    throw new InputError("method", `${problem} Tell the method's author.`);
  };
  for (const { unit } of aggregations) {
    if (unit?.column.name !== person.name) return refuse(`does not tell people by "${person.name}".`);
    if (unit.maxRows > maxRows) refuse(`asks for ${unit.maxRows} rows of each person, and the cap is ${maxRows}.`);
    if ((unit.groups?.maxRows ?? 0) > maxRowsPerGroup)
      refuse(`asks for more rows in a group than the cap of ${maxRowsPerGroup}.`);
    const groups = Math.min(unit.groups?.most ?? 0, unit.maxRows);
    if (groups > maxGroups) refuse(`asks for ${groups} groups of each person, and the cap is ${maxGroups}.`);
  }
}
