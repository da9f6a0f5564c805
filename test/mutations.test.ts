import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { allMutations, mutatedSource } from "../scripts/mutation.js";

// `pnpm mutate` is slow, so this only keeps its list in step with the source.
test.each(await allMutations())("the mutation %s still applies", (_, mutation) => {
  expect(mutatedSource(mutation)).not.toBe(readFileSync(mutation.file, "utf8"));
  expect(existsSync(mutation.test)).toBe(true);
});
