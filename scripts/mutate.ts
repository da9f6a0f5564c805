// Applies each mutation whose label contains a command-line argument, and demands a red test.
import { createVitest } from "vitest/node";
import { allMutations, mutatedSource, mutationPlugin, type Mutation } from "./mutation.js";

/** A mutant that merely fails to run proves nothing about the tests. */
const CRASHES = new Set(["ReferenceError", "SyntaxError", "TypeError"]);

async function judge(mutation: Mutation): Promise<[verdict: "caught" | "SURVIVED" | "BROKEN", detail: string]> {
  mutatedSource(mutation);
  const vitest = await createVitest(
    "test",
    { watch: false, bail: 1, maxWorkers: 1, reporters: [{}], testNamePattern: mutation.only },
    { plugins: [mutationPlugin(mutation)] },
  );
  try {
    const { testModules } = await vitest.start([mutation.test]);
    const [loadFault] = testModules.flatMap((module) => module.errors());
    if (loadFault) return ["BROKEN", loadFault.message];
    const tests = testModules.flatMap((module) => [...module.children.allTests()]);
    const red = tests.find((test) => test.result().state === "failed");
    if (!red) return ["SURVIVED", `${tests.filter((test) => test.result().state === "passed").length} tests pass`];
    const crash = red.result().errors?.find(({ name }) => CRASHES.has(name ?? ""));
    return crash ? ["BROKEN", crash.message] : ["caught", red.fullName];
  } finally {
    await vitest.close();
  }
}

const filters = process.argv.slice(2).filter((argument) => argument !== "--");
const chosen = (await allMutations()).filter(
  ([label]) => filters.length === 0 || filters.some((part) => label.includes(part)),
);
let caught = 0;
for (const [label, mutation] of chosen) {
  const [verdict, detail] = await judge(mutation);
  if (verdict === "caught") caught++;
  console.log(`${verdict.padEnd(9)} ${label}: ${detail}`);
}
console.log(`${caught} of ${chosen.length} mutations caught`);
process.exit(chosen.length > 0 && caught === chosen.length ? 0 : 1);
