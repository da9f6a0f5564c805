// Rescales and decorrelates the rows of a fit, so that loose bounds and correlated columns cost little.
import type { Expression } from "@hushstat/core";
import { expr } from "@hushstat/data/internal";
import {
  addOuter,
  cholesky,
  dot,
  identity,
  invertLower,
  mapEigenvalues,
  multiply,
  norm,
  total,
  transpose,
  type Rows,
} from "@hushstat/numeric";
import type { Steps } from "../measure/request.js";
import type { Measurer } from "./measurer.js";
import type { Schedule } from "./schedule.js";
import { sizeProfile, type SizeProfile } from "./size-profile.js";
import { standardise } from "./standardise.js";
import { noiseEdge, type Coordinates } from "./terms.js";

/** A round may clip at a radius whose noise hides this share of a unit variance. */
const TOLERATED_NOISE = 0.04;
/** Cross-products are cut at 2^-11, so one round sees no variance below about this. */
const RESOLUTION = 1e-5;
/** A direction that is still empty after this much stretching is taken to be collinear. */
const MOST_STRETCH = 1e5;

/** Rows in other coordinates than the encoded ones. */
export interface Whitened extends Coordinates {
  /** The lower triangular map from encoded rows to these. */
  readonly map: readonly Float64Array[];
  /** About the root mean square of the rows' norms. */
  readonly typicalNorm: number;
}

/** Rows whose entries lie in [-1, 1]. */
export interface Encoded {
  readonly entries: readonly Expression[];
  /** Which entries are 0 or 1. */
  readonly isLevel: readonly boolean[];
  /** The first entry is 1. */
  readonly hasIntercept: boolean;
  /** At most this many entries of a row are not zero. */
  readonly mostNonZero: number;
}

/** The same rows after one more lower triangular map. */
export function mapped({ vector, size, map }: Whitened, step: Rows, typicalNorm: number): Whitened {
  const padded = vector.entries.map((_, row) => Float64Array.from(vector.entries, (_, at) => step[row]?.[at] ?? 0));
  const maps = [...(vector.maps ?? []), padded];
  return { vector: { entries: vector.entries, maps }, size, map: multiply(step, map), typicalNorm };
}

/** The same rows with their last coordinate set to 0. No sum has used their last map yet, so it can still be changed. */
function withoutLast({ vector, size, map, typicalNorm }: Whitened): Whitened {
  const maps = [...(vector.maps ?? [])];
  const last = maps.pop() ?? identity(size);
  return {
    vector: { entries: vector.entries, maps: [...maps, [...last.slice(0, -1), new Float64Array(size)]] },
    size: size - 1,
    map: map.slice(0, -1).map((row) => row.slice(0, -1)),
    typicalNorm: typicalNorm * Math.sqrt(1 - 1 / size),
  };
}

/** Whitened rows, with their norms if a histogram has shown them. */
export interface WhitenedRows extends Whitened {
  readonly norms?: SizeProfile;
  /** About the norm of the rows of the rarest level, which may be too few for the histogram. */
  readonly ofLevels: number;
}

/**
 * Each round measures the second moments of the clipped rows and divides by their root, with the noise level added so
 * that no direction is stretched too far. A direction that the noise hides in one round thus shows in a later one, and
 * the rounds end when every direction has shown. Biswas, Dong, Kamath and Ullman, "CoinPress", 2020.
 *
 * `leastOfLevel` is added to the variance of each level, so that the rows of a rare one stay within reach of a Hessian.
 */
function* decorrelate(
  measurer: Measurer,
  start: Whitened,
  { share, lift: liftPerNoise, rounds }: Pick<Schedule["whitening"], "share" | "lift" | "rounds">,
  leastOfLevel: readonly number[],
): Steps<Whitened> {
  const [{ size }, people] = [start, measurer.count];
  const affordable = (TOLERATED_NOISE * people) / (yield* measurer.unitEdge(share, size));
  let rows = start;
  for (let round = 0; round < rounds; round++) {
    const isBounded = !rows.vector.maps;
    const squaredRadius = Math.max(rows.typicalNorm ** 2, isBounded ? 0 : Math.min(affordable, 100 * size));
    const part = { share, radius: Math.sqrt(squaredRadius) };
    const moments = yield* measurer.outerOfRows({ ...rows, factor: 1 }, part, "coarse");
    const lift = Math.max((liftPerNoise * noiseEdge(moments)) / people, RESOLUTION * squaredRadius);
    const variances = moments.value.map((row) => row.map((sum) => sum / people));
    transpose(rows.map).forEach(
      (column, axis) => leastOfLevel[axis] && addOuter(variances, leastOfLevel[axis], column),
    );
    let [reach, least] = [0, Infinity];
    const lifted = mapEigenvalues(variances, (value) => {
      const variance = Math.max(0, value);
      reach += variance / (variance + lift);
      least = Math.min(least, variance);
      return variance + lift;
    });
    const factor = cholesky(lifted);
    if (!factor) continue;
    rows = mapped(rows, invertLower(factor), 1);
    const ofLevels = total(transpose(rows.map).map((column, axis) => leastOfLevel[axis] * dot(column, column)));
    rows = { ...rows, typicalNorm: Math.sqrt(Math.max(reach - ofLevels, 1)) };
    const hasShown = least > 3 * lift;
    if (hasShown || rows.map.some((row) => norm(row, "max") > MOST_STRETCH)) break;
  }
  return rows;
}

function* measureNorms(measurer: Measurer, { vector, size }: Whitened, share: number): Steps<SizeProfile | undefined> {
  const ladder = { top: 256 * Math.sqrt(size), ratio: 2 ** (1 / 4), bins: 48 };
  const sizes = { rows: measurer.oneEach, of: expr.norm(vector) };
  const norms = share > 0 ? yield* sizeProfile(measurer, sizes, ladder, share) : undefined;
  return norms?.shown ? norms : undefined;
}

/**
 * A column that is far from its usual value in a few rows looks narrow once those are clipped, and is stretched in every
 * round. One round that clips none of them takes that back.
 */
function* unstretched(measurer: Measurer, rows: Whitened, radius: number, share: number): Steps<Whitened> {
  const moments = yield* measurer.outerOfRows({ ...rows, factor: 1 }, { share, radius }, "fine");
  const edge = noiseEdge(moments);
  const factor = cholesky(mapEigenvalues(moments.value, (sum) => (sum > edge ? Math.max(1, sum / measurer.count) : 1)));
  return factor ? mapped(rows, invertLower(factor), rows.typicalNorm) : rows;
}

/** Whitens the rows. With `hasResponse`, their last entry is a response, which is whitened too and then set to 0. */
export function* whiten(
  measurer: Measurer,
  encoded: Encoded,
  schedule: Schedule,
  hasResponse = false,
): Steps<WhitenedRows & { readonly residual?: Float64Array }> {
  const [{ entries, isLevel, hasIntercept, mostNonZero }, { whitening }] = [encoded, schedule];
  const size = entries.length;
  let rows: Whitened = { vector: { entries }, size, map: identity(size), typicalNorm: Math.sqrt(mostNonZero) };
  const columns = { entries: entries.slice(1), isLevel: isLevel.slice(1), mostNonZero: mostNonZero - 1 };
  const standardises = whitening.standardising > 0 && hasIntercept && size > 1;
  const first = standardises ? yield* standardise(measurer, columns, whitening.standardising) : undefined;
  if (first) rows = mapped(rows, first, Math.sqrt(size));
  // The squared norm that a Hessian can afford to reach.
  const reach = Math.max(2 * size, (schedule.hessianNoise * measurer.count) / (yield* measurer.unitEdge(0.15, size)));
  const rounds = first ? whitening.roundsAfter : whitening.rounds;
  const leastOfLevel = isLevel.map((level) => (Number(level) * 0.6) / reach);
  rows = yield* decorrelate(measurer, rows, { ...whitening, rounds }, leastOfLevel);

  const residual = hasResponse ? rows.map[size - 1] : undefined;
  if (hasResponse) rows = withoutLast(rows);
  let norms = yield* measureNorms(measurer, rows, schedule.norms);
  if (norms && norms.largest ** 2 > 2 * reach) {
    rows = yield* unstretched(measurer, rows, norms.largest, Math.max(whitening.share, 2 * schedule.norms));
    norms = yield* measureNorms(measurer, rows, schedule.norms);
  }
  const ofLevels = Math.max(...transpose(rows.map).map((column, axis) => Number(isLevel[axis]) * norm(column)));
  return { ...rows, norms, ofLevels, residual };
}
