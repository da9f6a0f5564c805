import { defineMethod, InputError, type ColumnSpec, type Estimator } from "@hushstat/core";
import type { OutputOf } from "@hushstat/core/internal";
import { measureByKeys, option, selectRanks, together, unknownKeys } from "@hushstat/mechanisms";
import { declaredGroups, listedGroups, type Groups } from "@hushstat/mechanisms/internal";
import { personTable, relationAudit, rowTable } from "../audit-tables.js";
import { BOUNDED_SQL } from "../citations.js";
import { boundedBy, groupsOfPerson, numericColumn, numericOptions, rowWise } from "../column-options.js";
import { allowNegative } from "../count.js";
import { ascending, inOrderOf, quantileLevels } from "../quantile-levels.js";
import type { Records } from "../records.js";
import { crossedLevels } from "../tables/crossing.js";
import { countsOf, MOMENTS, momentsOf, type Group } from "./group-figures.js";
import { compareKeys, declaredLevels, keyOf, partsOf } from "./group-keys.js";
import { grouped, keyOption, noKeysWarning } from "./grouped.js";

const groupOptions = numericOptions.extend({
  delta: option.optionalDelta.describe(
    "pays for finding the keys, when no levels are declared, and allows Gaussian noise.",
  ),
  levels: option.levels.optional(),
  crossedLevels: crossedLevels.optional().describe("for several columns of keys: the public levels of each."),
  bounds: option.bounds.optional(),
  q: quantileLevels.optional().describe("the quantiles to give for each group, such as [0.5, 0.9]."),
  key: keyOption,
  allowNegative,
});

/** The public groups, if there are any. `levels` on several columns lists their keys as they are shown. */
function publicGroups(
  { levels, crossedLevels: crossed }: OutputOf<typeof groupOptions>,
  columns: readonly ColumnSpec[],
): Groups | undefined {
  if (levels && columns.length > 1)
    return listedGroups(
      columns,
      levels.flatMap((level) => partsOf(String(level), columns)),
    );
  const lists = levels ? [levels.toSorted(compareKeys)] : crossed;
  if (lists && lists.length !== columns.length)
    throw new InputError("crossedLevels", "must have one list for each column of keys.");
  return lists && declaredGroups(columns, lists);
}

/** A threshold on the released counts takes the delta, and no share. */
const THRESHOLD = { kind: "keys", share: 0 } as const;

/**
 * Whether a person may have over two rows for each of their groups. A threshold on the counts of rows would then need more
 * people than a choice of keys that takes half of the budget and counts each person once.
 */
function hasLongGroups(options: OutputOf<typeof groupOptions>): boolean {
  const { maxRows = 1, maxRowsPerGroup = maxRows } = options.unit ?? {};
  return Math.min(maxRows / groupsOfPerson(options), maxRowsPerGroup) > 2;
}

/**
 * Counts by group and, for values with bounds, sums, means and quantiles, sorted by key. Groups are disjoint, so the
 * noise pays for the rows that a neighbour adds and removes, however many groups there are. Without declared levels the
 * keys are found as by `selectPartitions`. Keys, moments and quantiles take equal parts of epsilon.
 */
export const groupBy = defineMethod({
  id: "group-by",
  kind: "estimator",
  summary: "Counts, sums, means and quantiles for each group.",
  citation: BOUNDED_SQL,
  options: groupOptions,
  create(options): Estimator<Records, Group[]> {
    const { bounds, delta, q } = options;
    const findsKeys = !(options.levels ?? options.crossedLevels);
    if (findsKeys && delta === 0) {
      throw new InputError(
        "delta",
        "must be above 0 to find keys in the data. Add one, such as 1e-7, or declare levels.",
      );
    }
    if (!bounds && q !== undefined) throw new InputError("q", "needs values. Add x with its bounds.");
    const paysForKeys = findsKeys && hasLongGroups(options);
    const kinds = [
      ...(paysForKeys ? (["keys"] as const) : []),
      bounds ? "sums" : "counts",
      ...(q === undefined ? [] : (["select"] as const)),
    ] as const;
    const share = 1 / kinds.length;
    const draws = [...kinds.map((kind) => ({ kind, share })), ...(findsKeys && !paysForKeys ? [THRESHOLD] : [])];
    return grouped(options, { findsKeys, selects: q !== undefined, draws }, function* ({ x, group }) {
      if (group.length === 0) throw new InputError("group", "is required. Name the column of keys.");
      if (x.length !== (bounds ? 1 : 0))
        throw new InputError("x", "and bounds go together. Give one column with its bounds, or neither.");
      const by = publicGroups(options, group) ?? unknownKeys(group, paysForKeys ? share : undefined);
      const [values, levels] = [bounds ? [boundedBy(x[0], { ...options, bounds })] : [], [q ?? []].flat()];
      const picks = [{ share, quantiles: ascending(levels) }];
      const [measured, ranks] = yield* together(
        measureByKeys({ by, share, values, totals: bounds && MOMENTS.totals }),
        ...(q === undefined ? [] : [selectRanks({ by, value: values[0], picks })]),
      );
      const figures = bounds ? momentsOf(measured, bounds, options) : countsOf(measured, options);
      const value = measured.keys.map((keys, place) => ({
        key: keyOf(keys),
        ...(keys.length > 1 && { keys }),
        ...figures[place],
        ...(ranks && { quantiles: inOrderOf(levels, ranks.picks[0][place]) }),
      }));
      if (group.length > 1) value.sort((first, second) => compareKeys(first.key, second.key));
      const warnings = findsKeys && value.length === 0 ? yield* noKeysWarning(by, options) : [];
      return { value, covers: "noise", ...(warnings.length > 0 && { warnings }) };
    }).estimator;
  },
  plan: {
    roles: { group: { types: ["categorical", "text"], many: true }, x: { types: ["numeric"], optional: true } },
    ...rowWise,
    usesDelta: ({ group, options }) => !options.levels && group.some(({ type }) => type === "text"),
    options(analysis) {
      const lists = declaredLevels(analysis.group);
      const keys = analysis.group.length > 1 ? { crossedLevels: lists } : { levels: lists?.[0] };
      return { ...keys, ...(analysis.x[0] && numericColumn(analysis.x[0], analysis)) };
    },
    data: ({ group, x, unit }) => ({ groups: group, x: x[0], unit }),
  },
  audit(epsilon) {
    const [levels, bounds] = [["a", "b", "c"], [-1, 3] as const];
    const domains = [{ type: "text" }, { type: "numeric", bounds }] as const;
    const layout = ([group, x]: unknown[][]): { group: unknown[]; x: unknown[] } => ({ group, x });
    return [
      ...relationAudit({ epsilon, levels, bounds, q: 0.8 }, domains, layout),
      { options: { epsilon, delta: 0.2 }, table: rowTable([domains[0]], layout) },
      {
        options: { epsilon, levels, bounds, unit: { maxRows: 4, maxGroups: 2, maxRowsPerGroup: 1 } },
        table: personTable(domains, layout),
      },
      {
        options: { epsilon, delta: 0.2, bounds, missing: 1, unit: { maxRows: 3, maxGroups: 2 } },
        table: personTable(domains, layout),
      },
    ];
  },
});
