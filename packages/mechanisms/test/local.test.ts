import { insecureSeededRandom } from "@hushstat/core";
import { estimateFrequencies, ldpDiscreteLaplace, localMechanism, randomizedResponse } from "@hushstat/mechanisms";
import { localRandomizer } from "@hushstat/mechanisms/client";
import { average, expectLaw, expectMean, rateTolerance, repeat } from "#support";
import { expect, test } from "vitest";

const NAMES = ["ldp-rappor", "ldp-laplace", "ldp-discrete-laplace", "ldp-genrr", "ldp-subset-selection"];
const reports = (protocol, value, count) => {
  const [mechanism, random] = [localMechanism(protocol), insecureSeededRandom(1)];
  return repeat(count, () => mechanism.sample(value, random));
};

test("the discrete randomisers have the laws whose largest likelihood ratio is e^epsilon", () => {
  const odds = Math.exp(0.5);
  const flip = 1 / (Math.exp(0.25) + 1);
  const bits = reports({ mechanism: "ldp-rappor", levels: 3, epsilon: 0.5 }, 1, 60_000).map((report) =>
    parseInt(report.join(""), 2),
  );
  const flipped = (pattern) => (pattern ^ 2).toString(2).replaceAll("0", "").length;
  expectLaw(
    bits,
    repeat(8, (pattern) => flip ** flipped(pattern) * (1 - flip) ** (3 - flipped(pattern))),
  );

  expectLaw(
    reports({ mechanism: "ldp-genrr", levels: 3, epsilon: 0.5 }, 1, 60_000),
    [1, odds, 1].map((each) => each / (odds + 2)),
  );

  const sets = ["0,1", "0,2", "0,3", "1,2", "1,3", "2,3"];
  const subsets = reports({ levels: 4, epsilon: 0.5 }, 1, 60_000).map((report) => sets.indexOf(String(report)));
  expectLaw(
    subsets,
    sets.map((set) => (set.includes("1") ? odds : 1) / (3 * odds + 3)),
  );
});

test("randomised response tells the truth with odds e^epsilon, and reads 1 as true", () => {
  const [mechanism, random] = [randomizedResponse({ epsilon: 1 }), insecureSeededRandom(1)];
  expectLaw(
    repeat(40_000, () => Number(mechanism.sample(1, random))),
    [1 / (1 + Math.E), Math.E / (1 + Math.E)],
  );
});

test("every coordinate of a discrete Laplace report is an integer, also at 40 levels", () => {
  expect(
    ldpDiscreteLaplace({ levels: 40, epsilon: 1 }).sample(7, insecureSeededRandom(1)).every(Number.isInteger),
  ).toBe(true);
});

test.each(NAMES)("%s frequencies are unbiased, and their intervals cover", (name) => {
  const protocol = { mechanism: name, levels: [..."abcdef"], epsilon: 1.2 };
  const [mechanism, random] = [localMechanism(protocol), insecureSeededRandom(2)];
  const estimates = repeat(400, () => {
    const sent = repeat(300, () => mechanism.sample(random.uniform() < 0.4 ? "b" : "e", random));
    return estimateFrequencies(protocol, JSON.parse(JSON.stringify(sent)), { confidence: 0.8 })[1];
  });
  expectMean(
    estimates.map(({ frequency }) => frequency),
    0.4,
  );
  const coverage = average(estimates.map(({ interval }) => Number(interval[0] <= 0.4 && 0.4 <= interval[1])));
  expect(Math.abs(coverage - 0.8)).toBeLessThan(rateTolerance(0.8, 400));
});

test.each(NAMES)("a %s client reports on any value, and the server refuses what no client sends", (mechanism) => {
  const protocol = { mechanism, levels: 5, epsilon: 0.5 };
  const sent = [NaN, undefined, "unknown", 99, {}].map(localRandomizer(protocol, { maxEpsilon: 0.5 }));
  expect(estimateFrequencies(protocol, sent)).toHaveLength(5);
  for (const bad of [[1, 1], 7, null, [0, 0, 0, 0, NaN]]) {
    expect(() => estimateFrequencies(protocol, [...sent, bad])).toThrow(/reports\[5\]: is not a/);
  }
});

test("a client refuses a server's epsilon above its own limit, and has no default limit", () => {
  expect(() => localRandomizer({ levels: 2, epsilon: 50 }, { maxEpsilon: 2 })).toThrow(/above this client's/);
  for (const limit of [undefined, {}, { maxEpsilon: NaN }, { maxEpsilon: Infinity }, { maxEpsilon: "2" }]) {
    expect(() => localRandomizer({ levels: 2, epsilon: 1 }, limit)).toThrow(/^maxEpsilon/);
  }
});

test.each([
  ["ldp-laplace", 3 * 8],
  ["ldp-discrete-laplace", (2 * Math.exp(-0.5)) / (1 - Math.exp(-0.5)) ** 2],
])("%s puts noise of scale 2 / epsilon on each coordinate", (mechanism, variance) => {
  const sent = reports({ mechanism, levels: 3, epsilon: 1 }, 1, 20_000);
  for (const axis of [0, 2])
    expectMean(
      sent.map((report) => report[axis] ** 2),
      variance,
    );
});

test("an unknown value is reported exactly as the first level is", () => {
  for (const mechanism of NAMES) {
    const protocol = { mechanism, levels: 3, epsilon: 1 };
    expect(reports(protocol, "unknown", 20)).toEqual(reports(protocol, 0, 20));
  }
});
