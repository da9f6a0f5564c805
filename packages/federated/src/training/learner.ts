// What the parties train: a model given in code, or a linear one on declared columns.
import { InputError, insecureSeededRandom } from "@hushstat/core";
import { clipFactor, isList, toNumber } from "@hushstat/mechanisms";
import { subjectOf, withParameters } from "@hushstat/optim/unstable";
import type { Examples, Inputs, Model, SparseRow, TrainedModel, TrainingData } from "@hushstat/optim";
import type { SharedOptions } from "./options.js";

/** A model, with what is known of it before any data is seen. */
export interface Learner {
  readonly model: Model;
  /** The bound on each example's gradient. */
  readonly clip: number;
  /** The curvature of one example's loss. Without `proven` it is a working value for default learning rates. */
  readonly smoothness: number;
  /** What holds of an example's clipped gradient: it is `smoothness`-Lipschitz, and perhaps that of a convex loss. */
  readonly proven?: "smooth" | "convex";
  readonly notes: readonly string[];
  /** The public starting point. */
  initial(): Float64Array;
  /** Refuses data of the wrong shape, and returns the number of rows. */
  check(data: TrainingData): number;
  examples(data: TrainingData): Examples;
  trained(parameters: Float64Array): TrainedModel;
}

function denseRow(x: Inputs, row: number, width: number): number[] {
  if (ArrayBuffer.isView(x)) return Array.from((x as unknown as Float64Array).subarray(row * width, (row + 1) * width));
  const cells = x[row];
  if (isList(cells)) return cells.length === width ? Array.from(cells, toNumber) : [NaN];
  const { indices, values } = Object(cells) as SparseRow;
  if (!isList(indices)) return [width === 1 ? toNumber(cells) : NaN];
  const dense = new Array<number>(width).fill(0);
  for (let entry = 0; entry < indices.length; entry++) {
    const index = indices[entry];
    if (!(Number.isInteger(index) && index >= 0 && index < width)) return [NaN];
    dense[index] += values ? toNumber(values[entry]) : 1;
  }
  return dense;
}

/** Scales each row into the ball. A row that cannot be read stays NaN, and so has no gradient. */
function withinNorm({ x, y }: Examples, width: number, rowNorm: number): Examples {
  const flat = new Float64Array(y.length * width).fill(NaN);
  for (let row = 0; row < y.length; row++) {
    const cells = denseRow(x, row, width);
    const factor = clipFactor(cells, rowNorm);
    if (factor > 0) cells.forEach((cell, axis) => (flat[row * width + axis] = cell * factor));
  }
  return { x: flat, y };
}

/** Keeps a gradient that is exactly at its proven bound clear of the clipping's own margin. */
const CLEARANCE = 1 + 2 ** -20;

/**
 * Resolves the options that say what to train. With one output, clipping only clamps a rising slope, which leaves the
 * loss convex and as smooth. A clipped softmax gradient is that of no convex loss, so its clipping must be idle.
 */
export function learnerOf(options: SharedOptions & { readonly clip?: number }): Learner {
  const subject = subjectOf(options);
  const { model, table } = subject;
  const spec = model.spec as { type: string; inputs: number } | undefined;
  const scaledTo = options.rowNorm;
  if (scaledTo && table) throw new InputError("rowNorm", "follows from features. Remove it.");
  if (scaledTo && spec?.type !== "linear") throw new InputError("rowNorm", "needs a linear model. Remove it.");
  // An encoded row has at most one entry for each column, within [-1, 1].
  const rowNorm = table ? Math.sqrt(table.spec.features.length) : scaledTo;
  const certificate = rowNorm ? model.certify?.(rowNorm) : undefined;
  const lipschitz = certificate?.lipschitz ?? Infinity;
  const clip = options.clip ?? (table || lipschitz === Infinity ? subject.clip : lipschitz);
  const idle = model.outputs > 1 && clip >= lipschitz;
  const convex = certificate?.convex && (model.outputs === 1 || idle);
  const smooth = certificate && certificate.smoothness < Infinity;
  return {
    model,
    clip: idle ? clip * CLEARANCE : clip,
    smoothness: smooth ? certificate.smoothness : subject.smoothness,
    proven: smooth ? (convex ? "convex" : "smooth") : undefined,
    notes: scaledTo ? [`each row is scaled to a norm of at most ${scaledTo}`] : (subject.notes ?? []),
    initial: () => subject.initial(insecureSeededRandom(options.publicSeed)),
    check: subject.check,
    examples: (data) =>
      scaledTo && spec ? withinNorm(data as Examples, spec.inputs, scaledTo) : subject.examples(data),
    trained: (parameters) => withParameters(subject, parameters.slice()),
  };
}
