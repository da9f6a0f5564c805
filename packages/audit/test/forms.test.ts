// Methods that are sound on their own rows, and false in another form.
import { auditMethod, conformance } from "@hushstat/audit";
import { defineMethod } from "@hushstat/core";
import { count, sum } from "@hushstat/statistics";
import { expect, test } from "vitest";
import { FORM_SPECIMENS } from "./form-specimens.js";

const pluginOf = (method) => ({ name: "under test", interfaceVersion: 1, methods: [method] });

test.each([
  ["noiseless", /on totals.*beyond its noisy draws/],
  ["greedy", /on totals.* a unit.*asks for 50 rows of each person, and the cap is 2/],
  ["ownIds", /on rows.* a unit.*times its declared sensitivity/],
  ["blindToFilters", /on totals.* a filter.*beyond its noisy draws/],
])("conformance flags the specimen %s", async (name, message) => {
  await expect(conformance(pluginOf(FORM_SPECIMENS[name]))).rejects.toThrow(message);
});

test("a form for totals is audited without a plan binding too", async () => {
  const { noiseless } = FORM_SPECIMENS;
  const unbound = defineMethod({ ...noiseless, plan: undefined, create: noiseless });
  await expect(conformance(pluginOf(unbound))).rejects.toThrow(/on totals, the result depends/);
});

test.each([count, sum])("the report on $id names each form that was searched", async (method) => {
  const { forms, violated } = await auditMethod(method, { runs: 8, trials: 8 });
  expect(violated).toBe(false);
  for (const kind of ["rows", "totals"]) {
    expect(forms).toContainEqual(expect.stringMatching(`^${kind} in a plan under add-remove with a unit, a filter`));
  }
});
