// What every request shares: its rows, its groups, and the caps that bound one owner's part in them.
import {
  InputError,
  type Aggregation,
  type ColumnSpec,
  type Filter,
  type Level,
  type Term,
  type TextKey,
  type Totals,
} from "@hushstat/core";
import {
  bothFilters,
  canDropRows,
  fromOf,
  givesAlways,
  hasOneRowEach,
  ownerOf,
  unfiltered,
} from "@hushstat/data/internal";
import type { Run } from "./request.js";
import { Deriver, rowsAfter, type RowStep } from "./rows.js";
import type { OwnerBound } from "./sensitivity.js";

/** The groups that a request reports on. They are public, or have been paid for. It is opaque to the task that holds it. */
export interface Groups {
  readonly groups: true;
}

/** What stands behind some groups. It sees exact totals, so only this folder can make or open one. */
export interface Grouping {
  /** What the rows are grouped by. */
  keysOf(): readonly (Term | TextKey)[];
  /** Pays for any choice of keys. Says whether the totals must count the owners in each group for it. */
  prepare?(run: Run, owner: OwnerBound): boolean;
  /** The groups in order, and each entry's place among them, which is -1 if it has none. */
  read(totals: Totals, run: Run): { keys: readonly (readonly Level[])[]; placeOf(entry: number): number };
}

const groupings = new WeakMap<object, Grouping>();

export function sealed(grouping: Grouping): Groups {
  const token = { groups: true } as const;
  groupings.set(token, grouping);
  return token;
}

export function groupingOf(by: RowsRequest["by"] = []): Grouping {
  const grouping = groupings.get(Array.isArray(by) ? declaredGroups(by) : by);
  if (!grouping) throw new TypeError("A request's by must be a list of columns, or what unknownKeys gives.");
  return grouping;
}

/** Which rows a request is about. */
export interface RowsRequest {
  readonly rows?: readonly RowStep[];
  /** By default all rows are one group. */
  readonly by?: readonly ColumnSpec[] | Groups;
  /** Keeps fewer of an owner's rows in each group than the task's caps do. It cannot keep more. */
  readonly maxRowsPerGroup?: number;
}

/** The place of an entry in a table whose keys, from `first` on, run from 0 to below `sizes`. Otherwise -1. */
export function cellOf(keys: Totals["keys"], entry: number, sizes: readonly number[], first = 0): number {
  let cell = 0;
  for (let axis = 0; axis < sizes.length; axis++) {
    const place = Number(keys[first + axis][entry]);
    if (!(place >= 0 && place < sizes[axis])) return -1;
    cell = cell * sizes[axis] + place;
  }
  return cell;
}

/** Every combination of some columns' levels, with the last varying fastest. Other values are left out. */
export function declaredGroups(
  columns: readonly ColumnSpec[],
  levels: readonly (readonly Level[])[] = columns.map(declaredLevels),
): Groups {
  const sizes = levels.map(({ length }) => length);
  return sealed({
    keysOf: () => columns.map((column, axis) => ({ type: "levels", column, levels: levels[axis] })),
    read: ({ keys }) => ({
      keys: levels.reduce<Level[][]>(
        (all, list) => all.flatMap((before) => list.map((level) => [...before, level])),
        [[]],
      ),
      placeOf: (entry) => cellOf(keys, entry, sizes),
    }),
  });
}

function declaredLevels(column: ColumnSpec): readonly Level[] {
  if (column.type === "categorical") return column.levels;
  throw new InputError(`columns.${column.name}`, "has no declared levels to group by. List them.");
}

/** What a request totals within each group. */
export interface Contents extends Pick<Aggregation, "values" | "sums" | "vectorSums"> {
  /** Keys that divide a group further. Only the cap on rows applies to them. */
  readonly cells?: readonly Term[];
  readonly where?: Filter;
  /** The request can use totals in which rows count by weights, and counts are therefore not whole. */
  readonly takesWeights?: boolean;
}

/** A request as an aggregation, with the bound that this aggregation itself enforces. */
export interface Frame {
  readonly aggregation: Aggregation;
  readonly owner: OwnerBound;
  readonly grouping: Grouping;
  /** The number of the aggregation's keys that make a group. */
  readonly width: number;
  /** The number of rows in each group is the same in all neighbours. */
  readonly hasPublicSizes: boolean;
}

export function frameOf(request: RowsRequest, run: Run, contentsOn: (deriver: Deriver) => Contents): Frame {
  const { by, rows: steps = [] } = request;
  const { maxRowsPerGroup: asked = 1 } = request;
  if (!(Number.isInteger(asked) && asked >= 1))
    throw new RangeError("A request's maxRowsPerGroup must be a whole number from 1.");
  const grouping = groupingOf(by);
  const deriver = new Deriver(rowsAfter(steps, run));
  const [groupKeys, { cells = [], where: own, takesWeights, ...contents }] = [grouping.keysOf(), contentsOn(deriver)];
  const tree = deriver.rows;
  const [{ rows: from, where }, person] = [unfiltered(tree), hasOneRowEach(tree) ? undefined : ownerOf(tree)];

  const { maxRows, maxGroups = maxRows, maxRowsPerGroup = maxRows } = (person && run.caps) ?? { maxRows: 1 };
  const isGrouped = groupKeys.length > 0;
  const groups = isGrouped ? Math.min(maxGroups, maxRows) : 1;
  const rowsPerGroup = Math.min(maxRows, isGrouped ? maxRowsPerGroup : maxRows, request.maxRowsPerGroup ?? maxRows);
  const rows = Math.min(maxRows, groups * rowsPerGroup);
  // Without caps of its own a task sees one whole row of each owner, as its guarantee says.
  const mayWeigh = Boolean(takesWeights && run.caps);
  // A cap on whole rows is also one on groups, and on the rows in each. Weights drop no group, which the sensitivity allows
  // for, but a choice of keys does not.
  const limitsGroups = isGrouped && (Math.min(groups, rowsPerGroup) < rows || (mayWeigh && Boolean(grouping.prepare)));
  const inGroups = { keys: groupKeys.length, most: groups, ...(rowsPerGroup < rows && { maxRows: rowsPerGroup }) };
  const unit = person && {
    column: person,
    maxRows: rows,
    ...(limitsGroups && { groups: inGroups }),
    ...(mayWeigh && { mayWeigh }),
  };

  // A column that a step has made may bear a public column's name.
  const isStored = !steps.some((step) => "derive" in step || "groupByOwner" in step);
  const areGroupsPublic = groupKeys.every(({ column }) => isStored && run.publicColumns.includes(column.name));
  const dropsRows = run.isFiltered || Boolean(own) || canDropRows(tree) || Boolean(ownerOf(tree) && run.caps);
  const keepsEveryRow =
    run.neighbours === "replace-one" && !dropsRows && [...cells, ...(contents.values ?? [])].every(givesAlways);
  const owner = {
    neighbours: run.neighbours,
    rows,
    rowsPerGroup,
    groups,
    isKeyed: isGrouped || cells.length > 0,
    keepsEveryRow,
  };

  const distinct = grouping.prepare?.(run, owner) ? person : undefined;
  const keys = [...groupKeys, ...cells];
  return {
    aggregation: {
      ...fromOf(from),
      where: bothFilters(where, own),
      unit,
      keys,
      ...contents,
      distinct,
    },
    owner,
    grouping,
    width: groupKeys.length,
    hasPublicSizes: keepsEveryRow && areGroupsPublic,
  };
}
