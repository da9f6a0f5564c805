import { conformance } from "@hushstat/audit";
import { builtInPlugins } from "@hushstat/cli";
import { describe, expect, test } from "vitest";

describe.each(builtInPlugins)("$name", (plugin) => {
  test.each(plugin.methods.map((method) => [method.id, method]))("%s conforms", async (_id, method) => {
    await expect(conformance({ ...plugin, methods: [method] })).resolves.toBeUndefined();
  });
});
