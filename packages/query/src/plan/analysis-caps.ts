// The caps of one analysis, and whether it pays to learn how they bind.
import {
  describeSchema,
  InputError,
  parseWith,
  type AnalysisSpec,
  type AnyMethod,
  type ColumnSpec,
} from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { hasOneRowEach, isPublic } from "@hushstat/data/internal";
import * as z from "zod";
import type { AnalysisEntry } from "./schema.js";
import type { Source } from "./source.js";
import { capsSchema, type Caps, type DeclaredCaps } from "./unit.js";

/** The columns in which any two rows of one owner differ, if the tree shows that. */
function keysOfOwner(rows: RowSet): ColumnSpec[] | undefined {
  if (rows.type === "group-by-owner") return rows.keys.map(({ column }) => column);
  const mayRepeat =
    rows.type === "join" && rows.kind !== "mark" && (isPublic(rows.other) || !hasOneRowEach(rows.other));
  return rows.type === "scan" || mayRepeat ? undefined : keysOfOwner(rows.from);
}

/** Rows that are grouped by their owner cannot reach caps above the number of those groups, so lower ones save noise. */
function tightened(caps: DeclaredCaps, { base, groupedBy = [], query }: Source): DeclaredCaps {
  const keys = keysOfOwner(base);
  if (!keys) return caps;
  const isGroup = ({ name }: ColumnSpec): boolean => groupedBy.includes(name);
  // A blank is one more key, but a method leaves out the rows whose group is blank.
  const sizeOf = (key: ColumnSpec): number =>
    "levels" in key ? key.levels.length + Number(Boolean(query) || !isGroup(key)) : Infinity;
  const { maxRows = 1 } = caps;
  return {
    ...caps,
    maxRows:
      maxRows === "auto"
        ? maxRows
        : Math.min(
            maxRows,
            keys.reduce((size, key) => size * sizeOf(key), 1),
          ),
    ...(keys.every(isGroup) && { maxRowsPerGroup: 1 }),
  };
}

/** The plan's caps, with those of the analysis in their place. It is absent for a method that caps nobody itself. */
export function declaredCaps(entry: AnalysisEntry, method: AnyMethod, source: Source): DeclaredCaps | undefined {
  const { plan, base, query } = source;
  if (entry.unit !== undefined) {
    const shared = ["column", "day"].find((key) => key in Object(entry.unit));
    if (shared)
      throw new InputError("unit", "holds for the whole plan, but for its caps. Move its column to the top level.");
    if (!plan.unit)
      throw new InputError(
        "unit",
        "caps people, and the data has none. Say whose each row is where the data is declared.",
      );
  }
  const { unit: own } = parseWith(z.object({ unit: capsSchema.optional() }), entry);
  if (!plan.unit || method.private === false || !method.plan?.capsPeople) {
    if (own)
      throw new InputError("unit", `${method.id} takes no caps, as it sees one row of each person. Remove them.`);
    return undefined;
  }
  if (hasOneRowEach(base) || (query?.countsPeople && query.keys.length === 0))
    return { maxRows: 1, measureCapped: false };
  const caps = tightened({ ...plan.caps, ...own }, source);
  // The share of capped people costs a little, so the forms of a plan that predate it go without unless they ask.
  const isUsual = Boolean(plan.tables ?? query ?? entry.from) || caps.maxRows === "auto";
  return { ...caps, measureCapped: caps.measureCapped ?? isUsual };
}

/** A method that knows nothing of the cap on the rows in a group gets a cap on all rows that is as tight. */
export function capsFor({ maxRows, maxGroups, maxRowsPerGroup }: Caps, method: AnyMethod): AnalysisSpec["unit"] {
  if (maxRowsPerGroup === undefined) return { maxRows, maxGroups };
  const unit = describeSchema(method.options).properties?.unit;
  return unit?.properties?.maxRowsPerGroup
    ? { maxRows, maxGroups, maxRowsPerGroup }
    : { maxRows: Math.min(maxRows, maxRowsPerGroup), maxGroups };
}
