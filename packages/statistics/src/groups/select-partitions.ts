import { defineMethod, InputError, type ColumnSpec, type Estimator, type Level } from "@hushstat/core";
import { fields } from "@hushstat/core/internal";
import { measurePolynomials, option, ownersNeeded, unknownKeys, type Steps } from "@hushstat/mechanisms";
import { keyChoice, selectWeightedKeys } from "@hushstat/mechanisms/internal";
import { personTable, relationAudit } from "../audit-tables.js";
import { groupsOfPerson, rowWise, spending } from "../column-options.js";
import { unitOption, whereOption, type Records } from "../records.js";
import { eitherForm } from "../statistic.js";
import { keyOf } from "./group-keys.js";
import { grouped, keyOption, noKeysWarning } from "./grouped.js";

/** Finds the keys that many people hold. */
export interface KeySelector extends Estimator<Records, string[]> {
  /** The chance that a key held by this many people is released; more, if they have fewer keys than the caps allow. */
  keepProbability(people: number): number;
}

function* selectKeys(columns: readonly ColumnSpec[]): Steps<{ keys: readonly (readonly Level[])[]; needed: number }> {
  const by = unknownKeys(columns, 1);
  return { keys: (yield* measurePolynomials({ by, totals: [] })).keys, needed: yield* ownersNeeded(by) };
}

/**
 * The keys that enough people hold, sorted. A neighbour changes the number of holders of a few keys by one each: one
 * key for a row, `maxGroups` for a person, and twice that when replaced. The keys of one person alone appear with
 * probability at most delta. Where a person has few keys, each is kept with the highest probability that its part of
 * epsilon and delta allows. Where they have many, a threshold on Gaussian noise finds more, and is used instead.
 * A person with fewer keys than the cap then counts for more in each (Gopi and others, "Differentially Private Set Union", 2020).
 *
 * @example
 * const words = selectPartitions({ unit: { maxRows: 50 }, neighbours: "add-remove", epsilon: 1, delta: 1e-6 });
 */
export const selectPartitions = defineMethod({
  id: "select-partitions",
  kind: "estimator",
  summary: "The values of a text column that enough people share.",
  citation: 'Desfontaines, Voss, Gipson and Mandayam, "Differentially Private Partition Selection", 2022',
  options: fields({
    ...spending,
    delta: option.delta,
    neighbours: option.neighbours,
    key: keyOption,
    where: whereOption,
    unit: unitOption,
  }),
  create(options): KeySelector {
    const selector = (isWeighted: boolean): ReturnType<typeof grouped<string[]>> =>
      grouped(options, { findsKeys: true, regroups: isWeighted }, function* ({ x, group }) {
        if (x.length + group.length === 0) throw new InputError("group", "is required. Name the column of keys.");
        const { keys, needed } = yield* (isWeighted ? selectWeightedKeys : selectKeys)([...group, ...x]);
        const value = keys.map((parts) => String(keyOf(parts))).sort();
        return { value, ...(keys.length === 0 && { warnings: noKeysWarning(needed, options) }) };
      });
    const [{ estimator: plain, strength }, groups] = [selector(false), groupsOfPerson(options)];
    const choiceOf = (isWeighted: boolean): ReturnType<typeof keyChoice> =>
      keyChoice(strength, 1, { neighbours: options.neighbours, groups, isWeighted });
    const isWeighted = groups > 1 && choiceOf(true).isGaussian;
    const { estimator } = selector(isWeighted);
    const fromTotals = eitherForm(plain.fromTotals, estimator.fromTotals);
    return { ...estimator, fromTotals, keepProbability: choiceOf(isWeighted).keepProbability };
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
  audit: (epsilon) => [
    ...relationAudit({ epsilon, delta: 0.1 }, [{ type: "text" }], ([group]) => ({ group })),
    {
      options: { epsilon, delta: 1e-3, unit: { maxRows: 30 } },
      table: personTable([{ type: "text" }], ([group]) => ({ group })),
    },
  ],
});
