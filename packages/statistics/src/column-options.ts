import {
  InputError,
  type AnalysisSpec,
  type AuditCase,
  type ColumnSpec,
  type Cost,
  type Interval,
  type PlanBinding,
  type Scope,
} from "@hushstat/core";
import { anyThat, fields, type InputOf, type OutputOf } from "@hushstat/core/internal";
import { clamp, type BoundedValue } from "@hushstat/mechanisms";
import { capsNote, lightOption, propertiesRead } from "@hushstat/mechanisms/internal";
import { personTable } from "./audit-tables.js";
import { rowFunction, unitOption, whereOption, type Reading, type Records } from "./records.js";

/** The options of every statistic of one column. */
export const columnOptions = fields({
  epsilon: lightOption.epsilon,
  neighbours: lightOption.neighbours,
  confidence: lightOption.confidence,
  accessor: rowFunction.optional().describe("picks the cell from each row."),
  where: whereOption,
  unit: unitOption,
});

/** An option that is off unless it is set. */
export const flag = anyThat<boolean>((given) => typeof given === "boolean", "true or false", {
  type: "boolean",
}).default(false);

/** What a task may spend. */
export const spending = {
  epsilon: lightOption.epsilon.optional(),
  delta: lightOption.optionalDelta.describe("allows Gaussian noise, which is used where it is the smaller."),
  rho: lightOption.rho.optional().describe("in place of epsilon: Gaussian noise, at this cost in zCDP."),
};

/** The options of every statistic that only measures. */
export const taskOptions = columnOptions.extend(spending);

/** The options of every statistic of one numeric column. */
export const numericOptions = taskOptions.extend({
  bounds: lightOption.bounds,
  missing: anyThat<number | "skip">((given) => Number.isFinite(given) || given === "skip", 'a number or "skip"', {
    anyOf: [{ type: "number" }, { type: "string", const: "skip" }],
  })
    .default("skip")
    .describe('"skip" leaves blanks out; a number takes their place.'),
});

export type NumericOptions = OutputOf<typeof numericOptions>;

/** What a blank becomes: a value within the bounds, or NaN to be skipped. */
export function fillOf({ bounds, missing }: Pick<NumericOptions, "bounds" | "missing">): number {
  return missing === "skip" ? NaN : clamp(missing, bounds);
}

/** A column's values within the bounds, with the rule for blanks. */
export const boundedBy = (column: ColumnSpec, options: NumericOptions): BoundedValue => ({
  of: column,
  bounds: options.bounds,
  fill: fillOf(options),
});

/** The options that say what a neighbour is. */
export interface Neighbourhood extends Reading {
  readonly neighbours: "replace-one" | "add-remove";
}

/** Whom a statistic protects, and the rules that it applied. */
export function statisticScope(
  { neighbours, missing = "skip", unit, where }: Neighbourhood,
  further: readonly string[] = [],
): Scope & Pick<Cost, "idColumn"> {
  const notes = [missing === "skip" ? "blanks are skipped" : `blanks count as ${missing}`];
  if (where) notes.push("only rows that pass a filter");
  notes.push(...(unit ? [capsNote(unit)] : []), ...further);
  if (!unit) return { neighbours, trust: "central", notes };
  const idColumn = propertiesRead(unit.accessor);
  return { neighbours, trust: "central", unit: unit.name ?? "person", notes, ...(idColumn && { idColumn }) };
}

/** The most groups in which one person counts. */
export const groupsOfPerson = ({ unit }: Neighbourhood): number =>
  Math.min(unit?.maxRows ?? 1, unit?.maxGroups ?? Infinity);

/** The caps on a person's groups, in words. */
export function groupCapsNotes(options: Neighbourhood): string[] {
  const [groups, { unit }] = [groupsOfPerson(options), options];
  return [
    ...(unit ? [`each person counts in at most ${groups} ${groups > 1 ? "groups" : "group"}`] : []),
    ...(unit?.maxRowsPerGroup ? [`at most ${unit.maxRowsPerGroup} of a person's rows count in each group`] : []),
  ];
}

/** The value, give or take a margin, within what is possible. */
export function around(value: number, margin: number, possible: Interval = [-Infinity, Infinity]): Interval {
  return [clamp(value - margin, possible), clamp(value + margin, possible)];
}

/** A noisy count and its interval, in whole numbers. Rounding the ends loses no whole number that lay between them. */
export function wholeCount(
  noisy: number,
  margin: number,
  { allowNegative }: { readonly allowNegative: boolean },
): { count: number; interval: Interval } {
  const whole = (count: number): number => Math.round(allowNegative ? count : Math.max(0, count)) + 0;
  return { count: whole(noisy), interval: [whole(noisy - margin), whole(noisy + margin)] };
}

/** A result's warnings, which it leaves out if there are none. */
export const warned = (warnings: readonly string[]): { warnings?: readonly string[] } =>
  warnings.length > 0 ? { warnings } : {};

/** The part of a plan binding that every statistic with `where` and `unit` shares. */
export const rowWise = { skipsBlanks: true, capsPeople: true } as const;

/** The bounds of a declared column and its rule for blanks. A filter blanks rows, and those are never filled. */
export function numericColumn(
  column: ColumnSpec,
  { filtered }: AnalysisSpec,
): { bounds?: Interval; missing?: number | "skip" } {
  if (column.type !== "numeric") throw new InputError("x", "must name a numeric column.");
  return { bounds: column.bounds, missing: filtered ? "skip" : column.missing };
}

export const numericPlan: PlanBinding<{ bounds: Interval; missing?: number | "skip" }, Records> = {
  roles: { x: { types: ["numeric"] } },
  ...rowWise,
  options: (analysis) => numericColumn(analysis.x[0], analysis),
  data: ({ x, unit }) => ({ x: x[0], unit }),
};

/** Both relations and both rules for blanks, on ranges that start at, end at and exclude zero; then a filter, and people. */
export function numericAudit<Extra>(
  epsilon: number,
  extra: Extra,
): AuditCase<InputOf<typeof numericOptions> & Extra, Records>[] {
  const settings = [
    { neighbours: "replace-one", bounds: [0, 100], missing: 20 },
    { neighbours: "replace-one", bounds: [100, 101] },
    { neighbours: "add-remove", bounds: [-100, 0] },
    { neighbours: "add-remove", bounds: [100, 101], missing: 0 },
  ] as const;
  const filtered = { ...settings[3], neighbours: "replace-one", where: (cell: unknown) => cell !== 100 } as const;
  return [...settings, filtered, settings[1], settings[3]].map((setting, index) => {
    const domains = [{ type: "numeric", bounds: setting.bounds }] as const;
    const options = { ...setting, ...extra, epsilon };
    return index <= settings.length
      ? { options, table: { domains, rows: 5, data: ([cells]) => cells } }
      : { options: { ...options, unit: { maxRows: 2 } }, table: personTable(domains) };
  });
}
