import { insecureSeededRandom } from "@hushstat/core";
import { expectAllClose, repeat } from "#support";
import { expect, test } from "vitest";
import { integersPerUnit, tableOf, tableSource, toExpression } from "../src/internal.js";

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
