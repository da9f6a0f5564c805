import { insecureSeededRandom } from "@hushstat/core";
import { localChannel } from "@hushstat/mechanisms";
import {
  ldpAdaptiveDensityTest,
  ldpChiTest,
  ldpDensityTest,
  ldpL2Test,
  ldpProjchiTest,
  localTestServer,
} from "@hushstat/testing";
import { localTestClient } from "@hushstat/testing/client";
import { expectLaw, expectMean, rateTolerance, repeat } from "#support";
import { expect, test } from "vitest";
import { analyseAnswers } from "../src/local/analysis.js";
import { locator, scalesOf } from "../src/local/protocol.js";
import { sealProtocol } from "../src/local/stored-protocol.js";
import { expectRate, releasesOf } from "./expectations.js";
import { alternating, categories, normals, rejectionRate } from "./samples.js";

const overTheWire = (message) => JSON.parse(JSON.stringify(message));
const cap = { maxEpsilon: 8 };
const standard = [{ scale: 1 }];

function analyzed(estimator, groups, options) {
  const protocol = estimator.protocol();
  const [x, y] = groups.map((group) =>
    group.map((answer) => ({ format: "hushstat-local-report", version: 1, protocol: protocol.id, answers: [answer] })),
  );
  return localTestServer(protocol, options).analyze({ x, y }).scales[0];
}

test("the statistics have the reference values", () => {
  const settings = { levels: 3, epsilon: 1 };
  const bits = [
    ["100", "110", "001", "101"],
    ["010", "011", "110"],
  ].map((group) => group.map((word) => [...word].map(Number)));
  const indices = [
    [0, 0, 1, 2],
    [1, 1, 2],
  ];
  const l2 = analyzed(ldpL2Test({ ...settings, mechanism: "ldp-rappor" }), bits);
  expect(l2.statistic).toBeCloseTo(1 / 3, 9);
  expect(l2.squaredDistance).toBeCloseTo(1 / 3 / Math.tanh(0.25) ** 2, 6);
  expect(analyzed(ldpProjchiTest(settings), bits).statistic).toBeCloseTo(3.804762, 6);
  expect(analyzed(ldpProjchiTest(settings), bits, { reference: "chi-square" }).statistic).toBeCloseTo(8.800705, 6);
  const chi = analyzed(ldpChiTest(settings), indices, { reference: "chi-square" });
  expect([chi.statistic, chi.pValue]).toEqual([
    expect.closeTo(2.236111, 6),
    expect.closeTo(Math.exp(-2.236111 / 2), 6),
  ]);
  expect(analyzed(ldpL2Test({ ...settings, mechanism: "ldp-genrr" }), indices).statistic).toBeCloseTo(0, 9);
  // With many levels the reports are counted and never expanded.
  expect(analyzed(ldpChiTest({ levels: 99, epsilon: 1 }), indices).statistic).toBeCloseTo(2.236111, 6);
});

test("the rules for bins and scales have the reference values, and never degenerate", () => {
  const columns = (axes) => repeat(axes, () => standard[0]);
  const bins = (options, size) => ldpDensityTest({ smoothness: 1, ...options }).protocol(size).bins;
  expect(bins({ epsilon: 1, columns: columns(2) }, 10_000)).toEqual([6]);
  expect(bins({ epsilon: 1, columns: columns(2), smoothnessClass: "besov" }, 10_000)).toEqual([4]);
  expect(bins({ epsilon: 0.1, columns: columns(3) }, 1000)).toEqual([2]);
  const scales = (epsilon) => ldpAdaptiveDensityTest({ epsilon, columns: standard }).protocol(1000).bins;
  expect([scales(1), scales(0.25)]).toEqual([[2, 4, 8], [2]]);
});

test("every point has a bin, with the upper bound in the last", () => {
  const columns = [
    { name: "age", bounds: [0, 8] },
    { name: "score", centre: 10, scale: 2 },
  ];
  const protocol = ldpDensityTest({ epsilon: 1, columns }).protocol();
  const [{ placeOf }] = scalesOf(protocol);
  const points = [[8, Infinity], { age: 2, score: 9 }, [-1, -1e308], null, ["junk", NaN]];
  expect(points.map((point) => placeOf(locator(protocol)([point]), 0))).toEqual([15, 5, 0, 10, 10]);
});

test.each(["ldp-subset-selection", "ldp-rappor", "ldp-genrr", "ldp-laplace", "ldp-discrete-laplace"])(
  "the squared distance from %s reports is unbiased",
  (mechanism) => {
    const [random, terms] = [insecureSeededRandom(1), { mechanism, statistic: "l2", levels: 6, epsilon: 1.2 }];
    const { randomize } = localChannel(terms);
    const answers = (change) =>
      categories(random, 300, alternating(6, change)).map((place) => [randomize(place, random)]);
    const estimate = () =>
      analyseAnswers(terms, [answers(0.15), answers(-0.15)], { permutations: 1, alpha: 0.5 }, random);
    expectMean(
      repeat(150, () => estimate().scales[0].squaredDistance),
      6 * 0.3 ** 2,
    );
  },
);

test("ties count against rejection", async () => {
  const alike = (random) => ({ x: categories(random, 20, [1, 1]), y: categories(random, 20, [1, 1]) });
  const rate = await rejectionRate(ldpChiTest({ epsilon: 1, levels: 2, permutations: 199 }), 1500, alike);
  expect(rate).toBeLessThan(0.025 + rateTolerance(0.025, 1500));
});

test.each([
  ["l2", ldpL2Test, 0.42],
  ["chi", ldpChiTest, 0.4],
  ["projchi", ldpProjchiTest, 0.28],
])("the %s test has the reference power", async (_name, method, power) => {
  const sample = (random, change) => categories(random, 1000, alternating(4, change));
  const makeData = (random) => ({ x: sample(random, 0.04), y: sample(random, -0.04) });
  await expectRate(method({ epsilon: 1, levels: 4, permutations: 199 }), 150, makeData, power);
});

test("the large-sample projected test holds its level", async () => {
  const alike = (random) => ({ x: categories(random, 100, [1, 1, 1, 1]), y: categories(random, 100, [1, 1, 1, 1]) });
  await expectRate(ldpProjchiTest({ epsilon: 1, levels: 4, reference: "chi-square" }), 500, alike, 0.05);
});

test("the large-sample projected test holds its level with many categories, and with more of them than reports", async () => {
  const estimator = ldpProjchiTest({ epsilon: 1, levels: 24, reference: "chi-square" });
  const alike = (size) => (random) => ({
    x: repeat(size, () => random.below(24)),
    y: repeat(size, () => random.below(24)),
  });
  await expectRate(estimator, 300, alike(30), 0.05);
  expect(await rejectionRate(estimator, 10, alike(10))).toBe(0);
});

test("splitting the users has more power than splitting the budget, at the same cost to each", async () => {
  const makeData = (random) => ({ x: normals(random, 2000), y: normals(random, 2000, 0, Math.sqrt(5)) });
  const options = { epsilon: 2, columns: standard, mechanism: "ldp-rappor", permutations: 399 };
  for (const [split, power, calls, epsilon] of [
    ["users", 0.95, 4000, 2],
    ["budget", 0.22, 20_000, 0.4],
  ]) {
    const estimator = ldpAdaptiveDensityTest({ ...options, split });
    await expectRate(estimator, 12, makeData, power);
    const releases = await releasesOf(estimator, makeData(insecureSeededRandom(1)));
    expect([releases.length, releases[0].mechanism.cost.events]).toEqual([calls, [{ mechanism: "pure", epsilon }]]);
  }
});

test("clients and server work apart, through JSON alone", () => {
  const issued = ldpAdaptiveDensityTest({ epsilon: 8, columns: standard, scales: 3 }).protocol();
  const protocol = Object.fromEntries(Object.entries(overTheWire(issued)).reverse());
  const [report, server] = [localTestClient(protocol, cap), localTestServer(protocol, { permutations: 299 })];
  const [x, y] = [-3, 3].map((value) => server.assignScales(90).map((scale) => overTheWire(report(value, scale))));
  expect(repeat(3, (scale) => x.filter(({ answers }) => answers[scale] !== null).length)).toEqual([30, 30, 30]);
  expect(server.analyze({ x, y })).toMatchObject({ reject: true, pValue: expect.closeTo(0.01, 12) });
  expect(() => server.check(report(Symbol()))).not.toThrow();
});

test("damaged protocols and foreign reports are refused", () => {
  const [protocol, other] = [1, 2].map((epsilon) => ldpChiTest({ epsilon, levels: ["a", "b"] }).protocol());
  const [server, report] = [localTestServer(protocol), localTestClient(protocol, cap)("a")];
  expect(() => localTestClient({ ...protocol, epsilon: 9 }, cap)).toThrow("damaged");
  expect(() => localTestClient({ ...protocol, version: 2 }, cap)).toThrow("unknown version 2");
  expect(() => localTestServer(null)).toThrow("not a local test's protocol");
  for (const [damaged, message] of [
    [localTestClient(other, cap)("a"), "another protocol"],
    [{ ...report, version: 2 }, "unknown version 2"],
    [{ ...report, answers: [2] }, "not a ldp-genrr report"],
    [{ ...report, answers: [null] }, "must answer 1 of 1"],
    [null, "not a local test's report"],
  ]) {
    expect(() => server.analyze({ x: [report, report], y: [report, damaged] })).toThrow(
      new RegExp(`y\\[1\\].*${message}`),
    );
  }
});

test("a client spends no more than its own cap, whatever the server asks", () => {
  const protocol = ldpChiTest({ epsilon: 3, levels: 2 }).protocol();
  expect(() => localTestClient(protocol, { maxEpsilon: 2 })).toThrow("is 3, above this client's maxEpsilon of 2");
  for (const options of [undefined, {}, { maxEpsilon: NaN }, { maxEpsilon: Infinity }, { maxEpsilon: "9" }]) {
    expect(() => localTestClient(protocol, options)).toThrow("maxEpsilon: must be a positive number");
  }
  expect(localTestClient(protocol, { maxEpsilon: 3 })(1).protocol).toBe(protocol.id);
});

test.each([
  ["epsilon", { epsilon: "1" }],
  ["statistic", { statistic: "constructor" }],
  ["mechanism", { statistic: "chi" }],
  ["bins", { bins: [] }],
  ["split", { split: "neither" }],
  ["extra", { extra: 1 }],
  // This fill would make the client throw on blank values alone.
  ["columns", { columns: [{ bounds: [0, 1], missing: { valueOf: 0, toString: 0 } }] }],
  ["columns", { columns: [{ bounds: [1, 0] }] }],
  ["levels", { levels: 1e12 }],
])("a protocol with a valid checksum and an invalid %s is refused", (field, change) => {
  const terms = { mechanism: "ldp-rappor", statistic: "l2", epsilon: 1, columns: standard, bins: [2], split: "users" };
  expect(() => localTestServer(sealProtocol(terms))).not.toThrow();
  const protocol = sealProtocol({ ...terms, ...change });
  expect(() => localTestClient(protocol, cap)).toThrow(`invalid field "${field}"`);
  expect(() => localTestServer(protocol)).toThrow(`invalid field "${field}"`);
});

test("a client's reports carry the noise of the protocol's epsilon, shared among the scales that it answers", () => {
  for (const [split, epsilon] of [
    ["users", 2],
    ["budget", 1],
  ]) {
    const options = { epsilon: 2, columns: standard, scales: 2, split, mechanism: "ldp-genrr" };
    const report = localTestClient(ldpAdaptiveDensityTest(options).protocol(), cap);
    const lie = 1 / (1 + Math.exp(epsilon));
    expect(report(-3, 0).answers[1] === null).toBe(split === "users");
    expectLaw(
      repeat(4000, () => report(-3, 0).answers[0]),
      [1 - lie, lie],
    );
  }
});

test.each([
  [() => ldpAdaptiveDensityTest({ epsilon: 1, columns: standard, scales: 5, permutations: 98 }), "Use at least 99"],
  [() => ldpAdaptiveDensityTest({ epsilon: 1, columns: standard }).protocol(), "at least 16"],
  [() => ldpDensityTest({ epsilon: 1, columns: repeat(20, () => standard[0]) }), "do not fit in memory"],
  [() => ldpDensityTest({ epsilon: 1, columns: [{}] }), "needs either bounds"],
  [() => ldpChiTest({ epsilon: 1, levels: 3, mechanism: "ldp-rappor" }), "ldp-genrr reports only"],
  [() => ldpL2Test({ epsilon: 1, levels: 3, missing: 3 }), "one of the levels"],
  [() => ldpL2Test({ epsilon: 1, levels: 3, reference: "chi-square" }), "Use permutation"],
])("bad setting %# is refused with its fix", (make, message) => {
  expect(make).toThrow(message);
});
