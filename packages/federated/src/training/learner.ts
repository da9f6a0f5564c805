// What the parties train: a model given in code, or a linear one on declared columns.
import { InputError, insecureSeededRandom } from "@hushstat/core";
import { clipFactor, createEncoder, fillNote, isList, requirePaired, toColumns, toNumber } from "@hushstat/mechanisms";
import { linearModel, parseTrainedModel, trainedModel } from "@hushstat/optim";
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

type Subject = Pick<Learner, "model" | "notes" | "check" | "examples" | "trained"> & {
  readonly inputNorm?: number;
  readonly defaultClip?: number;
};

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
function withinNorm({ x, y }: Examples, width: number, inputNorm: number): Examples {
  const flat = new Float64Array(y.length * width).fill(NaN);
  for (let row = 0; row < y.length; row++) {
    const cells = denseRow(x, row, width);
    const factor = clipFactor(cells, inputNorm);
    if (factor > 0) cells.forEach((cell, axis) => (flat[row * width + axis] = cell * factor));
  }
  return { x: flat, y };
}

function givenModel(model: Model, { features, target, loss, inputNorm }: SharedOptions): Subject {
  const stray = Object.entries({ features, target, loss }).find(([, given]) => given !== undefined);
  if (stray) throw new InputError(stray[0], "cannot go with model. Remove one of them.");
  const spec = model.spec as { type: string; inputs: number } | undefined;
  if (inputNorm && spec?.type !== "linear") throw new InputError("inputNorm", "needs a linear model. Remove it.");
  return {
    model,
    inputNorm,
    notes: inputNorm ? [`each row is scaled to a norm of at most ${inputNorm}`] : [],
    check: (data) => model.check(data as Examples),
    examples: (data) => (inputNorm && spec ? withinNorm(data as Examples, spec.inputs, inputNorm) : (data as Examples)),
    trained: (parameters) => trainedModel(model, parameters),
  };
}

function declaredColumns({ features, target, loss: given, inputNorm }: SharedOptions): Subject {
  if (!features || !target) throw new InputError("model", "is required. Add it, or give both features and target.");
  if (inputNorm) throw new InputError("inputNorm", "follows from features. Remove it.");
  const loss = given ?? (target.levels ? "logistic" : "squared");
  const [encoder, labeller] = [createEncoder(features), createEncoder([target])];
  const width = encoder.features.length;
  const stored = { format: "hushstat-trained-model", version: 1, table: { features, target, loss }, details: {} };
  const trained = (parameters: Float64Array): TrainedModel =>
    parseTrainedModel({ ...stored, parameters: Array.from(parameters) });
  // Refuses columns that do not suit the loss.
  trained(new Float64Array(width + 1));
  const names = features.map(({ name }) => name);
  return {
    model: linearModel({ inputs: width, loss }),
    // An encoded row has at most one entry for each column, within [-1, 1].
    inputNorm: Math.sqrt(features.length),
    defaultClip: Math.sqrt(features.length + 1),
    notes: [fillNote([...features, target])],
    check: (data) => requirePaired(data, 0),
    examples({ x, y }) {
      const axes = encoder.encode(toColumns(x, names));
      const flat = new Float64Array(y.length * width).map((_, at) => axes[at % width][Math.floor(at / width)]);
      return { x: flat, y: labeller.encode([y])[0] };
    },
    trained,
  };
}

/** Keeps a gradient that is exactly at its proven bound clear of the clipping's own margin. */
const CLEARANCE = 1 + 2 ** -20;
const WORKING_SMOOTHNESS = 4;

/**
 * Resolves the options that say what to train. With one output, clipping only clamps a rising slope, which leaves the
 * loss convex and as smooth. A clipped softmax gradient is that of no convex loss, so its clipping must be idle.
 */
export function learnerOf(options: SharedOptions & { readonly clip?: number }): Learner {
  const { inputNorm, defaultClip, ...subject } = options.model
    ? givenModel(options.model, options)
    : declaredColumns(options);
  const { model } = subject;
  const { initial, publicSeed } = options;
  if (initial && initial.length !== model.size) {
    throw new InputError("initial", `has ${initial.length} entries. Give the model's ${model.size}.`);
  }
  const certificate = inputNorm ? model.certify?.(inputNorm) : undefined;
  const lipschitz = certificate?.lipschitz ?? Infinity;
  const clip = options.clip ?? defaultClip ?? (lipschitz < Infinity ? lipschitz : 1);
  const idle = model.outputs > 1 && clip >= lipschitz;
  const convex = certificate?.convex && (model.outputs === 1 || idle);
  const smooth = certificate && certificate.smoothness < Infinity;
  return {
    ...subject,
    clip: idle ? clip * CLEARANCE : clip,
    smoothness: smooth ? certificate.smoothness : WORKING_SMOOTHNESS,
    proven: smooth ? (convex ? "convex" : "smooth") : undefined,
    initial: () => (initial ? Float64Array.from(initial) : model.initial(insecureSeededRandom(publicSeed))),
  };
}
