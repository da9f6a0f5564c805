import { createRegistry, type Accountant, type AnyMethod, type Plugin, type Runnable } from "@hushstat/core";
import { auditMethod, type AuditOptions } from "./audit-method.js";
import { claimsDp } from "./claim.js";
import { checkAccountant, checkCost, checkEntry, checkResults, checkSchema } from "./contract-checks.js";

async function problemsOf(method: AnyMethod, options: AuditOptions): Promise<string[]> {
  const problems = [...checkEntry(method)];
  if (method.kind === "accountant") return [...problems, ...checkAccountant(method({} as never) as Accountant)];

  let hasClaim = false;
  for (const setting of method.audit?.(options.epsilon ?? 1) ?? []) {
    const runnable = method(setting.options as never) as Runnable<unknown, unknown>;
    hasClaim ||= claimsDp(runnable.cost);
    problems.push(...checkSchema(method, setting.options as object), ...checkCost(method, runnable.cost));
    problems.push(...(await checkResults(runnable, setting)));
  }
  if (!hasClaim) return problems;

  const { findings, lowerBound, claimed, event } = await auditMethod(method, { runs: 1000, trials: 200, ...options });
  problems.push(...findings.map(({ message }) => message));
  if (lowerBound > claimed)
    problems.push(`its epsilon is at least ${lowerBound}, not ${claimed}, on the event: ${event}`);
  return problems;
}

/**
 * Checks each of a plugin's methods: its schema, its cost, junk cells, the shape of its results, and both audits. It is
 * seeded and quick, and rejects with every problem found.
 *
 * @example
 * ```ts
 * import { conformance } from "@hushstat/audit";
 * import { plugin } from "@hushstat/statistics";
 *
 * await conformance(plugin);
 * ```
 */
export async function conformance(plugin: Plugin, options: AuditOptions = {}): Promise<void> {
  const problems: string[] = [];
  for (const { method } of createRegistry().use(plugin).list()) {
    const found = await problemsOf(method, options).catch((error) => [`checking it failed: ${error}`]);
    problems.push(...[...new Set(found)].map((problem) => `${method.id}: ${problem}`));
  }
  if (problems.length > 0) throw new Error(`${plugin.name} does not conform:\n- ${problems.join("\n- ")}`);
}
