import { expectLaw, expectMean, repeat } from "#support";
import { auditMethod } from "@hushstat/audit";
import { runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { assembleGraph, edgeFlip, edgeRandomizer, parseNoisyGraph, plugin } from "@hushstat/graph";
import { expect, test } from "vitest";

const exactEdges = async (nodes, edges) => [
  ...(await runWithoutNoiseForTests(edgeFlip({ epsilon: 1, nodes }), edges)).value.edges(),
];
const LIMIT = { maxEpsilon: 500 };
const pairsOf = (size) => repeat(size, (first) => repeat(size - first - 1, (gap) => [first, first + gap + 1])).flat();
const isEdge = ([first, second]) => (first + second) % 2 === 0;

/** True edges and gaps each flip with the chance 1 / (1 + e). */
function expectFlipped(graph) {
  const [reported, flip] = [new Set([...graph.edges()].map(String)), 1 / (1 + Math.E)];
  for (const truth of [true, false]) {
    const pairs = pairsOf(graph.nodes.length).filter((pair) => isEdge(pair) === truth);
    expectLaw(
      pairs.map((pair) => Number(reported.has(String(pair)) !== truth)),
      [1 - flip, flip],
    );
  }
}

test("repeated and reversed rows are one edge, and loops, blanks and strangers are left out", async () => {
  const rows = [
    [2, 1],
    [1, 2],
    ["1", "2"],
    [3, 0],
    [0, 3],
    [1, 1],
    [0, 4],
    [-1, 0],
    [0.5, 1],
    [null, 1],
    [2],
    null,
    "01",
  ];
  expect(await exactEdges(4, rows)).toEqual([
    [0, 3],
    [1, 2],
  ]);
  expect(await exactEdges(["z", 7, "a"], { x: ["a", "7", "q"], y: ["z", "a", "z"] })).toEqual([
    ["z", "a"],
    [7, "a"],
  ]);
});

test.each([
  ["add-remove", 1],
  ["replace-one", 2],
])("under %s every pair flips at the calibrated rate, and degrees are unbiased", async (neighbours, epsilon) => {
  const { value } = await runSeededForTests(
    edgeFlip({ epsilon, neighbours, nodes: 200 }),
    pairsOf(200).filter(isEdge),
    1,
  );
  expectFlipped(value);
  // Each pair enters two degrees, so the mean degree has the variance of 19,900 bits.
  const error = (2 * Math.sqrt(19_900 * 0.9207)) / 200;
  expect(Math.abs(value.degrees().reduce((sum, degree) => sum + degree) / 200 - 99)).toBeLessThan(4.9 * error);
});

test("every declared sensitivity is tight", async () => {
  for (const method of plugin.methods) expect((await auditMethod(method, { runs: 16, trials: 60 })).worstShare).toBe(1);
});

test("the nodes' own reports add up to the same noisy graph", () => {
  for (const epsilon of [1, 500]) {
    const protocol = { nodes: 150, epsilon };
    const randomize = edgeRandomizer(protocol, LIMIT);
    const reports = repeat(150, (node) =>
      randomize(
        node,
        repeat(160, (other) => other).filter((other) => isEdge([node, other])),
      ),
    );
    const graph = assembleGraph(protocol, JSON.parse(JSON.stringify(reports.reverse())));
    if (epsilon === 1) expectFlipped(graph);
    else expect([...graph.edges()]).toEqual(pairsOf(150).filter(isEdge));
  }
});

test("a report says nothing of earlier nodes, so an edge is paid for once", () => {
  const randomize = edgeRandomizer({ nodes: 70, epsilon: 500 }, LIMIT);
  expect(
    randomize(
      40,
      repeat(41, (node) => node),
    ),
  ).toEqual(randomize(40, []));
  expect(randomize(40, [41])).not.toEqual(randomize(40, []));
});

test("foreign, repeated, damaged and missing reports are refused", () => {
  const protocol = { nodes: ["a", "b", "c"], epsilon: 1 };
  const [first, second] = ["a", "b"].map((node) => edgeRandomizer(protocol, LIMIT)(node, []));
  for (const [reports, message] of [
    [[first, edgeRandomizer({ ...protocol, nodes: ["b", "a", "c"] }, LIMIT)("b", [])], /another protocol/],
    [[first, second, first], /second report from node "a"/],
    [[first, { ...second, bits: "AAAA" }], /damaged/],
    [[first, { ...second, node: "c" }], /reports\[1\].checksum/],
    [[first, { ...second, version: 2 }], /Upgrade/],
    [[first], /none from node "b"/],
  ]) {
    expect(() => assembleGraph(protocol, reports)).toThrow(message);
  }
  expect(() => edgeRandomizer(protocol, LIMIT)("d", [])).toThrow(/not one of/);
  expect(() => edgeRandomizer(protocol, { maxEpsilon: 0.5 })).toThrow(/above this client's/);
  expect(() => edgeRandomizer(protocol)).toThrow(/^maxEpsilon/);
  const silent = repeat(300, () => assembleGraph(protocol, [], { missing: "no-edges" }).degrees()[1]);
  expectMean(silent, 0);
});

test("a noisy graph is stored and read back, and damage is refused", async () => {
  const { value } = await runSeededForTests(edgeFlip({ epsilon: 1, nodes: repeat(40, (node) => `n${node}`) }), [], 1);
  const stored = JSON.parse(JSON.stringify(value));
  expect([...parseNoisyGraph(stored).edges()]).toEqual([...value.edges()]);
  const flipped = (stored.bits[0] === "A" ? "B" : "A") + stored.bits.slice(1);
  for (const change of [
    { bits: flipped },
    { bits: stored.bits.slice(4) },
    { nodes: 65_536 },
    { flipProbability: 0.1 },
  ]) {
    expect(() => parseNoisyGraph({ ...stored, ...change })).toThrow(/damaged/);
  }
  expect(() => parseNoisyGraph({ ...stored, version: 2, extra: 1 })).toThrow(/Upgrade/);
});

test("bad nodes and bad shapes are refused", () => {
  for (const [nodes, message] of [
    [undefined, /nodes: is required/],
    [1, /2 to 65536/],
    [1e9, /2 to 65536/],
    [2.5, /whole number/],
    [[1, "1"], /twice/],
  ]) {
    expect(() => edgeFlip({ epsilon: 1, nodes })).toThrow(message);
  }
  for (const data of [null, "ab", { x: [1], y: [] }])
    expect(() => edgeFlip({ epsilon: 1, nodes: 3 }).check(data)).toThrow(/pairs/);
});
