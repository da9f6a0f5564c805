import type { Sql, StoredColumn } from "../engine.js";
import { choose } from "../standard-sql.js";
import { TRUTHS } from "../text-rules.js";
import { asText, duckDbDialect, fromText, timeAsDays } from "./dialect.js";

const { lookup, tidy } = duckDbDialect;

const BLANK_TEXTS = ["NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "NULL", "null", "None", "\\N"];
const ISO_TIME = "[0-9]{4}-[0-9]{2}-[0-9]{2}([T ][0-9]{2}:[0-9:.]+(Z|[+-][0-9:]+)?)?";

/** Files of text have no types, so truth values and dates are told cell by cell. */
export function untypedColumn(cell: Sql, hasDecimalComma = false): StoredColumn {
  const number = (own: Sql): Sql => {
    const truth = lookup(`lower(${tidy(own)})`, TRUTHS, "NULL");
    const days = timeAsDays(`TRY_CAST(${tidy(own)} AS timestamptz)`);
    const date = choose(`regexp_full_match(${tidy(own)}, '${ISO_TIME}')`, days, "NULL");
    return `coalesce(${fromText(hasDecimalComma ? `replace(${own}, ',', '.')` : own)}, ${truth}, ${date})`;
  };
  return { storage: "text", cell, number, text: asText, blanks: BLANK_TEXTS };
}
