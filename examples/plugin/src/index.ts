import type { Plugin } from "@hushstat/core";
import { countAbove } from "./count-above.js";
import { roundedCount } from "./rounded-count.js";
import { textbookAccountant } from "./textbook-accountant.js";

export { countAbove, roundedCount, textbookAccountant };

/** What `--plugin` and `createRegistry().use` take. */
export const plugin: Plugin = {
  name: "hushstat-plugin-example",
  interfaceVersion: 1,
  methods: [roundedCount, countAbove, textbookAccountant],
};
