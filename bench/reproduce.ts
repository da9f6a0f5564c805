import type { Check } from "./cases.js";
import { discover } from "./discover.js";

const tally = { holds: 0, MISSES: 0 };
for await (const [label, { name, ours, expected, tolerance, note }] of discover<Check>("reproduce")) {
  const verdict = Math.abs(ours - expected) <= tolerance ? "holds" : "MISSES";
  tally[verdict]++;
  console.log(
    `${verdict.padEnd(8)} ${label}: ${name}: ${Number(ours.toPrecision(8))}, expected ${expected} ± ${tolerance}${note ? ` (${note})` : ""}`,
  );
}
console.log(`${tally.holds} passed, ${tally.MISSES} failed`);
if (tally.MISSES > 0) process.exitCode = 1;
