import {
  InputError,
  suggest,
  type AnalysisSpec,
  type AnyMethod,
  type ColumnSpec,
  type Role,
  type RoleName,
} from "@hushstat/core";
import type { AnalysisEntry, Plan } from "./schema.js";

/** An error about a column's declaration, whose path is not below the analysis. */
export class ColumnError extends InputError {}

/** A derived condition is a category of false and true, or the number 0 or 1 for a method that takes only numbers. */
function asRoleTakes(spec: ColumnSpec | undefined, { types }: Role, { derived }: Plan): ColumnSpec | undefined {
  const isCondition =
    spec?.type === "categorical" &&
    spec.levels.join() === "false,true" &&
    derived.some(({ column }) => column.name === spec.name);
  if (!isCondition || types.includes("categorical")) return spec;
  return {
    name: spec.name,
    type: "numeric",
    bounds: [0, 1],
    public: spec.public,
    missing: typeof spec.missing === "boolean" ? Number(spec.missing) : undefined,
  };
}

function resolveColumn(name: string, key: string, role: Role, method: AnyMethod, plan: Plan): ColumnSpec {
  const isPrivate = method.private !== false;
  const isPerson = name === plan.unit?.column;
  const undeclared: ColumnSpec = { name, type: role.types.includes("numeric") && !isPerson ? "numeric" : "text" };
  const spec = asRoleTakes(plan.columns.get(name), role, plan) ?? (isPrivate && !isPerson ? undefined : undeclared);
  if (!spec) {
    const fix = plan.columns.size > 0 ? `${suggest(name, [...plan.columns.keys()])} Or declare` : "Declare";
    throw new InputError(key, `unknown column "${name}". ${fix} it under columns, with its bounds or levels.`);
  }
  if (!role.types.includes(spec.type)) {
    throw new InputError(key, `"${name}" is ${spec.type}, and ${method.id} needs a ${role.types.join(" or ")} column.`);
  }
  if (isPrivate && spec.type === "numeric" && !spec.bounds && !role.unbounded) {
    throw new ColumnError(
      `columns.${name}.bounds`,
      `is required by ${method.id}. Add a public range [low, high]; never read it from the data. Or pay for "auto".`,
    );
  }
  if (isPrivate && role.public && !spec.public) {
    throw new ColumnError(
      `columns.${name}.public`,
      `${method.id} reveals this column. If that is acceptable, mark it "public": true.`,
    );
  }
  return spec;
}

/** The declared columns that an analysis names, in its roles and then in its options, checked against what its method takes. */
export function resolveRoles(entry: AnalysisEntry, method: AnyMethod, plan: Plan): Record<RoleName, ColumnSpec[]> {
  const roles = method.plan?.roles ?? {};
  const inOptions = method.plan?.namedColumns?.(entry) ?? [];
  const resolve = (key: RoleName): ColumnSpec[] => {
    const [role, names] = [roles[key], [entry[key] ?? []].flat()];
    const named = inOptions.filter((column) => column.role === key);
    const appended = named.map(({ name, option, takes = role ?? { types: [] } }) =>
      resolveColumn(name, option, takes, method, plan),
    );
    if (!role) {
      if (names.length === 0) return appended;
      throw new InputError(
        key,
        `${method.id} takes no ${key}. It takes ${Object.keys(roles).join(" and ") || "no column"}.`,
      );
    }
    const isFilled = names.length > 0 || named.some(({ takes }) => !takes);
    if (!isFilled && !role.optional) throw new InputError(key, `is required by ${method.id}. Name a column.`);
    if (names.length > 1 && !role.many) throw new InputError(key, `${method.id} takes one column here. Name only one.`);
    if (new Set(names).size < names.length) throw new InputError(key, "names a column twice. Name each once.");
    return [...names.map((name) => resolveColumn(name, key, role, method, plan)), ...appended];
  };
  return { x: resolve("x"), y: resolve("y"), group: resolve("group") };
}

/** Takes "auto" bounds away from a method that does not need them and makes no use of them, so that nobody pays. */
export function withoutIdleBounds(spec: AnalysisSpec, method: AnyMethod, plan: Plan): AnalysisSpec {
  const strip = (role: RoleName): ColumnSpec[] => {
    const isOptional = method.private === false || method.plan?.roles[role]?.unbounded;
    return spec[role].map((column) =>
      isOptional && column.type === "numeric" && plan.autoBounds.has(column.name)
        ? { ...column, bounds: undefined }
        : column,
    );
  };
  const lean = { ...spec, x: strip("x"), y: strip("y"), group: strip("group") };
  if (method.private === false || plan.autoBounds.size === 0) return lean;
  try {
    return JSON.stringify(method.plan?.options(lean)) === JSON.stringify(method.plan?.options(spec)) ? lean : spec;
  } catch {
    // The method refuses to go without them.
    return spec;
  }
}
