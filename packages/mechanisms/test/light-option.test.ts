import { describeSchema, parseWith } from "@hushstat/core";
import { fields } from "@hushstat/core/internal";
import { expect, test } from "vitest";
import * as z from "zod";
import { option } from "../src/index.js";
import { capOptions, lightCapOptions, lightOption } from "../src/internal.js";

const [light, full] = [
  { ...lightOption, ...lightCapOptions },
  { ...option, ...capOptions },
];
const NUMBERS = [
  NaN,
  -Infinity,
  -1,
  0,
  1e-25,
  1e-24,
  1e-13,
  1e-12,
  0.5,
  1,
  1.5,
  1e6,
  1e6 + 1,
  1e9,
  2e9,
  1e18,
  2e18,
  Infinity,
];
const PAIRS = [[0, 1], [1, 0], [0, 0], [0], [0, 1, 2], ["0", 1], [0, NaN], [0, 1e100], [0, 2e100], new Array(2)];
const VALUES = [undefined, null, "1", true, 1n, {}, "add-remove", "replace-one", ...NUMBERS, ...PAIRS];

function verdict(schema, value) {
  try {
    return parseWith(schema, value);
  } catch (error) {
    return error.path.split("[")[0];
  }
}

test.each(Object.keys(light))("%s means the same with and without zod", (key) => {
  const [own, zods] = [fields({ [key]: light[key] }), z.strictObject({ [key]: full[key] })];
  const { $schema, ...json } = describeSchema(zods);
  expect(describeSchema(own)).toEqual(json);
  for (const value of VALUES)
    expect(verdict(own, { [key]: value }), String(value)).toEqual(verdict(zods, { [key]: value }));
});

test("fields take zod's schemas, and name a misspelt, missing or nested key", () => {
  const schema = fields({ epsilon: light.epsilon, unit: fields(lightCapOptions).optional() }).extend({
    q: z.array(z.number()).default([0.5]),
  });
  expect(parseWith(schema, { epsilon: 1, unit: {} })).toEqual({ epsilon: 1, unit: { maxRows: 1 }, q: [0.5] });
  expect(() => parseWith(schema, { epsilom: 1 })).toThrow('Did you mean "epsilon"');
  expect(() => parseWith(schema, {})).toThrow("epsilon: is required. Add it: the privacy loss");
  expect(() => parseWith(schema, { epsilon: 1, unit: { maxRow: 1 } })).toThrow(/unit.maxRow: .*"maxRows"/);
  expect(() => parseWith(schema, { epsilon: 1, q: ["a"] })).toThrow("q[0]");
  expect(() => parseWith(schema.omit({ q: true }), { epsilon: 1, q: [] })).toThrow("q: unknown key");
  expect(Object.keys(describeSchema(schema.pick({ q: true })).properties)).toEqual(["q"]);
});
