import {
  asEstimator,
  describeSchema,
  InputError,
  isHushstatError,
  suggest,
  type AnalysisSpec,
  type AnyMethod,
  type ColumnSpec,
  type EpsilonDelta,
  type Estimator,
  type Interval,
  type PlanBinding,
  type Registry,
  type Runnable,
} from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { optionNames, optionsInPlan, ROLE_NAMES, taskOf, type Selection } from "@hushstat/mechanisms/internal";
import { costInPlan } from "./plan-cost.js";
import { filterRefusal } from "./refusals.js";
import { ColumnError, resolveRoles, withoutIdleBounds } from "./roles.js";
import { rowsOf } from "./rows.js";
import type { AnalysisEntry, Plan } from "./schema.js";

/** An estimator whose cost is restated under a plan's relation and unit. */
export interface PlannedEstimator extends Estimator<unknown, unknown> {
  /** The cost that it has by itself, before any conversion by group privacy. */
  readonly ownCost: Estimator<unknown, unknown>["cost"];
}

/** An analysis that has been checked against its method and the declared columns. */
export interface Analysis extends Selection {
  readonly path: string;
  readonly name: string;
  readonly method: AnyMethod;
  readonly binding: PlanBinding<unknown, unknown>;
  /** Its rows, with their derived columns and its filter. */
  readonly rows: RowSet;
  /** Its weight in what the others leave, unless it states its own cost or is not private. */
  readonly share?: number;
  /** The column whose bounds it finds, if the plan added it for that. */
  readonly findsBounds?: string;
  /** The columns for which it has stand-in bounds. */
  readonly awaitsBounds: readonly string[];
  withBounds(found: ReadonlyMap<string, Interval>): Analysis;
  /** The estimator, with its cost restated under the plan's relation and unit. */
  create(allowance?: EpsilonDelta & { readonly rho?: number }): PlannedEstimator;
}

const PLAN_KEYS = ["name", "method", "x", "y", "group", "where", "share", "private"];
const TOP_LEVEL_KEYS = ["neighbours", "unit"];
/** Options that an analysis cannot give. */
const LIBRARY_KEYS = [...TOP_LEVEL_KEYS, "accessor", "key"];
const COST_KEYS = ["epsilon", "mu", "rho"];

/** Runs `work`, and puts `path` before the path of any refusal. */
export function atPath<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!isHushstatError(error) || error.code !== "input" || error instanceof ColumnError) throw error;
    const inner = error as InputError;
    throw new InputError(inner.path ? `${path}.${inner.path}` : path, inner.problem);
  }
}

function requirePrivacyMark(entry: AnalysisEntry, method: AnyMethod): void {
  if (method.private === false && entry.private !== false) {
    throw new InputError(
      "method",
      `${method.id} is not private. Use a private method, or add "private": false to run it anyway.`,
    );
  }
  if (method.private !== false && entry.private === false) {
    throw new InputError("private", `${method.id} always adds noise. Remove "private": false.`);
  }
}

/** With `"private": false`, a private method gives way to its exact form. */
function methodOf(entry: AnalysisEntry, registry: Registry): AnyMethod {
  const exact =
    entry.private === false ? registry.list().find(({ exactFormOf }) => exactFormOf === entry.method) : undefined;
  return (exact ?? atPath("method", () => registry.get(entry.method))).method;
}

function shareOf(entry: AnalysisEntry, method: AnyMethod, known: readonly string[]): number | undefined {
  const stated = COST_KEYS.find((key) => key in entry);
  if (entry.share !== undefined && (stated || method.private === false)) {
    throw new InputError("share", `cannot go with ${stated ?? '"private": false'}. Remove one of them.`);
  }
  return stated || method.private === false || !known.includes("epsilon") ? undefined : (entry.share ?? 1);
}

function defaultName({ id }: AnyMethod, { x, y, group }: AnalysisSpec): string {
  const listed = (word: string, columns: readonly ColumnSpec[]): string =>
    columns.length > 0 ? ` ${word} ${columns.map(({ name }) => name).join(", ")}` : "";
  return x.length + y.length > 0 ? id + listed("of", [...x, ...y]) + listed("by", group) : id + listed("of", group);
}

function optionsOf(entry: AnalysisEntry, method: AnyMethod, known: readonly string[]): Record<string, unknown> {
  const options = Object.fromEntries(Object.entries(entry).filter(([key]) => !PLAN_KEYS.includes(key)));
  const misplaced = TOP_LEVEL_KEYS.find((key) => key in options);
  if (misplaced) throw new InputError(misplaced, "holds for the whole plan. Move it to the top level.");
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray && known.length > 0) {
    const choices = new Set([...known.filter((key) => !LIBRARY_KEYS.includes(key)), ...PLAN_KEYS]);
    throw new InputError(stray, `is not an option of ${method.id}. ${suggest(stray, [...choices])}`);
  }
  return options;
}

/** A column's fill comes first, so another one would never apply and the result's notes would be untrue. */
function requireOneFill({ missing }: AnalysisEntry, [column, ...others]: readonly ColumnSpec[]): void {
  const fill = others.length === 0 ? column?.missing : undefined;
  if ([fill, missing].some((rule) => rule === undefined || rule === "skip") || String(fill) === String(missing)) return;
  throw new InputError("missing", `would never apply, as "${column.name}" fills its blanks with ${fill}. Remove one.`);
}

/** A method that knows nothing of the cap on the rows in a group gets a cap on all rows that is as tight. */
function capsOf(
  { maxRows, maxGroups, maxRowsPerGroup }: NonNullable<Plan["unit"]>,
  method: AnyMethod,
): AnalysisSpec["unit"] {
  if (maxRowsPerGroup === undefined) return { maxRows, maxGroups };
  const unit = describeSchema(method.options).properties?.unit;
  return unit?.properties?.maxRowsPerGroup
    ? { maxRows, maxGroups, maxRowsPerGroup }
    : { maxRows: Math.min(maxRows, maxRowsPerGroup), maxGroups };
}

/** A filter reaches a method on rows as blanks, which a fill of its own would bring back. A task is told of the filter. */
function requireNoFillOfFiltered(
  { where, missing = "skip" }: AnalysisEntry,
  { fromTotals }: Estimator<unknown, unknown>,
): void {
  if (where === undefined || missing === "skip" || taskOf(fromTotals)) return;
  throw new InputError("missing", "would also fill the rows that where drops. Move it to the column.");
}

function bind(entry: AnalysisEntry, path: string, plan: Plan, registry: Registry): Analysis {
  const method = methodOf(entry, registry);
  const binding = method.plan;
  if (!binding) {
    throw new InputError("method", `${method.id} does not run on columns. Call it from the library, or pick another.`);
  }
  requirePrivacyMark(entry, method);

  const known = optionNames(method);
  const options = optionsOf(entry, method, known);
  const filtered = entry.where !== undefined;
  if (filtered && (!binding.skipsBlanks || ROLE_NAMES.some((role) => entry[role] && binding.roles[role]?.public))) {
    throw filterRefusal(method, entry, plan, registry);
  }
  const unit = method.private === false ? undefined : plan.unit;
  const declared: AnalysisSpec = {
    ...resolveRoles(entry, method, plan),
    neighbours: plan.neighbours,
    filtered,
    unit: unit && binding.capsPeople ? capsOf(unit, method) : undefined,
    options,
  };
  requireOneFill(entry, declared.x);
  const spec = withoutIdleBounds(declared, method, plan);
  const settings = optionsInPlan(method, binding, spec);
  const [roles, person] = [
    ROLE_NAMES.flatMap((role) => spec[role]),
    unit && ({ name: unit.column, type: "text" } as const),
  ];
  const bounded = roles.filter((column) => "bounds" in column && column.bounds);

  return {
    path,
    name: entry.name ?? defaultName(method, spec),
    method,
    binding,
    spec,
    ...rowsOf(entry, roles, plan, person),
    person,
    share: shareOf(entry, method, known),
    awaitsBounds: [...new Set(bounded.map(({ name }) => name))].filter((name) => plan.autoBounds.has(name)),
    withBounds(found) {
      const columns = new Map(plan.columns);
      for (const [name, bounds] of found) columns.set(name, { ...columns.get(name), bounds } as ColumnSpec);
      return atPath(path, () => bind(entry, path, { ...plan, columns }, registry));
    },
    create: (allowance) =>
      atPath(path, () => {
        const granted = allowance?.rho
          ? { rho: allowance.rho }
          : allowance && { epsilon: allowance.epsilon, ...(allowance.delta > 0 && { delta: allowance.delta }) };
        const estimator = asEstimator(
          method({ ...settings, ...granted, ...("delta" in options && { delta: options.delta }) } as never) as Runnable<
            unknown,
            unknown
          >,
        );
        requireNoFillOfFiltered(entry, estimator);
        const { cost, fromTotals } = estimator;
        // A form that counts the rows first cannot run where their number is secret.
        const isBarred = fromTotals?.needsSize && (!cost || plan.neighbours !== "replace-one");
        return {
          cost: cost && costInPlan(cost, plan, spec, entry),
          ownCost: cost,
          check: (data) => atPath(path, () => estimator.check?.(data)),
          estimate: (data, context) => estimator.estimate(data, context),
          ...("protocol" in estimator && { protocol: estimator.protocol }),
          fromTotals: isBarred ? undefined : fromTotals,
        };
      }),
  };
}

/** Checks every analysis of a plan, and appends one for each column whose bounds must be found. It reads no data. */
export function bindAnalyses(plan: Plan, registry: Registry): Analysis[] {
  const bindAt = (path: string, entry: AnalysisEntry): Analysis =>
    atPath(path, () => bind(entry, path, plan, registry));
  const analyses = plan.analyses.map((entry, index) => bindAt(`analyses[${index}]`, entry));
  const searches = [...new Set(analyses.flatMap(({ awaitsBounds }) => awaitsBounds))].map((name) => {
    const epsilon = plan.autoBounds.get(name);
    return {
      ...bindAt(`columns.${name}`, { method: "bounds", x: name, ...(epsilon && { epsilon }) }),
      findsBounds: name,
    };
  });
  return [...analyses, ...searches];
}
