import { parseWith } from "@hushstat/core";
import * as z from "zod";
import { compressRows, countExamples, countRows, readLabels, type CompressedRows } from "./inputs.js";
import { LOSSES, type ScoreLoss } from "./linear-losses.js";
import type { Batch, GradientQuery, Model, Objective } from "./model.js";
import { factorWithin, sumInParts } from "./summation.js";

/** The shape of a linear model. */
export interface LinearOptions {
  /** The length of a row. */
  readonly inputs: number;
  /** `squared` by default. `logistic` and `hinge` take labels 0 and 1, and `softmax` classes counted from 0. */
  readonly loss?: "squared" | "logistic" | "hinge" | "softmax";
  /** For `softmax` alone. */
  readonly classes?: number;
  /** True by default. The intercept is the first parameter. */
  readonly intercept?: boolean;
}

const linearOptions = z
  .strictObject({
    inputs: z.int().positive(),
    loss: z.enum(["squared", "logistic", "hinge", "softmax"]).default("squared"),
    classes: z.int().min(2).optional(),
    intercept: z.boolean().default(true),
  })
  .refine(({ loss, classes }) => (loss === "softmax") === (classes !== undefined), {
    path: ["classes"],
    message: 'goes with loss "softmax". Give both or neither.',
  })
  .refine(({ inputs, classes = 1 }) => inputs * classes < 2 ** 28, "has over 2^28 parameters. Use fewer inputs.");

/** Added to each factor of a squared norm, so that a tiny one cannot underflow beside a huge one. */
const TINY = 1e-300;

function scoreRow(rows: CompressedRows, row: number, parameters: Float64Array, scores: Float64Array): void {
  const { starts, indices, values } = rows;
  const outputs = scores.length;
  for (let output = 0; output < outputs; output++) {
    let score = 0;
    for (let at = starts[row], end = starts[row + 1]; at < end; at++) {
      score += values[at] * parameters[indices[at] * outputs + output];
    }
    scores[output] = score;
  }
}

/** The squared norm of an example's gradient, which is the outer product of its row and its slopes. */
function squaredNorm(rows: CompressedRows, row: number, slopes: Float64Array, scale?: Float64Array): number {
  const { starts, indices, values } = rows;
  let [sum, squares] = [0, TINY];
  for (let output = 0; output < slopes.length; output++) {
    if (scale || output === 0) {
      squares = TINY;
      for (let at = starts[row], end = starts[row + 1]; at < end; at++) {
        const entry = scale ? values[at] * scale[indices[at] * slopes.length + output] : values[at];
        squares += entry * entry;
      }
    }
    sum += squares * (slopes[output] * slopes[output] + TINY);
  }
  return sum;
}

function fillAlong(
  losses: Float64Array,
  lossOf: (score: number, label: number) => number,
  labels: Float64Array,
  scores: Float64Array,
  moves: Float64Array,
  length: number,
): Float64Array {
  for (let at = 0; at < losses.length; at++) {
    losses[at] = Number.isNaN(labels[at]) ? NaN : lossOf(scores[at] - length * moves[at], labels[at]);
  }
  return losses;
}

function linearObjective(rows: CompressedRows, labels: Float64Array, loss: ScoreLoss, outputs: number): Objective {
  const { starts, indices, values } = rows;
  const [slopes, earlier] = [new Float64Array(outputs), new Float64Array(outputs)];

  function sumPart({ parameters, clip, scale, difference }: GradientQuery, part: Batch): Float64Array {
    const sum = new Float64Array(parameters.length);
    for (let place = 0; place < part.length; place++) {
      const row = part[place];
      scoreRow(rows, row, parameters, slopes);
      loss.toSlopes(slopes, labels[row]);
      if (difference) {
        scoreRow(rows, row, difference.previous, earlier);
        loss.toSlopes(earlier, labels[row]);
        for (let output = 0; output < outputs; output++) {
          slopes[output] = difference.weight * slopes[output] - difference.previousWeight * earlier[output];
        }
      }
      const factor = factorWithin(clip, squaredNorm(rows, row, slopes, scale));
      if (factor === 0) continue;
      for (let output = 0; output < outputs; output++) {
        const slope = factor * slopes[output];
        for (let at = starts[row], end = starts[row + 1]; at < end; at++) {
          const index = indices[at] * outputs + output;
          sum[index] += scale ? values[at] * scale[index] * slope : values[at] * slope;
        }
      }
    }
    return sum;
  }

  function eachRow(parameters: Float64Array, batch: Batch, read: (row: number) => number): Float64Array {
    const results = new Float64Array(batch.length);
    for (let place = 0; place < batch.length; place++) {
      scoreRow(rows, batch[place], parameters, slopes);
      results[place] = read(batch[place]);
    }
    return results;
  }

  const { quickValue } = loss;
  return {
    rows: labels.length,
    losses: (parameters, batch) => eachRow(parameters, batch, (row) => loss.value(slopes, labels[row])),
    gradientSum: (query) => sumInParts(query.batch, (part) => sumPart(query, part)),
    ...(quickValue && {
      lossesAlong(parameters, direction, batch) {
        const [scores, moves] = [parameters, direction].map((vector) => eachRow(vector, batch, () => slopes[0]));
        const [targets, losses] = [scores.slice(), scores.slice()];
        for (let at = 0; at < batch.length; at++) targets[at] = labels[batch[at]];
        return (length) => fillAlong(losses, quickValue, targets, scores, moves, length);
      },
    }),
  };
}

/** Linear, logistic, hinge or softmax regression on dense or sparse rows. A step costs a row's entries that are not 0. */
export function linearModel(options: LinearOptions): Model {
  const settings = parseWith(linearOptions, options);
  const { inputs, classes: outputs = 1, intercept } = settings;
  const loss = LOSSES[settings.loss];
  const size = (inputs + Number(intercept)) * outputs;
  return {
    size,
    outputs,
    spec: { type: "linear", ...settings },
    initial: () => new Float64Array(size),
    forward(parameters, x) {
      const scores = new Float64Array(countRows(x, inputs) * outputs);
      const rows = compressRows(x, inputs, intercept);
      for (let row = 0; row * outputs < scores.length; row++) {
        scoreRow(rows, row, parameters, scores.subarray(row * outputs, (row + 1) * outputs));
      }
      return scores;
    },
    decide: loss.decide,
    check: (data) => countExamples(data, inputs),
    bind: ({ x, y }) => linearObjective(compressRows(x, inputs, intercept), readLabels(y), loss, outputs),
    certify(rowNorm) {
      const squares = rowNorm ** 2 + Number(intercept);
      return {
        lipschitz: loss.slopeBound * Math.sqrt(squares),
        smoothness: loss.curvatureBound * squares,
        convex: true,
      };
    },
  };
}
