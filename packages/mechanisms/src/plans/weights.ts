// The option `weights`, which names a column.
import { InputError, type ColumnSpec, type Interval, type NamedColumn, type RoleName } from "@hushstat/core";

/** A column of weights. Its bounds start at 0 or above. */
export type WeightsColumn = ColumnSpec & { readonly type: "numeric"; readonly bounds: Interval };

/** For a binding's `namedColumns`: puts the column of weights, if there is one, at the end of a role. */
export function namedWeights({ weights }: Readonly<Record<string, unknown>>, role: RoleName): NamedColumn[] {
  if (weights === undefined) return [];
  if (typeof weights !== "string") throw new InputError("weights", "must be the name of a column.");
  return [{ option: "weights", name: weights, role, takes: { types: ["numeric"] } }];
}

/** Takes the column of weights off the end of that role again. */
export function splitWeights(
  columns: readonly ColumnSpec[],
  { weights }: { readonly weights?: unknown },
): [own: readonly ColumnSpec[], weights: WeightsColumn | undefined] {
  if (weights === undefined) return [columns, undefined];
  const last = columns.at(-1);
  if (last?.name !== weights) throw new InputError("weights", `"${weights}" must be the last of the columns given.`);
  if (last.type !== "numeric" || !last.bounds || last.bounds[0] < 0) {
    throw new InputError("weights", `"${weights}" must be numeric, with bounds that start at 0 or above.`);
  }
  return [columns.slice(0, -1), last as WeightsColumn];
}
