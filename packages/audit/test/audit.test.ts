import { auditMethod, conformance, scoreAttack, sensitivitySearch, statisticalAudit } from "@hushstat/audit";
import { defineMethod, insecureSeededRandom } from "@hushstat/core";
import { laplace, randomizedResponse } from "@hushstat/mechanisms";
import { addScaled, dot, mapEigenvalues, multiplyVector, norm, normalVariate, total, zeros } from "@hushstat/numeric";
import { mean } from "@hushstat/statistics";
import { average, rateTolerance, repeat } from "#support";
import { expect, test } from "vitest";
import * as z from "zod";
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

test("the score attack adds up to the dimension over a logistic fit's training rows, and to 0 over fresh ones", () => {
  const random = insecureSeededRandom(1);
  const logistic = (margin) => 1 / (1 + Math.exp(-margin));
  const sums = repeat(100, () => {
    const direction = repeat(20, () => normalVariate(random));
    const truth = direction.map((entry) => entry / norm(direction));
    const [training, fresh] = repeat(2, () =>
      repeat(2000, () => repeat(20, () => 2 * random.uniform() - 1)).map((x) => ({
        x,
        y: Number(random.uniform() < logistic(dot(x, truth))),
      })),
    );
    const hessian = zeros(20);
    for (const { x } of training) hessian.forEach((row, axis) => addScaled(row, x[axis] / 4, x));
    const [inverse, estimate] = [mapEigenvalues(hessian, (value) => 1 / value), new Float64Array(20)];
    for (let step = 0; step < 8; step++) {
      const gradient = new Float64Array(20);
      for (const { x, y } of training) addScaled(gradient, y - logistic(dot(x, estimate)), x);
      addScaled(estimate, 1, multiplyVector(inverse, gradient));
    }
    return [training, fresh].map((rows) =>
      total(rows.map((row) => scoreAttack({ estimate, truth, family: "logistic" }, row))),
    );
  });
  expect(Math.abs(average(sums.map(([inside]) => inside)) - 20.3)).toBeLessThan(2);
  expect(Math.abs(average(sums.map(([, outside]) => outside)))).toBeLessThan(1.5);
});
