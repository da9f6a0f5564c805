// Those of `option` that the simplest statistics need, without zod. A test holds the two to the same rules.
import type { Interval } from "@hushstat/core";
import { anyThat, numberIn, oneOf } from "@hushstat/core/internal";

const MAGNITUDE = { type: "number", minimum: -1e100, maximum: 1e100 };
const isMagnitude = (value: unknown): boolean => typeof value === "number" && Math.abs(value) <= MAGNITUDE.maximum;
const cap = numberIn({ type: "integer", minimum: 1, maximum: 1e6 });

export const lightOption = {
  epsilon: numberIn({ minimum: 1e-12, maximum: 1e9 }).describe("the privacy loss to spend, such as 0.5."),
  optionalDelta: numberIn({ minimum: 0, exclusiveMaximum: 1 })
    .default(0)
    .describe("0 for pure DP; else far below one over the rows."),
  rho: numberIn({ minimum: 1e-24, maximum: 1e18 }).describe("the zCDP parameter."),
  neighbours: oneOf("replace-one", "add-remove").default("replace-one").describe("how neighbours differ."),
  confidence: numberIn({ exclusiveMinimum: 0, exclusiveMaximum: 1 })
    .default(0.95)
    .describe("the coverage of the interval."),
  bounds: anyThat<Interval>(
    (value) => Array.isArray(value) && value.length === 2 && isMagnitude(value[0]) && isMagnitude(value[1]),
    "[low, high], two numbers no larger than 1e100",
    { type: "array", prefixItems: [MAGNITUDE, MAGNITUDE], items: false, minItems: 2, maxItems: 2, readOnly: true },
  )
    .refine(([low, high]) => high - low >= 1e-100, "must be [low, high] with low below high.")
    // The copy keeps a caller's later change from moving the bounds under a cost that is already fixed.
    .transform(([low, high]): Interval => Object.freeze([low, high] as const))
    .describe("the public range [low, high]; values outside it are clamped."),
};

export const lightCapOptions = {
  maxRows: cap.default(1).describe("the most rows of one person that count, over all groups."),
  maxGroups: cap.optional().describe("the most groups in which one person counts; maxRows by default."),
  maxRowsPerGroup: cap.optional().describe("the most rows of one person that count in one group; maxRows by default."),
};
