import { gdpFromEpsilonDelta } from "@hushstat/accounting";
import {
  createContext,
  insecureSeededRandom,
  isHushstatError,
  type ColumnSpec,
  type EpsilonDelta,
  type Registry,
} from "@hushstat/core";
import { columnsByTable } from "../data/open-tables.js";
import { allocate, type Allocation } from "../plan/allocate.js";
import { bindAnalyses } from "../plan/analysis.js";
import { execute, usedColumns } from "../plan/execute.js";
import type { InMemory } from "../plan/feeds.js";
import { withGrant } from "../plan/grants.js";
import type { AnalysisEntry, Plan } from "../plan/schema.js";
import { acrossSites } from "../sites/across-sites.js";
import { siteTerms } from "../sites/terms.js";
import { assumedBounds, type Expectations } from "./expectations.js";
import { decisionOf } from "./measure.js";
import { syntheticTable } from "./synthetic-table.js";

/** Runs one analysis on made-up rows, and gives its values. */
export type Simulator = (epsilon: number, rows: number, mostTrials?: number) => Promise<unknown[]>;

const LEAST_TRIALS = 5;
/** Only a slow method meets this limit; otherwise a preview is the same every time. */
const MOST_SECONDS = 10;

const trialsFor = (rows: number): number => Math.min(200, Math.max(20, Math.round(100_000 / rows)));

/** What an analysis is simulated with, apart from its epsilon and its rows. */
export interface Setting extends Pick<EpsilonDelta, "delta"> {
  /** It has Gaussian noise in its plan, which it might not choose if it were alone. */
  readonly isGaussian: boolean;
  readonly expect: Expectations;
}

/** Each call makes the analysis a plan of its own, with that epsilon for its whole budget. */
export function simulator(
  plan: Plan,
  entry: AnalysisEntry,
  { delta, isGaussian, expect }: Setting,
  registry: Registry,
): Simulator {
  const { epsilon: _epsilon, delta: _delta, mu, rho, share, ...options } = entry;
  const columns = new Map(plan.columns);
  for (const name of plan.autoBounds.keys())
    columns.set(name, { ...columns.get(name), bounds: assumedBounds(expect[name]) } as ColumnSpec);
  const own = { ...options, ...(delta > 0 && !isGaussian && !plan.sites && { delta }) };
  const alone: Plan = { ...plan, columns, autoBounds: new Map(), analyses: [own] };
  const analyses = bindAnalyses(alone, registry);
  const allocationAt = async (epsilon: number): Promise<Allocation> => {
    if (plan.sites) {
      const [budgeted, terms] = [{ ...alone, budget: { epsilon, delta } }, siteTerms(plan.sites, plan.columns)];
      return (await acrossSites(budgeted, analyses, terms, [registry, async () => registry])).allocation;
    }
    if (!isGaussian) return allocate(analyses, { epsilon, delta });
    const grant = { epsilon, delta, rho: gdpFromEpsilonDelta(epsilon, delta) ** 2 / 2 };
    return { estimators: [withGrant(analyses[0], grant)], allowances: [grant], spent: grant, isPrivate: true };
  };
  return async (epsilon, rows, mostTrials = trialsFor(rows)) => {
    const allocation = await allocationAt(epsilon);
    // The rows are made up, so the noise need not be secret.
    const context = createContext(insecureSeededRandom(0));
    const rehearsal = { random: insecureSeededRandom(1), contextFor: () => context };
    const started = performance.now();
    const values: unknown[] = [];
    // Each table has one row of each person, so that they join.
    const tableFor = (seed: number): InMemory =>
      plan.tables
        ? new Map(
            Array.from(columnsByTable(analyses), ([name, columns], place) => [
              name,
              syntheticTable(columns, Math.round(rows), plan.tables?.get(name)?.person, seed + place * 2 ** 20, expect),
            ]),
          )
        : syntheticTable(usedColumns(analyses), Math.round(rows), plan.unit?.column, seed, expect);
    let table = tableFor(1);
    do {
      const { value } = (await execute(alone, analyses, allocation, table, { rehearsal })).results[0];
      values.push(value);
      // Power is over the sampling of the data too; an error is the noise's alone.
      if (decisionOf(value) !== undefined) table = tableFor(values.length + 1);
    } while (
      values.length < mostTrials &&
      (values.length < LEAST_TRIALS || performance.now() - started < MOST_SECONDS * 1000)
    );
    return values;
  };
}

/** A setting that the method refuses gives no values. */
export async function unlessRefused(values: Promise<unknown[]>): Promise<unknown[]> {
  try {
    return await values;
  } catch (error) {
    if (isHushstatError(error)) return [];
    throw error;
  }
}
