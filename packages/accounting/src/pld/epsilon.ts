import { ownDelta, type CountedEvent } from "../events.js";
import { convolveTilted } from "./convolve.js";
import { discretize, tailEdge, totalLogMoment, type GridLoss } from "./grid.js";
import { lossLaw, type Direction, type LossLaw } from "./loss-laws.js";

/** The share of delta that each kind of truncation may use up. */
const TRUNCATION = 1e-6;
/** No step need be finer than this share of the mean loss. */
const RELATIVE_STEP = 1e-4;
const FEWEST_POINTS = 2 ** 14;
const MOST_POINTS = 2 ** 21;

interface Part {
  readonly law: LossLaw;
  readonly count: number;
}

function moments({ masses, first, step }: GridLoss): { mean: number; variance: number } {
  const centre = masses.reduce((sum, mass, index) => sum + mass * index, 0);
  const variance = masses.reduce((sum, mass, index) => sum + mass * ((index - centre) * step) ** 2, 0);
  return { mean: (first + centre) * step, variance };
}

/**
 * The grid adds up to step²/4 to the variance of each occurrence, so the step follows their typical deviation. It
 * moves none by more than a step, so a large and nearly certain loss needs no finer one than its own size asks.
 */
function chooseStep(parts: readonly Part[], occurrences: number): number {
  let [mean, spread, range, widest] = [0, 0, 0, 0];
  for (const { law, count } of parts) {
    const width = law.high - law.low;
    const own = moments(discretize(law, width / 2000, count));
    mean += count * own.mean;
    spread += count * own.variance;
    range += count * width;
    widest = Math.max(widest, width);
  }
  const likelyRange = Math.min(range, 16 * Math.sqrt(spread));
  const wanted = Math.min(0.05 * Math.sqrt(spread / occurrences), likelyRange / FEWEST_POINTS);
  return Math.max(wanted, (RELATIVE_STEP * mean) / occurrences, (8 * widest) / MOST_POINTS);
}

/** An epsilon, and the share of delta that the bound on rounding took there. */
interface Solution {
  readonly epsilon: number;
  readonly roundingShare: number;
}

/** Walks down from the largest loss until delta is used up. The tilt keeps the tail's relative precision. */
function solve(losses: readonly GridLoss[], tilt: number, bottom: number, size: number, delta: number): Solution {
  const { step } = losses[0];
  const { masses, roundingError } = convolveTilted(losses, tilt, size);
  const normalizer = totalLogMoment(losses, tilt);
  const decay = Math.exp(-step);
  let above = 0;
  let discounted = 0;
  let squaredWeights = 0;
  for (let point = bottom + size - 1; point > Math.max(bottom, 0); point--) {
    const weight = Math.exp(normalizer - tilt * point * step);
    const mass = Math.max(0, masses[point & (size - 1)]) * weight;
    above += mass;
    discounted = discounted * decay + mass;
    squaredWeights += weight * weight;
    // Within the cell below this point, delta(epsilon) = above - discounted * exp(epsilon - point * step).
    const rounding = roundingError * Math.sqrt(squaredWeights);
    const excess = above + rounding - delta;
    if (!(excess <= discounted * decay)) {
      const epsilon = point * step + (excess < discounted ? Math.log(excess / discounted) : 0);
      return { epsilon, roundingShare: rounding / delta };
    }
  }
  // A window that ends above the answer was tilted too far as well.
  return { epsilon: Math.max(bottom, 0) * step, roundingShare: bottom > 0 ? 1 : 0 };
}

function directedEpsilon(events: readonly CountedEvent[], delta: number, direction: Direction): number {
  const counts = events.map((event) => event.count * (event.mechanism === "laplaceTable" ? 2 : 1));
  const occurrences = counts.reduce((sum, count) => sum + count);
  const negligible = delta * TRUNCATION;
  const parts = events
    .map((event, index) => ({ law: lossLaw(event, direction, negligible / occurrences), count: counts[index] }))
    .filter(({ law }) => law.high !== 0 || law.low !== 0);
  if (parts.length === 0) return 0;

  if (parts.some(({ law }) => !(law.high < 500))) return Infinity;

  // Chernoff's full tilt would widen the window; this share of it lifts the tail to within e^-4 of the peak.
  let share = Math.max(0.5, 1 - 2 / Math.sqrt(-Math.log(delta)));
  let best = Infinity;
  for (let step = chooseStep(parts, occurrences); step > 1e-12 && step < 1;) {
    const losses = parts.map(({ law, count }) => discretize(law, step, count));
    const tilt = share * Math.min(tailEdge(losses, 0, delta, 1).slope, 0.02 / step);
    const bottom = Math.floor(tailEdge(losses, tilt, negligible, -1).edge / step);
    const points = Math.ceil(tailEdge(losses, tilt, negligible, 1).edge / step) - bottom + 1;
    if (!(points <= MOST_POINTS)) {
      step *= (1.1 * points) / MOST_POINTS;
      continue;
    }
    // A positive tilt only raises the upper tail, so at most `negligible` of the true mass lies above the window.
    const lost = losses.reduce((sum, loss) => sum + loss.count * loss.infinite, negligible);
    const spare = delta * (1 - TRUNCATION - occurrences * 1e-14) - lost;
    if (!(spare > 0)) break;
    const { epsilon, roundingShare } = solve(losses, tilt, bottom, 2 ** Math.ceil(Math.log2(points + 1)), spare);
    if (!(epsilon < best)) break;
    best = epsilon;
    if (roundingShare < 1e-3) break;
    // A bounded loss has no finite Chernoff tilt, and too steep a one drowns the answer in rounding.
    share /= 8;
  }
  return best;
}

/** Epsilon from the privacy loss distribution; `Infinity` where the losses are too extreme for a grid. */
export function pldEpsilon(events: readonly CountedEvent[], delta: number): number {
  const spare = delta - ownDelta(events);
  if (!(spare > 1e-100)) return Infinity;
  const directions: Direction[] = events.some((event) => "samplingRate" in event) ? ["remove", "add"] : ["remove"];
  const epsilon = Math.max(...directions.map((direction) => directedEpsilon(events, spare, direction)));
  return Number.isNaN(epsilon) ? Infinity : epsilon;
}
