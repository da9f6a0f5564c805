// Refusals, before the charge, of runs that could not finish. They rest on public facts alone.
import { InputError } from "@hushstat/core";
import { hasWebAssembly } from "@hushstat/numeric/internal";
import * as z from "zod";

const STEPS_AN_HOUR = 3600e9;
const USUAL_HOURS = 2;

/** The option of every method whose work can grow much faster than its data. */
export const workOptions = {
  maxHours: z
    .number()
    .positive()
    .optional()
    .describe(`refuses a run that is expected to take longer, before the charge; ${USUAL_HOURS} by default.`),
};

/**
 * Refuses work beyond the limit. A step is about a nanosecond of one core, such as one multiply-add, and `remedy` says how to
 * ask for fewer, as in "Lower epochs".
 */
export function requireWork(steps: number, { maxHours = USUAL_HOURS }: { maxHours?: number }, remedy: string): void {
  const hours = steps / STEPS_AN_HOUR;
  if (hours <= maxHours) return;
  const [expected, enough] = [hours, 1.2 * hours].map((amount) => Number(amount.toPrecision(2)));
  throw new InputError(
    "maxHours",
    `this run would take roughly ${expected} hours, and the limit is ${maxHours}. ${remedy}, or set maxHours to ${enough}.`,
  );
}

/** For a method whose kernel has no plain twin. */
export function requireWebAssembly(): void {
  if (hasWebAssembly()) return;
  throw new InputError(
    "",
    "this method needs WebAssembly with SIMD, which cannot run here. On a web page, add 'wasm-unsafe-eval' to the script-src of its content security policy.",
  );
}
