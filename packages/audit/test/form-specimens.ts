// Each counts values below 0.5, and claims the epsilon that it is given.
import { defineMethod } from "@hushstat/core";
import { cellCounts, discreteLaplace, estimateInMemory, option, soleColumn } from "@hushstat/mechanisms";
import * as z from "zod";

const options = z.strictObject({
  epsilon: option.epsilon,
  neighbours: option.neighbours,
  unit: z.strictObject({ maxRows: z.int(), maxGroups: z.int() }).optional(),
});

function formOf(noise, maxRows, finish = (totals, context) => context.release(noise, cellCounts(totals, [2])[0])) {
  return {
    query: (input) => ({
      aggregations: [
        {
          keys: [{ type: "bins", column: soleColumn(input, "x"), edges: [0.5] }],
          unit: input.person && { column: input.person, maxRows },
        },
      ],
      estimate: ([totals], context) => ({ value: finish(totals, context, input) }),
    }),
  };
}

function specimen(id, { onTotals = formOf, ids = ({ unit }) => unit }) {
  return defineMethod({
    id,
    kind: "estimator",
    summary: "Not private in every form.",
    options,
    create({ epsilon, neighbours, unit }) {
      const maxRows = unit?.maxRows ?? 1;
      const noise = discreteLaplace({ sensitivity: maxRows, epsilon });
      return {
        cost: { ...noise.cost, neighbours, ...(unit && { unit: "person" }) },
        estimate({ x, people }, context) {
          const person = people ? [{ type: "text", cells: people }] : [];
          return estimateInMemory(formOf(noise, maxRows), { x: [{ type: "numeric", cells: x }], person }, context);
        },
        fromTotals: onTotals(noise, maxRows),
      };
    },
    plan: {
      roles: { x: { types: ["numeric"] } },
      skipsBlanks: true,
      capsPeople: true,
      options: () => ({}),
      data: (cells) => ({ x: cells.x[0], people: cells.unit && ids(cells) }),
    },
    audit: (epsilon) => [
      {
        options: { epsilon },
        table: { domains: [{ type: "numeric", bounds: [0, 1] }], rows: 4, data: ([x]) => ({ x }) },
      },
    ],
  });
}

export const FORM_SPECIMENS = {
  noiseless: specimen("noiseless", {
    onTotals: (noise, maxRows) => formOf(noise, maxRows, (totals) => cellCounts(totals, [2])[0]),
  }),
  greedy: specimen("greedy", { onTotals: (noise) => formOf(noise, 50) }),
  ownIds: specimen("own-ids", { ids: ({ unit }) => Array.from(unit, (_, row) => row) }),
  blindToFilters: specimen("blind-to-filters", {
    onTotals: (noise, maxRows) =>
      formOf(noise, maxRows, (totals, context, { filtered }) => {
        const [below, above] = cellCounts(totals, [2]);
        return context.release(noise, below) + (filtered ? above : 0);
      }),
  }),
};
