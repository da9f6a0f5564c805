import { InputError } from "@hushstat/core";
import { createEncoder, type ColumnOption } from "@hushstat/mechanisms";
import type { Kernel } from "@hushstat/numeric";
import * as z from "zod";

/** Each kernel as a function of the distance in bandwidths. */
const PROFILES = {
  eq: (r: number) => Math.exp((-r * r) / 2),
  "matern-1/2": (r: number) => Math.exp(-r),
  "matern-3/2": (r: number) => (1 + Math.sqrt(3) * r) * Math.exp(-Math.sqrt(3) * r),
  "matern-5/2": (r: number) => (1 + Math.sqrt(5) * r + (5 * r * r) / 3) * Math.exp(-Math.sqrt(5) * r),
};
/** Every profile has underflowed to 0 by this distance. */
const FAR = 1000;

/** A positive amount whose square is still a double. */
export const positive = z.number().positive().min(1e-100).max(1e100);

/** The option `bandwidth`. */
export const bandwidthOption = z
  .union([positive, z.array(positive).min(1).readonly()])
  .optional()
  .describe("the kernel's public length in the columns' own units: one number, or one for each feature.");

/** A stored model lists every bandwidth, so that it does not depend on a default. */
export const storedBandwidths = z.array(positive).min(1).readonly();

const name = z.enum(["eq", "matern-1/2", "matern-3/2", "matern-5/2"]);
const factor = z.strictObject({ name, bandwidth: bandwidthOption });
const product = z.strictObject({ product: z.array(factor).min(1).max(8) });
const weight = positive.optional();
const sum = z.strictObject({
  sum: z
    .array(z.union([factor.extend({ weight }), product.extend({ weight })]))
    .min(1)
    .max(8),
});

/** The options that choose a kernel, to spread into a method's own. */
export const kernelOptions = {
  kernel: z
    .union(
      [name, product, sum],
      "must be eq, matern-1/2, matern-3/2, matern-5/2, { product: [...] } or { sum: [...] }.",
    )
    .default("eq")
    .describe("eq, matern-1/2, matern-3/2 or matern-5/2, or a product or weighted sum of them."),
  bandwidth: bandwidthOption,
};

/** A kernel as plain JSON. */
export type KernelChoice = z.output<z.ZodObject<typeof kernelOptions>>;

/**
 * One bandwidth for each column, in its own units. By default it is a quarter of the range times the root of the number
 * of columns. Two levels of a category lie 1 or √2 apart, and its default is 1.
 */
export function resolveBandwidths(columns: readonly ColumnOption[], bandwidth: KernelChoice["bandwidth"]): number[] {
  if (typeof bandwidth === "object" && bandwidth.length !== columns.length) {
    throw new InputError(
      "bandwidth",
      `has ${bandwidth.length} entries. Give one, or ${columns.length}: one a feature.`,
    );
  }
  if (typeof bandwidth === "object") return [...bandwidth];
  const share = Math.sqrt(columns.length) / 4;
  const fallback = ({ bounds }: ColumnOption): number =>
    bounds ? Math.max(1e-100, Math.min(1e100, share * (bounds[1] - bounds[0]))) : 1;
  return columns.map((column) => bandwidth ?? fallback(column));
}

/** The same for each encoded coordinate. */
export function encodedBandwidths(columns: readonly ColumnOption[], bandwidth: KernelChoice["bandwidth"]): number[] {
  return resolveBandwidths(columns, bandwidth).flatMap((length, index) =>
    createEncoder([columns[index]]).features.map(({ radius }) => length / radius),
  );
}

/** The chosen kernel on encoded points, scaled so that K(x, x) = 1 up to rounding. */
export function correlationOf(columns: readonly ColumnOption[], { kernel, bandwidth }: KernelChoice): Kernel {
  const factorOf = (part: z.output<typeof factor>): Kernel => {
    const [profile, lengths] = [PROFILES[part.name], encodedBandwidths(columns, part.bandwidth ?? bandwidth)];
    return (first, second) => {
      let squares = 0;
      for (let axis = 0; axis < lengths.length; axis++) squares += ((first[axis] - second[axis]) / lengths[axis]) ** 2;
      return profile(Math.min(FAR, Math.sqrt(squares)));
    };
  };
  const termOf = (term: z.output<typeof factor | typeof product>): Kernel => {
    if ("name" in term) return factorOf(term);
    const factors = term.product.map(factorOf);
    return (first, second) => factors.reduce((value, each) => value * each(first, second), 1);
  };
  if (typeof kernel === "string") return factorOf({ name: kernel });
  if ("product" in kernel) return termOf(kernel);
  const [terms, weights] = [kernel.sum.map(termOf), kernel.sum.map((term) => term.weight ?? 1)];
  const whole = weights.reduce((all, each) => all + each);
  return (first, second) => terms.reduce((value, term, at) => value + weights[at] * term(first, second), 0) / whole;
}
