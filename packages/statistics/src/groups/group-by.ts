import { defineMethod, InputError, type Estimator, type Level } from "@hushstat/core";
import { option, partitionSelection } from "@hushstat/mechanisms";
import * as z from "zod";
import { personTable, relationAudit, rowTable } from "../audit-tables.js";
import { BOUNDED_SQL } from "../citations.js";
import { numericColumn, numericOptions, rowWise } from "../column-options.js";
import { allowNegative } from "../count.js";
import { quantileLevel, quantileLevels } from "../rank-scores.js";
import type { Records } from "../records.js";
import { countPart, momentPart, quantilePart, type Group, type GroupPart } from "./group-parts.js";
import { declaredKeys, joinedKeys } from "./group-plan.js";
import { grouped, groupsOf, groupsTouched, holdersOf, keyOption } from "./grouped-rows.js";
import { groupedScope } from "./select-partitions.js";

const groupOptions = numericOptions.extend({
  delta: option.optionalDelta.describe("pays for finding the keys, when no levels are declared."),
  levels: option.levels.optional(),
  bounds: option.bounds.optional(),
  q: z
    .union([quantileLevel, quantileLevels], "must be a number from 0 to 1, or a list of up to 100.")
    .optional()
    .describe("the quantiles to give for each group, such as [0.5, 0.9]."),
  key: keyOption,
  allowNegative,
});

function partsOf(options: z.output<typeof groupOptions>): GroupPart[] {
  const { bounds, q } = options;
  if (!bounds && q !== undefined) throw new InputError("q", "needs values. Add x with its bounds.");
  if (!bounds) return [countPart(options)];
  const moments = momentPart({ ...options, bounds });
  return q === undefined ? [moments] : [moments, quantilePart({ ...options, bounds }, [q].flat())];
}

/** Numbers by size, then all else as text by code unit, which is the same in every locale. */
function compareKeys(first: Level, second: Level): number {
  if (typeof first === "number" && typeof second === "number") return first - second;
  if (typeof first === "number" || typeof second === "number") return typeof first === "number" ? -1 : 1;
  return String(first) < String(second) ? -1 : 1;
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
    const levels = options.levels?.toSorted(compareKeys);
    if (!levels && options.delta === 0) {
      throw new InputError(
        "delta",
        "must be above 0 to find keys in the data. Add one, such as 1e-7, or declare levels.",
      );
    }
    const epsilon = options.epsilon / (1 + Number(!levels) + Number(options.q !== undefined));
    const delta = levels ? 0 : options.delta;
    const selection = levels ? undefined : partitionSelection({ epsilon, delta, keysTouched: groupsTouched(options) });
    const parts = partsOf({ ...options, epsilon });
    return {
      cost: {
        events: [selection ?? [], parts].flat().flatMap(({ cost }) => cost.events),
        stated: { epsilon: options.epsilon, delta },
        ...groupedScope(options, !levels),
      },
      ...grouped(options, {
        query(input) {
          if (input.x.length !== (options.bounds ? 1 : 0)) {
            throw new InputError("x", "and bounds go together. Give one column with its bounds, or neither.");
          }
          const { aggregation, entriesOf } = groupsOf(options, input);
          const [first, ...others] = parts.map((part) => part.aggregation(aggregation, input.x[0]));
          return {
            // Each part is private by itself, so it does not matter that each keeps other rows of a person.
            aggregations: [{ ...first, distinct: selection && first.unit?.column }, ...others],
            estimate(totals, context) {
              const entries = totals.map(entriesOf);
              const keys: readonly Level[] = selection
                ? context.release(selection, holdersOf(totals[0], entries[0]))
                : (levels ?? []);
              const fields = parts.map((part, index) => {
                const wanted = keys.map((key) => entries[index].get(String(key)) ?? []);
                return part.release(totals[index], wanted, context);
              });
              return { value: keys.map((key, group) => Object.assign({ key }, ...fields.map((part) => part[group]))) };
            },
          };
        },
      }),
    };
  },
  plan: {
    roles: { group: { types: ["categorical", "text"], many: true }, x: { types: ["numeric"], optional: true } },
    ...rowWise,
    usesDelta: ({ group, options }) => !options.levels && group.some(({ type }) => type === "text"),
    options: (analysis) => ({
      levels: declaredKeys(analysis.group),
      ...(analysis.x[0] && numericColumn(analysis.x[0], analysis)),
    }),
    data: ({ group, x, unit }) => ({ group: joinedKeys(group), x: x[0], unit }),
  },
  audit(epsilon) {
    const [levels, bounds] = [["a", "b", "c"], [-1, 3] as const];
    const domains = [{ type: "text" }, { type: "numeric", bounds }] as const;
    const layout = ([group, x]: unknown[][]): { group: unknown[]; x: unknown[] } => ({ group, x });
    return [
      ...relationAudit({ epsilon, levels, bounds, q: 0.8 }, domains, layout),
      { options: { epsilon, delta: 0.2 }, table: rowTable([domains[0]], layout) },
      {
        options: { epsilon, delta: 0.2, bounds, missing: 1, unit: { maxRows: 3, maxGroups: 2 } },
        table: personTable(domains, layout),
      },
    ];
  },
});
