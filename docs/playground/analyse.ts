import { formatNumber } from "../../packages/cli/dist/output/table.js";
import { allocate } from "../../packages/cli/dist/plan/allocate.js";
import { bindAnalyses } from "../../packages/cli/dist/plan/analysis.js";
import { execute, usedColumns, type PlanResult } from "../../packages/cli/dist/plan/execute.js";
import type { Plan } from "../../packages/cli/dist/plan/schema.js";
import { accuracyMeter, decisionOf } from "../../packages/cli/dist/preview/measure.js";
import { unlessRefused } from "../../packages/cli/dist/preview/simulate.js";
import type { Registry } from "../../packages/core/dist/index.js";
import { parseTable } from "../../packages/io/dist/index.js";

const MOST_TRIALS = 100;
const MILLISECONDS = 400;
const NEARLY_EXACT = 300;

/** Runs a plan of one analysis on a file, then repeats it to measure the noise. */
export async function analyse(
  plan: Plan,
  registry: Registry,
  file: Uint8Array,
): Promise<{ result: PlanResult; error: string }> {
  const analyses = bindAnalyses(plan, registry);
  const allocation = allocate(analyses, plan.budget);
  const table = await parseTable(file, usedColumns(analyses));
  const run = async (shares = allocation): Promise<PlanResult> =>
    (await execute(plan, analyses, shares, table)).results[0];

  const started = performance.now();
  const result = await run();
  const values = [result.value];
  while (values.length < MOST_TRIALS && performance.now() - started < MILLISECONDS) values.push((await run()).value);
  const runs = `${values.length} ${values.length > 1 ? "runs" : "run"}`;
  if (decisionOf(result.value) !== undefined) {
    return { result, error: `The null was rejected in ${values.filter(decisionOf).length} of ${runs}.` };
  }

  const nearlyExact = async (): Promise<unknown[]> => [
    (await run(allocate(analyses, { delta: 0, ...plan.budget, epsilon: NEARLY_EXACT }))).value,
  ];
  const [exact] = await unlessRefused(nearlyExact());
  const accuracy = accuracyMeter(exact, [exact])?.(values);
  return {
    result,
    error: accuracy ? `The typical error over ${runs} is ${formatNumber(Number(accuracy.error.toPrecision(2)))}.` : "",
  };
}
