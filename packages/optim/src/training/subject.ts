import { InputError, insecureSeededRandom, type Cells, type RandomSource } from "@hushstat/core";
import { fillNote, isBlank, option, requirePaired, requireShape, type Points } from "@hushstat/mechanisms";
import * as z from "zod";
import type { Examples, Inputs, Model } from "../models/model.js";
import { TABLE_LOSSES, tableModel, type TableModel, type TableSpec } from "../models/table.js";
import { withParameters, type TrainedModel, type TrainingDetails } from "./trained-model.js";

/** Inputs and labels. With `features`, `x` may also be a list of objects or `{ columns }`. */
export interface TrainingData {
  readonly x: Inputs | Points;
  readonly y: Cells;
}

/** What is trained: a model given in code, or a linear one on declared columns. */
export interface Subject {
  readonly model: Model;
  readonly table?: TableModel;
  /** The default clipping bound, and the curvature that default learning rates assume. */
  readonly clip: number;
  readonly smoothness: number;
  /** Present if the rows are standardised. */
  readonly scale?: { readonly width: number; readonly effort: number };
  readonly notes?: readonly string[];
  initial(random: RandomSource): Float64Array;
  /** Refuses data of the wrong shape, and returns the number of rows. */
  check(data: TrainingData): number;
  examples(data: TrainingData): Examples;
  /** The model at these parameters, which it keeps. */
  trained(parameters: Float64Array, details?: TrainingDetails): TrainedModel;
}

/** The hinge has a kink, so its figure is only a working value. */
export const CURVATURES = { squared: 1, logistic: 1 / 4, hinge: 1 / 2 };

/** The options that say what to train: a `model`, or declared columns. */
export interface SubjectOptions extends Partial<TableSpec> {
  readonly model?: Model;
  readonly initial?: ArrayLike<number>;
  readonly neighbours?: string;
}

function isModel(value: unknown): boolean {
  const { size, outputs, initial, forward, decide, check, bind } = Object(value) as Model;
  const parts = [initial, forward, decide, check, bind];
  return [size, outputs].every(Number.isInteger) && parts.every((part) => typeof part === "function");
}

/** The schemas of the options that say what to train, to spread into a method's own. */
export const subjectOptions = {
  model: z
    .custom<Model>(isModel, "must be a model, such as linearModel(...), network(...) or customModel(...).")
    .optional()
    .describe("the model to train. For a linear model on declared columns, give features and target instead."),
  features: z
    .array(option.column)
    .min(1)
    .readonly()
    .optional()
    .describe("each feature's name and its bounds or levels."),
  target: option.column.optional().describe("the response's bounds, or its two levels."),
  loss: z.enum(TABLE_LOSSES).optional().describe("with features: squared for a numeric target, else logistic."),
  initial: option.vector.optional().describe("public parameters to start from."),
};

/** Tries the starting point of a model of the user's own, which would otherwise fail only after the charge. */
function requireStart(model: Model): void {
  const start = model.initial(insecureSeededRandom(0));
  if (start?.length === model.size && start.every(Number.isFinite)) return;
  throw new InputError("model", `does not start from ${model.size} finite numbers. Make its initial return them.`);
}

function describe({ model, features, target, loss, neighbours }: SubjectOptions): Omit<Subject, "initial" | "trained"> {
  if (model) {
    const stray = Object.entries({ features, target, loss }).find(([, given]) => given !== undefined);
    if (stray) throw new InputError(stray[0], "cannot go with model. Remove one of them.");
    const examples = (data: TrainingData): Examples => data as Examples;
    return { model, clip: 1, smoothness: 4, examples, check: (data) => model.check(examples(data)) };
  }
  if (!features || !target) throw new InputError("model", "is required. Add it, or give both features and target.");
  const table = tableModel({ features, target, loss });
  // An encoded row has at most one entry for each column, and the intercept's 1.
  const squaredNorm = features.length + 1;
  // A zeroed-out row is one of blanks. If it were filled, it would have a gradient, and be a replacement.
  const skipsBlanks = neighbours === "zero-out";
  return {
    model: table.model,
    table,
    clip: Math.sqrt(squaredNorm),
    smoothness: CURVATURES[table.spec.loss] * squaredNorm,
    notes: skipsBlanks
      ? [fillNote(features), "a row with a blank target counts for nothing"]
      : [fillNote([...features, target])],
    check(data) {
      const rows = requirePaired(data, 0);
      requireShape(data.x, features);
      return rows;
    },
    examples({ x, y }) {
      const labels = table.labels(y);
      return {
        x: table.inputs(x),
        y: skipsBlanks ? labels.map((label, row) => (isBlank(y[row]) ? NaN : label)) : labels,
      };
    },
  };
}

/** Resolves the options that say what to train. */
export function subjectOf(options: SubjectOptions): Subject {
  const subject = describe(options);
  const { initial } = options;
  if (initial && initial.length !== subject.model.size) {
    throw new InputError("initial", `has ${initial.length} entries. Give the model's ${subject.model.size}.`);
  }
  if (!initial && !subject.model.spec) requireStart(subject.model);
  return {
    ...subject,
    initial: (random) => (initial ? Float64Array.from(initial) : subject.model.initial(random)),
    trained: (parameters, details) => withParameters(subject, parameters, details),
  };
}

/** The size that sets batches and divisors, given the true one. Under add-remove it is the declared one alone. */
export function publicSize({ rows, neighbours }: { rows?: number; neighbours: string }): (trueRows: number) => number {
  if (rows !== undefined) return () => rows;
  if (neighbours === "add-remove") {
    throw new InputError("rows", "is required under add-remove, where the true number is secret. Add a public guess.");
  }
  return (trueRows) => {
    if (trueRows === 0) throw new InputError("x", "has no rows. Give at least one.");
    return trueRows;
  };
}
