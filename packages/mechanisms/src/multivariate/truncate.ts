import { InputError, type Interval, type Mechanism } from "@hushstat/core";
import { clamp } from "@hushstat/data/internal";
import type { Vector } from "@hushstat/numeric";
import { postProcess } from "../additive/shared.js";

/** One range for all coordinates, or one for each. An end may be infinite. */
export type Box = Interval | readonly Interval[];

/** Clamps a released vector to a public box. If the truth is in the box, no coordinate's error grows. */
export function truncate(release: Vector, box: Box): Float64Array;
/** The mechanism that clamps each release to a public box, at no further cost. */
export function truncate<Input, Output extends number | Float64Array>(
  mechanism: Mechanism<Input, Output>,
  box: Box,
): Mechanism<Input, Output>;
export function truncate(target: Vector | Mechanism<unknown, number | Float64Array>, box: Box): unknown {
  const ranges = (typeof box?.[0] === "number" ? [box] : box) as readonly Interval[];
  if (!Array.isArray(ranges) || ranges.length === 0 || !ranges.every((range) => range?.[0] <= range?.[1])) {
    throw new InputError("box", "must be [low, high] with low at most high, or a list of such ranges.");
  }
  const requireFit = (length: number): void => {
    if (ranges.length > 1 && ranges.length !== length) {
      throw new InputError("box", `has ${ranges.length} ranges for ${length} coordinates. Give one, or one for each.`);
    }
  };
  const clampAll = (values: Vector): Float64Array => {
    requireFit(values.length);
    return Float64Array.from(values, (value, index) => clamp(value, ranges[index] ?? ranges[0], 0));
  };
  if (!("sample" in target)) return clampAll(target);
  return {
    ...postProcess(target, (output) => (typeof output === "number" ? clampAll([output])[0] : clampAll(output))),
    check(value: unknown) {
      target.check?.(value);
      requireFit((value as Vector).length ?? 1);
    },
  };
}
