// Several quantiles for each group, with intervals, from one visit to the data. It only asks a line paid questions.
import type { Draw } from "@hushstat/accounting/internal";
import type { Interval, Level } from "@hushstat/core";
import { clamp } from "@hushstat/data/internal";
import { canSelect } from "../measure/across-sites.js";
import { capsOf, noiseOf } from "../measure/foresee.js";
import { countBetween, splitRanges } from "../measure/line-questions.js";
import { lineOfValue, type Line, type ValueRequest } from "../measure/line.js";
import type { Steps } from "../measure/request.js";
import type { ValueGrid } from "../measure/value-grid.js";
import { cutsAround, placesWithin } from "./quantile-intervals.js";
import { splitTree } from "./split-tree.js";
import { ticketsByCounts } from "./tickets-by-counts.js";

/** Which quantiles to pick, and for what price. */
export interface QuantilePrice {
  /** The shares of the values that should lie below them, in any order. */
  readonly quantiles: readonly number[];
  /** The part of the allowance to spend on the picks; all of it by default. */
  readonly share?: number;
  /** A further part, which pays for intervals. About half of `share` suits. */
  readonly intervalShare?: number;
}

/** What {@link selectQuantiles} needs. */
export interface QuantileRequest extends ValueRequest, QuantilePrice {
  /** The coverage of each interval; 0.95 by default. */
  readonly confidence?: number;
  /** Intervals also allow for the sampling of the owners. */
  readonly sampling?: boolean;
}

/** Quantiles by group, in the order in which they were asked for. They never cross. */
export interface SelectedQuantiles {
  readonly groups: readonly {
    readonly keys: readonly Level[];
    readonly values: number[];
    readonly intervals?: Interval[];
  }[];
  /** Values were rounded to steps of this size. */
  readonly step: number;
}

/** Of the intervals' share, this counts each group roughly, so that the cuts can be placed. */
const SIZE_PART = 0.15;

const ascending = (list: Iterable<number>): number[] => [...list].sort((first, second) => first - second);

const countShares = (share: number): number[] => [share * SIZE_PART, share * (1 - SIZE_PART)];

/** The draws that `selectQuantiles` makes under Laplace noise. */
export function quantileDraws({ quantiles, share = 1, intervalShare }: QuantilePrice): Draw[] {
  return [
    ...splitTree(ascending(new Set(quantiles))).map(({ part }): Draw => ({ kind: "select", share: share * part })),
    ...(intervalShare ? countShares(intervalShare) : []).map((own): Draw => ({ kind: "counts", share: own })),
  ];
}

/** Each group's tickets, one for each of some ascending, different quantiles. */
export function* pickTickets(line: Line, quantiles: readonly number[], share: number): Steps<number[][]> {
  const [tickets, last] = [line.keys.map((): number[] => []), line.grid.firstTicket(line.grid.size)];
  for (const { nodes, part } of splitTree(quantiles)) {
    const picks = yield* splitRanges(
      line,
      share * part,
      nodes.map(({ q }) => q),
      (group) => nodes.map(({ after, before }) => [tickets[group][after] ?? 0, tickets[group][before] ?? last]),
    );
    picks.forEach((own, group) =>
      nodes.forEach(({ place }, at) => {
        // A quantile that is picked twice gets the middle of its picks.
        tickets[group][place] = Math.floor(((tickets[group][place] ?? own[at]) + own[at]) / 2);
      }),
    );
  }
  return tickets;
}

/** For each group and each quantile, the places that can hold it. */
function* intervalsOf(
  line: Line<ValueGrid>,
  quantiles: readonly number[],
  tickets: readonly number[][],
  { intervalShare = 0, confidence = 0.95, sampling, ...request }: QuantileRequest,
): Steps<Interval[][]> {
  const [sizeShare, cutShare] = countShares(intervalShare);
  const [noise] = yield* noiseOf(countBetween(line, cutShare, () => []));
  const doubt = { noise, confidence, cluster: sampling ? (yield* capsOf(request)).rowsPerGroup : 0 };
  const sizes = yield* countBetween(line, sizeShare, () => []);
  const cuts = tickets.map((own, group) => cutsAround(quantiles, own, sizes.counts[group][0], line.grid, doubt));
  const { counts } = yield* countBetween(line, cutShare, (group) => cuts[group]);
  return cuts.map((own, group) => quantiles.map((q) => placesWithin(q, own, counts[group], line.grid.size, doubt)));
}

/**
 * Quantiles of a bounded value for each group, by recursive splitting. It visits the data once, so a task that uses it needs
 * `"select"` and no `"rounds"`. A pick that its own interval rules out is moved into it.
 */
export function* selectQuantiles(request: QuantileRequest): Steps<SelectedQuantiles> {
  const { quantiles: asked, share = 1, intervalShare, whole } = request;
  if (!(asked.length > 0 && asked.every((q) => q >= 0 && q <= 1)))
    throw new RangeError("A quantile must lie in [0, 1].");
  const [quantiles, line] = [ascending(new Set(asked)), yield* lineOfValue(request)];
  const { bounds, step, valueAt, placeOf } = line.grid;
  const tickets = yield* ((yield* canSelect()) ? pickTickets : ticketsByCounts)(line, quantiles, share);
  const within = intervalShare ? yield* intervalsOf(line, quantiles, tickets, request) : undefined;
  const asAsked = <Entry>(entries: readonly Entry[]): Entry[] => asked.map((q) => entries[quantiles.indexOf(q)]);
  const rounding = whole && step === 1 ? 0 : whole ? step : step / 2;
  const groups = line.keys.map((keys, group) => {
    const places = ascending(
      tickets[group].map((ticket, at) => clamp(placeOf(ticket), within?.[group][at] ?? [0, Infinity])),
    );
    const intervals = within?.[group].map(([low, high], at): Interval => [
      clamp(valueAt(Math.min(low, places[at])) - rounding, bounds),
      clamp(valueAt(Math.max(high, places[at])) + rounding, bounds),
    ]);
    return { keys, values: asAsked(places.map(valueAt)), ...(intervals && { intervals: asAsked(intervals) }) };
  });
  return { groups, step };
}
