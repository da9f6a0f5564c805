// Checks that the tests of the kernel, tree, Gaussian-process, tested and accuracy-first models share.
import { runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { parseModel } from "@hushstat/regression";
import { expect } from "vitest";

export const byId = (methods) => methods.map((method) => [method.id, method]);
export const seeded = async (estimator, data, seed = 1) => (await runSeededForTests(estimator, data, seed)).value;
export const noiseless = async (estimator, data) => (await runWithoutNoiseForTests(estimator, data)).value;

/** The stored form reloads to the same predictions and summary, and losing any list's last entry is refused. */
export function expectReload(model, rows, lists) {
  const text = JSON.stringify(model);
  const loaded = parseModel(text);
  expect(rows.map(loaded.predict)).toEqual(rows.map(model.predict));
  expect(loaded.summary()).toBe(model.summary());
  expect(JSON.parse(JSON.stringify(loaded))).toEqual(JSON.parse(text));
  for (const key of lists) {
    const stored = JSON.parse(text);
    stored[key].pop();
    expect(() => parseModel(stored), key).toThrow(expect.objectContaining({ code: "input" }));
  }
}
