import { runWithoutBudget } from "@hushstat/accounting";
import {
  adHistOfTree,
  histOfTree,
  histOfTreeClient,
  histOfTreePersonalized,
  histOfTreeServer,
  labelLdpTree,
  ldpHistogram,
} from "@hushstat/regression";
import { expect, test } from "vitest";
import { expectAllClose, lehmer, repeat } from "#support";
import { growTree, splitGain } from "../src/trees/grow.js";
import { adaptiveLayout } from "../src/trees/layout.js";
import { channelsOf } from "../src/trees/protocol.js";
import { expectReload, seeded } from "./released.js";

const columns = {
  features: [
    { name: "income", bounds: [0, 100] },
    { name: "age", bounds: [20, 80] },
    { name: "region", levels: ["north", "south"] },
  ],
  target: { bounds: [0, 10] },
};
const truth = ({ income, age }) => 2 + (income < 50 ? 0 : 4) + (age < 50 ? 0 : 2);
const corners = [10, 90].flatMap((income) => [25, 75].map((age) => ({ income, age, region: "north" })));
const wire = (message) => JSON.parse(JSON.stringify(message));

function people(count) {
  const next = lehmer(11);
  const x = repeat(count, () => ({
    income: 100 * next(),
    age: 20 + 60 * next(),
    region: next() < 0.5 ? "north" : "south",
  }));
  return { x, y: x.map(truth), hidden: x.map(() => ({ income: next() < 0.9, age: next() < 0.4, region: false })) };
}
const { hidden, ...crowd } = people(8000);

test("the label's noise follows its share, and takes all of epsilon when there is no cell to hide", () => {
  const scaleOf = (change) =>
    channelsOf(histOfTreeServer({ ...columns, hidden: [0], epsilon: 2, ...change }).protocol).labelNoise([null, 0, 0])
      .scale;
  expectAllClose([scaleOf({}), scaleOf({ bins: 1 })], [2, 1], 1e-9);
});

test("splits are scored by the variance that they explain", () => {
  const rows = [
    [0.2, 0.8, 0],
    [0.2, 0.8, 4],
    [0.8, 0.2, 2],
    [0.2, 0.2, 1],
    [0.8, 0.2, 1],
    [0.2, 0.2, 0],
  ];
  const reports = rows.map(([first, second, label]) => ({ published: [first, second], label }));
  expectAllClose(
    [0, 1].map((feature) => splitGain(reports, { feature, threshold: 0.5 })),
    [0.013889, 0.222222],
    1e-6,
  );
  expect(growTree(reports, [0, 1], 1, "max-edge")).toEqual([{ feature: 1, threshold: 0.5 }]);
  expect(growTree([], [0, 1], 2, "cart").map(({ feature }) => feature)).toEqual([0, 1, 1]);
});

test("the published adaptive rule has its known optimum", () => {
  const masks = repeat(10_000, (user) => repeat(5, (feature) => user + 1 <= 10_000 / (feature + 1) ** 2));
  const { objective, ...layout } = adaptiveLayout(masks, 5, { hidden: [], epsilon: 4, biasWeight: 1 });
  expect(layout).toEqual({ histogram: [0], depth: 5, bins: 2 });
  expect(objective).toBeCloseTo(0.207392, 6);
});

test.each([
  ["one mask", () => histOfTree({ ...columns, hidden: ["income"], depth: 1, epsilon: 8 }), crowd],
  [
    "the plain ratio of bits",
    () => histOfTree({ ...columns, hidden: [0], report: "rr", estimator: "ratio", depth: 1, epsilon: 8 }),
    crowd,
  ],
  ["personal masks", () => histOfTreePersonalized({ ...columns, depth: 1, epsilon: 8 }), { ...crowd, hidden }],
  [
    "unary encoding",
    () => histOfTreePersonalized({ ...columns, report: "oue", depth: 1, epsilon: 8 }),
    { ...crowd, hidden },
  ],
  ["the adaptive rule", () => adHistOfTree({ ...columns, epsilon: 8 }), { ...crowd, hidden }],
  ["labels alone", () => labelLdpTree({ ...columns, epsilon: 8 }), crowd],
  ["no public feature", () => ldpHistogram({ ...columns, epsilon: 8 }), crowd],
])("recovers a step function with %s", async (_name, create, data) => {
  const model = await seeded(create(), data);
  expectAllClose(corners.map(model.predict), corners.map(truth), 0.75);
  expectReload(model, corners, ["values"]);
});

test("cart finds a threshold that is not a midpoint", async () => {
  const y = crowd.x.map(({ age }) => (age < 35 ? 1 : 9));
  const { splits } = await seeded(labelLdpTree({ ...columns, split: "cart", depth: 1, epsilon: 8 }), { x: crowd.x, y });
  expect(splits).toEqual([{ feature: 1, threshold: expect.closeTo(0.25, 2) }]);
});

test("the guarantee names what is published", async () => {
  const guaranteeOf = async (estimator, data) => (await runWithoutBudget(estimator, data)).guarantee;
  const { hidden, ...few } = people(3);
  expect(await guaranteeOf(histOfTree({ ...columns, hidden: ["income"], epsilon: 1 }), few)).toMatchObject({
    trust: "local",
    public: ["age", "region"],
  });
  expect((await guaranteeOf(histOfTreePersonalized({ ...columns, epsilon: 1 }), { ...few, hidden })).public).toContain(
    "which features each user hides",
  );
  expect(await guaranteeOf(ldpHistogram({ ...columns, epsilon: 1 }), few)).not.toHaveProperty("public");
});

test("clients and server fit the model through JSON, when some users skip round 2", () => {
  const server = histOfTreeServer({ ...columns, hidden: ["income"], depth: 1, epsilon: 1e4 });
  const { x, y, hidden } = people(400);
  const clients = x.map((row, user) =>
    histOfTreeClient(
      wire(server.protocol),
      { maxEpsilon: 1e4, publish: hidden[user].age ? ["income"] : ["age", "region"] },
      { x: row, y: y[user] },
    ),
  );
  const labels = clients.map((client) => wire(client.label()));
  expect(labels.map(({ published }) => published.slice(0, 2).map((value) => value === null))).toEqual(
    hidden.map(({ age }) => [true, age]),
  );
  const partition = wire(server.partition(labels));
  const cells = clients.map((client, user) => (user % 5 ? wire(client.cell(partition)) : null));
  expectAllClose(corners.map(server.fit(partition, labels, cells).predict), corners.map(truth), 0.25);
});

const server = histOfTreeServer({ ...columns, hidden: ["income"], epsilon: 1 });
const record = { x: corners[0], y: 3 };
const consent = { maxEpsilon: 1, publish: ["age"] };

test("a client answers each round once, and holds its own budget", () => {
  const client = histOfTreeClient(server.protocol, consent, record);
  const partition = { ...server.partition([client.label()]), bins: 50 };
  expect(client.label()).toEqual(client.label());
  expect(client.cell(partition)).toEqual(client.cell(wire(partition)));
  expect(() => client.cell({ ...partition, bins: 3 })).toThrow(/already answered/);
  expect(() => histOfTreeClient(server.protocol, { ...consent, maxEpsilon: 0.5 }, record)).toThrow(
    /is 1, above.*maxEpsilon of 0.5/,
  );
  expect(() => histOfTreeClient(server.protocol, { maxEpsilon: 1 }, record)).toThrow(/publish: is required/);
});

test("a server cannot choose what is published by reordering its features", () => {
  const [income, age] = columns.features;
  const published = (features, publish, x) => {
    const { protocol } = histOfTreeServer({ features, target: columns.target, hidden: [], epsilon: 1 });
    return histOfTreeClient(protocol, { maxEpsilon: 1, publish }, { x, y: 1 }).label().published;
  };
  expect(() => published([age, income], ["age"], [35, 50])).toThrow(/publish: must list places/);
  expect(() => published([age, income], [1], { income: 35, age: 50 })).toThrow(/publish: must list names/);
  expect(published([age, income], ["age"], { income: 35, age: 50 })).toEqual([0.5, null]);
  expect(published([income, age], [1], [35, 50])).toEqual([null, 0.5]);
});

test("a client that spent everything on its label sends no cell, whatever the partition", () => {
  const { protocol, partition } = histOfTreeServer({ ...columns, hidden: ["income"], bins: 1, epsilon: 1 });
  const client = histOfTreeClient(protocol, { maxEpsilon: 1, publish: ["age", "region"] }, record);
  expect(client.cell({ ...partition([]), bins: 8 })).toBeNull();
});

test.each([
  [{ splits: [0, 0].map(() => ({ feature: 1, threshold: 0.5 })) }, /does not divide/],
  [{ histogram: [0, 0] }, /does not divide/],
  [{ histogram: [3] }, /does not divide/],
  [{ bins: 1e6 }, /does not divide/],
  [{ version: 2 }, /version: must be 1/],
])("a client refuses the partition %j, and can still answer a good one", (change, message) => {
  const [client, partition] = [histOfTreeClient(server.protocol, consent, record), server.partition([])];
  expect(() => client.cell({ ...partition, ...change })).toThrow(message);
  expect(client.cell(partition).marked).toHaveLength(1);
});

test("the server names a message that no client can have sent", () => {
  const client = histOfTreeClient(server.protocol, consent, record);
  const [label, partition] = [client.label(), server.partition([])];
  const cell = client.cell(partition);
  expect(() => server.partition([label, { ...label, label: 1e300 }])).toThrow(/labels\[1\]: does not fit/);
  expect(() => server.partition([{ ...label, published: [null] }])).toThrow(/labels\[0\]: does not fit/);
  expect(() => server.partition([cell])).toThrow(/labels\[0\]\./);
  expect(() => server.fit(partition, [label], [{ ...cell, marked: [99] }])).toThrow(/cells\[0\]: does not fit/);
  expect(() => server.fit(partition, [label], [{ ...cell, marked: [0, 1] }])).toThrow(/cells\[0\]: does not fit/);
  expect(() => server.fit(partition, [label], [])).toThrow(/must have 1 entries/);
});

test("bad masks and oversized partitions are refused before the charge", () => {
  expect(() => histOfTree({ ...columns, hidden: ["incme"], epsilon: 1 })).toThrow(/not a feature.*income/);
  expect(() => ldpHistogram({ ...columns, bins: 100, epsilon: 1 })).toThrow(/1000000 cells.*limit is 65536/);
  expect(() => histOfTreePersonalized({ ...columns, epsilon: 1 }).check(crowd)).toThrow(/hidden: must have 8000 rows/);
  expect(() => histOfTreePersonalized({ ...columns, bins: 1e5, epsilon: 1 }).check({ ...crowd, hidden })).toThrow(
    /limit is 65536/,
  );
  expect(() => histOfTree({ ...columns, hidden: [], epsilon: 1 }).check({ ...crowd, hidden })).toThrow(/personalized/);
});

test("a plan hides every column that it does not mark public", () => {
  const x = [
    { name: "income", type: "numeric", bounds: [0, 1] },
    { name: "age", type: "numeric", bounds: [0, 1], public: true },
  ];
  const optionsOf = (options) => histOfTree.plan.options({ x, y: [x[0]], options });
  expect(optionsOf({}).hidden).toEqual(["income"]);
  expect(() => optionsOf({ hidden: ["age"] })).toThrow(/leaves out "income"/);
});
