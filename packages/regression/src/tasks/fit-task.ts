// A fit that only measures, as an estimator of columns in memory or of any source.
import type { ColumnSpec, Estimate, Estimator, PlanBinding } from "@hushstat/core";
import { tableOf } from "@hushstat/data/internal";
import { columnOption, fillNote, option, type ColumnOption, type Steps } from "@hushstat/mechanisms";
import {
  gaussianOnly,
  pureStrength,
  runOnTable,
  taskCost,
  taskForm,
  type Strength,
  type Task,
} from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { allCells, columnOptions, regressionPlan, requireRows, type RegressionData } from "../model/columns.js";
import type { LinearModel } from "../model/linear-model.js";
import { fitRows, type FitRows } from "./fit-rows.js";
import { measurerOf, type Measurer } from "./measuring.js";

/** The options that the regression tasks share. */
export const fitOptions = {
  ...columnOptions,
  epsilon: option.epsilon,
  delta: option.optionalDelta,
  neighbours: option.neighbours,
  intervals: z.boolean().optional().describe("whether to pay for standard errors; by default, if delta is above 0."),
  confidence: option.confidence,
};

export type FitOptions = z.output<z.ZodObject<typeof fitOptions>>;

/** A fit once its rows have been counted. */
export interface Fitting extends FitRows {
  readonly strength: Strength;
  readonly measurer: Measurer;
  /** The share of the allowance that counting has left. */
  readonly left: number;
  /** The features, with the fills that applied. */
  readonly features: readonly ColumnOption[];
  onStep(done: number, total: number): void;
}

function blanksNotes(columns: readonly ColumnOption[]): string[] {
  const filled = columns.filter(({ missing }) => missing !== undefined);
  return [
    ...(filled.length > 0 ? [fillNote(filled)] : []),
    ...(filled.length < columns.length ? [`${filled.length > 0 ? "other " : ""}blanks are skipped`] : []),
  ];
}

/** The estimator of a fit, which leaves out rows with a blank and sees one row of each person. */
export function fitEstimator(
  options: FitOptions,
  isLogistic: boolean,
  fit: (fitting: Fitting) => Steps<Estimate<LinearModel>>,
): Estimator<RegressionData, LinearModel> {
  const { features, target, epsilon, delta, neighbours } = options;
  const strength = delta === 0 ? pureStrength(epsilon) : gaussianOnly({ epsilon, delta });
  const task: Task<LinearModel> = {
    strength,
    neighbours,
    hasOneRound: false,
    *run(view) {
      const rows = fitRows(view, options, isLogistic);
      const hasPublicSize = view.keepsEveryRow && rows.columns.every(({ missing }) => missing !== undefined);
      const counted = yield* measurerOf(rows.rows, hasPublicSize, delta === 0);
      const filled = features.map((feature, place) =>
        rows.columns[place].missing === undefined ? feature : { ...feature, missing: rows.columns[place].missing },
      );
      return yield* fit({
        ...rows,
        ...counted,
        strength,
        features: filled,
        onStep: (done, total) => view.onProgress?.({ done, total }),
      });
    },
  };
  const specs = [...features, target].map((_, place): ColumnSpec => ({ name: String(place), type: "text" }));
  const input = { x: specs.slice(0, -1), y: specs.slice(-1), group: [], rows: { type: "scan" } } as const;
  return {
    cost: taskCost(task, { notes: blanksNotes([...features, target]) }),
    // Under add-remove the number of rows is secret, so even none is no cause to refuse.
    check: (data) => void requireRows(data, features, neighbours === "replace-one" ? 1 : 0),
    estimate(data, context) {
      const cells = allCells(data, options);
      return runOnTable(
        task,
        input,
        tableOf(
          cells[0].length,
          specs.map((spec, place) => [spec, cells[place]]),
        ),
        context,
      );
    },
    fromTotals: taskForm(task),
  };
}

/** Binds a fit to a plan. A filter blanks rows, and those are never filled. */
export function fitPlan<Options>(): PlanBinding<Options, RegressionData> {
  return {
    ...regressionPlan({ usesDelta: true }),
    skipsBlanks: true,
    options({ x, y, filtered }) {
      const optionOf = (column: ColumnSpec): ColumnOption =>
        columnOption(filtered ? { ...column, missing: undefined } : column);
      return { features: x.map(optionOf), target: optionOf(y[0]) } as Options;
    },
  };
}
