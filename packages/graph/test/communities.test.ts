import { expectAllClose, repeat } from "#support";
import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import {
  acsbmSpectral,
  communityError,
  edgeFlip,
  edgeFlipSpectralDcbm,
  edgeFlipSpectralSbm,
  fitAcsbm,
  noisySpectrum,
  spectralCommunities,
} from "@hushstat/graph";
import { normalCdf } from "@hushstat/numeric";
import { expect, test } from "vitest";
import { runPlan } from "../../cli/test/harness.js";
import { fitBlockGlm } from "../src/acsbm/block-glm.js";
import { cheapestMatching } from "../src/assignment.js";
import { randomGraph } from "./random-graph.js";

const labelsOf = (found) => found.map(({ community }) => community);
const cliques = (nodes, size) =>
  randomGraph(
    nodes,
    (one, other) => Number(Math.floor(one / size) === Math.floor(other / size)),
    insecureSeededRandom(1),
  );

test.each([edgeFlipSpectralSbm, edgeFlipSpectralDcbm].map((method) => [method.id, method]))(
  "%s separates identical cliques and the two sides of a bipartite graph",
  async (_, method) => {
    const run = async (edges, k) =>
      labelsOf((await runWithoutNoiseForTests(method({ epsilon: 1, nodes: 60, k }), edges)).value);
    expect(await run(cliques(60, 20), 3)).toEqual(repeat(60, (node) => Math.floor(node / 20)));
    const bipartite = randomGraph(60, (one, other) => 0.7 * ((one + other) % 2), insecureSeededRandom(2));
    expect(await run(bipartite, 2)).toEqual(repeat(60, (node) => node % 2));
    for (const label of await run([], 2)) expect([0, 1]).toContain(label);
  },
);

test("the degree correction keeps hubs with their community, and a lone node gets community 0", async () => {
  const [truth, weight] = [repeat(400, (node) => node % 2), (node) => (node < 40 ? 1 : 0.2)];
  const chance = (one, other) => weight(one) * weight(other) * (truth[one] === truth[other] ? 1 : 0.05);
  const { value: graph } = await runWithoutNoiseForTests(
    edgeFlip({ epsilon: 1, nodes: 401 }),
    randomGraph(400, chance, insecureSeededRandom(3)),
  );
  const [plain, corrected] = ["sbm", "dcbm"].map((model) =>
    spectralCommunities(graph, { k: 2, model }, { random: insecureSeededRandom(4) }),
  );
  expect(communityError(corrected.slice(0, 400), truth).overall).toBeLessThan(0.02);
  expect(communityError(plain.slice(0, 400), truth).overall).toBeGreaterThan(0.1);
  expect(corrected[400]).toEqual({ node: 400, community: 0 });
});

test("the spectrum shows the number of communities above the noise", async () => {
  const { value: graph } = await runSeededForTests(edgeFlip({ epsilon: 1, nodes: 300 }), cliques(300, 100), 5);
  const { eigenvalues, noiseEdge } = noisySpectrum(graph, 5, { random: insecureSeededRandom(6) });
  expect(eigenvalues.map((value) => Math.round(Math.abs(value) / noiseEdge))).toEqual([3, 3, 3, 1, 1]);
  expect(() => noisySpectrum(graph, 2, { signal: AbortSignal.abort() })).toThrow(/abort/);
});

test.each(["k-means", "unit-k-means", "gaussian-mixture"])(
  "with %s, three communities line up across covariates",
  async (clustering) => {
    const random = insecureSeededRandom(7);
    const truth = random.shuffle(repeat(600, (node) => node % 3));
    const covariates = { shift: repeat(600, () => "abc"[random.below(3)]) };
    const block = (one, other) => (one === other ? [-0.8, -1, -0.9][one] : -2.5);
    const chance = (one, other) =>
      Math.exp(block(truth[one], truth[other]) + 0.6 * Number(covariates.shift[one] === covariates.shift[other]));
    const { value: graph } = await runSeededForTests(
      edgeFlip({ epsilon: 3, nodes: 600 }),
      randomGraph(600, chance, random),
      8,
    );
    const { communities, blocks, coefficients } = fitAcsbm(graph, { k: 3, covariates, clustering }, { random });
    expect(communityError(communities, truth).overall).toBeLessThan(0.01);
    // Five standard errors are about 0.05 for the effect and 0.11 for a sparse block.
    expect(coefficients).toEqual([{ name: "same shift", estimate: expect.closeTo(0.6, 1) }]);
    const order = [...new Set(truth)];
    expectAllClose(
      blocks.flat(),
      order.flatMap((one) => order.map((other) => block(one, other))),
      0.11,
    );
  },
);

test.each(
  Object.entries({ identity: (x) => x, log: Math.exp, logit: (x) => 1 / (1 + Math.exp(-x)), probit: normalCdf }),
)("the %s link recovers exact block means, and survives impossible ones", (link, inverse) => {
  const truth = link === "identity" ? [0.2, 0.1, 0.05] : [-1, -1.5, 0.3];
  const cells = [[0], [1], [0, 2], [1, 2]].map((terms) => ({
    terms,
    pairs: 1000,
    density: inverse(terms.reduce((sum, term) => sum + truth[term], 0)),
  }));
  expectAllClose(fitBlockGlm(cells, 3, link, 0.1), truth, 1e-6);
  const wild = cells.map((cell, index) => ({ ...cell, density: [-3, 0, 9, -1][index] }));
  expect(fitBlockGlm(wild, 4, link, 0.4).every(Number.isFinite)).toBe(true);
});

test("covariates that cannot be fitted are refused before any charge", () => {
  for (const [covariates, message] of [
    [{}, /is empty/],
    [{ age: [1, 2] }, /2 values for 4 nodes/],
    [{ age: [1, 1, 1, 1] }, /same for every node/],
    [{ age: [1, 1, 2, 2], year: ["a", "a", "b", "b"] }, /exactly as "age"/],
    [{ age: [1, 1, 1, 2] }, /fewer than k nodes have age=2/],
  ]) {
    expect(() => acsbmSpectral({ epsilon: 1, nodes: 4, k: 2, covariates })).toThrow(message);
  }
  expect(() => edgeFlipSpectralSbm({ epsilon: 1, nodes: 4, k: 5 })).toThrow(/more than the 4 nodes/);
});

test("the matching is the cheapest of all permutations", () => {
  const random = insecureSeededRandom(9);
  const permutations = (items) =>
    items.length
      ? items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]))
      : [[]];
  for (let trial = 0; trial < 30; trial++) {
    const costs = repeat(5, () => repeat(5, () => random.below(20)));
    const costOf = (rows) => rows.reduce((sum, row, column) => sum + costs[row][column], 0);
    expect(costOf(cheapestMatching(costs))).toBe(Math.min(...permutations([0, 1, 2, 3, 4]).map(costOf)));
  }
});

test("one community for all is wholly wrong in the worst community", () => {
  const found = (labels) => labels.map((community, node) => ({ node, community }));
  expect(communityError(found([0, 0, 0, 0]), [..."aaab"])).toEqual({ overall: 0.25, worstCommunity: 1 });
  expect(communityError(found([1, 1, 1, 0, 0]), [..."aaaab"])).toEqual({ overall: 0.2, worstCommunity: 0.25 });
});

test.each([
  ["numeric", 60, (node) => node],
  ["text", 60, (node) => node],
  ["text", repeat(60, (node) => `n${node}`), (node) => `n${node}`],
])("an edge list with %s ends runs from a plan (%#)", async (type, nodes, nameOf) => {
  const { x, y } = cliques(60, 30);
  const csv = `from,to\n${x.map((node, row) => `${nameOf(y[row])},${nameOf(node)}`).join("\n")}\n999,\n`;
  const shared = { x: "from", y: "to", nodes, k: 2 };
  const analyses = [
    { method: "edge-flip-spectral-dcbm", ...shared, epsilon: 10 },
    { method: "edge-flip-spectral-sbm", ...shared },
    { method: "acsbm-spectral", ...shared, covariates: { odd: repeat(60, (node) => node % 2) } },
  ];
  const plan = {
    neighbours: "add-remove",
    columns: { from: { type }, to: { type } },
    budget: { epsilon: 50 },
    analyses,
  };
  const { out, error } = await runPlan(plan, csv, "--json");
  expect(out, error).not.toBe("");
  const { results, spent } = JSON.parse(out);
  for (const { value, guarantee } of results) {
    expect(value).toEqual(repeat(60, (node) => ({ node: nameOf(node), community: Math.floor(node / 30) })));
    expect(guarantee).toMatchObject({ neighbours: "add-remove", public: expect.arrayContaining(["the nodes"]) });
  }
  expect(spent.epsilon).toBeCloseTo(50, 6);
});
