import { createContext, insecureSeededRandom } from "@hushstat/core";
import { tableOf, totalsOf, Workspace } from "@hushstat/data/internal";
import { repeat } from "#support";
import { expect, test } from "vitest";
import { pickFarthest, pureStrength, startTask } from "../src/internal.js";

const letter = { name: "letter", type: "categorical", levels: ["a", "b"] };
const id = { name: "id", type: "text" };
const cellsOf = (size) => [{ term: { type: "levels", column: letter, levels: letter.levels }, size }];

/** Picks in two rounds, among tables of the same letters. Gives each pick's draw, and the aggregations of each visit. */
function picks(people, { neighbours = "add-remove", caps } = {}, between = () => {}) {
  const [context, draws, visits] = [createContext(insecureSeededRandom(1)), [], []];
  const release = (mechanism, input) => (draws.push({ mechanism, input }), context.release(mechanism, input));
  const [whole, cut] = [cellsOf(2), cellsOf(1)];
  function* run() {
    const value = [];
    for (const [first, second] of [
      [9, 0],
      [0.3, 9],
    ]) {
      const candidates = [
        { cells: whole, estimates: [first, second], weight: 2, offset: 1 },
        { cells: cut, estimates: [second] },
      ];
      value.push(yield* pickFarthest({ candidates, share: 0.5 }));
      between(cut);
    }
    return { value };
  }
  const rows = people.flatMap((letters, person) => letters.map((own) => [own, `p${person}`]));
  const table = tableOf(
    rows.length,
    [letter, id].map((column, at) => [column, rows.map((row) => row[at])]),
  );
  const input = { x: [letter], y: [], group: [], rows: { type: "scan", owner: caps && id } };
  const rounds = startTask({ strength: pureStrength(1), neighbours, caps, hasOneRound: false, run }, input, {
    ...context,
    release,
  });
  let next = rounds.next();
  for (; !next.done; next = rounds.next(totalsOf(new Workspace(table), next.value.aggregations, context.random)))
    visits.push(next.value.aggregations.length);
  return { draws, visits, value: next.value.value };
}

const OTHERS = [["a"], ["b"], ["b"]];

test("a second pick among the same tables scores them anew, without another visit to the data", () => {
  const { draws, visits, value } = picks(OTHERS);
  expect(visits).toEqual([2]);
  expect(draws.map(({ input }) => input[0].scores)).toEqual([
    [2 * (8 + 2 - 1), 1],
    [2 * (1 - 77 / 256 + 7 - 1), 8],
  ]);
  // Twice the largest weight, over half of an epsilon of 1.
  expect(value[1].scale).toBeCloseTo(8, 3);
});

test("changing a table's list after it was counted changes nothing", () => {
  const changed = picks(OTHERS, {}, (cells) => cells.push(...cellsOf(2)));
  expect(changed.draws.map(({ input }) => input)).toEqual(picks(OTHERS).draws.map(({ input }) => input));
});

test.each([
  ["add-remove", undefined],
  ["replace-one", undefined],
  ["add-remove", { maxRows: 2 }],
  ["replace-one", { maxRows: 2 }],
])(
  "under %s with the caps %j, the worst neighbour moves the scores of each pick by its sensitivity",
  (neighbours, caps) => {
    const values = ["a", "b", null];
    const persons = (caps ? [1, 2, 3] : [1]).flatMap((rows) =>
      repeat(3 ** rows, (code) => repeat(rows, (row) => values[Math.floor(code / 3 ** row) % 3])),
    );
    const drawsWith = (person) => picks([...OTHERS, person], { neighbours, caps }).draws;
    const [ones, others] = [persons.map(drawsWith), (neighbours === "add-remove" ? [[]] : persons).map(drawsWith)];
    for (const round of [0, 1]) {
      const moves = ones.flatMap((one) =>
        others.flatMap((other) =>
          one[round].input[0].scores.map((score, at) => Math.abs(score - other[round].input[0].scores[at])),
        ),
      );
      expect(Math.max(...moves)).toBeLessThanOrEqual(ones[0][round].mechanism.sensitivity);
      expect(Math.max(...moves)).toBeCloseTo(ones[0][round].mechanism.sensitivity, 3);
    }
  },
);
