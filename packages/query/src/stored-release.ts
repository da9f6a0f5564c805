import type { PlanRelease } from "./plan/execute.js";
import type { Prepared } from "./prepare.js";

/** A kept release. Values are as JSON has them, unless their method knows how to bring them back. */
export function restoreRelease(json: string, { analyses }: Prepared): PlanRelease {
  const release = JSON.parse(json) as PlanRelease;
  const results = release.results.map((result, place) => {
    const { restore } = analyses[place].method;
    return restore && result.value !== null ? { ...result, value: restore(result.value) } : result;
  });
  return { ...release, results };
}
