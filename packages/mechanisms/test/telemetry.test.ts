import { insecureSeededRandom } from "@hushstat/core";
import { estimateFrequencies, ldpNumber, localMechanism, openTally, parseTally } from "@hushstat/mechanisms";
import { localRandomizer, openLocalClient } from "@hushstat/mechanisms/client";
import { expectLaw, expectMean, rateTolerance, repeat } from "#support";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { numberChannel } from "../src/local/number.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}-v1.json`, import.meta.url), "utf8");
const COMMUTE = { name: "commute", levels: ["bus", "bike", "car"], epsilon: 2 };
const MINUTES = { name: "minutes", bounds: [0, 120], epsilon: 2 };

function tallyOf(protocol, reports, options) {
  const tally = openTally(protocol, options);
  reports.forEach(tally.add);
  return tally;
}

describe("a number", () => {
  const VALUES = [-Infinity, -1e300, -10, -9.999, 0, 7.5, 10, 29.999, 30, 31, Infinity, NaN, null, "junk", "12", {}];

  /** The chance of each report, worked out afresh from the definition. */
  function lawOf(value, points, epsilon) {
    const number = typeof value === "number" || value === "12" ? Number(value) : NaN;
    const position = ((Math.min(30, Math.max(-10, Number.isNaN(number) ? 10 : number)) + 10) / 40) * (points - 1);
    const weightAt = (point) => Math.max(0, 1 - Math.abs(position - point));
    return repeat(points, (point) => (1 + Math.expm1(epsilon) * weightAt(point)) / (Math.expm1(epsilon) + points));
  }

  test.each([
    [0.5, 2],
    [2, 3],
    [4, 5],
  ])("at epsilon %d, no two values' reports differ by more than that", (epsilon, points) => {
    const [mechanism, random] = [ldpNumber({ bounds: [-10, 30], epsilon }), insecureSeededRandom(1)];
    const laws = VALUES.map((value) => lawOf(value, points, epsilon));
    VALUES.forEach((value, at) =>
      expectLaw(
        repeat(3000, () => mechanism.sample(value, random)),
        laws[at],
      ),
    );
    const losses = laws.flatMap((one) =>
      laws.flatMap((other) => one.map((chance, at) => Math.log(chance / other[at]))),
    );
    expect(Math.max(...losses)).toBeCloseTo(epsilon, 12);
  });

  test("its position never leaves the points, whatever the bounds", () => {
    for (const bounds of [
      [0.1, 0.3],
      [-1e100, 1e100],
      [2 ** 53, 2 ** 53 + 2],
      [0, 1e-100],
    ]) {
      const { positionOf, points } = numberChannel({ bounds, epsilon: 1e9 });
      expect([...bounds, -Infinity, Infinity].map(positionOf)).toEqual([0, 1023, 0, points.levels.length - 1]);
    }
  });

  test.each([0.5, 2, 8])("its mean is unbiased, and its interval covers, at epsilon %d", (epsilon) => {
    const [mechanism, random, runs] = [ldpNumber({ bounds: [0, 120], epsilon }), insecureSeededRandom(2), 400];
    // A skewed value whose mean is 40.
    const report = () => mechanism.sample(120 * random.uniform() ** 2, random);
    const estimates = repeat(runs, () => tallyOf(mechanism.protocol, repeat(500, report)).estimate());
    expectMean(
      estimates.map(({ value }) => value),
      40,
    );
    const covered = estimates.filter(({ interval }) => interval[0] <= 40 && 40 <= interval[1]).length / runs;
    expect(Math.abs(covered - 0.95)).toBeLessThan(rateTolerance(0.95, runs));
  });

  test("bad protocols are refused", () => {
    for (const bounds of [[1, 1], [0, Infinity], [0], ["0", "1"], "0,1"])
      expect(() => localRandomizer({ bounds, epsilon: 1 }, { maxEpsilon: 1 })).toThrow(/^bounds/);
    expect(() => openTally({ bounds: [0, 1], epsilon: NaN })).toThrow(/^epsilon/);
    expect(() => openTally({ ...MINUTES, mechanism: "ldp-laplace" })).toThrow(/^mechanism/);
    expect(() => estimateFrequencies(MINUTES, [0])).toThrow("Use openTally");
  });
});

describe("a tally", () => {
  const random = insecureSeededRandom(3);
  const reportsOf = (protocol, count) =>
    repeat(count, (user) => localMechanism(protocol).sample(user % 4 ? "bus" : "car", random));

  test.each([{ epsilon: 3 }, { name: "other" }, { levels: ["bike", "bus", "car"] }, { mechanism: "ldp-rappor" }])(
    "sets aside reports of a protocol that differs in %j",
    (change) => {
      const report = localRandomizer({ ...COMMUTE, ...change }, { maxEpsilon: 3, named: true })("bus");
      expect(openTally(COMMUTE).add(report)).toBe("mismatched");
      expect(() => estimateFrequencies(COMMUTE, [report])).toThrow("reports[0]: names another protocol");
    },
  );

  test("takes named and bare reports alike, unless it is told otherwise", () => {
    const bare = reportsOf(COMMUTE, 200);
    const named = bare.map((value) => ({ version: 1, protocol: openTally(COMMUTE).id, value }));
    for (const reports of [bare, named]) {
      expect(tallyOf(COMMUTE, reports).estimate().value).toEqual(estimateFrequencies(COMMUTE, bare));
      expect(estimateFrequencies(COMMUTE, reports)).toEqual(estimateFrequencies(COMMUTE, bare));
    }
    const strict = tallyOf(COMMUTE, [...bare, ...named, "junk"], { requireNamed: true });
    expect([strict.count, strict.setAside]).toEqual([200, { mismatched: 200, malformed: 1, absurd: 0 }]);
    expect(parseTally(JSON.stringify(strict)).add(bare[0])).toBe("mismatched");
  });

  test.each(["ldp-laplace", "ldp-discrete-laplace"])(
    "of %s counts what is malformed or absurd, and leaves it out",
    (mechanism) => {
      const protocol = { ...COMMUTE, mechanism };
      const [honest, { id }] = [reportsOf(protocol, 300), openTally(protocol)];
      const malformed = [
        null,
        undefined,
        "x",
        1,
        [],
        [0, 0],
        [0, 0, NaN],
        [0, 0, "1"],
        {},
        { version: 1, protocol: id },
      ];
      const tally = tallyOf(protocol, [...malformed, [1e9, 0, 0], [0, -100, 0], ...honest]);
      expect([tally.count, tally.setAside]).toEqual([300, { mismatched: 0, malformed: 10, absurd: 2 }]);
      expect(tally.estimate()).toEqual({
        value: estimateFrequencies(protocol, honest),
        covers: "noise and sampling",
        warnings: [expect.stringContaining("10 malformed, 2 absurd")],
      });
      expect(() => estimateFrequencies(protocol, [...honest, [1e9, 0, 0]])).toThrow("far beyond the noise");
    },
  );

  test.each(["ldp-laplace", "ldp-discrete-laplace"])(
    "no honest report of %s is absurd, at any epsilon",
    (mechanism) => {
      for (const epsilon of [1e-9, 0.1, 30, 1e9]) {
        const protocol = { ...COMMUTE, mechanism, epsilon };
        expect(tallyOf(protocol, reportsOf(protocol, 300)).count).toBe(300);
      }
    },
  );

  test("merges, and is stored, without loss", () => {
    const reports = [...reportsOf(COMMUTE, 300), "junk"];
    const [first, second, third] = [0, 100, 200].map((start) =>
      tallyOf(COMMUTE, reports.slice(start, start < 200 ? start + 100 : 301)),
    );
    const merged = parseTally(JSON.stringify(first)).merge(second).merge(JSON.stringify(third));
    expect(merged.toJSON()).toEqual(tallyOf(COMMUTE, reports).toJSON());
    expect(() => merged.merge(merged)).toThrow("twice");
    expect(() => merged.merge(openTally({ ...COMMUTE, epsilon: 3 }))).toThrow("Keep one tally for each protocol");
    expect(() => merged.merge({ ...third.toJSON(), count: 5 })).toThrow("damaged");
    expect(merged.count).toBe(300);
  });

  test("says when it has too few reports", () => {
    expect(() => tallyOf(MINUTES, [7]).estimate()).toThrow("no report that counts, and 1 in setAside");
    expect(tallyOf(MINUTES, [1, 1]).estimate().warnings).toEqual([expect.stringContaining("too few reports")]);
  });

  test("its first stored form opens whole, and counts the first named reports", () => {
    const stored = JSON.parse(fixture("tallies"));
    const tallies = stored.map(parseTally);
    expect(JSON.parse(JSON.stringify(tallies))).toEqual(stored);
    expect(JSON.parse(fixture("named-reports")).map((report, at) => tallies[at].add(report))).toEqual([
      "counted",
      "counted",
    ]);
  });
});

describe("a device", () => {
  function storageWith(text) {
    const kept = new Map([["hushstat-client", text]]);
    return { getItem: (key) => kept.get(key), setItem: (key, own) => kept.set(key, own) };
  }
  const WIDE = { levels: 200, epsilon: 1 };

  test("repeats its answer for nothing, whatever the value has become", async () => {
    const storage = storageWith();
    const first = await openLocalClient({ budget: 1, storage }).answer(WIDE, 5);
    const reloaded = openLocalClient({ budget: 1, storage });
    for (const value of [5, 6])
      expect(await reloaded.answer(WIDE, value)).toEqual({ report: first.report, isNew: false });
    expect([first.isNew, await reloaded.spent()]).toEqual([true, 1]);
    expect(openTally(WIDE).add(first.report)).toBe("counted");
  });

  test("spends its budget exactly, and no more, even on questions that come at once", async () => {
    const client = openLocalClient({ budget: 1, storage: storageWith() });
    const outcomes = await Promise.allSettled(
      repeat(13, (at) => client.answer({ ...MINUTES, name: `q${at}`, epsilon: 1 / 11 }, 30)),
    );
    expect(outcomes.map(({ reason }) => reason?.code)).toEqual([...repeat(11, () => undefined), "budget", "budget"]);
    expect(await client.spent()).toBeCloseTo(1, 12);
  });

  test("refuses a question above its limit, and spends nothing on it", async () => {
    const client = openLocalClient({ budget: 10, maxEpsilon: 1, storage: storageWith() });
    await expect(client.answer(COMMUTE, "bus")).rejects.toThrow("above this client's maxEpsilon");
    await expect(client.answer({ ...COMMUTE, epsilon: -1 }, "bus")).rejects.toThrow(/^epsilon/);
    expect(await client.spent()).toBe(0);
  });

  test("never stores the true value", async () => {
    const storage = storageWith();
    await openLocalClient({ budget: 2, storage }).answer(MINUTES, 37.125);
    expect(storage.getItem("hushstat-client")).not.toContain("37.125");
  });

  test("gives no report if its storage is damaged, full or forgetful", async () => {
    const stored = JSON.parse(fixture("client"));
    const refunded = { ...stored, answers: [{ ...stored.answers[0], epsilon: -5 }] };
    const full = () => {
      throw new Error("quota");
    };
    for (const [storage, message] of [
      ...[
        "",
        "null",
        fixture("client").slice(0, 60),
        JSON.stringify({ ...stored, version: 2 }),
        JSON.stringify(refunded),
      ].map((text) => [storageWith(text), "damaged, or is from a later"]),
      [{ getItem: async () => null, setItem() {} }, "damaged"],
      [{ getItem: () => null, setItem: full }, "quota"],
      [{ getItem: () => null, setItem() {} }, "does not keep"],
    ])
      await expect(openLocalClient({ budget: 9, storage }).answer(WIDE, 1)).rejects.toThrow(message);
  });

  test("has no default budget, and refuses options that it would not honour", () => {
    const storage = storageWith();
    for (const budget of [undefined, 0, Infinity, "4"])
      expect(() => openLocalClient({ budget, storage })).toThrow(/^budget/);
    expect(() => openLocalClient({ budget: 1, maxEpsilon: NaN, storage })).toThrow(/^maxEpsilon/);
    expect(() => openLocalClient({ budget: 1, maxEps: 0.5, storage })).toThrow(/^maxEps: is no option/);
    expect(() => openLocalClient({ budget: 1 })).toThrow(/^storage: is required/);
  });

  test("its first stored form opens whole", async () => {
    const client = openLocalClient({ budget: 4, storage: storageWith(fixture("client")) });
    const answers = await Promise.all([COMMUTE, MINUTES].map((protocol) => client.answer(protocol, null)));
    expect(answers).toEqual(JSON.parse(fixture("named-reports")).map((report) => ({ report, isNew: false })));
    expect(await client.spent()).toBe(4);
  });
});
