import { conformance } from "@hushstat/audit";
import { builtInPlugins } from "@hushstat/cli";
import { expect, test } from "vitest";

const entries = builtInPlugins.flatMap((plugin) =>
  plugin.methods.map((method) => [plugin.name, method.id, { ...plugin, methods: [method] }]),
);

test.each(entries)("%s %s conforms", async (_name, _id, plugin) => {
  await expect(conformance(plugin)).resolves.toBeUndefined();
});
