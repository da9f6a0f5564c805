// The questions that a line answers: their exact laws, and their sensitivity against every small neighbour.
import { createContext, insecureSeededRandom } from "@hushstat/core";
import { tableOf } from "@hushstat/data/internal";
import { total } from "@hushstat/numeric";
import { expectLaw, repeat } from "#support";
import { expect, test } from "vitest";
import { countBetween, countOutside, lineOfBins, pickRange, pureStrength, runOnTable } from "../src/internal.js";
import { splitRanges } from "../src/measure/line-questions.js";
import { valueGrid } from "../src/measure/value-grid.js";
import { splitRanks } from "../src/selection/split-ranks.js";

const [x, id] = [
  { name: "x", type: "numeric" },
  { name: "id", type: "text" },
];

/** Asks one question of the line of places 0 to 3, and gives its draw. `people` lists each one's values. */
function drawOf(question, people, neighbours, caps) {
  const [context, draws] = [createContext(insecureSeededRandom(0)), []];
  const release = (mechanism, input) => (draws.push({ mechanism, input }), context.release(mechanism, input));
  function* run() {
    return { value: yield* question(yield* lineOfBins({ column: x, edges: [1, 2, 3] })) };
  }
  const table = tableOf(people.flat().length, [
    [x, people.flat()],
    [id, people.flatMap((own, person) => own.map(() => `p${person}`))],
  ]);
  const task = { strength: pureStrength(1), neighbours, caps, hasOneRound: true, run };
  runOnTable(task, { x: [x], y: [], group: [], rows: { type: "scan", owner: id } }, table, { ...context, release });
  return draws[0];
}

/** A ticket so far along the line, where 1.5 is the middle of the second place. */
const ticket = ({ grid }, place) => Math.floor(place * grid.firstTicket(1));
const split = (shares, ends) => (line) =>
  splitRanges(line, 1, shares, () => shares.map((_, at) => [ticket(line, ends[at]), ticket(line, ends[at + 1])]));
const NESTED = [
  [1, 2],
  [1, 3],
  [0, 3],
  [0, 4],
].map((range) => ({ range, weight: 1 }));

const QUESTIONS = {
  "counts between cuts": (line) => countBetween(line, 1, () => [1, 3]),
  "a count outside": (line) => countOutside(line, 1, [1, 3]),
  "a nested range": (line) => pickRange(line, 1, NESTED),
  "one split": split([0.3], [0, 4]),
  "splits that share a tie": split([0.2, 0.5, 0.9], [0, 1.5, 2.25, 4]),
};
const CELLS = [0, 1, 2, 3, null];
const PEOPLE = CELLS.flatMap((first, at) => CELLS.slice(at).map((second) => [first, second]));

test.each(Object.keys(QUESTIONS).flatMap((name) => ["add-remove", "replace-one"].map((relation) => [name, relation])))(
  "the sensitivity of %s under %s is the largest move of any person of two rows",
  (name, neighbours) => {
    const others = [[1, 1], [2], [0, 3]];
    const draws = PEOPLE.map((person) => drawOf(QUESTIONS[name], [...others, person], neighbours, { maxRows: 2 }));
    const { mechanism, input: without } = draws.at(-1);
    const bases = neighbours === "add-remove" ? [without] : draws.map(({ input }) => input);
    const most = Math.max(...bases.flatMap((base) => draws.map(({ input }) => mechanism.distance(base, input))));
    expect(most).toBeLessThanOrEqual(mechanism.sensitivity);
    expect(most).toBeGreaterThan(0.99 * mechanism.sensitivity);
  },
);

test.each([
  [(line) => countBetween(line, 1, () => [3, 1]), /ascend/],
  [(line) => pickRange(line, 1, [NESTED[1], { range: [0, 2], weight: 1 }]), /hold the one before/],
  [(line) => splitRanges(line, 1, [0.5, 0.5], () => repeat(2, () => [0, ticket(line, 4)])), /ascending order/],
  [(line) => countOutside({ ...line }, 1, [0, 1]), /this run has read/],
])("a question whose parts overlap, or whose line is forged, is refused: %#", (question, message) => {
  expect(() => drawOf(question, [[1]], "add-remove")).toThrow(message);
});

test("a split has the exact law of the exponential mechanism, within a tie and across a gap", () => {
  // Twelve tied rows lie between the points 4 and 10, and two more between 14 and 16.
  const curve = { at: Float64Array.of(0, 4, 10, 14, 16, 20), ranks: Float64Array.of(0, 0, 12, 12, 14, 14) };
  const rankAt = (point) => Math.min(12, Math.max(0, 2 * (point - 4))) + Math.min(2, Math.max(0, point - 14));
  const odds = repeat(19, (at) => Math.exp(-Math.abs(rankAt(at + 2) - 0.6 * 14) / 0.6 / 4));
  const [mechanism, random] = [splitRanks({ sensitivity: 2, epsilon: 1 }), insecureSeededRandom(1)];
  expectLaw(
    repeat(10_000, () => mechanism.sample([{ curve, from: 2, to: 20, q: 0.6 }], random)[0] - 2),
    odds.map((each) => each / total(odds)),
  );
});

test("a nested range is picked by its weight and by exp(-epsilon × the rows outside)", () => {
  const ranges = NESTED.map((each, at) => ({ ...each, weight: 4 - at }));
  const { mechanism, input } = drawOf((line) => pickRange(line, 1, ranges), [[0], [2], [3]], "replace-one");
  const [odds, random] = [[3, 2, 1, 0].map((outside, at) => (4 - at) * Math.exp(-outside)), insecureSeededRandom(1)];
  expectLaw(
    repeat(5000, () => mechanism.sample(input, random)[0]),
    odds.map((each) => each / total(odds)),
  );
});

test.each([
  [[0, 1], 2 ** -10],
  [[-0.3, 700], 0.5],
  [[1e9, 1e9 + 8], 2 ** -7],
  [[0, 0.001], 2 ** -20],
])("on the grid of %j every candidate has at least a third of an even part of the tickets", (bounds, step) => {
  const grid = valueGrid(bounds, step, Math.round((bounds[1] - bounds[0]) / step));
  const counts = repeat(grid.size, (place) => grid.firstTicket(place + 1) - grid.firstTicket(place));
  expect(Math.min(...counts)).toBeGreaterThan(total(counts) / grid.size / 3);
  expect(repeat(grid.size, (place) => grid.placeOf(grid.firstTicket(place)))).toEqual(repeat(grid.size, Number));
});
