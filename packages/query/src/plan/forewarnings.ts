import type { Step } from "./feeds.js";

/** What the methods can tell before the charge, on this many rows, of why their answers would be useless. */
export function forewarnings(steps: readonly Step[], rows: number): string[] {
  return steps.flatMap(({ analysis, estimator }) =>
    (estimator.forewarn?.(rows) ?? []).map((sentence) => `Warning for "${analysis.name}": ${sentence}`),
  );
}
