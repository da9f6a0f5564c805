import { InputError, parseWith } from "@hushstat/core";
import { countUp } from "@hushstat/numeric";
import * as z from "zod";
import { countExamples, countRows, denseRows, readLabels } from "../models/inputs.js";
import { LOSSES } from "../models/linear-losses.js";
import type { Model } from "../models/model.js";
import { activation, dense, groupNorm, residual, sequence } from "./flat-layers.js";
import { startFloat32 } from "./float32-program.js";
import { networkJob } from "./job.js";
import { volume, type Layer, type Shape } from "./layer.js";
import { localData, networkObjective } from "./objective.js";
import { compile, NETWORK_LOSSES, type Program } from "./program.js";
import { convolution, pooling } from "./window-layers.js";

/** One layer. A convolution's stride is 1 by default, and a pooling's is its size. `dense` flattens its input. */
export type LayerSpec =
  | { readonly type: "dense"; readonly units: number }
  | {
      readonly type: "convolution";
      readonly filters: number;
      readonly size: number;
      readonly stride?: number;
      readonly padding?: number;
    }
  | { readonly type: "max-pool" | "average-pool"; readonly size: number; readonly stride?: number }
  | { readonly type: "relu" | "tanh" }
  | { readonly type: "group-norm"; readonly groups: number }
  | { readonly type: "residual"; readonly layers: readonly LayerSpec[] };

/** The shape of a network. */
export interface NetworkOptions {
  /** The length of a row, or an image's `[height, width, channels]` with the channels varying fastest. */
  readonly inputs: number | readonly [height: number, width: number, channels: number];
  readonly layers: readonly LayerSpec[];
  /** `softmax` by default, over the last layer's units. The other two take one unit. */
  readonly loss?: "softmax" | "logistic" | "squared";
}

/** The bound on the rounding of a scaled norm holds for rows up to this long. */
const MOST_WIDTH = 2 ** 20;
const MOST_BYTES = 2 ** 30;
/** A block's activations should fit in a core's cache. */
const BLOCK_BYTES = 2 ** 22;

const count = z.int().positive().max(MOST_WIDTH);
const layerList: z.ZodType<readonly LayerSpec[]> = z.lazy(() => z.array(layerSchema).min(1));
const layerSchema = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("dense"), units: count }),
  z.strictObject({
    type: z.literal("convolution"),
    filters: count,
    size: count.max(64),
    stride: count.optional(),
    padding: z.int().min(0).max(64).optional(),
  }),
  z.strictObject({ type: z.enum(["max-pool", "average-pool"]), size: count, stride: count.optional() }),
  z.strictObject({ type: z.enum(["relu", "tanh"]) }),
  z.strictObject({ type: z.literal("group-norm"), groups: count }),
  z.strictObject({ type: z.literal("residual"), layers: layerList }),
]);
const networkOptions = z.strictObject({
  inputs: z.union([count, z.tuple([count, count, count])]),
  layers: layerList,
  loss: z.enum(NETWORK_LOSSES).default("softmax"),
});

function buildLayer(spec: LayerSpec, shape: Shape, path: string): Layer {
  if (volume(shape) > MOST_WIDTH) throw new InputError(path, "takes over 2^20 numbers a row. Make its input smaller.");
  switch (spec.type) {
    case "dense":
      return dense(shape, spec.units);
    case "convolution": {
      const { filters, size, stride = 1, padding = 0 } = spec;
      return convolution(shape, filters, { size, stride, padding }, path);
    }
    case "max-pool":
    case "average-pool": {
      const { size, stride = size } = spec;
      return pooling(shape, { size, stride, padding: 0 }, spec.type === "average-pool", path);
    }
    case "relu":
    case "tanh":
      return activation(shape, spec.type === "tanh");
    case "group-norm":
      return groupNorm(shape, spec.groups, path);
    case "residual":
      return residual(shape, buildLayers(spec.layers, shape, `${path}.layers`), path);
  }
}

function buildLayers(specs: readonly LayerSpec[], input: Shape, path: string): Layer {
  const layers: Layer[] = [];
  specs.forEach((spec, at) => layers.push(buildLayer(spec, layers.at(-1)?.shape ?? input, `${path}[${at}]`)));
  return sequence(layers);
}

/** The program with the largest block, up to 256 rows, that is worth its memory. */
function fittedProgram(layOut: (blockRows: number) => Program): Program {
  const [few, more] = [layOut(16), layOut(32)].map(({ image }) => image.bytes);
  const fitting = 16 * Math.floor(BLOCK_BYTES / (more - few));
  const program = layOut(Math.max(16, Math.min(256, fitting)));
  if (program.image.bytes > MOST_BYTES) throw new InputError("layers", "need over 1 GB. Make the network smaller.");
  return program;
}

/**
 * A sequential neural network, in single precision on WebAssembly SIMD. There is no batch normalisation, because it
 * would let one example change the gradients of the others.
 */
export function network(options: NetworkOptions): Model {
  const settings = parseWith(networkOptions, options);
  const shape: Shape = typeof settings.inputs === "number" ? [1, 1, settings.inputs] : settings.inputs;
  const layers = buildLayers(settings.layers, shape, "layers");
  const [width, outputs, { size }, { loss }] = [volume(shape), volume(layers.shape), layers, settings];
  if (size === 0) throw new InputError("layers", "have no parameters. Add a dense or convolution layer.");
  if ((loss === "softmax") === (outputs === 1)) {
    const wanted = loss === "softmax" ? "one for each class" : "just one";
    throw new InputError("layers", `end in ${outputs} outputs, and the ${loss} loss takes ${wanted}.`);
  }
  const program = fittedProgram((blockRows) => compile(layers, width, loss, blockRows));
  return {
    size,
    outputs,
    spec: { type: "network", ...settings },
    initial(random) {
      const parameters = new Float64Array(size);
      layers.initialize?.(parameters, random);
      return parameters;
    },
    forward(parameters, x) {
      const rows = countRows(x, width);
      const data = localData(program, size, denseRows(x, width), new Float64Array(rows));
      return networkJob({ ...data, parameters }, { startFloat32 })(program.scores(countUp(rows)));
    },
    decide: LOSSES[loss].decide,
    check: (data) => countExamples(data, width),
    bind: ({ x, y }) => networkObjective(program, localData(program, size, denseRows(x, width), readLabels(y))),
  };
}
