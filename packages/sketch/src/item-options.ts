import { InputError, type Cells, type Cost, type PlanBinding } from "@hushstat/core";
import { option, pluck, requireCells } from "@hushstat/mechanisms";
import * as z from "zod";
import { cappedItems } from "./items.js";
import { RawSketch } from "./raw-sketch.js";

/** One item a row, or a sketch that has been filled with them. */
export type Items = Cells | RawSketch;

export const CITATION = 'Hehir, "Problems of Discrete Inference with Noisy or Incomplete Data", 2023';

export const itemOptions = z.strictObject({
  epsilon: option.epsilon,
  neighbours: option.neighbours,
  itemsPerRow: z
    .int()
    .min(1)
    .max(1e6)
    .optional()
    .describe("each row is one person's array of items, of which the first this many distinct ones count."),
  accessor: option.callback<(row: never) => unknown>().optional().describe("gives a row's item."),
});

type ItemOptions = z.output<typeof itemOptions>;

/** A row sets at most one bit for each of its items, and replacing it can also clear as many. */
export function bitsPerNeighbour({
  neighbours,
  itemsPerRow = 1,
}: Pick<ItemOptions, "neighbours" | "itemsPerRow">): number {
  return itemsPerRow * (neighbours === "replace-one" ? 2 : 1);
}

export function itemCost({ epsilon, neighbours, itemsPerRow }: ItemOptions): Cost {
  return {
    events: [{ mechanism: "pure", epsilon }],
    neighbours,
    trust: "central",
    notes: ["blanks are left out", ...(itemsPerRow ? [`a row's first ${itemsPerRow} distinct items count`] : [])],
  };
}

export function checkItems(data: Items, options: ItemOptions): void {
  if (!(data instanceof RawSketch)) return requireCells(data);
  for (const key of ["itemsPerRow", "accessor"] as const) {
    if (options[key])
      throw new InputError(key, "cannot apply to a RawSketch, which has no rows. Pass the rows instead.");
  }
}

export function itemsOf(rows: Cells, { accessor, itemsPerRow }: ItemOptions): Cells {
  const cells = pluck(rows, accessor);
  return itemsPerRow ? cappedItems(cells, itemsPerRow) : cells;
}

export const itemBinding = {
  roles: { x: { types: ["text", "categorical", "numeric"], unbounded: true } },
  skipsBlanks: true,
  options: () => ({}),
  data: ({ x }) => x[0],
} satisfies PlanBinding<object, Cells>;
