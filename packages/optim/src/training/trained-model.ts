import { InputError, parseWith, type Coefficient, type FittedModel } from "@hushstat/core";
import { countPoints, option, type Points } from "@hushstat/mechanisms";
import { requireModelInput } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { createModel } from "../models/create-model.js";
import type { Inputs, Model } from "../models/model.js";
import { TABLE_LOSSES, tableModel, type TableModel } from "../models/table.js";
import { openStored } from "./stored.js";

/** One accepted step of adaptive-budget descent. */
export interface TraceEntry {
  readonly length: number;
  /** How often the gradient was measured again before the step was accepted. */
  readonly rejections: number;
  /** The zCDP of the gradient's measurements, and of the whole run so far. */
  readonly gradientRho: number;
  readonly spentRho: number;
}

/** What an optimiser reports besides the parameters. It follows from public options and noisy releases alone. */
export interface TrainingDetails {
  readonly noiseMultiplier?: number;
  /** The second-moment estimate of an adaptive optimiser, one for each parameter. */
  readonly secondMoment?: readonly number[];
  readonly trace?: readonly TraceEntry[];
}

/** A model with its parameters. It predicts a value, the chance of label 1 (logistic), or a class (hinge, softmax). */
export interface TrainedModel extends FittedModel<unknown, number> {
  readonly parameters: Float64Array;
  /** For a model on declared columns: in their own units. */
  readonly coefficients?: readonly Coefficient[];
  readonly details: TrainingDetails;
  /** Much quicker than one `predict` for each row. */
  predictAll(x: Points): Float64Array;
  /** The raw scores of all rows, end to end. */
  scores(x: Points): Float64Array;
}

const FORMAT = "hushstat-trained-model";

/** The same as {@link trainedModel}, on declared columns if there is a `table`. */
export function withParameters(
  { model, table }: { model: Model; table?: TableModel },
  parameters: Float64Array,
  details: TrainingDetails = {},
): TrainedModel {
  if (parameters.length !== model.size) {
    throw new InputError("parameters", `has ${parameters.length} entries, and the model takes ${model.size}.`);
  }
  const { outputs } = model;
  function scores(x: Points): Float64Array {
    if (!table) return model.forward(parameters, x as Inputs);
    countPoints(x, "x");
    requireModelInput(x, table.spec.features, "x");
    return model.forward(parameters, table.inputs(x));
  }
  function predictAll(x: Points): Float64Array {
    const all = scores(x);
    const predictions = new Float64Array(all.length / outputs).map((_, row) =>
      model.decide(all.subarray(row * outputs, (row + 1) * outputs)),
    );
    return table ? predictions.map(table.decode) : predictions;
  }
  const reported = table && { coefficients: table.coefficients(parameters) };
  return {
    ...reported,
    parameters,
    details,
    scores,
    predictAll,
    predict: (row) => predictAll([row])[0],
    toJSON: () => ({
      format: FORMAT,
      version: 1,
      ...reported,
      ...(table ? { table: table.spec } : { model: model.spec ?? null }),
      parameters: Array.from(parameters),
      details,
    }),
  };
}

/** Joins a model and its parameters, so that it can predict and be stored. */
export function trainedModel(model: Model, parameters: ArrayLike<number>): TrainedModel {
  return withParameters({ model }, Float64Array.from(parameters));
}

const numbers = z.array(z.number());
const storedModel = z.strictObject({
  coefficients: z.unknown().optional(),
  table: z
    .strictObject({ features: z.array(option.column).min(1), target: option.column, loss: z.enum(TABLE_LOSSES) })
    .optional(),
  model: z.unknown().optional(),
  parameters: numbers,
  details: z.strictObject({
    noiseMultiplier: z.number().optional(),
    secondMoment: numbers.optional(),
    trace: z
      .array(z.object({ length: z.number(), rejections: z.int(), gradientRho: z.number(), spentRho: z.number() }))
      .optional(),
  }),
});

/**
 * Reads what `JSON.stringify(trained)` wrote, as text or parsed, and refuses a damaged copy. The functions of a model
 * of your own are not stored, so pass it as `custom`.
 */
export function parseTrainedModel(stored: unknown, custom?: Model): TrainedModel {
  const fields = parseWith(storedModel, openStored(stored, FORMAT, "model"));
  const table = fields.table && tableModel(fields.table);
  const model = table?.model ?? (fields.model ? createModel(fields.model) : custom);
  if (!model) throw new InputError("model", "is not stored, being your own. Pass it as the second argument.");
  return withParameters({ model, table }, Float64Array.from(fields.parameters), fields.details);
}
