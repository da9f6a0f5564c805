// A plan across sites. Their noise is a sum of discrete Gaussians, so every analysis gets a rho and is accounted in zCDP.
import { statedPoint, tightestEpsilon, zcdpFromEpsilonDelta } from "@hushstat/accounting";
import {
  asEstimator,
  BudgetError,
  InputError,
  type AnyMethod,
  type Cost,
  type EpsilonDelta,
  type Registry,
  type Runnable,
} from "@hushstat/core";
import type { Sites } from "@hushstat/core/internal";
import { attempt } from "@hushstat/data/internal";
import { NO_SUM, optionNames, taskOf, trialContext } from "@hushstat/mechanisms/internal";
import { total } from "@hushstat/numeric";
import { formOf, stagedForm } from "../caps/staged.js";
import type { RegistryFor } from "../methods.js";
import type { Allocation } from "../plan/allocate.js";
import { atPath, bindAnalyses, type Analysis, type PlannedEstimator } from "../plan/analysis.js";
import { takesGaussian } from "../plan/grants.js";
import type { AnalysisEntry, Plan } from "../plan/schema.js";
import { trustNotes, type SiteTerms } from "./terms.js";

/** Keeps the sum of the analyses' rho within the budget's, whatever their rounding. */
const ROOM = 1 - 1e-9;

/** The methods that add noise to totals and do nothing else, in some setting of their own, as all with a formula do. */
function methodsOfSums(registry: Registry): string[] {
  const isSum = (method: AnyMethod, options: unknown): boolean | undefined =>
    optionNames(method).includes("formula") ||
    attempt(() =>
      takesGaussian(asEstimator(method(options as never) as Runnable<unknown, unknown>) as PlannedEstimator),
    );
  return registry
    .list()
    .filter(({ method }) => method.plan && method.audit?.(1).some(({ options }) => isSum(method, options)))
    .map(({ method }) => method.id);
}

async function requireTasks(analyses: readonly Analysis[], registryFor: RegistryFor): Promise<void> {
  for (const analysis of analyses) {
    const { path, method, findsBounds, share } = analysis;
    if (findsBounds)
      throw new InputError(`${path}.bounds`, 'must be declared across sites. Replace "auto" with a range.');
    const isTask = (): unknown => taskOf(analysis.create(share ? { epsilon: 1, delta: 1e-9 } : undefined).fromTotals);
    if (optionNames(method).includes("rho") && isTask()) continue;
    const others = methodsOfSums(await registryFor()).join(", ");
    throw new InputError(
      `${path}.method`,
      `${method.id} needs the rows themselves, so it cannot run across sites. Those that can include sql, quantile, describe, ${others}.`,
    );
  }
}

/** The rho that an analysis states. An epsilon is met at the analysis's own delta, or else at the plan's. */
function statedRho({ epsilon, delta, mu, rho }: AnalysisEntry, budget: EpsilonDelta): number {
  if (typeof epsilon === "number") return zcdpFromEpsilonDelta(epsilon, Number(delta) || budget.delta);
  return typeof mu === "number" ? mu ** 2 / 2 : Number(rho ?? 0);
}

/** Each analysis's rho. As in one place, a share sets an analysis's part of the root of what the others leave. */
function rhoOfEach(plan: Plan, analyses: readonly Analysis[], budget: EpsilonDelta): number[] {
  const [stated, weights] = [
    plan.analyses.map((entry) => statedRho(entry, budget)),
    analyses.map(({ share = 0 }) => share ** 2),
  ];
  const left = zcdpFromEpsilonDelta(budget.epsilon, budget.delta) - total(stated);
  if (left > 0 || (left === 0 && total(weights) === 0))
    return stated.map((rho, place) => rho || (ROOM * left * weights[place]) / total(weights));
  throw new BudgetError(
    "budget: the plan is over budget across sites. Lower the analyses' epsilons, give them shares, or raise the budget.",
  );
}

/** Given rho, a task wants a delta only for a threshold on keys. */
function withoutDelta(analysis: Analysis): PlannedEstimator {
  try {
    return analysis.create();
  } catch (error) {
    if ((error as InputError).path !== `${analysis.path}.delta`) throw error;
    throw new InputError(analysis.path, NO_SUM.keys);
  }
}

/** Runs a task to its end on no rows, so that a later round which no sum can answer is refused before the charge. */
function rehearse({ path, spec: { x, y, group }, rows }: Analysis, estimator: PlannedEstimator, sites: Sites): void {
  const rounds = formOf(estimator).start({ x, y, group, rows, sites }, trialContext());
  atPath(path, () => {
    for (let next = rounds.next(); !next.done;) {
      next = rounds.next(
        next.value.aggregations.map(({ keys = [], sums = [] }) => ({
          keys: keys.map(() => []),
          rows: [],
          sums: sums.map(() => []),
        })),
      );
    }
  });
}

/** The same allocation, whose tasks run on these sites. */
export function onSites(allocation: Allocation, sites: Sites): Allocation {
  const estimators = allocation.estimators.map((estimator) => {
    const { hasOneRound, start } = formOf(estimator);
    // An outer call's sites take the place of an inner one's.
    return {
      ...estimator,
      fromTotals: stagedForm(estimator, hasOneRound, (input, context) => start({ sites, ...input }, context)),
    };
  });
  return { ...allocation, estimators };
}

/** A plan's analyses and their costs across sites, which are simulated until `onSites` names real ones. It reads no data. */
export async function acrossSites(
  plan: Plan,
  bound: readonly Analysis[],
  terms: SiteTerms,
  [registry, registryFor]: readonly [Registry, RegistryFor],
): Promise<{ analyses: Analysis[]; allocation: Allocation }> {
  const { budget } = plan;
  await requireTasks(bound, registryFor);
  if (!budget?.delta)
    throw new InputError(
      "budget.delta",
      "must be above 0 across sites, whose noise is Gaussian. Add one, such as 1e-6.",
    );
  const rhos = rhoOfEach(plan, bound, budget);
  const entries = plan.analyses.map(({ epsilon, delta, mu, share, ...entry }, place) => ({
    ...entry,
    rho: rhos[place],
  }));
  const analyses = bindAnalyses({ ...plan, analyses: entries }, registry);
  const sites = { count: terms.count, hidden: terms.hidden };
  const estimators = analyses.map((analysis, place): PlannedEstimator => {
    const estimator = withoutDelta(analysis);
    rehearse(analysis, estimator, sites);
    const { stated, notes = [], ...scope } = estimator.cost as Cost;
    const bare: Cost = {
      ...scope,
      events: [{ mechanism: "zcdp", rho: rhos[place] }],
      trust: "distributed",
      notes: [...notes, ...trustNotes(terms)],
    };
    const cost = { ...bare, stated: statedPoint(bare, Number(plan.analyses[place].delta) || budget.delta) };
    return { ...estimator, cost, ownCost: cost };
  });
  const epsilon = Math.min(budget.epsilon, tightestEpsilon([{ mechanism: "zcdp", rho: total(rhos) }], budget.delta));
  const allocation = { estimators, allowances: [], spent: { epsilon, delta: budget.delta }, isPrivate: true };
  return { analyses, allocation: onSites(allocation, sites) };
}
