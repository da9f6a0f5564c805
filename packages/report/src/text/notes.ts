// The rules that applied to one result, each as a clause.
import type { PlanResult } from "@hushstat/query";
import { levelText, percent, rangeText, type Range, type Subject } from "../layouts/layout.js";

/** What a result under caps says of them. */
interface Capped {
  readonly caps?: { readonly maxRows: number; readonly cappedShare?: number; readonly cappedInterval?: Range };
}

function coverage({ covers }: PlanResult, { confidence }: Subject): string[] {
  const what = covers === "noise" ? "the noise, but not for sampling" : "the noise and for sampling";
  return covers ? [`${confidence ? `${levelText(confidence)} ` : ""}intervals allow for ${what}`] : [];
}

function capping({ caps }: PlanResult & Capped): string[] {
  if (caps?.cappedShare === undefined) return [];
  const range = caps.cappedInterval ? ` (${rangeText(caps.cappedInterval, percent)})` : "";
  return [`the caps left out rows of about ${percent(caps.cappedShare)} of people${range}`];
}

/** How an estimate differs from a plain one, which a paper must say. */
export function adjustments({ warnings = [] }: PlanResult, { weights, covariate }: Subject = {}): string[] {
  // A comparison drops a covariate that is not worth its noise, and warns of that.
  const isAdjusted = covariate && !warnings.some((warning) => warning.includes("not adjusted"));
  return [
    ...(isAdjusted ? [`means are adjusted for ${covariate}`] : []),
    ...(weights ? [`rows are weighted by ${weights}, and strata and clusters are not modelled`] : []),
  ];
}

export function notesOn(result: PlanResult, subject: Subject = {}): string[] {
  const rules = [...(result.guarantee?.notes ?? []), ...adjustments(result, subject), ...capping(result)];
  return [...new Set([...rules, ...coverage(result, subject)])];
}
