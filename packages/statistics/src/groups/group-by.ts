import { defineMethod, InputError, type ColumnSpec, type Estimator } from "@hushstat/core";
import type { OutputOf } from "@hushstat/core/internal";
import { option, ownersNeeded, selectQuantiles, together, unknownKeys } from "@hushstat/mechanisms";
import { declaredGroups, listedGroups, type Groups } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { personTable, relationAudit, rowTable } from "../audit-tables.js";
import { BOUNDED_SQL } from "../citations.js";
import { boundedBy, numericColumn, numericOptions, rowWise, warned } from "../column-options.js";
import { allowNegative } from "../count.js";
import { quantileLevels, quantileWarnings, wholeOption } from "../quantile-levels.js";
import { drawsUnless, narrowOption } from "../ranges/narrow.js";
import type { Records } from "../records.js";
import { coversOf, samplingOption } from "../sampling.js";
import { crossedLevels } from "../tables/crossing.js";
import { countsOf, momentsOf, type Group } from "./group-figures.js";
import { compareKeys, declaredLevels, keyOf, partsOf } from "./group-keys.js";
import { groupShares } from "./group-shares.js";
import { grouped, keyOption, noKeysWarning } from "./grouped.js";

const groupOptions = numericOptions.extend({
  delta: option.optionalDelta.describe(
    "pays for finding the keys, when no levels are declared, and allows Gaussian noise.",
  ),
  levels: option.levels.optional(),
  crossedLevels: crossedLevels.optional().describe("for several columns of keys: the public levels of each."),
  bounds: option.bounds.optional(),
  q: quantileLevels.optional().describe("the quantiles to give for each group, such as [0.5, 0.9]."),
  intervals: z.boolean().optional().describe("false to spend nothing on the quantiles' intervals."),
  whole: wholeOption,
  sums: z.boolean().default(true).describe("false to leave out sums and means, which leaves more for the quantiles."),
  narrow: narrowOption,
  sampling: samplingOption,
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

/**
 * Counts by group and, for values with bounds, sums, means and quantiles, sorted by key. Groups are disjoint, so the
 * noise pays for the rows that a neighbour adds and removes, however many groups there are. Without declared levels, a key
 * appears if its released count passes a threshold. Where a person may have many rows in a group, the keys are instead
 * paid for and found as by `selectPartitions`.
 *
 * @example
 * const fares = groupBy({ levels: ["bus", "rail"], bounds: [0, 500], q: [0.5, 0.9], epsilon: 1 });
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
    const stray = q === undefined && (["whole", "intervals"] as const).find((key) => options[key]);
    if (stray) throw new InputError(stray, "applies to quantiles. Add q, or remove it.");
    const { confidence, whole, sampling, narrow, intervals = true } = options;
    const hasMoments = Boolean(bounds) && options.sums;
    if (narrow && !hasMoments)
      throw new InputError("narrow", "applies to sums and means. Ask for those, or remove it.");
    const shares = groupShares(options, { findsKeys, hasMoments, sampling, quantiles: [q ?? []].flat(), intervals });
    return grouped(options, drawsUnless(narrow, shares), function* ({ x, group }) {
      if (group.length === 0) throw new InputError("group", "is required. Name the column of keys.");
      if (x.length !== (bounds ? 1 : 0))
        throw new InputError("x", "and bounds go together. Give one column with its bounds, or neither.");
      const by = publicGroups(options, group) ?? unknownKeys(group, shares.keys || undefined);
      const own = bounds && boundedBy(x[0], { ...options, bounds });
      const totals =
        own && hasMoments
          ? momentsOf(by, { value: own, share: shares.totals, confidence }, options)
          : countsOf(by, own && options.missing === "skip" ? [{ complete: x }] : [], shares.totals, options);
      const picks =
        own && shares.selects
          ? selectQuantiles({ by, value: own, confidence, whole, sampling, ...shares.picks })
          : undefined;
      // The totals find any unknown keys, which with narrow they do only on their second visit.
      const [{ keys: found, figures, warnings }, ranks] =
        picks && !narrow ? yield* together(totals, picks) : [yield* totals, picks && (yield* picks)];
      const value = found.map((keys, place) => ({
        key: keyOf(keys),
        ...(keys.length > 1 && { keys }),
        ...figures[place],
        ...(ranks && { quantiles: ranks.groups[place].values }),
        ...(ranks?.groups[place].intervals && { quantileIntervals: ranks.groups[place].intervals }),
      }));
      if (group.length > 1) value.sort((first, second) => compareKeys(first.key, second.key));
      if (findsKeys && value.length === 0) return { value, warnings: noKeysWarning(yield* ownersNeeded(by), options) };
      const doubts = ranks && bounds ? quantileWarnings(ranks.groups, bounds) : [];
      return { value, covers: coversOf(options), ...warned([...warnings, ...doubts]) };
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
      ...relationAudit({ epsilon, levels, bounds, q: [0.3, 0.8] }, domains, layout),
      { options: { epsilon, delta: 0.2 }, table: rowTable([domains[0]], layout) },
      { options: { epsilon, delta: 0.2, bounds, narrow: true, sampling: true }, table: rowTable(domains, layout) },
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
