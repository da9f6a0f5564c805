// The paid questions that a line answers. None of them visits the data again.
import type { Interval } from "@hushstat/core";
import { pickBest } from "../selection/pick-best.js";
import { splitRanks, type RankCurve, type Split } from "../selection/split-ranks.js";
import { countedOn, rowsBelow, type Line, type Occupied } from "./line.js";
import { lawOf, payForNoise, type NoiseLaw } from "./measure-polynomials.js";
import { ask, type Run, type Steps } from "./request.js";
import { rowsMoved, sensitivityOf, type RowBound } from "./sensitivity.js";
import { epsilonForPick } from "./strength.js";
import type { Tickets } from "./value-grid.js";

const ONE_ROW: RowBound = { reach: { l1: 1, l2: 1 }, spread: { l1: 1, l2: 1 }, isAcute: true };

const isRising = (list: readonly number[]): boolean => list.every((entry, at) => entry >= (list[at - 1] ?? -Infinity));

const rowsIn = (group: Occupied, [from, to]: Interval): number => rowsBelow(group, to) - rowsBelow(group, from);
const rowsOutside = (group: Occupied, range: Interval): number => rowsBelow(group, Infinity) - rowsIn(group, range);

/**
 * For each group, noisy counts of the rows below its first cut, from each cut to below the next, and from the last on. The
 * cuts are ascending places, so a row is in one cell, as in any histogram.
 */
export function countBetween(
  line: Line,
  share: number,
  cutsOf: (group: number) => readonly number[],
): Steps<{ counts: Float64Array[]; noise: NoiseLaw }> {
  return ask((run) => {
    const { owner, groups } = countedOn(line, run);
    const edges = groups.map((_, group) => [-Infinity, ...cutsOf(group), Infinity]);
    if (!edges.every(isRising)) throw new RangeError("The cuts of a line must ascend.");
    const noise = payForNoise(run, ["counts", "sums"], share, sensitivityOf(ONE_ROW, { ...owner, isKeyed: true }));
    return {
      aggregations: [],
      answer() {
        const exact = groups.flatMap((group, at) =>
          edges[at].slice(1).map((to, cell) => rowsIn(group, [edges[at][cell], to])),
        );
        const noisy = run.context.release(noise, Float64Array.from(exact));
        let taken = 0;
        return { counts: edges.map(({ length }) => noisy.subarray(taken, (taken += length - 1))), noise: lawOf(noise) };
      },
    };
  });
}

function soleGroup(line: Line, run: Run): [group: Occupied, mostRows: number] {
  const { owner, groups, isGrouped } = countedOn(line, run);
  if (isGrouped) throw new RangeError("This question needs a line without groups.");
  return [groups[0], owner.rows];
}

/** A noisy count of the rows outside the places from `from` to below `to`. Under either relation, a row moves it by 1. */
export function countOutside(
  line: Line,
  share: number,
  [from, to]: Interval,
): Steps<{ count: number; noise: NoiseLaw }> {
  return ask((run) => {
    if (!(from <= to)) throw new RangeError("A range must not end before it starts.");
    const [group, rows] = soleGroup(line, run);
    const noise = payForNoise(run, ["counts", "sums"], share, { l1: rows, l2: rows });
    const answer = (): { count: number; noise: NoiseLaw } => ({
      count: run.context.release(noise, rowsOutside(group, [from, to])),
      noise: lawOf(noise),
    });
    return { aggregations: [], answer };
  });
}

/**
 * Which of some ranges, each of which holds the one before, leaves few rows outside. The odds of a range are its weight times
 * exp(-epsilon × rows outside / rows of an owner). Between any two such ranges lie from none to all of an owner's rows, in
 * either neighbour, so the moves of all scores lie within that many of each other, which is what halves the noise.
 */
export function pickRange(
  line: Line,
  share: number,
  given: readonly { readonly range: Interval; readonly weight: number }[],
): Steps<number> {
  return ask((run) => {
    const [ranges, weights] = [
      given.map(({ range: [from, to] }): Interval => [from, to]),
      given.map(({ weight }) => weight),
    ];
    const isNested = isRising([...ranges.map(([from]) => from).reverse(), ...ranges.map(([, to]) => to)]);
    if (!(ranges.length > 0 && isNested && weights.every((weight) => weight > 0 && weight < Infinity)))
      throw new RangeError("Each range must hold the one before, and have a positive weight.");
    const [group, sensitivity] = soleGroup(line, run);
    const pick = pickBest({ sensitivity, epsilon: epsilonForPick(run, share), monotone: true }, "gumbel", 1, weights);
    const answer = (): number =>
      run.context.release(
        pick,
        ranges.map((range) => -rowsOutside(group, range)),
      )[0];
    return { aggregations: [], answer };
  });
}

/** Each row is spread evenly over its place's tickets, so that a split can part rows which are tied. */
function curveOf({ places, below }: Occupied, { size, firstTicket }: Tickets): RankCurve {
  const [at, ranks] = [[0], [0]];
  const add = (place: number, rank: number): void => {
    const ticket = firstTicket(place);
    if (ticket > at[at.length - 1]) ranks[at.push(ticket) - 1] = rank;
  };
  places.forEach((place, entry) => {
    add(place, below[entry]);
    add(place + 1, below[entry + 1]);
  });
  add(size, below[places.length]);
  return { at: Float64Array.from(at), ranks: Float64Array.from(ranks) };
}

/** Ranks are below 2^33, so the few roundings in two neighbours' gaps add up to less than this, for each range. */
const GAP_ROUNDING = 2 ** -14;

/**
 * For each group and each of the shares `q`, a ticket from its range with about that share of the range's rows below it. A
 * group's ranges ascend and meet only at their ends, so the parts of a row's weight that fall in them add up to at most 1,
 * and so do the moves of their gaps. With one range and no groups, a replaced row moves the gap by at most one rank.
 */
export function splitRanges(
  line: Line,
  share: number,
  shares: readonly number[],
  rangesOf: (group: number) => readonly Interval[],
): Steps<number[][]> {
  return ask((run) => {
    const [{ owner, groups, isGrouped }, q] = [countedOn(line, run), [...shares]];
    const all = groups.map((_, group) => rangesOf(group).flat());
    const last = line.grid.firstTicket(line.grid.size);
    const isValid = (ends: number[]): boolean =>
      ends.length === 2 * q.length && ends.every(Number.isInteger) && isRising([0, ...ends, last]);
    if (!(all.every(isValid) && q.length > 0 && q.every((part) => part >= 0 && part <= 1)))
      throw new RangeError("Each group needs one range of tickets for each share in [0, 1], in ascending order.");
    const isSole = owner.neighbours === "replace-one" && !isGrouped && q.length === 1;
    const move = isSole ? owner.rows / Math.max(q[0], 1 - q[0]) : rowsMoved(owner);
    const pick = splitRanks({ sensitivity: move * (1 + q.length * GAP_ROUNDING), epsilon: epsilonForPick(run, share) });
    return {
      aggregations: [],
      answer() {
        const splits = groups.flatMap((group, at): Split[] => {
          const curve = (run.made.get(group) as RankCurve | undefined) ?? curveOf(group, line.grid);
          run.made.set(group, curve);
          return q.map((part, range) => ({ curve, from: all[at][2 * range], to: all[at][2 * range + 1], q: part }));
        });
        const tickets = run.context.release(pick, splits);
        return groups.map((_, at) => tickets.slice(at * q.length, (at + 1) * q.length));
      },
    };
  });
}
