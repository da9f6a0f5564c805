import { buildSync } from "esbuild";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";

test.each([
  ["a local randomiser", 10_000, 'export { localRandomizer } from "@hushstat/mechanisms/client";'],
  [
    "mean and a budget",
    40_000,
    'export { mean } from "@hushstat/statistics"; export { openBudget } from "@hushstat/accounting";',
  ],
])("a browser bundle with %s is under %d bytes gzipped", (_name, limit, contents) => {
  const stdin = { contents, resolveDir: resolve("packages/cli") };
  const { outputFiles } = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false });
  expect(gzipSync(outputFiles[0].contents, { level: 9 }).length).toBeLessThan(limit);
});
