// Combining noisy bits is unbiased only if their noise is independent, so each carries marks of the releases in it.
import { InputError, type RandomSource } from "@hushstat/core";
import * as z from "zod";

export const ancestrySchema = z.array(z.string().regex(/^[0-9a-f]{16}$/, "must be 16 hexadecimal digits.")).min(1);

/** A mark for one release. It says nothing of the data. */
export function newMark(random: RandomSource): string {
  return [random.uint32(), random.uint32()].map((half) => half.toString(16).padStart(8, "0")).join("");
}

/** All the marks of several operands, sorted. Refuses operands that share one. */
export function joinAncestries(ancestries: readonly (readonly string[])[], path: string): string[] {
  const owners = new Map<string, number>();
  ancestries.forEach((marks, index) => {
    for (const mark of marks) {
      const owner = owners.get(mark) ?? index;
      if (owner !== index) {
        throw new InputError(
          `${path}[${index}]`,
          `shares a release with ${path}[${owner}], and repeated noise would bias the result. Combine each release once.`,
        );
      }
      owners.set(mark, index);
    }
  });
  return [...owners.keys()].sort();
}
