// The rows of a fit, as expressions: those without a blank, one for each person, encoded as the model expects.
import { InputError, type ColumnSpec, type Expression, type RowVector } from "@hushstat/core";
import { expr, type ColumnOption, type RowStep } from "@hushstat/mechanisms";
import type { TaskView } from "@hushstat/mechanisms/internal";
import type { RegressionColumns } from "../model/columns.js";

/** What a fit measures. */
export interface FitRows {
  readonly rows: readonly RowStep[];
  /** The features, and then the response, as they are read. */
  readonly columns: readonly ColumnSpec[];
  /** A 1, then the coordinates of `createEncoder`. */
  readonly vector: RowVector;
  /** A label in [0, 1], or a response in [-1, 1]. */
  readonly target: Expression;
}

/** A source's column, read as the fit's options describe it. Its own fill comes first. */
function readAs(column: ColumnSpec, { levels, bounds, missing: given }: ColumnOption): ColumnSpec {
  const { name, public: isPublic } = column;
  const fill = [column.missing, given].find((rule) => rule !== undefined && rule !== "skip");
  if (!levels)
    return { name, public: isPublic, type: "numeric", bounds, missing: typeof fill === "number" ? fill : undefined };
  const missing = levels.find((level) => String(level) === String(fill) && fill !== undefined);
  return { name, public: isPublic, type: "categorical", levels, missing };
}

function coordinatesOf(column: ColumnSpec): Expression[] {
  if (column.type !== "categorical")
    return [{ op: "scaled", column, bounds: (column.type === "numeric" && column.bounds) || [-1, 1] }];
  const place: Expression = { op: "term", term: { type: "levels", column, levels: column.levels } };
  return column.levels.slice(1).map((_, before) => expr.equal(place, before + 1));
}

export function fitRows({ x, y }: TaskView, { features, target }: RegressionColumns, isLogistic: boolean): FitRows {
  if (x.length !== features.length || y.length !== 1) {
    throw new InputError("x", `must name one column for each of the ${features.length} features, and y one.`);
  }
  const [inputs, response] = [x.map((column, place) => readAs(column, features[place])), readAs(y[0], target)];
  const columns = [...inputs, response];
  const [encoded] = coordinatesOf(response);
  // A share is a number in [0, 1], which the scaling has stretched to [-1, 1].
  const isShare = isLogistic && response.type === "numeric";
  return {
    rows: [{ complete: columns }, { oneRow: columns }],
    columns,
    vector: { entries: [1, ...inputs.flatMap(coordinatesOf)] },
    target: isShare ? expr.add(expr.multiply(encoded, 0.5), 0.5) : encoded,
  };
}
