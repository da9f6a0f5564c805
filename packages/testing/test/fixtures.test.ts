// Stored protocols and reports, which every later version must open unchanged.
import { localTestClient, localTestServer } from "@hushstat/testing";
import { repeat } from "#support";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { locator, scalesOf } from "../src/local/protocol.js";
import { openProtocol } from "../src/local/stored-protocol.js";

const fixture = (name) => JSON.parse(readFileSync(new URL(`fixtures/${name}-v1.json`, import.meta.url), "utf8"));
const [levels, bins, reports] = ["levels", "bins", "reports"].map((name) => fixture(`local-test-${name}`));

function placesOf(protocol, value) {
  const terms = openProtocol(protocol);
  return scalesOf(terms).map(({ placeOf }) => placeOf(locator(terms)([value]), 0));
}

test("a protocol on levels and its reports open whole", () => {
  expect(openProtocol(levels)).toEqual({
    mechanism: "ldp-subset-selection",
    statistic: "l2",
    epsilon: 0.5,
    levels: ["left", "stayed", "bought", 0, true],
    missing: "stayed",
  });
  expect(["bought", "0", true, null].flatMap((value) => placesOf(levels, value))).toEqual([2, 3, 4, 1]);
  expect(localTestServer(levels).analyze(reports.levels).scales).toEqual([
    {
      categories: 5,
      statistic: expect.closeTo(1 / 3, 12),
      squaredDistance: expect.closeTo(13.960738, 6),
      pValue: expect.any(Number),
    },
  ]);
});

test("a protocol on bins and its reports open whole", () => {
  expect(openProtocol(bins)).toEqual({
    mechanism: "ldp-genrr",
    statistic: "chi",
    epsilon: 3,
    columns: [
      { name: "age", bounds: [0, 100], missing: 30 },
      { name: "score", centre: 10, scale: 2 },
    ],
    split: "users",
    bins: [2, 4],
  });
  expect([placesOf(bins, { age: 80, score: 9 }), placesOf(bins, null)]).toEqual([
    [2, 13],
    [1, 6],
  ]);
  expect(localTestServer(bins, { reference: "chi-square" }).analyze(reports.bins)).toEqual({
    reject: false,
    pValue: expect.closeTo(0.522928, 6),
    scales: [
      { categories: 4, statistic: expect.closeTo(4, 12), pValue: expect.closeTo(0.261464, 6) },
      { categories: 16, statistic: expect.closeTo(4, 12), pValue: expect.closeTo(0.997737, 6) },
    ],
  });
});

test("today's clients write reports in the stored form", () => {
  const [report] = reports.levels.x;
  expect(localTestClient(levels, { maxEpsilon: 1 })("left")).toEqual({
    ...report,
    answers: [repeat(2, () => expect.any(Number))],
  });
});
