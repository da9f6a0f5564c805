import { InputError } from "@hushstat/core";
import {
  addToSum,
  affine,
  clipSpeltOut,
  initializeWeights,
  product,
  SQUARE_FLOOR,
  volume,
  type Layer,
  type Shape,
} from "./layer.js";

/**
 * An example's gradient is the outer product of its input (with a 1) and its slopes, so its norm follows from theirs,
 * and the clipped sum is one matrix product. Goodfellow, "Efficient Per-Example Gradient Computations", 2015.
 */
export function dense(shape: Shape, units: number): Layer {
  const inputs = volume(shape);
  return {
    shape: [1, 1, units],
    size: (inputs + 1) * units,
    initialize: initializeWeights(inputs, units),
    place(space, input, offset) {
      const { layout, squaredNorms } = space;
      const weights = space.parameters + 4 * offset;
      const [output, scratch] = [layout.reserve(space.rows * units), layout.reserve(space.rows * units)];
      const inputSlopes = layout.reserve(space.rows * inputs);
      return {
        output,
        forward: (rows) => affine(space, [output, input, weights], [rows, inputs, units]),
        backward(pass, slopes, wanted) {
          const { rows, calls, summing } = pass;
          if (pass.scaled) {
            calls.push(
              ["square", inputSlopes, input, rows * inputs, SQUARE_FLOOR],
              ...affine(space, [scratch, inputSlopes, space.squaredScale + 4 * offset], [rows, inputs, units]),
              ["addWeightedSquares", squaredNorms, slopes, scratch, units, rows, units],
            );
          } else {
            calls.push(["addOuterSquares", squaredNorms, input, inputs, slopes, units, rows]);
          }
          if (wanted) calls.push(product(inputSlopes, [slopes, units, 1], [weights, 1, units], [rows, units, inputs]));
          // The input of a row that does not count is cleared too, since infinity times zero would spoil the sum.
          summing.push(
            ["scaleRows", scratch, slopes, space.factors, rows, units],
            ["scaleRows", input, input, space.finite, rows, inputs],
          );
          addToSum(space, pass, offset, [[input, 1, inputs], inputs], [scratch, units]);
          addToSum(space, pass, offset + inputs * units, [space.ones, 1], [scratch, units]);
          return inputSlopes;
        },
      };
    },
  };
}

/** ReLU or tanh. */
export function activation(shape: Shape, isTanh: boolean): Layer {
  const width = volume(shape);
  return {
    shape,
    size: 0,
    place({ layout, rows: most }, input) {
      const [output, inputSlopes] = [layout.reserve(most * width), layout.reserve(most * width)];
      return {
        output,
        forward: (rows) => [["activate", output, input, rows * width, Number(isTanh)]],
        backward({ rows, calls }, slopes) {
          calls.push(["activateBack", inputSlopes, slopes, output, rows * width, Number(isTanh)]);
          return inputSlopes;
        },
      };
    },
  };
}

/** Standardises groups of channels within each example. Wu and He, "Group Normalization", 2018. */
export function groupNorm(shape: Shape, groups: number, path: string): Layer {
  const channels = shape[2];
  if (channels % groups !== 0) throw new InputError(`${path}.groups`, `must divide the ${channels} channels.`);
  const sizes = [shape[0] * shape[1], channels, groups] as const;
  return {
    shape,
    size: 2 * channels,
    initialize: (parameters) => void parameters.fill(1, 0, channels),
    place(space, input, offset) {
      const [output, inputSlopes, gradients] = [volume(shape), volume(shape), 2 * channels].map((width) =>
        space.layout.reserve(space.rows * width),
      );
      const gains = space.parameters + 4 * offset;
      return {
        output,
        forward: (rows) => [["normalize", output, input, gains, rows, ...sizes]],
        backward(pass, slopes) {
          pass.calls.push(["normalizeBack", inputSlopes, gradients, slopes, input, gains, pass.rows, ...sizes]);
          clipSpeltOut(space, pass, gradients, offset, 2 * channels);
          return inputSlopes;
        },
      };
    },
  };
}

/** Adds a layer's input to its output. */
export function residual(shape: Shape, inner: Layer, path: string): Layer {
  const width = volume(shape);
  if (volume(inner.shape) !== width) {
    throw new InputError(path, `turns ${shape.join(" by ")} into ${inner.shape.join(" by ")}. Keep the shape.`);
  }
  return {
    ...inner,
    shape,
    place(space, input, offset) {
      const placed = inner.place(space, input, offset);
      const [output, inputSlopes] = [width, width].map((length) => space.layout.reserve(space.rows * length));
      return {
        output,
        forward: (rows) => [...placed.forward(rows), ["add", output, input, placed.output, rows * width]],
        backward(pass, slopes, wanted) {
          const through = placed.backward(pass, slopes, wanted);
          if (wanted) pass.calls.push(["add", inputSlopes, slopes, through, pass.rows * width]);
          return inputSlopes;
        },
      };
    },
  };
}

/** One layer after another. */
export function sequence(layers: readonly Layer[]): Layer {
  const offsets = [0];
  for (const { size } of layers) offsets.push(offsets[offsets.length - 1] + size);
  return {
    shape: layers[layers.length - 1].shape,
    size: offsets[layers.length],
    initialize: (parameters, random) =>
      layers.forEach((layer, at) => layer.initialize?.(parameters.subarray(offsets[at]), random)),
    place(space, input, offset) {
      let output = input;
      const placed = layers.map((layer, at) => {
        const next = layer.place(space, output, offset + offsets[at]);
        output = next.output;
        return next;
      });
      return {
        output,
        forward: (rows) => placed.flatMap((layer) => layer.forward(rows)),
        backward: (pass, slopes, wanted) =>
          placed.reduceRight((later, layer, at) => layer.backward(pass, later, wanted || offsets[at] > 0), slopes),
      };
    },
  };
}
