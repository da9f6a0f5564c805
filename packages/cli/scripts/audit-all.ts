// The long audit: both instruments on every method that claims differential privacy. Arguments filter by id.
import { auditMethod } from "@hushstat/audit";
import type { AnyMethod, Runnable } from "@hushstat/core";
import { builtInPlugins } from "../dist/built-in.js";

const filters = process.argv.slice(2);

function claimsDp(method: AnyMethod): boolean {
  const [setting] = method.audit?.(1) ?? [];
  const cost = setting && (method(setting.options as never) as Runnable<unknown, unknown>).cost;
  return Boolean(cost) && cost?.randomDpGamma === undefined;
}

const methods = (await builtInPlugins())
  .flatMap((plugin) => plugin.methods)
  .filter((method) => claimsDp(method) && (filters.length === 0 || filters.some((part) => method.id.includes(part))));

let failed = 0;
for (const method of methods) {
  const report = await auditMethod(method, { runs: 200_000, trials: 2000, seconds: 4 });
  const figures = [report.claimed, report.lowerBound, report.worstShare].map((figure) => figure.toFixed(3));
  const verdict = report.violated ? `VIOLATED ${report.findings.map(({ message }) => message).join("; ")}` : "ok";
  console.log(
    `${method.id.padEnd(30)} claimed ${figures[0]}  lower bound ${figures[1]}  move ${figures[2]}  ${verdict}`,
  );
  failed += Number(report.violated);
}
console.log(`${methods.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || methods.length === 0 ? 1 : 0;
