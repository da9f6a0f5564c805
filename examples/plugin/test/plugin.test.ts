import { conformance } from "@hushstat/audit";
import { runWithoutNoiseForTests } from "@hushstat/core";
import { expect, test } from "vitest";
import { countAbove, plugin } from "../src/index.js";

test("the plugin conforms", async () => {
  await expect(conformance(plugin)).resolves.toBeUndefined();
});

test("values above the limit are counted to the nearest five", async () => {
  const { value } = await runWithoutNoiseForTests(countAbove({ limit: 2, epsilon: 1 }), [1, 2, 3, 4, 5, 6, null]);
  expect(value).toBe(5);
});
