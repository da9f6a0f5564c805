// Finds where a table's columns lie and how they vary together, in a few rounds of noisy sums. Each round looks closer
// than the last, so bounds that are far too wide cost little, as in Biswas, Dong, Kamath and Ullman, "CoinPress", 2020.
// Every estimate of a spread has its noise added, so a survey that sees little changes little.
import { cholesky, identity, invertLower, mapEigenvalues, multiply, total, unpackSymmetric } from "@hushstat/numeric";
import { createEncoder, type ColumnOption } from "../bounding/encoder.js";
import { standardRows, type Frame } from "./frame.js";
import {
  blocksReach,
  MAGNITUDES,
  magnitudeSums,
  momentsReach,
  momentSums,
  windowSums,
  type EncodedTable,
  type Reach,
  type Window,
} from "./survey-sums.js";

/** The public settings of a survey. */
export interface SurveySettings {
  readonly features: readonly ColumnOption[];
  /** A number, or two levels. */
  readonly target: ColumnOption;
  /** Neighbours differ by a replaced row, and not by one that comes or goes. */
  readonly isReplaced: boolean;
  /** `response` leaves the features alone, `columns` finds each one's mean and spread, and `rows` also whitens them. */
  readonly extent: "response" | "columns" | "rows";
  /** Outliers must not set the scale, however little noise there is. */
  readonly isRobust?: boolean;
}

/** One release. The shares of a survey's rounds add up to 1. */
export interface SurveyRound {
  readonly kind: "magnitudes" | "windows" | "moments";
  readonly share: number;
  readonly length: number;
  readonly reach: Reach;
}

/** A survey in progress. Whoever is given the same noisy sums reaches the same frame. */
export interface Survey {
  /** The exact sums of the next round. They are secret. */
  sums(table: EncodedTable): Float64Array;
  /** Takes in that round's noisy sums, and moves on to the next. */
  absorb(noisy: Float64Array): void;
  frame(): Frame;
}

const WINDOW_ROUNDS = 4;
const MOMENT_ROUNDS = 2;
/** The standard deviation of a normal variable over its mean distance from the centre. */
const NORMAL_RATIO = 1.25;
/** A bin of magnitudes holds rows if it is this many deviations above zero, and has this share of the rows. */
const SURE_BIN = { deviations: 4.5, share: 0.02 };
/** A round of moments clips at a radius whose noise hides this share of a unit variance. */
const TOLERATED_NOISE = 0.05;
/** Keeps the frame finite, and its inverse too. */
const LIMIT = { least: 1e-20, most: 1e20 };

const between = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value || 0));

/** The encoded coordinates, the response last, and the places of those whose windows are surveyed. */
function axesOf({ features, target, extent }: SurveySettings): { owners: ColumnOption[]; surveyed: number[] } {
  const owners = [...features.flatMap((column) => createEncoder([column]).features.map(() => column)), target];
  const isSurveyed = (axis: number): boolean =>
    axis === owners.length - 1 || (extent !== "response" && !owners[axis].levels);
  return { owners, surveyed: [...owners.keys()].filter(isSurveyed) };
}

const isOpen = ({ bounds, levels }: ColumnOption): boolean => !bounds && !levels;

/** The rounds of a survey, which follow from its settings alone. */
export function surveyRounds(settings: SurveySettings): SurveyRound[] {
  const { isReplaced, extent } = settings;
  const { owners, surveyed } = axesOf(settings);
  const [open, size] = [surveyed.filter((axis) => isOpen(owners[axis])).length, owners.length];
  const repeated = (count: number, round: SurveyRound): SurveyRound[] => new Array(count).fill(round);
  const rounds = [
    ...repeated(Math.min(1, open), {
      kind: "magnitudes",
      share: 1.5,
      length: 1 + open * MAGNITUDES.bins,
      reach: blocksReach(open, isReplaced),
    }),
    ...repeated(WINDOW_ROUNDS, {
      kind: "windows",
      share: 1,
      length: 1 + 2 * surveyed.length,
      reach: blocksReach(surveyed.length, isReplaced),
    }),
    ...repeated(extent === "rows" ? MOMENT_ROUNDS : 0, {
      kind: "moments",
      share: 1.5,
      length: (size * (size + 1)) / 2,
      reach: momentsReach(size, isReplaced),
    }),
  ];
  const whole = rounds.reduce((sum, { share }) => sum + share, 0);
  return rounds.map((round) => ({ ...round, share: round.share / whole }));
}

/** Starts a survey whose rounds will have noise of these standard deviations on each sum. */
export function startSurvey(settings: SurveySettings, deviations: readonly number[]): Survey {
  const [rounds, { owners, surveyed }] = [surveyRounds(settings), axesOf(settings)];
  const open = surveyed.filter((axis) => isOpen(owners[axis]));
  const size = owners.length;
  const windows: Window[] = owners.map(() => ({ centre: 0, radius: 1 }));
  const spreads = [...windows];
  /** The variance of the noise in each centre. */
  const doubts = owners.map(() => Infinity);
  const counts: number[] = [];
  let whitening: Float64Array[] | undefined;
  let typicalSquare = 1 + settings.features.length;
  let [done, rows, leastSpread, flattest] = [0, 1, 0, 0];

  const frame = (): Frame => ({
    spreads: [...spreads],
    whitening,
    typicalNorm: Math.sqrt(typicalSquare),
    flattest,
    rows,
    leastSpread,
    meanDoubt: doubts[size - 1],
  });

  function absorbMagnitudes(noisy: Float64Array, deviation: number): void {
    const { ratio, bins } = MAGNITUDES;
    open.forEach((axis, block) => {
      const own = noisy.subarray(1 + block * bins, 1 + (block + 1) * bins);
      const sure = Math.max(SURE_BIN.deviations * deviation, Math.min(SURE_BIN.share * rows, Math.max(...own)));
      const highest = own.findLastIndex((count) => count >= sure);
      if (highest >= 0) windows[axis] = { centre: 0, radius: ratio ** (highest + 1 - bins / 2) };
    });
  }

  function absorbWindows(noisy: Float64Array, deviation: number): void {
    const noise = (Math.SQRT2 * deviation) / rows;
    // A wide window clamps less and resolves less, so it widens as the noise falls.
    const width = between(0.6 / Math.sqrt(noise), 4, settings.isRobust ? 5 : 1000);
    surveyed.forEach((axis, block) => {
      const [above, below] = [1, 2].map((side) => noisy[2 * block + side] / rows);
      const [old, column] = [windows[axis], owners[axis]];
      const doubt = (noise * old.radius) ** 2;
      const trust = 1 / (1 + doubt / doubts[axis]);
      doubts[axis] = trust * doubt;
      const most = isOpen(column) ? LIMIT.most : 1;
      const centre = between(old.centre + trust * old.radius * between(above - below, -1, 1), -most, most);
      const distance = old.radius * between(Math.max(0, above + below) + 1.5 * noise, 0, 1);
      windows[axis] = { centre, radius: between(width * distance, LIMIT.least, most + Math.abs(centre)) };
      spreads[axis] = { centre, radius: between(NORMAL_RATIO * distance, LIMIT.least, most) };
      leastSpread = NORMAL_RATIO * old.radius * Math.max(0, above + below - Math.abs(above - below) - noise);
      if (!column.levels) return;
      // A window on two levels must hold both, and their spread follows from their mean.
      const least = Math.min(0.5, Math.sqrt(doubts[axis]));
      const share = between(centre, least, 1 - least);
      windows[axis] = { centre, radius: Math.max(centre, 1 - centre) };
      spreads[axis] = { centre: share, radius: Math.max(LIMIT.least, Math.sqrt(share * (1 - share))) };
      leastSpread = spreads[axis].radius;
    });
  }

  /** About the spectral norm of the noise on the mean of the moments, for rows in the unit ball. */
  const noiseEdge = (): number => (2 * Math.sqrt(size) * deviations[done]) / rows;
  const squaredRadius = (): number =>
    between(TOLERATED_NOISE / noiseEdge(), 2 * typicalSquare, (settings.isRobust ? 3 : 1000) * typicalSquare);

  function absorbMoments(noisy: Float64Array): void {
    const unit = squaredRadius();
    const lift = unit * Math.max(0.7 * noiseEdge(), 1e-6);
    const means = noisy.map((sum) => unit * between(sum / rows, -1, 1));
    const variances: number[] = [];
    const lifted = mapEigenvalues(unpackSymmetric(means, size), (value) => {
      variances.push(Math.max(0, value) / (Math.max(0, value) + lift));
      return Math.max(0, value) + lift;
    });
    const factor = cholesky(lifted);
    if (!factor) return;
    const step = invertLower(factor);
    // The constant stays 1, so that the first weight is still an intercept.
    typicalSquare = Math.max(1, total(variances) + Math.max(0, 1 - step[0][0] ** 2));
    step[0][0] = 1;
    flattest = Math.min(...variances);
    whitening = multiply(step, whitening ?? identity(size));
  }

  return {
    sums(table) {
      const { kind } = rounds[done];
      if (kind === "magnitudes") return magnitudeSums(table, open);
      if (kind === "windows") return windowSums(table, surveyed, windows);
      return momentSums(standardRows(frame(), table), table.counted, Math.sqrt(squaredRadius()));
    },
    absorb(noisy) {
      const [{ kind }, deviation] = [rounds[done], deviations[done]];
      if (kind === "moments") absorbMoments(noisy);
      else {
        counts.push(noisy[0]);
        rows = between(counts.reduce((sum, count) => sum + count) / counts.length, Math.max(1, deviation), LIMIT.most);
        (kind === "windows" ? absorbWindows : absorbMagnitudes)(noisy, deviation);
      }
      done++;
    },
    frame,
  };
}
