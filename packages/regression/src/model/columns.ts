// What every regression shares: its data, its column options and its binding to a plan.
import { InputError, type Cells, type ColumnSpec, type PlanBinding } from "@hushstat/core";
import {
  columnOption,
  option,
  requirePaired,
  requireShape,
  toColumns,
  type ColumnOption,
  type Points,
} from "@hushstat/mechanisms";
import { featureNames, filledColumn, requireWidth } from "@hushstat/mechanisms/internal";
import * as z from "zod";

export { featureNames, requireWidth };

/** Features and a response, row by row. */
export interface RegressionData {
  readonly x: Points;
  readonly y: Cells;
  /** Whose each row is, for a task that has the option `unit`. */
  readonly unit?: Cells;
}

/** The declared columns of a regression. */
export interface RegressionColumns {
  readonly features: readonly ColumnOption[];
  readonly target: ColumnOption;
}

/** A column that may also have neither bounds nor levels, and is then an unbounded number. */
export const openColumn = z.strictObject(option.column.shape).superRefine((column, context) => {
  const declared = column.bounds || column.levels ? column : { ...column, bounds: [0, 1] };
  for (const { path, message } of option.column.safeParse(declared).error?.issues ?? []) {
    context.addIssue({ code: "custom", path, message });
  }
});

/** Coefficients, tests and refits refer to a feature by its name. */
function requireDistinctNames(features: readonly Pick<ColumnOption, "name">[], context: z.RefinementCtx): void {
  const seen = new Set<string>();
  const twice = featureNames(features).find((name) => seen.size === seen.add(name).size);
  if (twice !== undefined) context.addIssue({ code: "custom", message: `names "${twice}" twice. Name each once.` });
}

/** The options `features` and `target`, to spread into a method's own. */
export const columnOptions = {
  features: z
    .array(option.column)
    .min(1)
    .superRefine(requireDistinctNames)
    .readonly()
    .describe("each feature's name and its bounds or levels."),
  target: option.column
    .refine(({ levels }) => !levels || levels.length === 2, "must be numeric or have two levels.")
    .describe("the response's bounds, or its two levels."),
};

/** The same for methods that need no bounds. */
export const openColumnOptions = {
  features: z
    .array(openColumn)
    .min(1)
    .superRefine(requireDistinctNames)
    .readonly()
    .describe("each feature's name, with bounds or levels if it has any."),
  target: openColumn
    .refine(({ levels }) => !levels || levels.length === 2, "must be numeric or have two levels.")
    .default({})
    .describe("the response's bounds or its two levels, if it has any."),
};

/** The option `intercept`. */
export const interceptOption = z.boolean().default(true).describe("whether the model has a constant term.");

/** The option `calibration`. */
export function calibrationOption(published: string): z.ZodDefault<z.ZodEnum<{ default: "default"; paper: "paper" }>> {
  return z.enum(["default", "paper"]).default("default").describe(`paper: ${published}`);
}

/** Refuses data whose public shape does not fit the declared features, and gives the number of rows. */
export function requireRows(data: RegressionData, features: readonly ColumnOption[], least = 1): number {
  const rows = requirePaired(data, least);
  requireShape(data.x, features);
  return rows;
}

/** The cells of each feature. */
export function featureCells(x: Points, features: readonly ColumnOption[]): readonly Cells[] {
  const names = features.map(({ name }) => name);
  return toColumns(x, names);
}

/** The cells of each feature, then of the response. */
export function allCells({ x, y }: RegressionData, { features, target }: RegressionColumns): Cells[] {
  return [...featureCells(x, features), ...toColumns(y, [target.name])];
}

/** A blank in a column with no bounds leaves its row out. Any other blank is filled. */
const readColumn = (spec: ColumnSpec): ColumnOption =>
  spec.type === "numeric" && !spec.bounds ? columnOption(spec) : filledColumn(spec);

/** Binds `x` and `y` of an analysis to `features` and `target`. */
export function regressionPlan<Options>({ usesDelta = false, unbounded = false } = {}): PlanBinding<
  Options,
  RegressionData
> {
  const role = { types: ["numeric", "categorical"], unbounded } as const;
  return {
    roles: { x: { ...role, many: true }, y: role },
    usesDelta,
    options: ({ x, y }) => ({ features: x.map(readColumn), target: readColumn(y[0]) }) as Options,
    data: ({ x, y }) => ({ x: { columns: x }, y: y[0] }),
  };
}

/** Refuses a response that has neither two levels nor values that can be read as a share in [0, 1]. */
export function requireBinary({ bounds, levels }: ColumnOption): void {
  if (levels ? levels.length === 2 : !bounds || (bounds[0] === 0 && bounds[1] === 1)) return;
  throw new InputError("target", "must be binary. Declare two levels, such as [0, 1], or the bounds [0, 1].");
}
