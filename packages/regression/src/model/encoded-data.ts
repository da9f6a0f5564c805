import { InputError, type Context } from "@hushstat/core";
import {
  attempt,
  createEncoder,
  Design,
  toColumns,
  type ColumnOption,
  type Encoder,
  type Feature,
} from "@hushstat/mechanisms";
import { featureCells, requireBinary, type RegressionData } from "./columns.js";
import type { Link } from "./linear-model.js";

/** Lends `work` the encoded features, after a column of ones if the model has an intercept. */
export function withDesign<Result>(
  { x }: RegressionData,
  { features, intercept = true }: { readonly features: readonly ColumnOption[]; readonly intercept?: boolean },
  encoder: Encoder,
  work: (design: Design) => Result,
): Result {
  const cells = featureCells(x, features);
  const ones = intercept ? [new Float64Array(cells[0].length).fill(1)] : [];
  return Design.using([...ones, ...encoder.encodeForProducts(cells, 0, cells[0].length)], work);
}

/** A response's encoding: its place on the encoded scale, and the way there. */
export interface ResponseEncoder {
  /** The column as it is read. */
  readonly column: ColumnOption;
  readonly response: Feature;
  encode(data: RegressionData): Float64Array;
}

/**
 * For the identity link a bounded response maps to [-1, 1], shifted only if the model has an intercept. For the logit
 * link it is a label or a share in [0, 1]. For the log link it is clamped, and keeps its units.
 */
export function responseEncoder(target: ColumnOption, link: Link, intercept = true): ResponseEncoder {
  if (link === "logit") requireBinary(target);
  if (link === "log" && target.bounds && target.bounds[0] < 0) {
    throw new InputError("target", "is a count, so its bounds cannot start below 0.");
  }
  const column: ColumnOption = link === "logit" && !target.levels ? { ...target, bounds: [0, 1] } : target;
  const { features, encode } = createEncoder([column], { centred: intercept && link === "identity" });
  const encodeCells = ({ y }: RegressionData): Float64Array => encode(toColumns(y, [target.name]))[0];
  const [response] = features;
  if (link !== "log") return { column, response, encode: encodeCells };
  return {
    column,
    response: { ...response, radius: 1 },
    encode: (data) => encodeCells(data).map((share) => share * response.radius),
  };
}

/** Calls a user's function on one row's values. An error would give that row away, so it becomes NaN. */
export function guarded<Values extends unknown[]>(call: (...values: Values) => number): (...values: Values) => number {
  return (...values) => attempt(() => Number(call(...values))) ?? NaN;
}

/** Reports progress, and stops if the caller has asked for that. */
export function checkpoint({ signal, onProgress }: Context, done: number, total: number): void {
  onProgress?.({ done, total });
  signal?.throwIfAborted();
}
