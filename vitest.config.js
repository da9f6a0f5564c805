import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const root = fileURLToPath(new URL(".", import.meta.url));

/** These need Chromium or a server, so they run only when the command names them. */
const NEEDS_MORE_THAN_NODE = ["test/browser", "test/integration"];

/** Conformance takes a quarter of all the time. Its file is small, so it would start last and leave the other cores idle. */
class ConformanceFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => Number(moduleId.endsWith("/conformance.test.ts"));
    return (await super.sort(files)).sort((first, second) => isLong(second) - isLong(first));
  }
}

export default defineConfig({
  resolve: {
    // Tests read the sources, so an edit needs no build.
    alias: [
      { find: /^@hushstat\/([a-z]+)$/, replacement: `${root}packages/$1/src/index.ts` },
      { find: /^@hushstat\/([a-z]+)\/([a-z-]+)$/, replacement: `${root}packages/$1/src/$2.ts` },
      { find: /^hushstat$/, replacement: `${root}packages/hushstat/src/index.ts` },
      { find: /^#places$/, replacement: `${root}packages/query/src/node/places.ts` },
      { find: /^#document$/, replacement: `${root}packages/report/src/node/document.ts` },
      { find: /^#support$/, replacement: `${root}test/support/index.ts` },
    ],
  },
  test: {
    include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts", "examples/plugin/test/*.test.ts"],
    exclude: NEEDS_MORE_THAN_NODE.filter((folder) => !process.argv.some((word) => word.includes(folder))).map(
      (folder) => `**/${folder}/**`,
    ),
    sequence: { sequencer: ConformanceFirst },
    maxWorkers: "100%",
    testTimeout: 300_000,
    silent: "passed-only",
    isolate: false,
  },
});
