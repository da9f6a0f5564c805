import { InputError, type Cells } from "@hushstat/core";
import { createEncoder, toColumns, type ColumnOption, type Feature } from "@hushstat/mechanisms";

/** How labels are read. In their own units they are `centre + radius * encoded`. */
export interface Labels extends Pick<Feature, "centre" | "radius"> {
  /** The prior mean, encoded. */
  readonly mean: number;
  read(y: Cells): Float64Array;
}

/** Reads labels onto [-1, 1]. In their own units two levels count as 0 and 1. */
export function labelsOf({ target, priorMean }: { target: ColumnOption; priorMean?: number }): Labels {
  const { features, encode } = createEncoder([target]);
  const { centre, radius } = target.levels ? { centre: 0.5, radius: 0.5 } : features[0];
  const [low, high] = target.bounds ?? [0, 1];
  if (priorMean !== undefined && !(priorMean >= low && priorMean <= high)) {
    throw new InputError("priorMean", `must lie within the target's range, from ${low} to ${high}.`);
  }
  return {
    centre,
    radius,
    mean: ((priorMean ?? centre) - centre) / radius,
    read: (y) => encode(toColumns(y, [target.name]))[0].map((label) => (target.levels ? 2 * label - 1 : label)),
  };
}
