// Convolution and pooling first copy each window of the image to a line of its own.
import { InputError } from "@hushstat/core";
import type { Address, KernelCall } from "./float32-program.js";
import {
  affine,
  clipSpeltOut,
  initializeWeights,
  product,
  volume,
  type Layer,
  type Shape,
  type Workspace,
} from "./layer.js";

/** A square window that slides over an image with a border of zeros. */
export interface Window {
  readonly size: number;
  readonly stride: number;
  readonly padding: number;
}

interface Patches {
  readonly lines: Address;
  readonly inputSlopes: Address;
  copy(rows: number): KernelCall;
  addBack(rows: number, lineSlopes: Address): KernelCall;
}

function slide(shape: Shape, { size, stride, padding }: Window, path: string): [down: number, across: number] {
  const [down, across] = shape.map((extent) => Math.floor((extent + 2 * padding - size) / stride) + 1);
  if (down > 0 && across > 0) return [down, across];
  throw new InputError(
    `${path}.size`,
    `is larger than the ${shape[0]} by ${shape[1]} image. Lower it, or add padding.`,
  );
}

function placePatches(space: Workspace, input: Address, shape: Shape, window: Window, places: number[]): Patches {
  const [[height, width, channels], { size, stride, padding }, [down, across]] = [shape, window, places];
  const moves: number[] = [];
  for (let place = 0; place < down * across; place++) {
    const [top, left] = [Math.floor(place / across) * stride - padding, (place % across) * stride - padding];
    const [first, end] = [Math.max(0, left), Math.min(width, left + size)];
    for (let line = Math.max(0, top); first < end && line < Math.min(height, top + size); line++) {
      const to = (place * size + line - top) * size + first - left;
      moves.push(to * channels, (line * width + first) * channels, (end - first) * channels);
    }
  }
  const copyWidth = down * across * size * size * channels;
  const table = [space.layout.constant(Int32Array.from(moves)), moves.length / 3] as const;
  const [lines, inputSlopes] = [copyWidth, volume(shape)].map((length) => space.layout.reserve(space.rows * length));
  return {
    lines,
    inputSlopes,
    copy: (rows) => ["copyRuns", lines, input, ...table, rows, copyWidth, volume(shape)],
    addBack: (rows, slopes) => ["addRunsBack", inputSlopes, slopes, ...table, rows, copyWidth, volume(shape)],
  };
}

/** A two-dimensional convolution. It has few parameters, so each example's gradient is spelt out. */
export function convolution(shape: Shape, filters: number, window: Window, path: string): Layer {
  const [down, across] = slide(shape, window, path);
  const [places, inputs] = [down * across, window.size ** 2 * shape[2]];
  return {
    shape: [down, across, filters],
    size: (inputs + 1) * filters,
    initialize: initializeWeights(inputs, filters),
    place(space, input, offset) {
      const patches = placePatches(space, input, shape, window, [down, across]);
      const [output, lineSlopes, ofWeights, ofBias] = [
        places * filters,
        places * inputs,
        inputs * filters,
        filters,
      ].map((length) => space.layout.reserve(space.rows * length));
      const weights = space.parameters + 4 * offset;
      return {
        output,
        forward: (rows) => [
          patches.copy(rows),
          ...affine(space, [output, patches.lines, weights], [rows * places, inputs, filters]),
        ],
        backward(pass, slopes, wanted) {
          const { rows, calls } = pass;
          const [right, lines] = [[slopes, filters, 1] as const, [patches.lines, 1, inputs] as const];
          const step = places * filters;
          calls.push(
            ["multiplyEach", ofWeights, ...lines, ...right, inputs, places, filters, rows, places * inputs, step],
            ["multiplyEach", ofBias, ...space.ones, ...right, 1, places, filters, rows, 0, step],
          );
          clipSpeltOut(space, pass, ofWeights, offset, inputs * filters);
          clipSpeltOut(space, pass, ofBias, offset + inputs * filters, filters);
          if (wanted) {
            calls.push(
              product(lineSlopes, right, [weights, 1, filters], [rows * places, filters, inputs]),
              patches.addBack(rows, lineSlopes),
            );
          }
          return patches.inputSlopes;
        },
      };
    },
  };
}

/** The maximum or the mean of each window, channel by channel. */
export function pooling(shape: Shape, window: Window, isMean: boolean, path: string): Layer {
  const [down, across] = slide(shape, window, path);
  const sizes = [window.size ** 2, shape[2], Number(isMean)] as const;
  return {
    shape: [down, across, shape[2]],
    size: 0,
    place(space, input) {
      const patches = placePatches(space, input, shape, window, [down, across]);
      const output = space.layout.reserve(space.rows * down * across * shape[2]);
      return {
        output,
        forward: (rows) => [patches.copy(rows), ["pool", output, patches.lines, rows * down * across, ...sizes]],
        backward({ rows, calls }, slopes) {
          calls.push(
            ["poolBack", patches.lines, slopes, output, rows * down * across, ...sizes],
            patches.addBack(rows, patches.lines),
          );
          return patches.inputSlopes;
        },
      };
    },
  };
}
