import { defineMethod, InputError, type Estimator, type Scope } from "@hushstat/core";
import { option, partitionSelection } from "@hushstat/mechanisms";
import * as z from "zod";
import { relationAudit } from "../audit-tables.js";
import { rowWise, statisticScope, type Neighbourhood } from "../column-options.js";
import { unitOption, whereOption, type Records } from "../records.js";
import { joinedKeys } from "./group-plan.js";
import { grouped, groupsOf, groupsTouched, holdersOf, keyOption } from "./grouped-rows.js";

/** The scope of a statistic by group. */
export function groupedScope(options: Neighbourhood, findsKeys: boolean): Scope {
  const scope = statisticScope(options);
  const groups = groupsTouched({ ...options, neighbours: "add-remove" });
  const notes = [
    ...(scope.notes ?? []),
    ...(options.unit ? [`each person counts in at most ${groups} ${groups > 1 ? "groups" : "group"}`] : []),
    ...(findsKeys ? ["keys that few people hold are left out"] : []),
  ];
  return { ...scope, notes };
}

/** Finds the keys that many people hold. */
export interface KeySelector extends Estimator<Records, string[]> {
  /** The chance that a key held by this many people is released. */
  keepProbability(people: number): number;
}

/**
 * The keys that enough people hold, sorted. A neighbour changes the number of holders of a few keys by one each: one
 * key for a row, `maxGroups` for a person, and twice that when replaced. Each such key gets an equal part of epsilon and
 * delta, so a key of one person appears with probability at most delta.
 */
export const selectPartitions = defineMethod({
  id: "select-partitions",
  kind: "estimator",
  summary: "The values of a text column that enough people share.",
  citation: 'Desfontaines, Voss, Gipson and Mandayam, "Differentially Private Partition Selection", 2022',
  options: z.strictObject({
    epsilon: option.epsilon,
    delta: option.delta,
    neighbours: option.neighbours,
    key: keyOption,
    where: whereOption,
    unit: unitOption,
  }),
  create(options): KeySelector {
    const selection = partitionSelection({ ...options, keysTouched: groupsTouched(options) });
    return {
      cost: { ...selection.cost, ...groupedScope(options, true) },
      keepProbability: selection.keepProbability,
      ...grouped(options, {
        query(input) {
          const { aggregation, entriesOf } = groupsOf(options, { ...input, group: [...input.group, ...input.x] });
          return {
            aggregations: [{ ...aggregation, distinct: aggregation.unit?.column }],
            estimate: ([totals], context) => ({
              value: context.release(selection, holdersOf(totals, entriesOf(totals))),
            }),
          };
        },
      }),
    };
  },
  plan: {
    roles: {
      x: { types: ["text", "categorical"], many: true, optional: true },
      group: { types: ["text", "categorical"], many: true, optional: true },
    },
    ...rowWise,
    usesDelta: true,
    options({ x, group }) {
      if (x.length + group.length === 0) throw new InputError("group", "is required. Name the column of keys.");
      return {};
    },
    data: ({ x, group, unit }) => ({ group: joinedKeys([...group, ...x]), unit }),
  },
  audit: (epsilon) => relationAudit({ epsilon, delta: 0.1 }, [{ type: "text" }], ([group]) => ({ group })),
});
