// Where the terms of a step are clipped. A wider radius costs noise, and a narrower one moves the fit from the ordinary one.
import { together, type Steps } from "../measure/request.js";
import type { Start } from "./likelihoods.js";
import type { DerivativesRequest, Measurer } from "./measurer.js";
import type { Aim, Schedule, StepShares } from "./schedule.js";
import { rootProfile, scoreProfile, type Ladder, type SizeProfile } from "./size-profile.js";
import type { Slopes } from "./terms.js";

/** What the choice of radii rests on. */
export interface Setting extends Aim {
  readonly measurer: Measurer;
  readonly schedule: Schedule;
  readonly start: Start;
  /** A typical person's weight, over all their rows. */
  readonly personWeight: number;
  /** Whether a histogram may show that residuals are smaller than the bounds allow. */
  readonly clipResiduals: boolean;
}

/** The norms at which scores and the roots of Hessians are clipped. */
export interface Radii {
  readonly score: number;
  readonly root: number;
}

/** A usual residual lies within this many times their scale. */
const USUAL_RESIDUAL = 1.3;
/** Without a histogram, a person is taken to weigh at most this many typical ones. */
const HEAVIEST_PERSON = 8;
/** How many people the last clip may reach: for each radius of noise on the gradient, and in any case. */
const CLIPPED = { perNoise: 1.7, least: 3 };
/** Once this share of the people can hide, so can a whole subgroup that the model fits badly. */
const SUBGROUP = 0.015;
/** The heaviest tail that is allowed for, as the power of its sizes in the number of people beyond them. */
const HEAVIEST_TAIL = { bounded: 1 / 4, unbounded: 1 / 2 };

/** The largest norm of a whitened row, as far as it shows. */
export const largestNorm = ({ rows: { norms, typicalNorm, ofLevels } }: Start): number =>
  Math.max(norms?.largest ?? 2 * typicalNorm, ofLevels);

/** The residual of one event, which a clip must allow for even if no event shows. */
const eventResidual = ({ link, start, personWeight }: Setting): number =>
  link === "identity" ? 0 : personWeight * Math.min(1, start.mostResidual);

/** A radius covers all who show if it can. Where the noise is slight, it also reaches for those who are too few to show. */
function widened(profile: SizeProfile, ofLevels: number, affordable: number): number {
  const [largest, farthest] = [Math.max(profile.largest, ofLevels), Math.max(profile.farthest, 1.5 * ofLevels)];
  return Math.max(Math.min(largest, affordable), Math.min(farthest, affordable / 2));
}

/** The radius of a Hessian's roots at which its noise is the share that the schedule tolerates. */
function* affordableRoot({ measurer, schedule, start, personWeight }: Setting, share: number): Steps<number> {
  const information = measurer.count * personWeight * start.curvature;
  return Math.sqrt((schedule.hessianNoise * information) / (yield* measurer.unitEdge(share, start.rows.size)));
}

/** The norm beyond which rows lose weight in the pilot steps. It is never far below a typical row. */
export function* pilotNorm(setting: Setting): Steps<number> {
  const { schedule, start, personWeight } = setting;
  const { norms, typicalNorm, ofLevels } = start.rows;
  if (!norms) return typicalNorm;
  const share = Math.max(schedule.last.hessian / 2, ...schedule.pilots.map(({ hessian }) => hessian));
  const affordable = (yield* affordableRoot(setting, share)) / Math.sqrt(personWeight * start.mostCurvature);
  return Math.max(Math.min(norms.beyond(norms.shown / 2), typicalNorm), widened(norms, ofLevels, affordable));
}

/** The radii that follow from the start alone, for rows that are weighted down to this norm. */
export function* firstRadii(setting: Setting, norm: number): Steps<Radii> {
  const { measurer, schedule, start, personWeight, hasBoundedScores, intervals } = setting;
  const { residual, mostResidual, rows } = start;
  // Beyond what is needed, a radius may grow while its noise stays small beside the sampling error.
  const spare =
    Math.sqrt(measurer.count) / (2 * (yield* measurer.unitDeviation(schedule.pilots[0].gradient, rows.size)));
  // Before a wide last step, a tight clip would leave a subgroup that is fitted badly too far behind.
  const usual = hasBoundedScores ? norm : (intervals ? 2.5 : 1) * USUAL_RESIDUAL * rows.typicalNorm;
  const score = Math.min(mostResidual * norm, residual * Math.max(usual, spare));
  return { score: personWeight * score, root: norm * Math.sqrt(personWeight * start.mostCurvature) };
}

/**
 * The clip of the last scores, which decides whether the fit is the ordinary one. Clipping takes a part of one radius from
 * each person beyond it, so those people must be few beside the noise. `most` is the clip that the bounds alone would give.
 */
function* wideClip(setting: Setting, scores: SizeProfile, shares: StepShares, most: number): Steps<number> {
  const { measurer, start, personWeight, hasBoundedScores, clipResiduals } = setting;
  const { size, typicalNorm, ofLevels } = start.rows;
  const noise = yield* measurer.unitDeviation(shares.gradient, size);
  const ofVariance = shares.variance && (yield* measurer.unitEdge(shares.variance, size));
  const people = Math.max(CLIPPED.least, CLIPPED.perNoise * noise);
  const tail = scores.extrapolated(people, HEAVIEST_TAIL[hasBoundedScores ? "bounded" : "unbounded"]);
  // The more people can hide from the histogram, the nearer the clip stays to what the bounds allow.
  const hidden = scores.hidden / measurer.count;
  const doubt = Math.min(1, (Math.sqrt(hidden) / 2) * Math.max(1, hidden / SUBGROUP));
  const unseen = hasBoundedScores ? USUAL_RESIDUAL : start.mostResidual * doubt;
  // This clip costs almost nothing: its noise is a third of the sampling error, and hides a tenth of the scores' variance.
  const spread = scores.beyond(scores.shown / 3) * Math.sqrt(measurer.count / size);
  const spare = spread / Math.max(3 * noise, Math.sqrt(10 * ofVariance));
  return Math.max(
    scores.largest,
    Math.min(most, clipResiduals ? Math.max(tail, Math.min(spare, scores.farthest)) : Infinity),
    personWeight * unseen * typicalNorm,
    eventResidual(setting) * Math.max(typicalNorm, 0.9 * ofLevels),
    // The rows of a rare level have usual residuals and long vectors.
    (ofLevels / typicalNorm) * scores.beyond(scores.shown / 10),
  );
}

/** The clip of scores whose bias may be as large as their noise. */
function tightClip(setting: Setting, scores: SizeProfile, noise: number): number {
  const { size, typicalNorm } = setting.start.rows;
  const people = 2 * Math.sqrt(size) * noise;
  const seen = people < 1 ? 2 * scores.largest : scores.beyond(Math.min(people, scores.shown / 4));
  return Math.max(seen, eventResidual(setting) * typicalNorm);
}

function* profileIf(share: number, measure: (share: number) => Steps<SizeProfile>): Steps<SizeProfile | undefined> {
  const profile = share > 0 ? yield* measure(share) : undefined;
  return profile?.shown ? profile : undefined;
}

/** The radii of one step, from the histograms that it has a share for and else as `known`. `isWide` asks for the ordinary fit. */
export function* chooseRadii(
  setting: Setting,
  { score, root }: Slopes,
  shares: StepShares,
  known: Radii,
  isWide: boolean,
): Steps<Radii> {
  const { measurer, start, personWeight, clipResiduals } = setting;
  const heaviest = Math.min(measurer.rows.maxRows, HEAVIEST_PERSON * personWeight);
  const most = start.mostResidual * largestNorm(start) * heaviest;
  const ladder = (top: number, octaves: number): Ladder =>
    isWide ? { top, ratio: Math.SQRT2, bins: 2 * octaves } : { top, ratio: 2, bins: octaves };
  const [scores, roots] = yield* together(
    profileIf(shares.scores, (share) => scoreProfile(measurer, score, ladder(64 * most, 32), share)),
    profileIf(shares.roots, (share) => rootProfile(measurer, root, ladder(128 * known.root, 18), share)),
  );
  const radii = { ...known };
  if (roots) {
    const affordable = Math.max(yield* affordableRoot(setting, shares.hessian), roots.beyond(roots.shown / 10));
    radii.root = widened(roots, start.rows.ofLevels * Math.sqrt(1.5 * personWeight * start.curvature), affordable);
  }
  const noise = yield* measurer.unitDeviation(shares.gradient, start.rows.size);
  if (isWide || !clipResiduals) radii.score = scores ? yield* wideClip(setting, scores, shares, most) : most;
  else if (scores) radii.score = tightClip(setting, scores, noise);
  return radii;
}

/** Cutting a term to 2^-11 of the radius serves a pilot, unless the radius is far beyond a typical row. */
export function requestOf(setting: Setting, shares: StepShares, radii: Radii, isPrecise: boolean): DerivativesRequest {
  const typical = Math.sqrt(setting.personWeight * setting.start.curvature);
  const products = isPrecise || radii.root > 60 * typical ? "fine" : "coarse";
  return {
    gradient: { share: shares.gradient, radius: radii.score },
    hessian: { share: shares.hessian, radius: radii.root, products },
    variance: shares.variance,
  };
}
