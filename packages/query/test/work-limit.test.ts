import { repeat } from "#support";
import { openDataset } from "hushstat";
import { expect, test } from "vitest";

const bounded = { bounds: [0, 1] };
const columns = { x: bounded, y: bounded, z: bounded, side: { levels: ["a", "b"], public: true } };
const rowsOf = (count) => repeat(count, (row) => ({ x: row / count, y: (row % 7) / 7, z: 0, side: "ab"[row % 2] }));
const open = (rows) => openDataset({ data: rowsOf(rows), columns, budget: { epsilon: 1, delta: 1e-6 }, onNotes() {} });

test.each([
  [500, { method: "micr-lap", x: "x", y: "y", maxCells: 5000, full: true }],
  [500, { method: "micr-lap", x: "x", y: "y", maxCells: 100_000 }],
  [500, { method: "gdp-gof-test", x: "x", bins: 100_000, replicates: 1e6 }],
  [500, { method: "dependence", x: "x", y: "y", maxCells: 100_000 }],
  [20_000, { method: "dp-hsic", x: ["x", "z"], y: "y", permutations: 1e6 }],
  [500, { method: "dp-sgd", x: "x", y: "y", epochs: 2e9, delta: 1e-6 }],
  [500, { method: "dp-norm", x: "x", y: "y", rounds: 1e6, localSteps: 1e4, delta: 1e-6 }],
  [500, { method: "glm-noisy-gd", x: "x", y: "y", maxHours: 1e-9, delta: 1e-6 }],
  [500, { method: "noisy-newton", x: "x", y: "y", maxHours: 1e-9, delta: 1e-6 }],
  [500, { method: "sparse-glm", x: "x", y: "y", maxHours: 1e-9, delta: 1e-6 }],
])("on %d rows, %j is refused before its charge", async (rows, question) => {
  const dataset = await open(rows);
  await expect(dataset.run({ ...question, epsilon: 1 })).rejects.toThrow(/would take roughly .* maxHours to/);
  expect((await dataset.budget()).spent.epsilon).toBe(0);
});

test("the limit that a refusal proposes lets the run through", async () => {
  const [dataset, question] = [await open(200), { method: "micr-lap", x: "x", y: "y", epsilon: 1 }];
  const { message } = await dataset.run({ ...question, maxHours: 1e-12 }).catch((error) => error);
  const maxHours = Number(/set maxHours to (.*)\.$/.exec(message)[1]);
  expect((await dataset.run({ ...question, maxHours })).value).toBeGreaterThanOrEqual(0);
});
