import { underRelation } from "@hushstat/accounting";
import { InputError, type AnalysisSpec, type Cost } from "@hushstat/core";
import { ROLE_NAMES } from "@hushstat/mechanisms/internal";
import type { AnalysisEntry, Plan } from "./schema.js";
import { unitName } from "./unit.js";

const SKIPPED = "blanks are skipped";
const DAILY =
  "the caps and the guarantee are for each day of a person, so one with rows on k days has k times the epsilon";

/** A filtered method is told to skip blanks, but the plan has filled the real ones by then. */
function withFills(notes: readonly string[], spec: AnalysisSpec): string[] {
  const columns = ROLE_NAMES.flatMap((role) => spec[role]);
  const filled = columns.filter(({ missing }) => missing !== undefined && missing !== "skip");
  if (filled.length === 0 || !notes.includes(SKIPPED)) return [...notes];
  return [
    ...filled.map(({ name, missing }) => `blanks in "${name}" count as ${missing}`),
    ...(filled.length < columns.length ? [`other ${SKIPPED}`] : []),
    ...notes.filter((note) => note !== SKIPPED),
  ];
}

/** A method's cost under the plan's relation and unit, with the rules that the plan applied to its rows. */
export function costInPlan(own: Cost, plan: Plan, spec: AnalysisSpec, { where, method }: AnalysisEntry): Cost {
  if (spec.filtered && own.public?.length) {
    throw new InputError(
      where ? "where" : "from",
      `${method} reveals ${own.public[0]}, which a filter would make secret. Remove it.`,
    );
  }
  const exposed = ROLE_NAMES.flatMap((role) => spec[role]).find(
    (column) => !column.public && own.public?.includes(column.name),
  );
  if (exposed) {
    throw new InputError(
      "method",
      `with these options ${method} reveals "${exposed.name}". Change them, or mark it "public": true.`,
    );
  }
  if (spec.unit && own.unit === undefined) {
    throw new InputError("method", `${method} says that it caps people, but its cost has no unit. Tell its author.`);
  }
  const cost = underRelation(own, plan.neighbours);
  const notes = [
    ...withFills(cost.notes ?? [], spec),
    ...(plan.unit?.day === undefined ? [] : [DAILY]),
    ...(where ? [`only rows where ${typeof where === "string" ? where : JSON.stringify(where)}`] : []),
    ...(plan.unit && !spec.unit ? ["it sees one row of each person, chosen at random"] : []),
  ];
  return { ...cost, ...(notes.length > 0 && { notes }), ...(plan.unit && { unit: unitName(plan.unit) }) };
}
