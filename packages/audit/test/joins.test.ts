// The search for a neighbour that moves a total beyond its noise, over random trees of rows with joins.
import { narrowed, tablesSource } from "@hushstat/data/internal";
import { finishRounds, roundsOf } from "@hushstat/mechanisms/internal";
import { count, groupBy, quantile, sum } from "@hushstat/statistics";
import { expect, test } from "vitest";
import { PEOPLE, randomRows, SHOP, shopRecords, shopTables, without } from "../../data/test/shop.js";
import { pairJudge } from "../src/pair-judge.js";

const TREES = Number(process.env.HUSHSTAT_TREES ?? 24);
const CAPS = [
  { maxRows: 1 },
  { maxRows: 3 },
  { maxRows: 3, maxGroups: 2 },
  { maxRows: 4, maxGroups: 2, maxRowsPerGroup: 1 },
];
const bounds = [-1, 2];

/** Gives one person a copy of half of each private table, so that they pass every cap. */
function withBusyPerson(records, person) {
  const entries = Object.entries(records).map(([table, rows]) => {
    const { owner } = SHOP[table];
    return [
      table,
      [...rows, ...(owner ? rows.slice(rows.length / 2).map((row) => ({ ...row, [owner.name]: person })) : [])],
    ];
  });
  return Object.fromEntries(entries);
}

/** The tasks that these columns allow, each with the columns of its roles. */
function tasksOn(columns, unit) {
  const [x, group] = [true, false].map((isNumeric) =>
    columns.filter(({ type }) => (type === "numeric") === isNumeric).slice(0, 1),
  );
  const shared = { epsilon: 1, neighbours: "add-remove", unit };
  const levels = ["DE", "FR", "/a", "7", "0", "1"];
  return [
    [count(shared), {}],
    ...(x.length > 0
      ? [
          [sum({ ...shared, bounds }), { x }],
          [quantile({ ...shared, bounds, q: 0.5 }), { x }],
        ]
      : []),
    ...(group.length > 0 ? [[groupBy({ ...shared, levels }), { group }]] : []),
    ...(group.length > 0 && x.length > 0
      ? [levels, undefined].map((known) => [
          groupBy({ ...shared, bounds, levels: known, delta: known ? 0 : 0.2 }),
          { x, group },
        ])
      : []),
  ];
}

test.each(["person", "row", "day"])("no %s moves a task on a random tree beyond its noise", async (unit) => {
  let worst = 0;
  for (let seed = 0; seed < (unit === "person" ? TREES : TREES / 2); seed++) {
    const [{ rows, columns }, records] = [
      randomRows(seed, { unit, sideRows: 3 }),
      withBusyPerson(shopRecords(seed), seed % PEOPLE),
    ];
    const caps = unit === "row" ? undefined : CAPS[seed % CAPS.length];
    const tasks = tasksOn(columns, caps);
    // The last task measures the most, and the others take turns.
    for (const [{ cost, fromTotals }, roles] of new Set([tasks[seed % tasks.length], tasks.at(-1)])) {
      const input = { x: [], y: [], group: [], ...roles, rows: narrowed(rows, Object.values(roles).flat()) };
      const estimate = (tables, context) => {
        const rounds = roundsOf(fromTotals, input, context, { caps });
        return finishRounds(rounds, rounds.next(), tablesSource(tables), { random: context.random });
      };
      const judge = pairJudge({ cost, estimate });
      for (let person = 0; person < PEOPLE; person++) {
        const { finding, share } = await judge([records, without(records, person, unit)].map(shopTables), seed);
        expect(finding, `seed ${seed}, person ${person}`).toBeUndefined();
        worst = Math.max(worst, share);
      }
    }
  }
  // The search would pass on trees that are always empty too.
  expect(worst).toBeGreaterThan(0.999);
});
