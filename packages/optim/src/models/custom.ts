import { parseWith, type RandomSource } from "@hushstat/core";
import { attempt, isBlank, option } from "@hushstat/mechanisms";
import type { Vector } from "@hushstat/numeric";
import * as z from "zod";
import { sumExampleGradients } from "./example-gradients.js";
import { countExamples, countRows } from "./inputs.js";
import type { Model } from "./model.js";

/** A model told one example at a time. Each function must look at its arguments alone, and change none. */
export interface CustomModel<Row, Label> {
  /** The number of parameters. */
  readonly size: number;
  predict(parameters: Float64Array, row: Row): number;
  loss(parameters: Float64Array, row: Row, label: Label): number;
  gradient(parameters: Float64Array, row: Row, label: Label): Vector;
  /** Zeros by default. */
  initial?(random: RandomSource): Vector;
}

const callback = option.callback<unknown>();
const definitionSchema = z.object({
  size: z
    .int()
    .positive()
    .max(2 ** 28),
  predict: callback,
  loss: callback,
  gradient: callback,
  initial: callback.optional(),
});

/**
 * Makes a {@link Model} from a loss and its gradient, and does the clipping and summing for it. A gradient that throws,
 * is not finite or has the wrong length counts as zero. A row whose label is blank has neither a gradient nor a loss,
 * as zero-out demands, so give unlabelled rows the label 0.
 */
export function customModel<Row = Vector, Label = number>(definition: CustomModel<Row, Label>): Model {
  const { size } = parseWith(definitionSchema, definition);
  return {
    size,
    outputs: 1,
    initial: (random) => Float64Array.from(definition.initial?.(random) ?? new Float64Array(size)),
    forward: (parameters, x) =>
      Float64Array.from({ length: countRows(x) }, (_, row) => definition.predict(parameters, x[row] as Row)),
    decide: ([score]) => score,
    check: (data) => countExamples(data),
    bind: ({ x, y }) => ({
      rows: y.length,
      losses: (parameters, batch) =>
        Float64Array.from(batch, (row) =>
          isBlank(y[row]) ? NaN : Number(attempt(() => +definition.loss(parameters, x[row] as Row, y[row] as Label))),
        ),
      gradientSum: (query) =>
        sumExampleGradients(query, (parameters, row) => {
          if (isBlank(y[row])) return undefined;
          const values = attempt(() =>
            Float64Array.from(definition.gradient(parameters, x[row] as Row, y[row] as Label)),
          );
          return values?.length === size ? { values } : undefined;
        }),
    }),
  };
}
