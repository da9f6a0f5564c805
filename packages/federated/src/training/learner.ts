// What the parties train: a model given in code, or a linear one on declared columns.
import { InputError, insecureSeededRandom } from "@hushstat/core";
import { clipFactor } from "@hushstat/mechanisms";
import { encodePaired, type Paired } from "@hushstat/mechanisms/internal";
import type { Examples, Model, SparseRow, TrainedModel, TrainingData } from "@hushstat/optim";
import { subjectOf, visitRow } from "@hushstat/optim";
import type { StandardScale } from "@hushstat/optim/internal";
import type { SharedOptions } from "./options.js";

/** A model, with what is known of it before any data is seen. */
export interface Learner {
  readonly model: Model;
  /** The declared columns, if the model is a linear one on those. */
  readonly table?: ReturnType<typeof subjectOf>["table"];
  /** On standardised rows: what the rates of a run should add up to, and the longest rate that is stable. */
  readonly pace?: { readonly path: number; readonly longest: number };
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

const UNREADABLE: SparseRow = { indices: [0], values: [NaN] };

/** Scales each row into the ball. A row that cannot be read keeps a NaN, and so has no gradient. */
function withinNorm({ x, y }: Examples, width: number, rowNorm: number): Examples {
  function scaled(row: number): SparseRow | Float64Array {
    const [indices, values]: number[][] = [[], []];
    visitRow(x, row, width, (index, value) => {
      indices.push(index);
      values.push(value);
    });
    const factor = clipFactor(values, rowNorm);
    if (factor === 0) return UNREADABLE;
    if (2 * indices.length < width) return { indices, values: values.map((value) => value * factor) };
    const dense = new Float64Array(width);
    indices.forEach((index, at) => (dense[index] = values[at] * factor));
    return dense;
  }
  return { x: Array.from({ length: y.length }, (_, row) => scaled(row)), y };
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
    table,
    clip: idle ? clip * CLEARANCE : clip,
    smoothness: smooth ? certificate.smoothness : subject.smoothness,
    proven: smooth ? (convex ? "convex" : "smooth") : undefined,
    notes: scaledTo ? [`each row is scaled to a norm of at most ${scaledTo}`] : (subject.notes ?? []),
    initial: () => subject.initial(insecureSeededRandom(options.publicSeed)),
    check: subject.check,
    examples: (data) =>
      scaledTo && spec ? withinNorm(data as Examples, spec.inputs, scaledTo) : subject.examples(data),
    trained: (parameters) => subject.trained(parameters.slice()),
  };
}

/** A standardised row is held to at most this many times its expected squared norm. */
const MOST_ROW_SQUARES = 6;

/**
 * The same linear model on standardised rows. Its bounds and rates come from `tuning`, and its rows from `found`. With
 * `boundsRows` each row is scaled into a ball, and the model proves its smoothness for that ball as it does for `rowNorm`.
 */
export function standardLearner(
  learner: Learner,
  tuning: StandardScale,
  found: StandardScale,
  boundsRows: boolean,
): Learner {
  const { model, table } = learner as Required<Learner>;
  const rowNorm = Math.sqrt((model.size - 1) * Math.min(MOST_ROW_SQUARES, 1 + tuning.width));
  const proof = boundsRows ? model.certify?.(rowNorm) : undefined;
  const isProven = proof !== undefined && proof.smoothness < Infinity;
  return {
    ...learner,
    clip: tuning.clip,
    smoothness: isProven ? proof.smoothness : tuning.smoothness,
    proven: isProven ? "convex" : undefined,
    pace: { path: tuning.effort / tuning.smoothness, longest: 0.5 / tuning.smoothness },
    examples(data) {
      const examples = found.examples(encodePaired(table.spec, data as Paired));
      return isProven ? withinNorm(examples, model.size - 1, rowNorm) : examples;
    },
    trained: (parameters) => learner.trained(found.encoded(parameters)),
  };
}

/** The default rate of each of `steps` steps. */
export function steadyRate({ pace, smoothness }: Learner, steps: number): number {
  return pace ? Math.min(pace.longest, pace.path / steps) : 1 / smoothness;
}
