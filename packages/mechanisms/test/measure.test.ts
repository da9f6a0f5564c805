import { pureAllowance } from "@hushstat/accounting/internal";
import { conformance } from "@hushstat/audit";
import { runSeededForTests } from "@hushstat/core";
import { average, expectMean, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";
import {
  defineTask,
  expr,
  measure,
  measurePolynomials,
  measureVectors,
  selectFarthest,
  selectRanks,
  together,
  unknownKeys,
} from "../src/index.js";

const NUMBER = { x: { types: ["numeric"] } };
const taskOf = (run, rest) =>
  defineTask({ id: "own-task", summary: "Measures what a test asks for.", roles: NUMBER, run, ...rest });
const score = { name: "score", type: "numeric", bounds: [0, 10] };
const cells = repeat(100, (row) => row % 10);
const runOnce = (task, options) =>
  runSeededForTests(task({ epsilon: 1, columns: { x: [score] }, ...options }), { x: [cells] }, 1);

const inRounds = (shares) =>
  function* ({ x }) {
    for (const share of shares) yield* measure({ sums: x, share });
    return { value: 0 };
  };

test.each([{}, { delta: 1e-6 }, { epsilon: undefined, rho: 0.5 }])(
  "a task cannot draw more than its allowance: %j",
  async (options) => {
    const run = (shares) => runOnce(taskOf(inRounds(shares), { uses: ["rounds"] }), options);
    await expect(run(repeat(10, () => 0.1))).resolves.toMatchObject({ value: 0 });
    for (const shares of [[1, 1], repeat(11, () => 0.1), [-1, 1, 1], [NaN], [0]])
      await expect(run(shares)).rejects.toThrow(/allowance|share/);
  },
);

test("an allowance starts whole for each run", () => {
  const allowance = pureAllowance(1);
  for (const spend of [allowance.open(), allowance.open()]) {
    spend(["counts"], 1);
    expect(() => spend(["counts"], 1e-3)).toThrow(/allowance/);
  }
});

test("a task can reach neither the cells nor the noise", async () => {
  const { value } = await runOnce(
    taskOf(function* (view) {
      yield* measure();
      return { value: Object.keys(view) };
    }),
  );
  expect(value).not.toEqual(expect.arrayContaining([expect.stringMatching(/^(rows|data|context|release)$/)]));
  const forger = taskOf(function* () {
    return { value: yield [{ request: true, aggregations: [{}] }] };
  });
  await expect(runOnce(forger)).rejects.toThrow(/yield\*/);
});

test.each([
  ["add-remove", {}, 10],
  ["add-remove", { unit: { maxRows: 3 } }, 30],
])("under %s with %j, a sum has the Laplace noise of its bound, and says so", async (neighbours, options, scale) => {
  const task = taskOf(function* ({ x }) {
    const { groups, noise } = yield* measure({ sums: x });
    return { value: [groups[0].sums[0], noise[0].scale] };
  });
  const data = { x: [cells], unit: repeat(100, Number) };
  const values = (
    await seededRuns(task({ epsilon: 1, neighbours, columns: { x: [score] }, ...options }), data, 1000)
  ).map(({ value }) => value);
  expect(average(values.map(([, stated]) => stated))).toBeCloseTo(scale, 3);
  expectMean(
    values.map(([sum]) => Math.abs(sum - 450)),
    scale,
  );
});

test.each([
  [
    "groups of its own making",
    /list of columns/,
    function* () {
      yield* measure({ by: { keysOf: () => [], read: () => expect.unreachable() } });
    },
  ],
  [
    "a vector that it changes afterwards",
    /not extensible/,
    function* () {
      const entries = [1];
      measureVectors({ vector: { entries }, parts: [{ factor: 1, radius: 1, share: 1 }] });
      yield entries.push(1);
    },
  ],
  [
    "a step that it changes afterwards",
    /read only/,
    function* ({ x }) {
      const step = { filter: expr.less(x[0], 1) };
      yield* measure({ rows: [step] });
      step.filter = 1;
    },
  ],
  [
    "an owner's sum without a range",
    /low below high/,
    function* ({ x: [of] }) {
      yield* measure({ rows: [{ groupByOwner: [{ column: total, of, aggregate: "sum", bounds: [0, 0] }] }] });
    },
  ],
  [
    "a new column that hides one which a filter reads",
    /another name/,
    function* ({ x: [x] }) {
      yield* measure({ rows: [{ complete: [x] }, { derive: x, as: 1 }] });
    },
  ],
])("a task is stopped by %s", async (_, message, run) => {
  await expect(runOnce(taskOf(run))).rejects.toThrow(message);
});

const total = { name: "total", type: "numeric", bounds: [-2, 9] };
const GROUPED = { ...NUMBER, group: { types: ["categorical"] } };

test.each([
  [
    "a value beyond its stated bounds",
    {},
    function* ({ x: [x] }) {
      return { value: (yield* measure({ sums: [1, { of: expr.exp(expr.multiply(x, 50)), bounds: [-1, 2] }] })).groups };
    },
  ],
  [
    "a large constant that a blank takes away",
    {},
    function* ({ x }) {
      return { value: (yield* measurePolynomials({ values: x, totals: [[[100], [1, 0]]], pairwise: true })).totals };
    },
  ],
  [
    "a filter and groups",
    { roles: GROUPED },
    function* ({ x, group }) {
      return { value: (yield* measure({ rows: [{ filter: expr.less(x[0], 2) }], by: group, sums: [1, ...x] })).groups };
    },
  ],
  [
    "each owner's total",
    { roles: GROUPED },
    function* ({ x: [of], group }) {
      const groupByOwner = [{ column: total, of, aggregate: "sum", bounds: [-1, 3] }];
      return { value: (yield* measure({ rows: [{ groupByOwner, keys: group }], by: group, sums: [total] })).groups };
    },
  ],
  [
    "keys from the data",
    { roles: { group: { types: ["text"] } }, uses: ["unknown keys"] },
    function* ({ group }) {
      return { value: (yield* measure({ by: unknownKeys(group, 0.5), share: 0.5 })).groups };
    },
  ],
  [
    "a choice, and a round that follows from it",
    { roles: GROUPED, uses: ["rounds", "select"] },
    function* ({ x: [x], group }) {
      const [{ picks }, place] = yield* together(
        selectRanks({ value: x, picks: [{ share: 0.25, quantiles: [0.9] }] }),
        selectFarthest({
          share: 0.25,
          candidates: [
            { by: group, estimates: [0, 5] },
            { by: [], estimates: [2], weight: 3 },
          ],
        }),
      );
      const parts = [{ factor: place + 1, radius: 1 + Math.abs(picks[0][0][0]), share: 0.5 }];
      return { value: (yield* measureVectors({ vector: { entries: [1, expr.add(x, 0)] }, parts }))[0].value };
    },
  ],
])("a task with %s passes the audit in every form", async (_, rest, run) => {
  await expect(
    conformance({ name: "own", interfaceVersion: 1, methods: [taskOf(run, rest)] }),
  ).resolves.toBeUndefined();
});
