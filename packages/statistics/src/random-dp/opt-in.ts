import type { Cost } from "@hushstat/core";
import type { OutputOf } from "@hushstat/core/internal";
import { option } from "@hushstat/mechanisms";
import * as z from "zod";
import { columnOptions } from "../column-options.js";

/** The options of every random-DP method. */
export const randomDpOptions = columnOptions.pick({ epsilon: true, accessor: true }).extend({
  gamma: option.delta.describe("the chance, over the draw of the data, that there is no privacy at all."),
  acceptRandomDp: z
    .literal(true, "must be true. Random DP is not differential privacy: it can expose a rare row exactly.")
    .describe("confirms that you accept a guarantee weaker than differential privacy."),
});

/** A cost that no budget accepts. */
export function randomDpCost({ epsilon, gamma }: OutputOf<typeof randomDpOptions>, blanks: string): Cost {
  return {
    events: [{ mechanism: "pure", epsilon }],
    stated: { epsilon, delta: 0 },
    randomDpGamma: gamma,
    neighbours: "replace-one",
    trust: "central",
    notes: [blanks, `not differential privacy: it fails with chance ${gamma} if rows are independent draws of one law`],
  };
}
