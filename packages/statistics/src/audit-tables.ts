import type { AuditCase, Domain } from "@hushstat/core";
import type { Records } from "./records.js";

type AuditTable = NonNullable<AuditCase<unknown, Records>["table"]>;
type Layout = (columns: unknown[][]) => Exclude<Records, ArrayLike<unknown>>;

const asColumns: Layout = (columns) => ({ columns });

/** Neighbours that differ in one row. */
export function rowTable(domains: readonly Domain[], layout = asColumns): AuditTable {
  return { domains, rows: 5, data: layout };
}

/** Neighbours that differ in one person. Each of the auditor's rows is a person with two kinds of row, twice each. */
export function personTable(domains: readonly Domain[], layout = asColumns): AuditTable {
  return {
    domains: [...domains, ...domains],
    rows: 3,
    data(cells) {
      const twice = (first: unknown[], second: unknown[]): unknown[] => [...first, ...second, ...first, ...second];
      const ids = cells[0].map((_, person) => person);
      const columns = domains.map((_, column) => twice(cells[column], cells[column + domains.length]));
      return { ...layout(columns), unit: twice(ids, ids) };
    },
  };
}

/** Both relations, each for a row and for a person. */
export function relationAudit<Options>(
  options: Options,
  domains: readonly Domain[],
  layout?: Layout,
): AuditCase<Options, Records>[] {
  return (["replace-one", "add-remove"] as const).flatMap((neighbours) => [
    { options: { ...options, neighbours }, table: rowTable(domains, layout) },
    { options: { ...options, neighbours, unit: { maxRows: 3, maxGroups: 1 } }, table: personTable(domains, layout) },
  ]);
}
