// Cuts the rows into many small parts, by halving each along its widest axis, round after round. The clusters are then
// sought among the parts' means, where restarts are free, since Lloyd's steps alone often end in a poor local optimum.
import type { Expression, Interval } from "@hushstat/core";
import { clamp, expr, type Steps } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import { measureClouds, sumDeviation, type Part, type Space } from "./measure-clouds.js";

/** The place of a part, or a cut with what lies on either side. */
type Cuts = number | { readonly axis: number; readonly at: number; readonly below: Cuts; readonly above: Cuts };

const [PARTS_PER_CLUSTER, MOST_PARTS] = [12, 128];
/** A part's mean is of use if its rows are this many times the noise on a sum. */
const LEAST_SIGNAL = 6;

function partOf(cuts: Cuts, axes: readonly Expression[]): Expression {
  if (typeof cuts === "number") return cuts;
  return expr.if(expr.less(axes[cuts.axis], cuts.at), partOf(cuts.below, axes), partOf(cuts.above, axes));
}

const grafted = (cuts: Cuts, grafts: ReadonlyMap<number, Cuts>): Cuts =>
  typeof cuts === "number"
    ? (grafts.get(cuts) ?? cuts)
    : { ...cuts, below: grafted(cuts.below, grafts), above: grafted(cuts.above, grafts) };

/** One side of a part that is cut at its mean. Half of a normal law lies 0.8 of its deviation from the cut. */
function halfOf({ count, mean, variance, box }: Part, axis: number, side: -1 | 1): Part {
  const ends: Interval = side < 0 ? [box[axis][0], mean[axis]] : [mean[axis], box[axis][1]];
  const shift = Math.min(0.8 * Math.sqrt(variance[axis]), (ends[1] - ends[0]) / 2);
  return {
    count: count / 2,
    mean: mean.with(axis, clamp(mean[axis] + side * shift, ends)),
    variance: variance.with(axis, Math.min(variance[axis], (ends[1] - ends[0]) ** 2 / 4)),
    box: box.with(axis, ends),
  };
}

const scatterOf = ({ count, variance }: Part): number => count * total(variance);

/** About the fewest rows that a cluster needs to be found, if each round of halving has this share. */
export const leastCluster = (space: Space, share: number): number => LEAST_SIGNAL * sumDeviation(space, share);

/** The number of rounds of halving that this share can pay for. */
export function partitionRounds(space: Space, k: number, share: number): number {
  let rounds = Math.ceil(Math.log2(k)) + 1;
  const most = Math.ceil(Math.log2(Math.min(MOST_PARTS, PARTS_PER_CLUSTER * k))) + 1;
  const canHalve = (): boolean => space.purse.rows / 2 ** (rounds + 1) >= leastCluster(space, share / (rounds + 1));
  while (rounds < most && canHalve()) rounds++;
  return rounds;
}

/** Parts of the `whole`, with what noisy measurements say of each. It leaves out those that seem empty. */
export function* partition(
  space: Space,
  whole: Part,
  { k, rounds, share, onRound }: { k: number; rounds: number; share: number; onRound(): void },
): Steps<Part[]> {
  const [mostParts, leastCount] = [Math.min(MOST_PARTS, PARTS_PER_CLUSTER * k), leastCluster(space, share / rounds)];
  let [cuts, parts, deviation]: [Cuts, Part[], number] = [0, [whole], 0];
  for (let round = 0; round < rounds; round++) {
    const usual = total(parts.map(scatterOf)) / parts.length;
    const widest = [...parts.keys()].sort((one, other) => scatterOf(parts[other]) - scatterOf(parts[one]));
    const grafts = new Map<number, Cuts>();
    for (const place of widest) {
      const part = parts[place];
      const isWorthIt = (part.count >= 2 * leastCount || parts.length < 2 * k) && scatterOf(part) > usual / 8;
      if (!isWorthIt || parts.length >= mostParts) continue;
      const axis = part.variance.indexOf(Math.max(...part.variance));
      parts[place] = halfOf(part, axis, -1);
      grafts.set(place, { axis, at: part.mean[axis], below: place, above: parts.push(halfOf(part, axis, 1)) - 1 });
    }
    cuts = grafted(cuts, grafts);
    ({ parts, countDeviation: deviation } = yield* measureClouds(space, {
      partOf: partOf(cuts, space.axes),
      parts,
      share: space.purse.take(share / rounds),
      drift: 0.7,
      withVariances: true,
    }));
    onRound();
  }
  // Noise gives an empty part a few rows, and if it lies far out, those would win a centre.
  const filled = parts.filter(({ count }) => count > Math.max(0.5, 1.5 * deviation));
  return filled.length >= k ? filled : parts.map((part) => ({ ...part, count: Math.max(part.count, 0.01) }));
}
