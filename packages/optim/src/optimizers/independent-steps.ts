// The batches and noise of DP-SGD, which its adaptive relatives share.
import { InputError, type Context, type Cost } from "@hushstat/core";
import { fixedBatches, fixedOrderSteps, poissonSteps, type StepStrength, type TakeStep } from "@hushstat/mechanisms";
import * as z from "zod";
import { batchOptions, setting } from "../training/options.js";
import { publicSize, type Subject } from "../training/subject.js";
import type { Work } from "../training/work.js";
import { rateOptions } from "./updates.js";

/** The options of the optimisers whose noise is independent from step to step. */
export const independentOptions = batchOptions.extend({
  ...rateOptions,
  epochs: setting.count.optional().describe("the passes over the data: 10, or 100 with features."),
  noiseMultiplier: setting.positive.min(1e-3).optional().describe("the noise over the bound, in place of epsilon."),
  notPrivate: z.literal(true).optional().describe("train with no noise and no guarantee, for comparison."),
  neighbours: setting.neighbours.default("add-remove"),
  sampling: z
    .enum(["poisson", "fixed"])
    .optional()
    .describe("how batches are drawn: poisson under add-remove, else the same batches in every epoch."),
});

type Options = z.output<typeof independentOptions>;

/** The public sizes of a run. */
export interface Layout {
  readonly batchesPerEpoch: number;
  readonly steps: number;
  /** The mean size of a batch. A batch's own size is secret, and never divides anything. */
  readonly divisor: number;
}

/** The size of a run with this layout. */
export const workOf = ({ steps, divisor }: Layout): Work => ({ steps, gradients: steps * divisor });

/** The batches and noise of a run. */
export interface IndependentSteps {
  readonly cost: Cost | null;
  readonly noiseMultiplier?: number;
  /** The default clipping bound. */
  readonly clip: number;
  layout(rows: number): Layout;
  start(rows: number, context: Context): TakeStep;
}

const DEFAULT_BATCH_SIZE = 256;
const MOST_STEPS = 2 ** 31;

function strengthOf({ epsilon, delta, noiseMultiplier, notPrivate }: Options): StepStrength | undefined {
  if ([epsilon, noiseMultiplier, notPrivate].filter((given) => given !== undefined).length !== 1) {
    throw new InputError("epsilon", "give exactly one of epsilon (with delta), noiseMultiplier or notPrivate.");
  }
  if ((epsilon === undefined) !== (delta === undefined)) {
    throw new InputError("delta", "goes with epsilon, since the noise is Gaussian. Give both, such as delta 1e-6.");
  }
  if (epsilon !== undefined && delta !== undefined) return { epsilon, delta };
  return noiseMultiplier === undefined ? undefined : { noiseMultiplier };
}

/** `doubledSteps` counts the steps that read their batch twice. */
export function independentSteps(
  options: Options,
  subject: Subject,
  doubledSteps?: (layout: Layout) => number,
): IndependentSteps {
  const strength = strengthOf(options);
  const { shuffle, epochs = subject.table ? 100 : 10 } = options;
  const neighbours = strength ? options.neighbours : "replace-one";
  const isPoisson = (options.sampling ?? (neighbours === "add-remove" ? "poisson" : "fixed")) === "poisson";
  if (isPoisson && neighbours !== "add-remove") {
    throw new InputError("sampling", '"poisson" needs a private run under add-remove. Use "fixed", or change that.');
  }
  const sizeOf = publicSize({ rows: options.rows, neighbours });
  function layout(rows: number): Layout {
    const size = sizeOf(rows);
    const batchSize = Math.min(size, options.batchSize ?? (subject.table ? size : DEFAULT_BATCH_SIZE));
    const batchesPerEpoch = Math.ceil(size / batchSize);
    const steps = epochs * batchesPerEpoch;
    if (steps > MOST_STEPS) throw new InputError("epochs", "makes over 2^31 steps. Lower it, or raise batchSize.");
    return { batchesPerEpoch, steps, divisor: isPoisson ? batchSize : size / batchesPerEpoch };
  }

  if (!strength) {
    const start = (rows: number, { random }: Context): TakeStep => {
      const batches = fixedBatches(rows, { ...layout(rows), neighbours, shuffle }, random);
      const take: TakeStep = async (_, { index, sum }) => (await sum(batches[index % batches.length])) as Float64Array;
      return Object.assign(take, { batches });
    };
    return { cost: null, clip: Infinity, layout, start };
  }
  // Under add-remove the layout follows from the declared size, whatever the true one.
  const declared = isPoisson ? layout(0) : undefined;
  const steps = declared
    ? poissonSteps(
        { samplingRate: declared.divisor / sizeOf(0), steps: declared.steps, doubledSteps: doubledSteps?.(declared) },
        strength,
      )
    : fixedOrderSteps({ epochs, neighbours, shuffle, doubled: doubledSteps !== undefined }, strength);
  return {
    ...steps,
    clip: subject.clip,
    layout,
    start: (rows, context) => steps.start({ rows, ...layout(rows) }, context),
  };
}
