import type { ResultKind } from "@hushstat/core";
import { attempt } from "@hushstat/data/internal";
import type { PlanResult } from "@hushstat/query";
import { centresLayout, componentsLayout, evaluationLayout, treesLayout } from "./learning.js";
import type { Layout, Subject } from "./layout.js";
import { coefficientsLayout, comparisonLayout, descriptionLayout, survivalLayout } from "./study.js";
import { rowsLayout, syntheticLayout, tablesLayout } from "./tables.js";

const LAYOUTS: Partial<Record<ResultKind, (value: never, subject: Subject) => Layout | undefined>> = {
  description: descriptionLayout,
  comparison: comparisonLayout,
  survival: survivalLayout,
  coefficients: coefficientsLayout,
  rows: rowsLayout,
  tables: tablesLayout,
  "synthetic-rows": syntheticLayout,
  centres: centresLayout,
  components: componentsLayout,
  trees: treesLayout,
  evaluation: evaluationLayout,
};

/** What a kind's reader is given: the value, but for a query, whose intervals stand beside it. */
export const subjectMatter = (result: PlanResult, { kind }: Subject): unknown =>
  kind === "rows" ? result : result.value;

/** The layout of a result's kind. A plugin's value may not fit the kind that it declares, and is then shown as it is. */
export function layoutOf(result: PlanResult, subject: Subject = {}): Layout | undefined {
  const { kind = "coefficients" } = subject;
  const lay = Object.hasOwn(LAYOUTS, kind) ? LAYOUTS[kind] : undefined;
  return attempt(() => lay?.(subjectMatter(result, subject) as never, subject));
}
