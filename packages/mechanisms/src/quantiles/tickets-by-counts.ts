// Quantiles from noisy histograms, for where nothing can be selected. Each round cuts more finely around each quantile.
import type { Interval } from "@hushstat/core";
import { countUp, total } from "@hushstat/numeric";
import { countBetween } from "../measure/line-questions.js";
import type { Line } from "../measure/line.js";
import type { Steps } from "../measure/request.js";
import type { ValueGrid } from "../measure/value-grid.js";

/** Each round's part of the share. The last one's counts give the answer. */
const PARTS = [0.15, 0.15, 0.2, 0.5];
const [FIRST_CELLS, CELLS_EACH] = [16, 4];
/** A quantile is sought again wherever the counts put it within this many deviations of their noise. */
const DOUBT = 2;

/** Places that cut some ranges of places into cells of equally many tickets. */
function cutsWithin(ranges: readonly Interval[], cells: number, { firstTicket, placeOf, size }: ValueGrid): number[] {
  const cuts = ranges.flatMap(([from, to]) =>
    Array.from(countUp(cells), (cell) =>
      placeOf(firstTicket(from) + ((firstTicket(to) - firstTicket(from)) * cell) / cells),
    ).concat(to),
  );
  return [...new Set(cuts)].filter((cut) => cut > 0 && cut < size).sort((one, other) => one - other);
}

/** At each edge of the cells, by how many rows those below it exceed the share `q`, and the deviation of that gap. */
function gapsOf(counts: Float64Array, q: number, variance: number): { gap: number; deviation: number }[] {
  const target = q * total(counts);
  let below = 0;
  return [0, ...counts].map((count, cells) => ({
    gap: (below += count) - target,
    deviation: Math.sqrt(variance * (cells * (1 - q) ** 2 + (counts.length - cells) * q ** 2)),
  }));
}

/** Where the gaps pass through 0, as a fractional edge. Noise can make them do so more than once, so it takes the middle. */
function crossingOf(gaps: readonly number[]): number {
  const crossings = gaps
    .slice(1)
    .flatMap((after, cell) => (gaps[cell] <= 0 && after > 0 ? cell + gaps[cell] / (gaps[cell] - after) : []));
  return crossings[crossings.length >> 1] ?? (gaps[0] > 0 ? 0 : gaps.length - 1);
}

/** As `pickTickets`, by counts alone. */
export function* ticketsByCounts(
  line: Line<ValueGrid>,
  quantiles: readonly number[],
  share: number,
): Steps<number[][]> {
  const { grid } = line;
  let cuts = line.keys.map(() => cutsWithin([[0, grid.size]], FIRST_CELLS, grid));
  for (let round = 0; ; round++) {
    const { counts, noise } = yield* countBetween(line, share * PARTS[round], (group) => cuts[group]);
    const found = cuts.map((own, group) => {
      const edges = [0, ...own, grid.size];
      return quantiles.map((q) => {
        const gaps = gapsOf(counts[group], q, noise.variance);
        const crossing = crossingOf(gaps.map(({ gap }) => gap));
        const cell = Math.min(Math.floor(crossing), edges.length - 2);
        const from = gaps.findLastIndex(({ gap, deviation }, at) => at <= cell && gap < -DOUBT * deviation);
        const to = gaps.findIndex(({ gap, deviation }, at) => at > cell && gap > DOUBT * deviation);
        const [first, last] = [edges[cell], edges[cell + 1]].map(grid.firstTicket);
        const ticket = Math.min(last - 1, Math.floor(first + (last - first) * (crossing - cell)));
        return { ticket, range: [edges[Math.max(0, from)], edges[to < 0 ? edges.length - 1 : to]] as const };
      });
    });
    if (round === PARTS.length - 1)
      return found.map((own) => own.map(({ ticket }) => ticket).sort((one, other) => one - other));
    cuts = found.map((own) =>
      cutsWithin(
        own.map(({ range }) => range),
        CELLS_EACH,
        grid,
      ),
    );
  }
}
