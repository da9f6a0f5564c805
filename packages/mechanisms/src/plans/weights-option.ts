// It stands apart from the helpers for weights, so that a small bundle needs no zod.
import * as z from "zod";

export const weightsOption = z
  .string("must be the name of a column.")
  .optional()
  .describe("a bounded column of sampling weights; strata and clusters are not modelled.");
