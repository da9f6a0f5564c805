// Runs the chosen checks against published values. With --write it uses every core and updates their table in the docs.
import { fork } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import type { Check } from "./cases.js";
import { discover, filters, rowsOf, type Case } from "./discover.js";
import { holds, keepOnly, writeChecks } from "./reproduction-table.js";

const cases = await discover<Check>("reproduce");

/** A case that throws counts as a miss, so that the other cases still run. */
async function* checksOrFailure(found: Case<Check>): AsyncGenerator<Check> {
  try {
    yield* rowsOf(found);
  } catch (error) {
    console.error(error);
    yield { name: "the case runs to its end", ours: 0, expected: 1, tolerance: 0, note: String(error) };
  }
}

async function checksOf(found: Case<Check>): Promise<Check[]> {
  const checks: Check[] = [];
  for await (const check of checksOrFailure(found)) {
    const { name, ours, expected, tolerance, note } = check;
    const figures = `${Number(ours.toPrecision(8))}, expected ${expected} ± ${tolerance}${note ? ` (${note})` : ""}`;
    console.log(`${holds(check) ? "holds " : "MISSES"}   ${found.label}: ${name}: ${figures}`);
    checks.push(check);
  }
  return checks;
}

/** Hands the waiting cases to one child process, one at a time. */
async function runInChild(waiting: number[], all: Check[]): Promise<void> {
  const child = fork(process.argv[1], filters, { serialization: "advanced" });
  child.on("exit", (code) => code === 0 || process.exit(1));
  await once(child, "message");
  for (let index = waiting.shift(); index !== undefined; index = waiting.shift()) {
    child.send(index);
    const [checks] = (await once(child, "message")) as [Check[]];
    writeChecks(cases[index].name, checks);
    all.push(...checks);
  }
  child.disconnect();
}

if (process.send) {
  process.on("message", async (index: number) => process.send?.(await checksOf(cases[index])));
  process.send("ready");
} else {
  const all: Check[] = [];
  if (process.argv.includes("--write")) {
    const waiting = [...cases.keys()];
    if (filters.length === 0) keepOnly(cases.map(({ name }) => name));
    await Promise.all(Array.from({ length: availableParallelism() }, () => runInChild(waiting, all)));
  } else for (const found of cases) all.push(...(await checksOf(found)));
  const missed = all.filter((check) => !holds(check)).length;
  console.log(`${all.length - missed} passed, ${missed} failed`);
  if (missed > 0) process.exitCode = 1;
}
