import { defineMethod, InputError, type Estimator } from "@hushstat/core";
import { fields } from "@hushstat/core/internal";
import { measurePolynomials, option, unknownKeys } from "@hushstat/mechanisms";
import { keyChoice } from "@hushstat/mechanisms/internal";
import { personTable, relationAudit } from "../audit-tables.js";
import { groupsOfPerson, rowWise, spending } from "../column-options.js";
import { unitOption, whereOption, type Records } from "../records.js";
import { keyOf } from "./group-keys.js";
import { grouped, keyOption, noKeysWarning } from "./grouped.js";

/** Finds the keys that many people hold. */
export interface KeySelector extends Estimator<Records, string[]> {
  /** The chance that a key held by this many people is released. */
  keepProbability(people: number): number;
}

/**
 * The keys that enough people hold, sorted. A neighbour changes the number of holders of a few keys by one each: one
 * key for a row, `maxGroups` for a person, and twice that when replaced. The keys of one person alone appear with
 * probability at most delta. Where a person has few keys, each is kept with the highest probability that its part of
 * epsilon and delta allows. Where they have many, a threshold on Gaussian noise finds more, and is used instead.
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
    const { estimator, strength } = grouped(options, { findsKeys: true }, function* ({ x, group }) {
      if (x.length + group.length === 0) throw new InputError("group", "is required. Name the column of keys.");
      const by = unknownKeys([...group, ...x], 1);
      const { keys } = yield* measurePolynomials({ by, totals: [] });
      const value = keys.map((parts) => String(keyOf(parts))).sort();
      return { value, ...(keys.length === 0 && { warnings: yield* noKeysWarning(by, options) }) };
    });
    const holding = { neighbours: options.neighbours, groups: groupsOfPerson(options) };
    return { ...estimator, keepProbability: keyChoice(strength, 1, holding).keepProbability };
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
