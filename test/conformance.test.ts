import { conformance } from "@hushstat/audit";
import { expect, test } from "vitest";
import { builtInPlugins } from "../packages/cli/src/built-in.js";

const entries = (await builtInPlugins()).flatMap((plugin) =>
  plugin.methods.map((method) => [plugin.name, method.id, { ...plugin, methods: [method] }]),
);

test.each(entries)("%s %s conforms", async (_name, _id, plugin) => {
  await expect(conformance(plugin)).resolves.toBeUndefined();
});
