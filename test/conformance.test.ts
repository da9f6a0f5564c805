import { conformance } from "@hushstat/audit";
import { expect, test } from "vitest";
import { claimsDp } from "../packages/audit/src/claim.js";
import { otherForms } from "../packages/audit/src/forms/forms.js";
import { builtInPlugins } from "../packages/cli/src/built-in.js";

const entries = (await builtInPlugins()).flatMap((plugin) =>
  plugin.methods.map((method) => [plugin.name, method.id, { ...plugin, methods: [method] }]),
);

test.each(entries)("%s %s conforms", async (_name, _id, plugin) => {
  await expect(conformance(plugin)).resolves.toBeUndefined();
});

test("the auditor reaches every plan binding with a unit, and every form for totals", async () => {
  const missed = [];
  for (const [, id, { methods }] of entries) {
    const [method] = methods;
    const settings = (method.audit?.(1) ?? []).filter(({ options }) => claimsDp(method(options).cost));
    if (settings.length === 0) continue;
    const forms = (await otherForms(method, settings)).map(({ name }) => name).join("\n");
    if (method.plan && !/^rows.*a unit/m.test(forms)) missed.push(`${id} in a plan`);
    if (settings.some(({ options }) => method(options).fromTotals) && !/^totals/m.test(forms))
      missed.push(`${id} on totals`);
  }
  expect(missed).toEqual([]);
});
