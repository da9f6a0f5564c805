import { insecureSeededRandom } from "@hushstat/core";
import { expectAllClose, repeat } from "#support";
import { expect, test } from "vitest";
import {
  capPeople,
  FULL_WEIGHT,
  integersPerUnit,
  tableOf,
  tableSource,
  toExpression,
  weightOf,
} from "../src/internal.js";
import { HeldParts } from "../src/totals/held-parts.js";

const [x, y] = ["x", "y"].map((name) => ({ name, type: "numeric" }));
const [id, word] = ["id", "word"].map((name) => ({ name, type: "text" }));

async function totalsOn(columns, aggregation) {
  const source = tableSource(tableOf(columns[0][1].length, columns), insecureSeededRandom(1));
  return (await source.totals([aggregation]))[0];
}

test("a person keeps at most the cap on rows in each group", async () => {
  const columns = [
    [id, repeat(21, () => "ann")],
    [word, repeat(21, (row) => (row < 20 ? `w${row % 2}` : "rare"))],
  ];
  const unit = { column: id, maxRows: 9, groups: { keys: 1, most: 3, maxRows: 2 } };
  const { rows } = await totalsOn(columns, { keys: [{ type: "text", column: word }], unit });
  expect(Array.from(rows).sort()).toEqual([1, 2, 2]);
});

// Under a unit the sums are spelled out as derived columns, and otherwise the kernels make them.
test.each([
  ["the kernels", undefined],
  ["derived columns", { column: id, maxRows: 1 }],
])("%s clip a long vector to the radius, and leave a short one", async (_, unit) => {
  const columns = [
    [id, ["ann", "bob"]],
    [x, [30, 0.2]],
    [y, [-40, 0.4]],
  ];
  const parts = [1, -1].map((factor) => ({ factor, radius: 2 }));
  const { sums } = await totalsOn(columns, {
    unit,
    vectorSums: { vector: { entries: [x, y].map(toExpression) }, parts },
  });
  const inRadii = sums.map(([sum]) => Number(sum) / integersPerUnit(parts[0]));
  expectAllClose(inRadii, [0.7, -0.6, -0.7, 0.6], 1e-9);
});

const steps = { type: "steps", column: x, bounds: [0, 2 ** 42], origin: 0, scale: 1, offset: 0 };
const byWord = { keys: [{ type: "text", column: word }], values: [steps], sums: [[0]] };

test("weights share the cap among a person's rows: first within each group, and then in all", async () => {
  const columns = [
    [id, ["ann", "ann", "ann", "ann", "ann", "bob"]],
    [word, ["a", "a", "a", "a", "b", "b"]],
    [x, [1, 2, 3, 6, 9, 100]],
  ];
  const unit = { column: id, maxRows: 2, groups: { keys: 1, most: 2, maxRows: 2 }, mayWeigh: true };
  const { rows, sums } = await totalsOn(columns, { ...byWord, unit });
  expectAllClose(rows, [4 / 3, 2 / 3 + 1], 1e-9);
  expectAllClose(
    sums[0].map((sum) => Number(sum) / FULL_WEIGHT),
    [4, 106],
    1e-9,
  );
});

test("no person's weights add up to more than a cap, in exact integers", () => {
  const random = insecureSeededRandom(3);
  const whole = () => 1 + random.below(2 ** (1 + random.below(30)));
  for (let trial = 0; trial < 20_000; trial++) {
    const [inGroup, maxInGroup, maxRows] = repeat(3, whole);
    const [kept, total] = [Math.min(inGroup, maxInGroup), Math.min(inGroup, maxInGroup) + whole() - 1];
    const weight = BigInt(weightOf(Math.min(1, maxInGroup / inGroup), Math.min(1, maxRows / total)));
    const room = BigInt(FULL_WEIGHT) * BigInt(kept) * BigInt(Math.min(maxRows, total));
    if (weight * BigInt(inGroup) * BigInt(total) > room)
      throw new Error(`too heavy: ${[inGroup, maxInGroup, maxRows, total]}`);
  }
  expect(weightOf(1, 1)).toBe(FULL_WEIGHT);
});

test("weighted sums are exact beyond 2^53", async () => {
  const columns = [
    [id, repeat(4096, () => "ann")],
    [word, repeat(4096, () => "a")],
    [x, repeat(4096, () => 2 ** 42 - 1)],
  ];
  const { sums } = await totalsOn(columns, { ...byWord, unit: { column: id, maxRows: 1, mayWeigh: true } });
  expect(sums).toEqual([[BigInt(weightOf(1, 1 / 4096)) * 4096n * (2n ** 42n - 1n)]]);
});

test("what is held follows the people and their groups, not the rows", () => {
  const parts = new HeldParts(2, [[0, 2]]);
  const block = [(row) => row % 3, (row) => row % 10].map((cell) => Float64Array.from(repeat(3000, cell)));
  for (let chunk = 0; chunk < 20; chunk++) parts.add(block, new Int32Array(3000));
  expect(parts.size).toBeLessThanOrEqual(10 * 27);
  expect(parts.rows.reduce((sum, rows) => sum + rows)).toBe(60_000);
});

test("ids that differ in any way are different people", async () => {
  const ids = ["7", "07", "007", "7.0", "17", "0", "00", "9".repeat(15), "9".repeat(16), `${"9".repeat(15)}8`];
  const all = [...ids, ...repeat(200_000, (person) => `p${person}`)];
  expect((await totalsOn([[id, [...all, ...all]]], { unit: { column: id, maxRows: 1 } })).rows).toEqual([all.length]);
});

test("capPeople keeps at most the cap on rows in each group", () => {
  const rows = { people: repeat(9, () => "ann"), columns: [], groupOf: (row) => String(row % 2) };
  expect(capPeople(rows, { maxRows: 9, maxRowsPerGroup: 2 }, insecureSeededRandom(1)).rows).toHaveLength(4);
});
