import {
  InputError,
  suggest,
  type AnalysisSpec,
  type AnyMethod,
  type ColumnSpec,
  type EpsilonDelta,
  type Estimator,
  type Interval,
  type PlanBinding,
  type Registry,
} from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { canDropRows, ownerOf } from "@hushstat/data/internal";
import { optionNames, optionsInPlan, ROLE_NAMES, type Selection } from "@hushstat/mechanisms/internal";
import { capsFor, declaredCaps } from "./analysis-caps.js";
import { estimatorOf } from "./create.js";
import { atPath } from "./paths.js";
import { costInPlan } from "./plan-cost.js";
import { filterRefusal } from "./refusals.js";
import { ColumnError, resolveRoles, withoutIdleBounds } from "./roles.js";
import { rowsOf } from "./rows.js";
import type { AnalysisEntry, Plan } from "./schema.js";
import { hasSelect, sourceOf, type Source } from "./source.js";
import { capsOf, type DeclaredCaps } from "./unit.js";

export { atPath };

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
  /** The caps that it declares, if it caps people itself. */
  readonly caps?: DeclaredCaps;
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

const PLAN_KEYS = [
  "name",
  "method",
  "sql",
  "from",
  "parameters",
  "x",
  "y",
  "group",
  "where",
  "unit",
  "share",
  "private",
];
/** Options that an analysis cannot give. */
const LIBRARY_KEYS = ["neighbours", "accessor", "key"];
const COST_KEYS = ["epsilon", "mu", "rho"];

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
  const isPlans = (key: string): boolean => PLAN_KEYS.includes(key) || (key === "columns" && hasSelect(entry));
  const options = Object.fromEntries(Object.entries(entry).filter(([key]) => !isPlans(key)));
  if ("neighbours" in options)
    throw new InputError("neighbours", "holds for the whole plan. Move it to the top level.");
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

/** A refusal of a column's declaration names the place where that stands. */
function rolesOf(
  entry: AnalysisEntry,
  method: AnyMethod,
  { plan, declaredAt }: Source,
): ReturnType<typeof resolveRoles> {
  try {
    return resolveRoles(entry, method, plan);
  } catch (error) {
    if (!(error instanceof ColumnError) || declaredAt === "") throw error;
    const problem = error.problem.replace(' Or pay for "auto".', "");
    throw declaredAt ? new ColumnError(declaredAt + error.path, problem) : new InputError(error.path, problem);
  }
}

const NAME_LENGTH = 100;

function queryName(sql: string): string {
  const line = sql.replace(/\s+/g, " ").trim();
  return line.length > NAME_LENGTH ? `${line.slice(0, NAME_LENGTH - 3)}...` : line;
}

function bind(entry: AnalysisEntry, path: string, whole: Plan, registry: Registry): Analysis {
  const source = sourceOf(entry, whole);
  const { plan, base, query } = source;
  const method = query?.method ?? methodOf(entry, registry);
  const binding = method.plan;
  if (!binding) {
    throw new InputError("method", `${method.id} does not run on columns. Call it from the library, or pick another.`);
  }
  requirePrivacyMark(entry, method);

  const known = optionNames(method);
  const options = optionsOf(entry, method, known);
  const filtered = entry.where !== undefined || canDropRows(base);
  if (filtered && (!binding.skipsBlanks || ROLE_NAMES.some((role) => entry[role] && binding.roles[role]?.public))) {
    throw filterRefusal(method, entry, plan, registry);
  }
  const caps = declaredCaps(entry, method, source);
  const declared: AnalysisSpec = {
    ...rolesOf(entry, method, source),
    neighbours: plan.neighbours,
    filtered,
    unit: caps && capsFor(capsOf(caps), method),
    options,
  };
  requireOneFill(entry, declared.x);
  const spec = withoutIdleBounds(declared, method, plan);
  const settings = optionsInPlan(method, binding, spec);
  const roles = ROLE_NAMES.flatMap((role) => spec[role]);
  // A method that is not private sees every row, also one with no id.
  const from = method.private === false && base.type === "scan" ? { type: base.type, table: base.table } : base;
  const bounded = roles.filter((column) => "bounds" in column && column.bounds);

  return {
    path,
    name: entry.name ?? (entry.sql === undefined ? defaultName(method, spec) : queryName(entry.sql)),
    method,
    binding,
    spec,
    ...(query ? { rows: base } : rowsOf(entry, roles, plan, from)),
    person: method.private === false ? undefined : ownerOf(base),
    caps,
    share: shareOf(entry, method, known),
    awaitsBounds: [...new Set(bounded.map(({ name }) => name))].filter((name) => plan.autoBounds.has(name)),
    withBounds(found) {
      const columns = new Map(whole.columns);
      for (const [name, bounds] of found) columns.set(name, { ...columns.get(name), bounds } as ColumnSpec);
      return atPath(path, () => bind(entry, path, { ...whole, columns }, registry));
    },
    create: (allowance) =>
      atPath(path, () => {
        const granted = allowance?.rho
          ? { rho: allowance.rho }
          : allowance && { epsilon: allowance.epsilon, ...(allowance.delta > 0 && { delta: allowance.delta }) };
        const estimator = estimatorOf({ entry, method, spec, source, caps, settings }, granted);
        const { cost, fromTotals } = estimator;
        // A form that counts the rows first cannot run where their number is secret.
        const isBarred = fromTotals?.needsSize && (!cost || plan.neighbours !== "replace-one");
        return {
          cost: cost && costInPlan(cost, plan, spec, entry),
          ownCost: cost,
          check: (data) => atPath(path, () => estimator.check?.(data)),
          forewarn: (rows) => estimator.forewarn?.(rows) ?? [],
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
