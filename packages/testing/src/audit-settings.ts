import type { AuditCase, Domain } from "@hushstat/core";
import type { TwoSamples } from "./two-samples.js";

type AuditTable = NonNullable<AuditCase<unknown, TwoSamples>["table"]>;

/** The domains that the audit settings use. */
export const UNIT = { type: "numeric", bounds: [0, 1] } as const;
export const LETTER = { type: "categorical", levels: ["a", "b", "c"] } as const;

/** An audit table whose rows fall into two groups of unequal size. */
export function groupsTable(domains: readonly Domain[], rows = 7): AuditTable {
  const cut = Math.floor(rows / 2) + 1;
  return {
    domains,
    rows,
    data: (columns) => ({
      x: { columns: columns.map((cells) => cells.slice(0, cut)) },
      y: { columns: columns.map((cells) => cells.slice(cut)) },
    }),
  };
}

/** An audit table of pairs. */
export function pairsTable(first: Domain, second: Domain, rows = 8): AuditTable {
  return { domains: [first, second], rows, data: ([x, y]) => ({ x, y }) };
}

/** Options that keep an audit quick. */
export const QUICK_AUDIT = { permutations: 9, alpha: 0.3 } as const;
