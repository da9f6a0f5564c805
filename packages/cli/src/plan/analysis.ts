import { estimatorUnder } from "@hushstat/accounting";
import {
  asEstimator,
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
  type Relation,
  type Runnable,
  type Totals,
  type TotalsForm,
} from "@hushstat/core";
import {
  compileWhere,
  optionNames,
  optionsInPlan,
  ROLE_NAMES,
  type RowFilter,
  type Selection,
} from "@hushstat/mechanisms/internal";
import { costInPlan } from "./plan-cost.js";
import { ColumnError, resolveRoles, withoutIdleBounds } from "./roles.js";
import type { AnalysisEntry, Plan } from "./schema.js";

/** An estimator under a plan's relation. */
export interface PlannedEstimator extends Estimator<unknown, unknown> {
  /** The relation for which its mechanisms' sensitivities hold, before any conversion by group privacy. */
  readonly provedUnder?: Relation;
}

/** An analysis that has been checked against its method and the declared columns. */
export interface Analysis extends Selection {
  readonly path: string;
  readonly name: string;
  readonly method: AnyMethod;
  readonly binding: PlanBinding<unknown, unknown>;
  /** Its weight in what the others leave, unless it states its own cost or is not private. */
  readonly share?: number;
  /** The column whose bounds it finds, if the plan added it for that. */
  readonly findsBounds?: string;
  /** The columns for which it has stand-in bounds. */
  readonly awaitsBounds: readonly string[];
  withBounds(found: ReadonlyMap<string, Interval>): Analysis;
  /** The estimator, with its cost restated under the plan's relation and unit. */
  create(allowance?: EpsilonDelta): PlannedEstimator;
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

/** With `"private": false`, a private method gives way to its exact form, whose id ends in `-plain`. */
function methodOf(entry: AnalysisEntry, registry: Registry): AnyMethod {
  const plain = registry.list().find(({ method }) => entry.private === false && method.id === `${entry.method}-plain`);
  return (plain ?? atPath("method", () => registry.get(entry.method))).method;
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

function filterOf(entry: AnalysisEntry, binding: Analysis["binding"], plan: Plan): RowFilter | undefined {
  if (!entry.where) return undefined;
  if (!binding.skipsBlanks || ROLE_NAMES.some((role) => entry[role] && binding.roles[role]?.public)) {
    throw new InputError(
      "where",
      `${entry.method} needs a public number of rows, and a filter makes that secret. Remove it, or pick another method.`,
    );
  }
  if ((entry.missing ?? "skip") !== "skip") {
    throw new InputError("missing", "would also fill the rows that where drops. Move it to the column.");
  }
  return compileWhere(entry.where, plan.columns);
}

/** A column's fill comes first, so another one would never apply and the result's notes would be untrue. */
function requireOneFill({ missing }: AnalysisEntry, [column, ...others]: readonly ColumnSpec[]): void {
  const fill = others.length === 0 ? column?.missing : undefined;
  if ([fill, missing].some((rule) => rule === undefined || rule === "skip") || String(fill) === String(missing)) return;
  throw new InputError("missing", `would never apply, as "${column.name}" fills its blanks with ${fill}. Remove one.`);
}

/** An estimator's form for totals under the plan's relation, unless it needs a size that the plan keeps secret. */
function formInPlan(
  { cost, fromTotals: form }: Estimator<unknown, unknown>,
  plan: Plan,
): TotalsForm<unknown> | undefined {
  if (!form || (form.needsSize && (!cost || plan.neighbours !== "replace-one"))) return undefined;
  return {
    ...form,
    query(input) {
      const query = form.query(input);
      const own: Estimator<readonly Totals[], unknown> = { cost, estimate: (...given) => query.estimate(...given) };
      return { aggregations: query.aggregations, estimate: estimatorUnder(own, plan.neighbours).estimate };
    },
  };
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
  const filter = filterOf(entry, binding, plan);
  const unit = method.private === false ? undefined : plan.unit;
  const declared: AnalysisSpec = {
    ...resolveRoles(entry, method, plan),
    neighbours: plan.neighbours,
    filtered: filter !== undefined,
    unit: unit && binding.capsPeople ? { maxRows: unit.maxRows, maxGroups: unit.maxGroups } : undefined,
    options,
  };
  requireOneFill(entry, declared.x);
  const spec = withoutIdleBounds(declared, method, plan);
  const settings = optionsInPlan(method, binding, spec);
  const bounded = ROLE_NAMES.flatMap((role) => spec[role]).filter((column) => "bounds" in column && column.bounds);

  return {
    path,
    name: entry.name ?? defaultName(method, spec),
    method,
    binding,
    spec,
    filter,
    person: unit && { name: unit.column, type: "text" },
    share: shareOf(entry, method, known),
    awaitsBounds: [...new Set(bounded.map(({ name }) => name))].filter((name) => plan.autoBounds.has(name)),
    withBounds(found) {
      const columns = new Map(plan.columns);
      for (const [name, bounds] of found) columns.set(name, { ...columns.get(name), bounds } as ColumnSpec);
      return atPath(path, () => bind(entry, path, { ...plan, columns }, registry));
    },
    create: (allowance) =>
      atPath(path, () => {
        const granted = allowance && {
          epsilon: allowance.epsilon,
          ...(allowance.delta > 0 && { delta: allowance.delta }),
        };
        const estimator = asEstimator(
          method({ ...settings, ...granted, ...("delta" in options && { delta: options.delta }) } as never) as Runnable<
            unknown,
            unknown
          >,
        );
        return {
          cost: estimator.cost && costInPlan(estimator.cost, plan, spec, entry),
          provedUnder: estimator.cost?.neighbours,
          check: (data) => atPath(path, () => estimator.check?.(data)),
          estimate: estimatorUnder(estimator, plan.neighbours).estimate,
          ...("protocol" in estimator && { protocol: estimator.protocol }),
          fromTotals: formInPlan(estimator, plan),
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
