// How a method's cost is divided between a survey, the fit and a check. This is trusted code: it reads the options and a
// public number of rows alone, and the parts never add up to more than the whole.
import { gaussian } from "../additive/gaussian.js";
import { laplace } from "../additive/laplace.js";
import type { AdditiveMechanism } from "../additive/shared.js";
import type { Reach } from "./survey-sums.js";
import { surveyRounds, type SurveyRound, type SurveySettings } from "./survey.js";

/** A survey, and the cost that it is a part of. */
export interface Divided extends SurveySettings {
  /** What the whole costs: a pure epsilon, or a mu, which also stands for a rho of mu² / 2. */
  readonly whole: { readonly epsilon: number } | { readonly mu: number };
  /** The user asked for it, so it is done however few the rows are. */
  readonly isForced?: boolean;
  /** What is not spent lowers the guarantee's epsilon, so the survey takes no more than it needs. */
  readonly isExPost?: boolean;
  /** This many holders of rows each add the whole noise. One by default. */
  readonly holders?: number;
}

/** A survey with its noise. */
export interface SurveyDesign {
  readonly settings: SurveySettings;
  readonly rounds: readonly SurveyRound[];
  readonly noises: readonly AdditiveMechanism[];
  /** Of the noise on each round's total over all holders. */
  readonly deviations: readonly number[];
  /** The noise on a column's mean after one round, as a share of its window. */
  readonly meanNoise: number;
  /** The shares of the whole, in epsilon or in mu², for the survey and for a check. */
  readonly share: number;
  readonly checkShare: number;
}

/** The parts of one cost. */
export interface Division {
  /** The whole epsilon or mu. */
  readonly amount: number;
  /** The epsilon or mu of a share. */
  partOf(share: number): number;
  noiseOf(reach: Reach, share: number): AdditiveMechanism;
  /** The fullest survey that these rows can afford, if any. */
  designFor(rows: number): SurveyDesign | undefined;
}

/** The most of the cost that a survey takes, by its extent, and the check's part beside it. */
const SURVEY_SHARES = { response: 0.1, columns: 0.18, rows: 0.28 };
const CHECK_RATIO = 0.2;
/** Leaves room for the rounding of the shares. */
const SPENDABLE = 1 - 2 ** -30;
/** A survey with more noise on a mean than `most` is not worth its cost, and `enough` serves any fit. */
const MEAN_NOISE = { most: 0.15, enough: 0.01 };
/** A smaller cost buys nothing, and its parts could not be sampled. */
const LEAST_AMOUNT = 1e-6;

/** Divides a cost. */
export function division(divided: Divided): Division {
  const { whole, isForced, isExPost, holders = 1 } = divided;
  const [amount, power] = "mu" in whole ? [whole.mu, 1 / 2] : [whole.epsilon, 1];
  const partOf = (share: number): number => amount * (share * SPENDABLE) ** power;
  const noiseOf = ({ l1, l2 }: Reach, share: number): AdditiveMechanism =>
    "mu" in whole
      ? gaussian({ sensitivity: l2, mu: partOf(share) })
      : laplace({ sensitivity: l1, epsilon: partOf(share) });

  function designOf(extent: SurveySettings["extent"], share: number, rows: number): SurveyDesign {
    const settings = { ...divided, extent };
    const rounds = surveyRounds(settings);
    const noises = rounds.map((round) => noiseOf(round.reach, share * round.share));
    const deviations = noises.map(({ variance }) => Math.sqrt(holders * variance));
    const meanNoise = (Math.SQRT2 * deviations[rounds.findIndex(({ kind }) => kind === "windows")]) / Math.max(1, rows);
    return { settings, rounds, noises, deviations, meanNoise, share, checkShare: CHECK_RATIO * share };
  }

  function designFor(rows: number): SurveyDesign | undefined {
    if (amount < LEAST_AMOUNT) return undefined;
    const design = [divided.extent, "response" as const]
      .map((extent) => designOf(extent, SURVEY_SHARES[extent], rows))
      .find(({ meanNoise }) => isForced || meanNoise <= MEAN_NOISE.most);
    if (!design || !isExPost || design.meanNoise >= MEAN_NOISE.enough) return design;
    return designOf(design.settings.extent, (design.share * design.meanNoise) / MEAN_NOISE.enough, rows);
  }
  return { amount, partOf, noiseOf, designFor };
}
