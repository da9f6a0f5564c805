// How the statistics of this folder read tables and report linear models.
import { InputError, type AuditCase, type Cells, type Domain } from "@hushstat/core";
import {
  countPoints,
  createEncoder,
  isList,
  option,
  requirePaired,
  requireShape,
  toColumns,
  type ColumnOption,
  type Feature,
  type Points,
} from "@hushstat/mechanisms";
import type { Vector } from "@hushstat/numeric";
import {
  columnOptions,
  interceptOption,
  linearModelOfWeights,
  regressionPlan,
  requireBinary,
} from "@hushstat/regression";
import type { LinearModel, RegressionData } from "@hushstat/regression";
import * as z from "zod";
import { withParties } from "../parties/split.js";

/** A list of declared columns. */
export const columnList = z.array(option.column).min(1).readonly();

/** The options that declare a linear model's columns. */
export const modelOptions = { ...columnOptions, intercept: interceptOption };

/** The schema of a variance. */
export const variance = z.number().min(1e-30).max(1e30);

/** The option `family`. */
export const familyOption = z
  .enum(["linear", "logistic"])
  .optional()
  .describe("logistic by default if the target has two levels, else linear.");

/** The parsed {@link modelOptions}. */
export interface ModelColumns {
  readonly features: readonly ColumnOption[];
  readonly target: ColumnOption;
  readonly intercept: boolean;
}

/**
 * Refuses a table that is not of the declared shape at all, and gives the number of rows. A lone row always passes: it
 * may be all that a client holds, and a refusal would give it away.
 */
export function requireColumns(
  points: Points,
  columns: readonly ColumnOption[],
  path: string,
  declaredBy?: string,
): number {
  const rows = countPoints(points, path);
  if (rows > 1 || !isList(points)) requireShape(points, columns, path, declaredBy);
  return rows;
}

/** The cells of each declared column. */
export function cellsOf(points: Points, columns: readonly ColumnOption[]): readonly Cells[] {
  return toColumns(
    points,
    columns.map(({ name }) => name),
  );
}

/** One row of a list of columns. */
export function rowOf(columns: readonly Vector[], row: number): number[] {
  return columns.map((column) => column[row]);
}

/** A linear model's columns on the encoded scale, where every entry lies in [-1, 1]. */
export interface ModelEncoding {
  readonly family: "linear" | "logistic";
  readonly features: readonly Feature[];
  readonly response: Feature;
  /** The number of coefficients, the intercept first. */
  readonly width: number;
  /** No encoded row is longer. */
  readonly rowNorm: number;
  /** Refuses data of the wrong public shape, and gives the number of rows. */
  check(data: RegressionData, leastRows?: number): number;
  /** One column for each coefficient, and the response. */
  encode(data: RegressionData): { x: Float64Array[]; y: Float64Array };
  /** The model of these weights, in the columns' own units. */
  model(weights: Vector, scales?: Pick<ModelEncoding, "features" | "response">): LinearModel;
}

const MOST_COEFFICIENTS = 200;

/** Encodes the declared columns. Numbers are centred only if the model has an intercept. */
export function modelEncoding(
  { features: columns, target, intercept }: ModelColumns,
  family: ModelEncoding["family"] = target.levels ? "logistic" : "linear",
): ModelEncoding {
  const isLogistic = family === "logistic";
  if (isLogistic) requireBinary(target);
  const encoder = createEncoder(columns, { centred: intercept });
  const responseEncoder = createEncoder([target], { centred: intercept && !isLogistic });
  const width = encoder.features.length + Number(intercept);
  if (width === 0 || width > MOST_COEFFICIENTS) {
    throw new InputError("features", `give ${width} coefficients. Choose columns that give 1 to ${MOST_COEFFICIENTS}.`);
  }
  const own = { features: encoder.features, response: responseEncoder.features[0] };
  return {
    ...own,
    family,
    width,
    rowNorm: Math.sqrt(columns.length + Number(intercept)),
    check(data, leastRows = 0) {
      requirePaired(data, leastRows);
      return requireColumns(data.x, columns, "x");
    },
    encode(data) {
      const [y] = responseEncoder.encode(cellsOf(data.y, [target]));
      const ones = intercept ? [new Float64Array(y.length).fill(1)] : [];
      return { x: [...ones, ...encoder.encode(cellsOf(data.x, columns))], y };
    },
    model(weights, { features, response } = own) {
      return linearModelOfWeights(columns, { weights, features, response, link: isLogistic ? "logit" : "identity" });
    },
  };
}

/** A role that takes numbers and categories. */
export const anyColumn = { types: ["numeric", "categorical"] } as const;

/** Binds `x` and `y` of an analysis to `features` and `target`. */
export const columnsPlan = regressionPlan<Pick<ModelColumns, "features" | "target">>({ usesDelta: true });

/** The same, with the parties in `group` if there is one. */
export const modelPlan = withParties(columnsPlan);

/** The auditor's tables for these columns. */
export function auditTable<Data>(
  columns: readonly ColumnOption[],
  data: (cells: unknown[][]) => Data,
): AuditCase<unknown, Data>["table"] {
  const domains = columns.map(({ bounds, levels }): Domain =>
    levels ? { type: "categorical", levels } : { type: "numeric", bounds },
  );
  return { domains, rows: 4, data };
}

/** The auditor's setting for a model with one numeric feature. */
export function auditModel<const Options>(
  options: Options,
  target: ColumnOption = { bounds: [0, 1] },
): AuditCase<Options & Pick<ModelColumns, "features" | "target">, RegressionData> {
  const features: ColumnOption[] = [{ bounds: [0, 1] }];
  const table = auditTable([...features, target], ([x, y]) => ({ x: { columns: [x] }, y }));
  return { options: { ...options, features, target }, table };
}
