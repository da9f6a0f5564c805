import type { AuditCase, Domain } from "@hushstat/core";
import type { ColumnOption } from "@hushstat/mechanisms";
import type { RegressionColumns, RegressionData } from "./columns.js";

/** The auditor's table for these columns. The first `publicFeatures` are the same in neighbours. */
export function auditTable(
  { features, target }: RegressionColumns,
  rows: number,
  publicFeatures = 0,
): NonNullable<AuditCase<unknown, RegressionData>["table"]> {
  const domainOf = ({ bounds, levels }: ColumnOption, index: number): Domain => ({
    ...(levels ? { type: "categorical", levels } : { type: "numeric", bounds }),
    public: index < publicFeatures,
  });
  return {
    domains: [...features, target].map(domainOf),
    rows,
    data: (columns) => ({ x: { columns: columns.slice(0, -1) }, y: columns[features.length] }),
  };
}

/** The auditor's usual setting: one number, one category and the given response. */
export function auditSetting(target: ColumnOption): {
  columns: RegressionColumns;
  table: ReturnType<typeof auditTable>;
} {
  const columns: RegressionColumns = { features: [{ bounds: [0, 1] }, { levels: ["a", "b"] }], target };
  return { columns, table: auditTable(columns, 4) };
}

/** Neighbours with one feature: the shared rows, and one more that differs. A row is `[x, y]`. */
export function auditPair(
  shared: readonly (readonly unknown[])[],
  ...differing: readonly [readonly unknown[], readonly unknown[]]
): [RegressionData, RegressionData] {
  const [first, second] = differing.map((last) => {
    const rows = [...shared, last];
    return { x: rows.map(([x]) => x), y: rows.map(([, y]) => y) };
  });
  return [first, second];
}
