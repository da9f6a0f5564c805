import { InputError, type Cells, type Coefficient } from "@hushstat/core";
import { createEncoder, inOwnUnits, toColumns, type ColumnOption, type Points } from "@hushstat/mechanisms";
import { linearModel } from "./linear.js";
import type { Model } from "./model.js";

/** The losses that a table's response can have. */
export const TABLE_LOSSES = ["squared", "logistic", "hinge"] as const;

/** Declared columns, and the loss of the linear model on them. */
export interface TableSpec {
  readonly features: readonly ColumnOption[];
  readonly target: ColumnOption;
  readonly loss?: "squared" | "logistic" | "hinge";
}

/** A linear model on declared columns, which are encoded to [-1, 1]. */
export interface TableModel {
  readonly spec: Required<TableSpec>;
  readonly model: Model;
  inputs(x: Points): Float64Array;
  labels(y: Cells): Float64Array;
  /** A prediction in the response's own units. */
  decode(prediction: number): number;
  coefficients(parameters: Float64Array): Coefficient[];
}

const CHUNK_ROWS = 4096;

/** The loss follows from the response by default: squared for a number, logistic for two levels. */
export function tableModel({ features, target, loss = target.levels ? "logistic" : "squared" }: TableSpec): TableModel {
  if (loss === "squared" ? (target.levels?.length ?? 2) !== 2 : target.levels?.length !== 2) {
    const numeric = loss === "squared" ? "be numeric or " : "";
    throw new InputError("target", `must ${numeric}have two levels for the ${loss} loss. Declare it so.`);
  }
  const [encoder, labeller] = [createEncoder(features), createEncoder([target])];
  const width = encoder.features.length;
  if (width === 0) throw new InputError("features", "hold no number and no second level. Add a column that varies.");
  const [response] = labeller.features;
  const names = features.map(({ name }) => name);

  function inputs(x: Points): Float64Array {
    const columns = toColumns(x, names);
    const rows = columns[0].length;
    const flat = new Float64Array(rows * width);
    for (let start = 0; start < rows; start += CHUNK_ROWS) {
      encoder.encode(columns, start, Math.min(rows, start + CHUNK_ROWS)).forEach((cells, axis) => {
        for (let row = 0; row < cells.length; row++) flat[(start + row) * width + axis] = cells[row];
      });
    }
    return flat;
  }
  return {
    spec: { features, target, loss },
    model: linearModel({ inputs: width, loss }),
    inputs,
    labels: (y) => labeller.encode([y])[0],
    decode: (prediction) => response.centre + response.radius * prediction,
    coefficients: (weights) => inOwnUnits(encoder.features, { weights, response }).coefficients,
  };
}
