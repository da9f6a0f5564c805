// The paragraph on methods that a paper needs. It is made from the release and the plan's public outline.
import type { ColumnSpec } from "@hushstat/core";
import type { PlanOutline, PlanRelease } from "@hushstat/query";
import { levelText } from "../layouts/layout.js";
import { adjustments } from "./notes.js";
import { guaranteeSentence } from "./release-text.js";
import { formatNumber, printable } from "./table.js";

const listed = (items: Iterable<string>): string => new Intl.ListFormat("en-GB").format(new Set(items));

function boundsOf(column: ColumnSpec): string[] {
  if (column.type !== "numeric" || !column.bounds) return [];
  const endText = (end: number): string =>
    column.date ? new Date(end * 86_400_000).toISOString().slice(0, 10) : formatNumber(end);
  return [`${column.name} ${column.bounds.map(endText).join(" to ")}`];
}

/** A paragraph on the methods and the guarantee, to paste into a paper. A release that is not private has none. */
export function methodsParagraph(release: PlanRelease, plan: PlanOutline): string | undefined {
  if (release.warning) return undefined;
  const { results, bounds: found = [] } = release;
  const methods = results.map(({ method }, place) => {
    const { id = method, citation } = plan.analyses[place]?.method ?? {};
    return citation ? `${id} (${citation})` : id;
  });
  const isFound = ({ name }: ColumnSpec): boolean => plan.foundBounds?.includes(name) ?? false;
  const columns = plan.analyses.flatMap(({ x, y }) => [...x, ...y]);
  const declared = columns.filter((column) => !isFound(column)).flatMap(boundsOf);
  const covering = (kind: string, words: string): string[] => {
    const places = results.flatMap(({ covers }, place) => (covers === kind ? place : []));
    const levels = places.flatMap((place) => plan.analyses[place]?.confidence ?? []).map(levelText);
    const names = listed(places.map((place) => `"${results[place].name}"`));
    const whose = places.length === results.filter(({ covers }) => covers).length ? "" : ` of ${names}`;
    return places.length > 0
      ? [`The ${levels.length > 0 ? `${listed(levels)} ` : ""}intervals${whose} allow for ${words}.`]
      : [];
  };
  const rules = results.flatMap(({ guarantee }) => guarantee?.notes ?? []);
  const count = results.length === 1 ? "The analysis was" : `The ${results.length} analyses were`;
  return printable(
    [
      `${count} run with Hushstat under differential privacy (Dwork, McSherry, Nissim and Smith, 2006), by its ${new Set(methods).size > 1 ? "methods" : "method"} ${listed(methods)}.`,
      "Every figure carries calibrated random noise.",
      guaranteeSentence(plan, release),
      ...(declared.length > 0
        ? [`Values were clamped to ranges that were declared beforehand: ${listed(declared)}.`]
        : []),
      ...(found.length > 0
        ? [`The range of ${listed(plan.foundBounds ?? [])} was found from the data within the same budget.`]
        : []),
      ...(rules.length > 0
        ? [`These rules applied, each to some or all of the analyses: ${[...new Set(rules)].join("; ")}.`]
        : []),
      ...results.flatMap((result, place) =>
        adjustments(result, plan.analyses[place]).map((words) => `In "${result.name}", ${words}.`),
      ),
      ...covering("noise and sampling", "both the noise and the sampling error"),
      ...covering("noise", "the noise alone, and so describe these data rather than a population"),
    ].join(" "),
  );
}
