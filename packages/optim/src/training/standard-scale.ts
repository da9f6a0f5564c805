// A linear model on declared columns, moved to the scale that a survey found.
import { clipWidth, standardRows, weightMap, type EncodedTable, type Frame } from "@hushstat/mechanisms/internal";
import { addScaled, multiplyVector } from "@hushstat/numeric";
import type { Examples } from "../models/model.js";
import type { TableModel, TableSpec } from "../models/table.js";
import { CURVATURES } from "./subject.js";

/** What training on standardised rows needs. It follows from noisy releases alone. */
export interface StandardScale {
  /** How many times its typical size an example's gradient may reach. */
  readonly width: number;
  /** The bound on each example's gradient. */
  readonly clip: number;
  /** About the largest curvature of the mean loss. */
  readonly smoothness: number;
  /** What a run's rates should add up to, times `smoothness`. More gets closer to the minimum, and keeps more noise. */
  readonly effort: number;
  /** Each example depends on its own row of the table alone. */
  examples(table: EncodedTable): Examples;
  /** The same model's parameters on the encoded scale. */
  encoded(parameters: Float64Array): Float64Array;
}

/** `noise` is the deviation that the whole run's cost would give to one sum of terms of norm at most 1. */
export function standardScale(loss: Required<TableSpec>["loss"], frame: Frame, noise: number): StandardScale {
  const width = clipWidth(frame, noise);
  const { centre, radius } = loss === "squared" ? frame.spreads[frame.spreads.length - 1] : { centre: 0, radius: 1 };
  return {
    width,
    // The slope of a loss on labels is at most 1, and mostly below a half.
    clip: frame.typicalNorm * (loss === "squared" ? width : Math.sqrt(width / 2)),
    smoothness: CURVATURES[loss] * (frame.whitening ? 1 : frame.typicalNorm ** 2),
    effort: Math.min(25, (loss === "squared" ? 4 : 6) * Math.sqrt(width)),
    examples(table) {
      const [, ...columns] = standardRows(frame, table);
      const x = new Float64Array(table.counted.length * columns.length);
      columns.forEach((column, axis) => {
        for (let row = 0; row < column.length; row++) x[row * columns.length + axis] = column[row];
      });
      return { x, y: table.columns[columns.length].map((label) => (label - centre) / radius) };
    },
    encoded(parameters) {
      const weights = multiplyVector(weightMap(frame), parameters).map((weight) => radius * weight);
      weights[0] += centre;
      return weights;
    },
  };
}

/** A trained model's prediction for each encoded row. Unlike `predictAll`, it refuses no input. */
export function tablePredictions(
  { parameters }: { parameters: Float64Array },
  { model, decode }: TableModel,
  table: EncodedTable,
): Float64Array {
  const scores = new Float64Array(table.counted.length).fill(parameters[0]);
  table.columns.slice(0, -1).forEach((column, axis) => addScaled(scores, parameters[axis + 1], column));
  return scores.map((_, row) => decode(model.decide(scores.subarray(row, row + 1))));
}
