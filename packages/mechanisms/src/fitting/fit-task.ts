// A regression that only measures, as an estimator of columns in memory or of any source.
import {
  InputError,
  type Cells,
  type ColumnSpec,
  type Estimate,
  type Estimator,
  type PlanBinding,
} from "@hushstat/core";
import { expr, isList, tableOf } from "@hushstat/data/internal";
import * as z from "zod";
import { columnOption, fillNote, type ColumnOption } from "../bounding/encoder.js";
import { gaussianOnly } from "../measure/gaussian-strength.js";
import { runOnTable } from "../measure/on-table.js";
import type { Steps } from "../measure/request.js";
import type { RowStep } from "../measure/rows.js";
import { pureStrength, type Strength } from "../measure/strength.js";
import { taskForm, type Task } from "../measure/task.js";
import { option } from "../option.js";
import { weightsOption } from "../plans/weights-option.js";
import { capOptions } from "../tasks/cap-options.js";
import { taskCost } from "../tasks/task-cost.js";
import { Measurer } from "./measurer.js";
import { columnsNamed, placeholders, readModel, type ModelOptions, type ReadModel } from "./read-model.js";

/** The options that the regression tasks share, besides their columns. */
export const fitOptions = {
  formula: z
    .string('must be text, such as "y ~ age + sex".')
    .optional()
    .describe('an R formula, such as "y ~ age * sex + log(dose)"; in a plan it takes the place of x and y.'),
  weights: weightsOption,
  epsilon: option.epsilon.optional(),
  delta: option.optionalDelta,
  rho: option.rho.optional(),
  neighbours: option.neighbours,
  unit: z.strictObject(capOptions).optional().describe("protects a person's rows together, and clusters the errors."),
  intervals: z.boolean().optional().describe("whether to pay for standard errors; by default, with a delta or a rho."),
  confidence: option.confidence,
};

export type FitOptions = z.output<z.ZodObject<typeof fitOptions>>;

/** A regression once its people have been counted. */
export interface Fitting extends ReadModel {
  readonly measurer: Measurer;
  readonly intervals: boolean;
  onStep(done: number, total: number): void;
}

/** What one kind of regression adds to the shared options. */
export interface FitDefinition<Data, Value> extends Pick<ModelOptions, "features" | "outcomes"> {
  /** Refuses data of the wrong public shape. `least` is the fewest rows to accept. */
  check(data: Data, least: number): void;
  /** The cells of each feature, then of each outcome. */
  cellsOf(data: Data): readonly Cells[];
  /** Refuses a model that it cannot fit. It is called before the charge. */
  requireModel(model: ReadModel): void;
  fit(fitting: Fitting): Steps<Estimate<Value>>;
}

const IDS: ColumnSpec = { name: "\u0001person", type: "text" };

function strengthOf({ epsilon, delta, rho }: FitOptions): Strength {
  if ((epsilon === undefined) === (rho === undefined))
    throw new InputError("epsilon", "give exactly one of epsilon and rho.");
  if (epsilon !== undefined && delta === 0) return pureStrength(epsilon);
  return gaussianOnly({ epsilon, rho, delta: delta || undefined });
}

export function wantsIntervals({ delta, rho, intervals }: FitOptions): boolean {
  const isGaussian = delta > 0 || rho !== undefined;
  if (intervals && !isGaussian) throw new InputError("intervals", "need a delta above 0. Add one, such as 1e-6.");
  return intervals ?? isGaussian;
}

function notesOf(columns: readonly ColumnOption[], { unit, weights }: FitOptions): string[] {
  const filled = columns.filter(({ missing }) => missing !== undefined);
  const ofUnit =
    unit?.maxRows === 1
      ? "it sees one row of each person, chosen at random"
      : `a person's rows count together, and more than ${unit?.maxRows} are weighted down to that many`;
  return [
    ...(filled.length > 0 ? [fillNote(filled)] : []),
    ...(filled.length < columns.length ? [`${filled.length > 0 ? "other " : ""}blanks are skipped`] : []),
    ...(weights ? [`rows are weighted by "${weights}"; strata and clusters are not modelled`] : []),
    ...(unit ? [ofUnit] : []),
  ];
}

/** The steps that leave out each row with a blank column or a blank term. */
function completeRows({ columns, matrix, outcomes }: ReadModel): RowStep[] {
  const gaps = [...matrix.gaps, ...outcomes.filter(({ hasGaps }) => hasGaps).map(({ value }) => value)];
  return [{ complete: columns }, ...gaps.map((value) => ({ filter: expr.not(expr.isBlank(value)) }))];
}

/** The estimator of a regression. Under a `unit`, its data also has the ids. */
export function fitEstimator<Data, Value>(
  options: FitOptions,
  { features, outcomes, check, cellsOf, requireModel, fit }: FitDefinition<Data, Value>,
): Estimator<Data & { readonly unit?: Cells }, Value> {
  const [{ neighbours, unit: caps }, strength, intervals] = [options, strengthOf(options), wantsIntervals(options)];
  const model = { ...options, features, outcomes };
  requireModel(readModel(model));
  const task: Task<Value> = {
    strength,
    neighbours,
    caps,
    hasOneRound: false,
    *run({ x, y, keepsEveryRow, onProgress }) {
      if (x.length !== features.length || y.length !== outcomes.length) {
        const wanted = `one column for each of the ${features.length} features, and y ${outcomes[1] ? "two" : "one"}`;
        throw new InputError("x", `must name ${wanted}.`);
      }
      const read = readModel(model, [...x, ...y]);
      const [{ columns }, complete] = [read, completeRows(read)];
      const hasPublicSize = keepsEveryRow && !complete[1] && columns.every(({ missing }) => missing !== undefined);
      const measurer = new Measurer({ complete, columns, maxRows: caps?.maxRows ?? 1, hasPublicSize }, strength);
      yield* measurer.measureCount();
      const onStep = (done: number, total: number): void => onProgress?.({ done, total });
      const { warnings = [], ...estimate } = yield* fit({ ...read, measurer, intervals, onStep });
      return { ...estimate, ...(intervals && { covers: "noise and sampling" }), ...(warnings[0] && { warnings }) };
    },
  };
  const specs = placeholders([...features, ...outcomes]);
  const [x, y] = [specs.slice(0, features.length), specs.slice(features.length)];
  return {
    cost: taskCost(task, { notes: notesOf([...features, ...outcomes], options) }),
    check(data) {
      // Under add-remove the number of rows is secret, so even none is no cause to refuse.
      check(data, neighbours === "replace-one" && !caps ? 1 : 0);
      if (caps && !(isList(data.unit) && data.unit.length === cellsOf(data)[0].length))
        throw new InputError("unit", "needs the ids. Give the data a list `unit` with one id for each row.");
    },
    estimate(data, context) {
      const cells = cellsOf(data);
      const entries = specs.map((spec, place) => [spec, cells[place]] as const);
      const table = tableOf(cells[0].length, caps ? [...entries, [IDS, data.unit ?? []]] : entries);
      return runOnTable(task, { x, y, group: [], rows: { type: "scan", owner: caps && IDS } }, table, context);
    },
    fromTotals: taskForm(task),
  };
}

/**
 * Binds a regression to a plan. `outcomes` names the options that take the columns of `y`, in order. A filter blanks rows,
 * and those are never filled.
 */
export function fitPlan<Options, Data>(
  outcomes: readonly string[],
  data: PlanBinding<Options, Data>["data"],
): PlanBinding<Options, Data> {
  const types = ["numeric", "categorical"] as const;
  return {
    roles: { x: { types, many: true }, y: { types, ...(outcomes.length > 1 && { many: true }) } },
    namedColumns: (options) => columnsNamed(options, outcomes.length),
    skipsBlanks: true,
    capsPeople: true,
    usesDelta: true,
    options({ x, y, filtered }) {
      if (y.length !== outcomes.length) throw new InputError("y", `must list the ${outcomes.join(" and then the ")}.`);
      const optionOf = (column: ColumnSpec): ColumnOption =>
        columnOption(filtered ? { ...column, missing: undefined } : column);
      const named = outcomes.map((key, place) => [key, optionOf(y[place])]);
      return { features: x.map(optionOf), ...Object.fromEntries(named) };
    },
    data: (cells, analysis) => ({ ...data(cells, analysis), ...(cells.unit && { unit: cells.unit }) }),
  };
}

/** An outcome of two levels, or a share, as a number from 0 to 1. */
export function requireLabel({ levels, bounds }: ReadModel["outcomes"][number], path: string): void {
  if (levels ? levels.length === 2 : bounds[0] === 0 && bounds[1] === 1) return;
  throw new InputError(path, "must be binary. Declare two levels, such as [0, 1], or the bounds [0, 1].");
}

/** Refuses more coefficients than a method that holds their square can take. */
export function requireWidth(coefficients: number, limit = 1000): void {
  if (coefficients === 0) throw new InputError("features", "give no coefficient. Add a column or a level.");
  if (coefficients <= limit) return;
  const problem = `give ${coefficients} coefficients, and the limit is ${limit}.`;
  throw new InputError("features", `${problem} Drop columns, merge levels, or use sparse-glm.`);
}
