// The quick form of the check in reproduce/defaults.ts: one table and one run for each fitting method of the registry.
import { runSeededForTests } from "@hushstat/core";
import { checkPlan, openDataset } from "@hushstat/query";
import * as federated from "@hushstat/federated";
import { covNr, glmNoisyGd, plugin, sparseGlm } from "@hushstat/regression";
import { expectAllClose } from "#support";
import { expect, test } from "vitest";
import { awkwardTable, SHAPES } from "../reproduce/support/awkward-tables.js";
import { allTrials, nameOf, TARGETS, verdict } from "../reproduce/support/default-fits.js";

const trials = (await allTrials()).filter(({ method }, at, all) => method !== all[at - 1]?.method);
const PROTECT_WHOLE_PARTIES = ["clip21-sgd", "clip21-sgd2m", "clip21-sgd2m-partial", "federated-clip-sgd"];

test.each(trials.map((trial) => [nameOf(trial), trial]))("%s converges, or says that it cannot", async (_, trial) => {
  const { gain, silentError, falseAlarms } = await verdict(trial, 2500, 1);
  if (PROTECT_WHOLE_PARTIES.includes(trial.method.id)) expect(gain).toBeUndefined();
  else expect(gain).toBeGreaterThanOrEqual(TARGETS.leastGain);
  expect(silentError).toBeLessThanOrEqual(TARGETS.mostError);
  expect(falseAlarms).toBe(0);
});

test.each([glmNoisyGd, sparseGlm])("Poisson slopes are found in their own units (%#)", async (method) => {
  const { x, y, ...columns } = awkwardTable(SHAPES.skewed, "count", 5000, 1);
  const fit = method({ ...columns, family: "poisson", epsilon: 10, delta: 1e-6 });
  const { value, warnings } = await runSeededForTests(fit, { x, y }, 1);
  const [, , , illnesses, insured] = value.coefficients.map(({ estimate }) => estimate);
  expectAllClose([illnesses / 0.06, insured / 0.3], [1, 1], 0.25);
  expect(warnings).toBeUndefined();
});

test("a search has not met its target if its model loses to a constant", async () => {
  const { x, y, ...columns } = awkwardTable(SHAPES.skewed, "number", 5000, 1);
  const search = covNr({ ...columns, epsilon: 100, excessLoss: 0.05 });
  const { value, warnings } = await runSeededForTests(search, { x, y }, 1);
  expect(value.steps).toBeGreaterThan(0);
  expect(value.met).toBe(false);
  expect(warnings).toEqual([expect.stringMatching(/better than a constant/)]);
});

test("what public facts show is told before the charge, and again in the result", async () => {
  const data = { x: [1, 2, 3, 4, 5, 6], y: [1, 2, 3, 4, 5, 6] };
  const setting = { columns: { x: { bounds: [0, 9] }, y: { bounds: [0, 9] } }, budget: { epsilon: 1, delta: 1e-6 } };
  const plugins = [plugin, federated.plugin];
  const analyses = ["clip21-sgd2m", "noisy-gd"].map((method) => ({ method, x: "x", y: "y" }));
  const { notes } = await checkPlan({ ...setting, analyses }, { data, plugins });
  expect(notes).toEqual([expect.stringMatching(/takes about \d+ parties/), expect.stringMatching(/rows are too few/)]);

  const heard = [];
  const dataset = await openDataset({ ...setting, data, plugins, onNotes: (told) => heard.push(...told) });
  const { warnings } = await dataset.run({ ...analyses[1], epsilon: 1, delta: 1e-6 });
  expect(heard).toEqual([expect.stringContaining(warnings[0])]);
});

test("an option on the encoded scale keeps its meaning, and cannot go with standardise", async () => {
  const { x, y, ...columns } = awkwardTable(SHAPES.skewed, "number", 2000, 1);
  const options = { ...columns, mu: 5, learningRate: 0.1, steps: 5 };
  const fits = [options, { ...options, standardise: false }].map((own) =>
    runSeededForTests(glmNoisyGd(own), { x, y }, 1),
  );
  const [given, plain] = await Promise.all(fits);
  expect(given.value.coefficients).toEqual(plain.value.coefficients);
  expect(() => glmNoisyGd({ ...options, standardise: true })).toThrow(/^standardise: cannot go with this learningRate/);
});
