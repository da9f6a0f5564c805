import type { Batch, GradientQuery } from "../models/model.js";
import { singleRun } from "../models/summation.js";
import { Float32Layout, type Float32Image, type KernelCall } from "./float32-program.js";
import type { JobTask, Places } from "./job.js";
import { SQUARE_FLOOR, volume, type Backward, type Layer, type Workspace } from "./layer.js";

/** The losses of a network, in the kernel's order. */
export const NETWORK_LOSSES = ["softmax", "logistic", "squared"] as const;

/** A network laid out in memory, and the tasks that can run on it. */
export interface Program {
  readonly image: Float32Image;
  readonly places: Places;
  readonly width: number;
  readonly blockRows: number;
  scores(batch: Batch): JobTask;
  losses(batch: Batch): JobTask;
  /** Sums `part` of the query's batch, before the scale is applied. */
  gradients(query: GradientQuery, part: Batch, slot: number): JobTask;
}

/** Lays a network out for blocks of at most `blockRows` examples. */
export function compile(
  network: Layer,
  width: number,
  loss: (typeof NETWORK_LOSSES)[number],
  blockRows: number,
): Program {
  const layout = new Float32Layout();
  const outputs = volume(network.shape);
  const space: Workspace = {
    layout,
    rows: blockRows,
    ones: [layout.constant(Float32Array.of(1)), 0, 0],
    parameters: layout.reserve(network.size),
    squaredScale: layout.reserve(network.size),
    sum: layout.reserve(2 * network.size),
    squaredNorms: layout.reserve(2 * blockRows),
    factors: layout.reserve(blockRows),
    finite: layout.reserve(blockRows),
  };
  const [inputs, labels, values, slopes] = [width, 2, 2, outputs].map((length) => layout.reserve(blockRows * length));
  const placed = network.place(space, inputs, 0);
  const { parameters, squaredScale, sum } = space;

  const task = (batch: Batch, callsFor: (rows: number) => KernelCall[]): JobTask => ({
    batch,
    fullBlock: batch.length < blockRows ? [] : callsFor(blockRows),
    lastBlock: callsFor(batch.length % blockRows),
  });
  const withLoss = (rows: number): KernelCall[] => [
    ...placed.forward(rows),
    ["losses", values, slopes, placed.output, labels, rows, outputs, NETWORK_LOSSES.indexOf(loss)],
  ];

  return {
    image: layout.image(),
    places: { parameters, squaredScale, sum, inputs, labels },
    width,
    blockRows,
    scores: (batch) => ({
      ...task(batch, placed.forward),
      read: { start: placed.output, width: outputs, doubles: false },
    }),
    losses: (batch) => ({ ...task(batch, withLoss), read: { start: values, width: 1, doubles: true } }),
    gradients({ batch, clip, scale }, part, slot) {
      // After the norm is known, an entry is rounded three times: the factor, the scaled slope, the product. A scaled
      // norm also takes five roundings and a sum of positive singles, 1,024 at a time, in at most 1,024 stretches.
      const bound = clip * (1 - 2 ** -24) ** (8 + (scale ? 8 + 2 ** 11 : 0));
      const run = clip === Infinity ? blockRows : singleRun(batch.length);
      return {
        ...task(part, (rows) => {
          const pass: Backward = { rows, run, scaled: Boolean(scale), calls: withLoss(rows), summing: [] };
          placed.backward(pass, slopes, false);
          const factors: KernelCall = ["clipFactors", space.factors, space.finite, space.squaredNorms, rows, bound];
          return [...pass.calls, factors, ...pass.summing];
        }),
        slot,
        scaling: scale && [["square", squaredScale, squaredScale, network.size, SQUARE_FLOOR]],
      };
    },
  };
}

/** The terms of the matrix products in one row's gradient, which take nearly all its time. */
export function termsPerRow(program: Program): number {
  const batch = new Int32Array(1);
  const { lastBlock } = program.gradients({ parameters: new Float64Array(0), batch, clip: 1 }, batch, 0);
  return lastBlock.reduce((terms, call) => {
    if (call[0] !== "multiply" && call[0] !== "multiplyEach") return terms;
    const [rows, inner, columns] = call.slice(8) as number[];
    return terms + rows * inner * columns;
  }, 0);
}
