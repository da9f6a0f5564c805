import { auditMethod, conformance, sensitivitySearch, statisticalAudit } from "@hushstat/audit";
import { defineMethod, insecureSeededRandom } from "@hushstat/core";
import { laplace, randomizedResponse } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import { mean } from "@hushstat/statistics";
import { average, expectMean, rateTolerance, repeat } from "#support";
import { expect, test } from "vitest";
import * as z from "zod";
import { attackSums } from "./logistic-attack.js";
import { SPECIMENS } from "./specimens.js";

const pluginOf = (method) => ({ name: "under test", interfaceVersion: 1, methods: [method] });

test.each(Object.entries(SPECIMENS))("flags %s", async (_name, [instrument, method]) => {
  const { violated, findings, lowerBound, claimed } = await auditMethod(method, {
    runs: instrument === "statistical" ? 40_000 : 8,
  });
  expect(violated).toBe(true);
  expect(findings.map(({ kind }) => kind)).toEqual(instrument === "statistical" ? [] : [instrument]);
  expect(lowerBound > claimed).toBe(instrument === "statistical");
});

test.each([
  ["laplace", laplace({ sensitivity: 1, epsilon: 1 }), [0, 1]],
  ["randomized-response", randomizedResponse({ epsilon: 1 }), [false, true]],
])("the lower bound on %s at epsilon 1 lies between 0.9 and 1", async (_id, mechanism, pair) => {
  const { lowerBound } = await statisticalAudit(mechanism, pair, { runs: 100_000 });
  expect(lowerBound).toBeGreaterThanOrEqual(0.9);
  expect(lowerBound).toBeLessThanOrEqual(1);
});

test("false alarms on a tight mechanism stay within their stated rate", async () => {
  const alarms = [];
  for (let seed = 0; seed < 300; seed++) {
    alarms.push(
      Number(
        (await statisticalAudit(laplace({ sensitivity: 1, epsilon: 1 }), [0, 1], { runs: 400, falseAlarm: 0.2, seed }))
          .violated,
      ),
    );
  }
  expect(average(alarms)).toBeLessThan(0.2 + rateTolerance(0.2, 300));
});

test("the search reaches the declared sensitivity of a tight method", async () => {
  const [setting] = mean.audit(1);
  const { finding, worstShare } = await sensitivitySearch(mean(setting.options), setting);
  expect([finding, worstShare]).toEqual([undefined, expect.closeTo(1, 3)]);
});

test("conformance reports a loose schema, a false stated cost and a junk cell that escapes", async () => {
  const careless = defineMethod({
    id: "careless",
    kind: "estimator",
    summary: "Breaks the contract.",
    options: z.object({ epsilon: z.number() }),
    create: () => ({
      cost: {
        ...laplace({ sensitivity: 1, epsilon: 2 }).cost,
        stated: { epsilon: 1, delta: 0 },
        neighbours: "replace-one",
      },
      estimate: (cells) => ({ value: total(cells) }),
    }),
    audit: (epsilon) => [
      { options: { epsilon }, table: { domains: [{ type: "numeric" }], rows: 3, data: ([cells]) => cells } },
    ],
  });
  await expect(conformance(pluginOf(careless))).rejects.toThrow(
    /unknown option[^]*epsilon 0[^]*above the 1 that[^]*not finite[^]*beyond its noisy/,
  );
});

test("conformance reports an accountant that errs low", async () => {
  const create = () => ({ supports: () => true, epsilon: () => 0.5 });
  const optimist = defineMethod({
    id: "optimist",
    kind: "accountant",
    summary: "Errs low.",
    options: z.object({}),
    create,
  });
  await expect(conformance(pluginOf(optimist))).rejects.toThrow(/below the exact/);
});

test("progress that follows the data is a leak", async () => {
  const talkative = {
    cost: laplace({ sensitivity: 1, epsilon: 1 }).cost,
    estimate(rows, { onProgress }) {
      onProgress?.({ done: 1, total: rows.length });
      return { value: 0 };
    },
  };
  const { finding } = await sensitivitySearch(talkative, { pairs: [[[], [1]]] });
  expect(finding).toEqual({ kind: "leak", message: expect.stringMatching(/progress/) });
});

test("progress that only a first run reports is no leak", async () => {
  let isCached = false;
  const caching = {
    cost: laplace({ sensitivity: 1, epsilon: 1 }).cost,
    estimate(_rows, { onProgress }) {
      if (!isCached) onProgress?.({ done: 1, total: 1 });
      return { value: (isCached = true) };
    },
  };
  expect((await sensitivitySearch(caching, { pairs: [[[], [1]]] })).finding).toBeUndefined();
});

test("a search cannot pass for want of pairs, trials or a sensitivity", async () => {
  const noise = laplace({ sensitivity: 1, epsilon: 1 });
  await expect(sensitivitySearch(noise, {})).rejects.toThrow(/nothing to compare/);
  await expect(sensitivitySearch(noise, { pairs: [[0, 1]] }, { trials: NaN })).rejects.toThrow(/^trials/);
  const { finding } = await sensitivitySearch({ ...noise, sensitivity: undefined }, { pairs: [[0, 1]] });
  expect(finding.kind).toBe("sensitivity");
});

test("a setting of random DP does not excuse a method's other settings", async () => {
  const mixed = defineMethod({
    id: "mixed",
    kind: "estimator",
    summary: "Adds no noise.",
    options: z.strictObject({ gamma: z.number().optional() }),
    create: ({ gamma }) => ({
      cost: { ...laplace({ sensitivity: 1, epsilon: 1 }).cost, randomDpGamma: gamma },
      estimate: (value) => ({ value }),
    }),
    audit: () => [{}, { gamma: 0.1 }].map((options) => ({ options, pairs: [[0, 1]] })),
  });
  await expect(conformance(pluginOf(mixed))).rejects.toThrow(/beyond its noisy/);
});

test("the score attack adds up to the dimension over a logistic fit's training rows, and to 0 over fresh ones", () => {
  const random = insecureSeededRandom(1);
  const sums = repeat(100, () => attackSums(400, 4, random));
  expectMean(
    sums.map(({ training }) => training),
    4,
  );
  expectMean(
    sums.map(({ fresh }) => fresh),
    0,
  );
});
