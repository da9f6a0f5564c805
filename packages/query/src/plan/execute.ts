import { estimatorUnder, guaranteeOf, runWithoutBudget } from "@hushstat/accounting";
import {
  createContext,
  secureRandom,
  type ColumnSpec,
  type Context,
  type EpsilonDelta,
  type Interval,
  type RandomSource,
  type Relation,
  type Release,
  type RunOptions,
  type TotalsSource,
} from "@hushstat/core";
import { carryGuarantee } from "@hushstat/core/internal";
import { storedColumns } from "@hushstat/data/internal";
import { ROLE_NAMES } from "@hushstat/mechanisms/internal";
import type { CapsReport } from "../caps/measured-caps.js";
import type { Allocation } from "./allocate.js";
import type { Analysis } from "./analysis.js";
import { sourceOver, tableFeed, totalsFeed, type Finish, type InMemory, type Step } from "./feeds.js";
import { underFoundBounds, withBoundsWarnings } from "./auto-bounds.js";
import type { Plan } from "./schema.js";
import { requireUniqueKeys } from "./unique-keys.js";

/** One analysis's release. */
export interface PlanResult extends Release<unknown> {
  readonly name: string;
  readonly method: string;
  /** The caps on one person, where the analysis paid to learn how they bind. */
  readonly caps?: CapsReport;
}

/** Everything that a run publishes. */
export interface PlanRelease {
  /** Present when some result is not private. */
  readonly warning?: string;
  readonly results: readonly PlanResult[];
  /** What was found for the columns with `"bounds": "auto"`. */
  readonly bounds?: readonly PlanResult[];
  readonly spent: EpsilonDelta;
}

export const NOT_PRIVATE = "NOT PRIVATE: some results are exact. Do not publish this output.";

const RANDOM_DP =
  "NOT PRIVATE: some results have only random DP, which can expose a rare row exactly. Do not publish this output.";

/** The stored columns that some analysis uses, derives from, filters by or finds its people in. */
export function usedColumns(analyses: readonly Analysis[]): ColumnSpec[] {
  const specs = analyses.flatMap(({ spec, rows }) =>
    storedColumns(
      rows,
      ROLE_NAMES.flatMap((role) => spec[role]),
    ),
  );
  return [...new Map(specs.map((spec) => [spec.name, spec])).values()];
}

/** The columns that the data holds itself. */
export const storedIn = ({ columns, derived }: Pick<Plan, "columns" | "derived">): ColumnSpec[] =>
  [...columns.values()].filter(({ name }) => !derived.some(({ column }) => column.name === name));

/** The names of the stored columns that the whole plan's guarantee leaves unprotected. */
export function publicColumns(plan: Plan): string[] {
  return storedIn(plan)
    .filter((column) => column.public)
    .map(({ name }) => name);
}

/** The tables that it leaves unprotected, as facts. */
export const publicTables = ({ tables }: Plan): string[] =>
  [...(tables?.values() ?? [])].filter((table) => table.public).map(({ name }) => `the table ${name}`);

/** A linear fit has its coefficients at the top, even where a search or a test of stability wraps it. */
function withCoefficients(value: unknown): unknown {
  const { model, value: released } = (value ?? {}) as Record<string, { coefficients?: unknown } | undefined>;
  const coefficients = (model ?? released)?.coefficients;
  const isWrapper = Array.isArray(coefficients) && !("toJSON" in (value as object));
  return isWrapper ? { ...(value as object), coefficients } : value;
}

/** A release as a plan prints it. */
export function toResult(
  plan: Plan,
  analysis: Analysis,
  release: Release<unknown>,
  added: readonly string[],
): PlanResult {
  const { guarantee, ...estimate } = release;
  const facts = [...new Set([...publicColumns(plan), ...publicTables(plan), ...(guarantee?.public ?? [])])];
  const notes = [...(guarantee?.notes ?? []), ...added];
  return carryGuarantee({
    name: analysis.name,
    ...estimate,
    value: withCoefficients(estimate.value),
    method: estimate.method ?? analysis.method.id,
    guarantee: guarantee && { ...guarantee, ...(notes.length > 0 && { notes }), public: facts },
  });
}

/** Each analysis with the estimator that the allocation gave it. */
export function stepsOf(analyses: readonly Analysis[], { estimators }: Allocation): Step[] {
  return analyses.map((analysis, index) => ({ analysis, estimator: estimators[index] }));
}

/** Takes the place of secure randomness in a preview or an audit, whose rows are made up, and at a site, which draws no noise alone. */
export interface Rehearsal {
  /** Chooses which of a person's rows count. */
  readonly random: RandomSource;
  contextFor(provedUnder?: Relation): Context;
}

/** What a run does besides its analyses. */
export interface RunSettings extends RunOptions {
  beforeNoise?(): Promise<unknown>;
  /** What the guarantee must say of how the data was read. */
  readonly notes?: readonly string[];
  readonly rehearsal?: Rehearsal;
}

/**
 * Runs an allocated plan. Every public check passes, and all data that needs no found bounds is at hand, before
 * `beforeNoise` is called and the first noise is drawn.
 */
export async function execute(
  plan: Plan,
  analyses: readonly Analysis[],
  allocation: Allocation,
  data: InMemory | TotalsSource,
  { beforeNoise, notes: readingNotes = [], rehearsal, ...options }: RunSettings = {},
): Promise<PlanRelease> {
  const { allowances, spent, isPrivate } = allocation;
  const random = rehearsal?.random ?? secureRandom();
  const feed = "totals" in data ? totalsFeed(data, random, options) : tableFeed(data, random, options);
  const steps = stepsOf(analyses, allocation);
  const contextFor = ({ estimator }: Step): Context =>
    rehearsal?.contextFor(estimator.ownCost?.neighbours) ?? createContext(secureRandom(), options);
  const loaded = new Map<string, Finish>();
  const load = async (wanted: readonly Step[]): Promise<void> =>
    (await feed.load(wanted, contextFor)).forEach((finish, index) => loaded.set(wanted[index].analysis.path, finish));
  feed.check(steps);
  await requireUniqueKeys(analyses, () => ("totals" in data ? data : sourceOver(data)));
  await load(steps.filter(({ analysis }) => analysis.awaitsBounds.length === 0));
  options.signal?.throwIfAborted();
  await beforeNoise?.();

  const found = new Map<string, Interval>();
  const searches = new Map<string, PlanResult["warnings"]>();
  const notes = new Map<Analysis, readonly string[]>();
  const runAll = async (isWanted: (analysis: Analysis) => boolean): Promise<PlanResult[]> => {
    const results: PlanResult[] = [];
    for (const {
      analysis,
      estimator: { cost, ownCost },
    } of steps.filter((step) => isWanted(step.analysis))) {
      const finish = loaded.get(analysis.path);
      const ready = finish && {
        cost,
        estimate: estimatorUnder({ cost: ownCost, estimate: finish }, plan.neighbours).estimate,
      };
      // The allocation has accounted for the plan as a whole.
      const release = ready
        ? await runWithoutBudget(ready, undefined)
        : { value: null, guarantee: cost && guaranteeOf(cost) };
      const result = toResult(plan, analysis, release, [...readingNotes, ...(notes.get(analysis) ?? [])]);
      if (analysis.findsBounds !== undefined && result.value) found.set(analysis.findsBounds, result.value as Interval);
      if (analysis.findsBounds !== undefined) searches.set(analysis.findsBounds, result.warnings);
      results.push(withBoundsWarnings(result, analysis, searches));
    }
    return results;
  };

  const bounds = await runAll(({ findsBounds }) => findsBounds !== undefined);
  const bounded = steps.flatMap((planned, index) => {
    if (planned.analysis.awaitsBounds.length === 0) return [];
    const outcome = underFoundBounds(planned, found, allowances[index]);
    notes.set(planned.analysis, outcome.notes);
    return outcome.step ?? [];
  });
  feed.check(bounded);
  await load(bounded);
  const results = await runAll(({ findsBounds }) => findsBounds === undefined);
  const warning = results.some(({ guarantee }) => guarantee === null) ? NOT_PRIVATE : RANDOM_DP;
  return { ...(!isPrivate && { warning }), results, ...(bounds.length > 0 && { bounds }), spent };
}
