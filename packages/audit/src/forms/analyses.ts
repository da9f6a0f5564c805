// Makes up the analyses in which a plan could run a method: columns for its roles, a unit, a filter and fills.
import { underRelation } from "@hushstat/accounting";
import {
  asEstimator,
  isHushstatError,
  type AnalysisSpec,
  type AnyMethod,
  type ColumnSpec,
  type Domain,
  type Estimator,
  type InputError,
  type PlanBinding,
  type RandomSource,
  type Role,
  type Runnable,
} from "@hushstat/core";
import { columnsOfFilter, compileWhere } from "@hushstat/data/internal";
import { optionsInPlan, ROLE_NAMES, type Selection } from "@hushstat/mechanisms/internal";
import { claimsDp } from "../claim.js";

type Binding = PlanBinding<unknown, unknown>;

/** What a plan adds to a method. */
export interface Twist {
  readonly neighbours: AnalysisSpec["neighbours"];
  readonly hasUnit: boolean;
  /** Fills, and a filter if the method takes one. */
  readonly isRestricted: boolean;
}

/** A method as a plan would make it. */
export interface MadeUpAnalysis extends Selection {
  /** Every column but the ids. */
  readonly columns: readonly ColumnSpec[];
  readonly estimator: Estimator<unknown, unknown>;
}

export const TWISTS: readonly Twist[] = (["replace-one", "add-remove"] as const).flatMap((neighbours) =>
  [false, true].flatMap((hasUnit) => [false, true].map((isRestricted) => ({ neighbours, hasUnit, isRestricted }))),
);

export const CAPS = { maxRows: 2, maxGroups: 1 };
export const PERSON: ColumnSpec = { name: "person", type: "text" };
const CHOSEN: ColumnSpec = { name: "chosen", type: "categorical", levels: ["in", "out"] };

/** Levels that are numbers also serve methods that take nodes or truth values. */
const DOMAINS: Record<Domain["type"], readonly Domain[]> = {
  numeric: [
    { type: "numeric", bounds: [0, 1], missing: 1 },
    { type: "numeric", bounds: [-3, 2], missing: -3 },
  ],
  categorical: [{ type: "categorical", levels: [0, 1], missing: 1 }],
  text: [{ type: "text", missing: "a" }],
};

function columnsFor(name: string, role: Role | undefined, twist: Twist, random: RandomSource): ColumnSpec[] {
  const pick = <Item>(items: readonly Item[]): Item => items[random.below(items.length)];
  const length = !role || (role.optional && random.below(3) === 0) ? 0 : role.many ? pick([1, 2, 2]) : 1;
  return Array.from({ length }, (_, place) => {
    const { missing, ...domain } = pick(DOMAINS[pick(role?.types ?? [])]);
    const fill = twist.isRestricted && random.below(4) > 0 && { missing };
    return { ...domain, ...fill, name: `${name} ${place}`, ...(role?.public && { public: true }) } as ColumnSpec;
  });
}

const isPlainData = (value: unknown): boolean =>
  typeof value === "object" && value !== null
    ? [Object.prototype, Array.prototype].includes(Object.getPrototypeOf(value)) &&
      Object.values(value).every(isPlainData)
    : typeof value !== "function";

/** A setting's options without those that a plan sets itself or cannot hold. */
function optionsOf(setting: unknown): Record<string, unknown> {
  const isHeld = ([key, value]: [string, unknown]): boolean =>
    isPlainData(value) && !["neighbours", "unit", "missing"].includes(key);
  return Object.fromEntries(Object.entries(setting as object).filter(isHeld));
}

/** A setting describes columns of its own, so each option that these columns give or contradict is dropped. */
function fitted(method: AnyMethod, binding: Binding, spec: AnalysisSpec): [AnalysisSpec, Estimator<unknown, unknown>] {
  const without = (keys: readonly string[]): AnalysisSpec => ({
    ...spec,
    options: Object.fromEntries(Object.entries(spec.options).filter(([key]) => !keys.includes(key))),
  });
  try {
    const lean = without(Object.keys(binding.options(spec)));
    const options = optionsInPlan(method, binding, lean);
    return [lean, asEstimator(method(options as never) as Runnable<unknown, unknown>)];
  } catch (error) {
    const [key] = isHushstatError(error) ? (error as InputError).path.split(/[.[]/) : [];
    if (key !== undefined && key in spec.options) return fitted(method, binding, without([key]));
    throw error;
  }
}

/** An analysis on random columns, or nothing if the method or a plan would refuse it. */
export function makeUpAnalysis(
  method: AnyMethod,
  binding: Binding,
  setting: unknown,
  twist: Twist,
  random: RandomSource,
): MadeUpAnalysis | undefined {
  const [x, y, group] = ROLE_NAMES.map((name) => columnsFor(name, binding.roles[name], twist, random));
  const columns = [...x, ...y, ...group];
  const hasPublic = columns.some((column) => column.public);
  if (hasPublic && twist.neighbours !== "replace-one") return undefined;
  const filtered = twist.isRestricted && Boolean(binding.skipsBlanks) && !hasPublic;
  const unit = twist.hasUnit && binding.capsPeople ? CAPS : undefined;
  try {
    const declared = { x, y, group, neighbours: twist.neighbours, filtered, unit, options: optionsOf(setting) };
    const [spec, estimator] = fitted(method, binding, declared);
    if (!claimsDp(estimator.cost)) return undefined;
    underRelation(estimator.cost, twist.neighbours);
    const filter = filtered ? compileWhere({ [CHOSEN.name]: "in" }, new Map([[CHOSEN.name, CHOSEN]])) : undefined;
    const person = twist.hasUnit ? PERSON : undefined;
    return { spec, filter, person, estimator, columns: [...columns, ...columnsOfFilter(filter)] };
  } catch (error) {
    if (isHushstatError(error)) return undefined;
    throw error;
  }
}
