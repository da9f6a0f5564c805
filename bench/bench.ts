import type { Comparison } from "./cases.js";
import { discover, rowsOf } from "./discover.js";

for (const found of await discover<Comparison>("bench")) {
  for await (const { name, beside, ours, baseline, unit = "s", target } of rowsOf(found)) {
    const ratio = baseline / ours;
    const verdict =
      target === undefined ? "" : `${ratio >= target ? "meets" : "MISSES"} ${Number(target.toPrecision(3))}x`;
    const figures = `${ours.toPrecision(3)} ${unit} beside ${baseline.toPrecision(3)} ${unit} for ${beside}`;
    console.log(`${`${ratio.toFixed(2)}x`.padStart(8)}  ${verdict.padEnd(13)} ${found.label}: ${name}: ${figures}`);
  }
}
