import { basicAccountant, gdpFromEpsilonDelta, statedPoint, tightestEpsilon } from "@hushstat/accounting";
import { conversionNote } from "@hushstat/accounting/internal";
import {
  BudgetError,
  InputError,
  type Cost,
  type EpsilonDelta,
  type Estimator,
  type PrivacyEvent,
} from "@hushstat/core";
import { norm, total } from "@hushstat/numeric";
import type { Analysis, PlannedEstimator } from "./analysis.js";
import { requireFixedCost } from "./auto-bounds.js";
import { fillBudget } from "./fill-budget.js";
import { takesGaussian, varianceOf, withGrant, type Grant } from "./grants.js";

/** One estimator for each analysis, and what they cost together. */
export interface Allocation {
  readonly estimators: readonly PlannedEstimator[];
  /** What each analysis with a share was given. */
  readonly allowances: readonly (Grant | undefined)[];
  /** It leaves out the analyses that are not differentially private. */
  readonly spent: EpsilonDelta;
  /** False if some analysis is exact or has only random DP. No ledger may take such a plan. */
  readonly isPrivate: boolean;
}

type Shares = Omit<Allocation, "isPrivate">;

const TRIAL_DELTA = 1e-9;
/** The least rho that a method accepts. */
const LEAST_RHO = 1e-24;

const costsOf = (estimators: readonly Estimator<unknown, unknown>[]): Cost[] =>
  estimators.flatMap(({ cost }) => (cost && cost.randomDpGamma === undefined ? [cost] : []));

/** The exact sums of the costs' own epsilons and deltas. */
function plainSum(costs: readonly Cost[], fallbackDelta: number): EpsilonDelta {
  const points = costs.map((cost) => statedPoint(cost, fallbackDelta));
  const sumOf = (key: keyof EpsilonDelta): number => {
    const amounts = points.map((point): PrivacyEvent => ({ mechanism: "pure", epsilon: point[key] }));
    return points.every((point) => point[key] < Infinity) ? basicAccountant({}).epsilon(amounts, 0) : Infinity;
  };
  return { epsilon: sumOf("epsilon"), delta: sumOf("delta") };
}

/** The plain sums if they fit the budget; else the tight composition, which a plan fixed in advance may use. */
function compose(costs: readonly Cost[], budget: EpsilonDelta): EpsilonDelta {
  const sum = plainSum(costs, budget.delta);
  if (sum.delta <= budget.delta && (sum.epsilon <= budget.epsilon || budget.delta === 0)) return sum;
  return {
    epsilon: tightestEpsilon(
      costs.flatMap(({ events }) => events),
      budget.delta,
    ),
    delta: budget.delta,
  };
}

/** Says if group privacy has raised some of these costs. */
const conversionsIn = (estimators: readonly PlannedEstimator[]): string =>
  estimators
    .map(({ cost, ownCost }) => (cost ? conversionNote(ownCost?.neighbours, cost.neighbours) : ""))
    .find(Boolean) ?? "";

function overBudget(needed: EpsilonDelta, budget: EpsilonDelta, conversions: string): BudgetError {
  const cause =
    needed.epsilon === Infinity
      ? `the analyses need more delta than its ${budget.delta}`
      : `the analyses need epsilon ${Number(needed.epsilon.toPrecision(6))}, and it allows ${budget.epsilon}`;
  return new BudgetError(
    `budget: the plan is over budget: ${cause}.${conversions} Lower theirs, give them shares, or raise the budget.`,
  );
}

const usesDelta = ({ binding, spec }: Analysis): boolean =>
  typeof binding.usesDelta === "function" ? binding.usesDelta(spec) : Boolean(binding.usesDelta);

function requireRandomDpOptIn({ path, share, spec }: Analysis): void {
  if (spec.options.acceptRandomDp !== true) {
    throw new InputError(path, 'has only random DP, which is not DP. Add "acceptRandomDp": true to run it anyway.');
  }
  if (share) throw new InputError(`${path}.epsilon`, "is required, because random DP takes no share of a budget.");
}

/** An earlier grant, raised to about the price of Gaussian noise of strength `mu`. A pure epsilon composes much as that mu does. */
function raisedTo(mu: number, grant: Grant, { cost }: PlannedEstimator): Grant {
  const isGaussian = grant.delta > 0 && cost?.events.some(({ mechanism }) => /gaussian|zcdp/i.test(mechanism));
  const epsilon = isGaussian ? tightestEpsilon([{ mechanism: "gaussian", noiseMultiplier: 1 / mu }], grant.delta) : mu;
  return epsilon > grant.epsilon ? { ...grant, epsilon } : grant;
}

/**
 * Many Laplace releases compose about as Gaussian ones of half their variance do. So this gives the tasks that can switch
 * Gaussian noise, in proportion to their shares, and the other analyses with a share keep pace. It gives nothing unless that
 * lowers the variances, in the geometric mean by share.
 */
function withGaussianShares(
  analyses: readonly Analysis[],
  isSwitchable: readonly boolean[],
  before: Shares,
  budget: EpsilonDelta,
): Shares | undefined {
  const weights = analyses.map(({ share = 0 }) => share);
  const shares = weights.map((share, index) => (isSwitchable[index] ? share : 0));
  if (budget.delta === 0 || total(shares) === 0) return undefined;
  const length = norm(weights, 2);
  const grantsAt = (mu: number): Omit<Shares, "spent"> => {
    const allowances = before.allowances.map((grant, index) => {
      const own = (mu * weights[index]) / length;
      if (shares[index] > 0) return { ...budget, rho: Math.max(LEAST_RHO, own ** 2 / 2) };
      return grant && raisedTo(own, grant, before.estimators[index]);
    });
    const estimators = analyses.map((analysis, index) =>
      allowances[index] === before.allowances[index]
        ? before.estimators[index]
        : withGrant(analysis, allowances[index]),
    );
    return { allowances, estimators };
  };
  // The others do not all tell their variance, but it falls about as the square of their epsilon.
  const noiseIn = ({ estimators, allowances }: Omit<Shares, "spent">): number =>
    total(
      allowances.map((grant, index) =>
        grant ? weights[index] * Math.log(shares[index] > 0 ? varianceOf(estimators[index]) : grant.epsilon ** -2) : 0,
      ),
    );
  const at = (mu: number): Shares => {
    const granted = grantsAt(mu);
    return { ...granted, spent: compose(costsOf(granted.estimators), budget) };
  };
  // They cannot get more than the whole budget's mu, which spares most small plans the search.
  const [noise, mostMu] = [noiseIn(before), gdpFromEpsilonDelta(budget.epsilon, budget.delta)];
  if (!(noiseIn(grantsAt(mostMu)) < noise)) return undefined;
  const after = fillBudget(at, budget, mostMu);
  return after && noiseIn(after) < noise ? after : undefined;
}

function shareOut(analyses: readonly Analysis[], declared: EpsilonDelta | undefined): Shares {
  // A trial allowance surfaces every bad option before any complaint about the budget.
  const trialAllowances = analyses.map((analysis) =>
    analysis.share
      ? { epsilon: 0.1, delta: usesDelta(analysis) && declared?.delta !== 0 ? TRIAL_DELTA : 0 }
      : undefined,
  );
  const trial = analyses.map((analysis, index) => analysis.create(trialAllowances[index]));
  analyses.filter((_, index) => trial[index].cost?.randomDpGamma !== undefined).forEach(requireRandomDpOptIn);
  if (!declared && costsOf(trial).length > 0)
    throw new InputError("budget", 'is required. Add one, such as { "epsilon": 1 }.');
  const budget = declared ?? { epsilon: 0, delta: 0 };

  const fixed = costsOf(trial.filter((_, index) => !analyses[index].share));
  const fixedSpend = compose(fixed, budget);
  if (!(fixedSpend.epsilon <= budget.epsilon))
    throw overBudget(fixedSpend, budget, conversionsIn(trial.filter((_, index) => !analyses[index].share)));
  const weightOf = (list: readonly Analysis[]): number => list.reduce((sum, { share = 0 }) => sum + share, 0);
  const weight = weightOf(analyses);
  if (weight === 0) return { estimators: trial, allowances: trialAllowances, spent: fixedSpend };

  const taken = plainSum(fixed, 0);
  const deltaLeft = taken.delta < budget.delta ? budget.delta - taken.delta : budget.delta;
  const left = Number((budget.epsilon - fixedSpend.epsilon).toPrecision(14));
  const isOpen = ({ share, spec }: Analysis): boolean => Boolean(share) && !("delta" in spec.options);
  const gainsFromDelta = (analysis: Analysis, index: number): boolean => {
    if (!(deltaLeft > 0 && left > 0 && varianceOf(trial[index]) > 0)) return false;
    const part = Number(analysis.share) / weight;
    const varianceAt = (delta: number): number => varianceOf(withGrant(analysis, { epsilon: left * part, delta }));
    return varianceAt((deltaLeft * part) / 2) < varianceAt(0);
  };
  const takesDelta = analyses.map((each, index) => isOpen(each) && (usesDelta(each) || gainsFromDelta(each, index)));
  // Half of delta stays free for the composition itself, and for methods that are converted by group privacy. A lone
  // analysis that spends just the delta it is given has neither need.
  const [first, ...others] = costsOf(trial);
  const isLone = others.length === 0 && (first?.stated?.delta === TRIAL_DELTA || !analyses.some(usesDelta));
  const deltaWeight = weightOf(analyses.filter((_, index) => takesDelta[index])) * (isLone ? 1 : 2);
  const at = (scale: number): Shares => {
    const allowances = analyses.map(({ share }, index) =>
      share
        ? { epsilon: (scale * share) / weight, delta: takesDelta[index] ? deltaLeft * (share / deltaWeight) : 0 }
        : undefined,
    );
    const estimators = analyses.map((analysis, index) =>
      analysis.share ? withGrant(analysis, allowances[index]) : trial[index],
    );
    return { estimators, allowances, spent: compose(costsOf(estimators), budget) };
  };

  const allocation = left > 0 ? fillBudget(at, budget, left) : undefined;
  if (allocation) {
    const isSwitchable = analyses.map((each, index) => isOpen(each) && !usesDelta(each) && takesGaussian(trial[index]));
    return withGaussianShares(analyses, isSwitchable, allocation, budget) ?? allocation;
  }
  const waiting = analyses.some(({ share, findsBounds }) => share && findsBounds === undefined)
    ? "the analyses with a share"
    : 'finding the "auto" bounds';
  throw new BudgetError(
    `budget: the plan is over budget: nothing is left for ${waiting}.${conversionsIn(trial)} Lower the others, or raise the budget.`,
  );
}

/** Gives each analysis its part of the budget, or refuses the plan. It reads no data. */
export function allocate(analyses: readonly Analysis[], declared: EpsilonDelta | undefined): Allocation {
  const shares = shareOut(analyses, declared);
  analyses.forEach((analysis, index) => requireFixedCost(analysis, shares.allowances[index], shares.estimators[index]));
  return { ...shares, isPrivate: costsOf(shares.estimators).length === analyses.length };
}

/** The delta at which a cost that states none is quoted. */
export const QUOTED_DELTA = 1e-9;

/** Gives each analysis the cost that it states, for a question whose budget is kept elsewhere. */
export function asStated(analyses: readonly Analysis[]): Allocation {
  const unstated = analyses.find(({ share }) => share);
  if (unstated?.findsBounds)
    throw new InputError(`${unstated.path}.boundsEpsilon`, 'is required with "auto" here. Each question pays it anew.');
  if (unstated) throw new InputError("epsilon", "is required. Say what this question may spend, such as 0.1.");
  const estimators = analyses.map((analysis) => analysis.create());
  analyses.forEach((analysis, index) => requireFixedCost(analysis, undefined, estimators[index]));
  const costs = costsOf(estimators);
  return {
    estimators,
    allowances: [],
    spent: plainSum(costs, QUOTED_DELTA),
    isPrivate: costs.length === analyses.length,
  };
}
