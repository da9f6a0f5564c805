import * as z from "zod";

const magnitude = z.number().min(-1e100).max(1e100);
// z.string() would put the patterns of every text format into each bundle.
const text = z.custom<string>((value) => typeof value === "string", "must be text.").meta({ type: "string" });
const level = z.union([text, z.number(), z.boolean()]);
const strength = z.number().positive().min(1e-12).max(1e9);

const bounds = z
  .tuple([magnitude, magnitude])
  .readonly()
  .refine(([low, high]) => high - low >= 1e-100, "must be [low, high] with low below high.")
  .describe("the public range [low, high]; values outside it are clamped.");

const levels = z
  .array(level)
  .min(1)
  .readonly()
  .refine((list) => new Set(list.map(String)).size === list.length, "lists a level twice. List each once.")
  .describe("the public list of categories.");

/** Zod schemas for the options that methods share. */
export const option = {
  epsilon: strength.describe("the privacy loss to spend, such as 0.5."),
  delta: z.number().gt(0).lt(1).describe("the chance that epsilon is exceeded, far below one over the rows."),
  /** For methods that are pure when delta is 0. */
  optionalDelta: z.number().min(0).lt(1).default(0).describe("0 for pure DP; else far below one over the rows."),
  mu: strength.describe("the Gaussian DP parameter."),
  rho: z.number().positive().min(1e-24).max(1e18).describe("the zCDP parameter."),
  sensitivity: z.number().positive().min(1e-120).max(1e120).describe("how far neighbours can move the value."),
  neighbours: z.enum(["replace-one", "add-remove"]).default("replace-one").describe("how neighbours differ."),
  confidence: z.number().gt(0).lt(1).default(0.95).describe("the coverage of the interval."),
  alpha: z.number().gt(0).lt(1).default(0.05).describe("the level of the test."),
  level,
  levels,
  bounds,
  /** One declared column: numeric with `bounds`, or categorical with `levels`. */
  column: z
    .strictObject({
      name: text.optional(),
      bounds: bounds.optional(),
      levels: levels.optional(),
      missing: level.optional(),
    })
    .refine((column) => !column.bounds !== !column.levels, "needs either bounds: [low, high] or levels: [...].")
    .refine(
      ({ levels, missing }) =>
        missing === undefined || (levels ? levels.map(String).includes(String(missing)) : typeof missing === "number"),
      { path: ["missing"], message: "must be a number for a numeric column, or one of the levels." },
    ),
  /** A list of finite numbers, plain or typed. */
  vector: z.custom<ArrayLike<number>>(
    (value) =>
      (Array.isArray(value) || ArrayBuffer.isView(value)) && Array.from(value as number[]).every(Number.isFinite),
    "must be a list of finite numbers.",
  ),
  /** A function supplied in code. */
  callback: <Signature>(): z.ZodType<Signature, Signature> =>
    z.custom<Signature>((value) => typeof value === "function", "must be a function, so it needs the library."),
};
