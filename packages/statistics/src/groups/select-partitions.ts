import { defineMethod, InputError, type Estimator } from "@hushstat/core";
import { fields } from "@hushstat/core/internal";
import { measurePolynomials, option, unknownKeys } from "@hushstat/mechanisms";
import { keepChances, pureStrength } from "@hushstat/mechanisms/internal";
import { relationAudit } from "../audit-tables.js";
import { rowWise } from "../column-options.js";
import { unitOption, whereOption, type Records } from "../records.js";
import { keyOf } from "./group-keys.js";
import { grouped, groupsOfPerson, keyOption } from "./grouped.js";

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
  options: fields({
    epsilon: option.epsilon,
    delta: option.delta,
    neighbours: option.neighbours,
    key: keyOption,
    where: whereOption,
    unit: unitOption,
  }),
  create(options): KeySelector {
    const { epsilon, delta, neighbours } = options;
    const estimator = grouped(options, pureStrength(epsilon, { keysDelta: delta }), function* ({ x, group }) {
      if (x.length + group.length === 0) throw new InputError("group", "is required. Name the column of keys.");
      const { keys } = yield* measurePolynomials({ by: unknownKeys([...group, ...x], 1), totals: [] });
      return { value: keys.map((parts) => String(keyOf(parts))).sort() };
    });
    return {
      ...estimator,
      keepProbability: keepChances({ epsilon, delta }, { neighbours, groups: groupsOfPerson(options) }),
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
    data: ({ x, group, unit }) => ({ groups: [...group, ...x], unit }),
  },
  audit: (epsilon) => relationAudit({ epsilon, delta: 0.1 }, [{ type: "text" }], ([group]) => ({ group })),
});
