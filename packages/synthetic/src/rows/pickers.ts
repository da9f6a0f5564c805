// The two ways in which a round picks its table.
import { measurePolynomials, together, type RowStep, type Steps } from "@hushstat/mechanisms";
import { pickFarthest } from "@hushstat/mechanisms/internal";
import { norm, subtract } from "@hushstat/numeric";
import { Noise } from "./noise.js";
import type { Candidate, Measurement } from "./workload.js";

/** A candidate in one round. Its score is its weight times (the distance of the estimates from the truth - offset). */
export interface Offer extends Candidate {
  readonly estimates: Float64Array;
  readonly offset: number;
}

/** What measuring needs. Each piece of evidence may be wrong with the chance exp(-risk). */
export interface Setting {
  readonly rows: readonly RowStep[];
  readonly risk: number;
}

export const distance = (one: Float64Array, other: Float64Array): number => norm(subtract(one, other), 1);

/** Measures a table, and keeps that as evidence of it. */
export function* measureTable(
  { cells, evidence }: Candidate,
  { rows, risk }: Setting,
  share: number,
): Steps<Measurement> {
  const { totals: counts, noise: law } = yield* measurePolynomials({ rows, cells, share });
  const noise = Noise.of(law, share);
  return (evidence.measured = { counts, noise, distance: noise.distanceBound(counts.length, risk) });
}

/** Picks by the exponential mechanism, and measures what it picks. That also tells of every table that it passes over. */
export function* pickPrivately(
  offers: readonly Offer[],
  setting: Setting,
  pickShare: number,
  share: number,
): Steps<[Offer, Measurement]> {
  const { rows, risk } = setting;
  const { place, scale } = yield* pickFarthest({ rows, share: pickShare, candidates: offers });
  const [picked, measured] = [offers[place], yield* measureTable(offers[place], setting, share)];
  // The measurement bounds the picked table's score, and no other score is much above that one.
  const gap = distance(measured.counts, picked.estimates) + measured.noise.sumBound(picked.margin.size, risk);
  const highest = picked.weight * (gap - picked.offset) + scale * (Math.log(offers.length) + risk);
  for (const { evidence, estimates, weight, offset } of offers)
    evidence.passedOver = { counts: estimates, distance: Math.max(0, highest / weight + offset) };
  return [picked, measured];
}

/** Where no selection is possible, as across sites, one rough measurement of each table stands in for the truth. */
export function* measureRoughly(tables: readonly Candidate[], setting: Setting, share: number): Steps<void> {
  yield* together(...tables.map((table) => measureTable(table, setting, share / tables.length)));
}

/** Picks by each table's last measurement, which costs nothing, and measures that table again. */
export function* pickByMeasurements(
  offers: readonly Offer[],
  setting: Setting,
  share: number,
): Steps<[Offer, Measurement]> {
  const scores = offers.map(({ evidence: { measured }, estimates, weight, offset }) => {
    if (!measured) return -Infinity;
    // Noise and a real gap add up roughly as squares. The noise is taken a little above its mean, for a large table's luck.
    const explained = measured.noise.meanError * (estimates.length + Math.sqrt(estimates.length));
    return weight * (Math.sqrt(Math.max(0, distance(measured.counts, estimates) ** 2 - explained ** 2)) - offset);
  });
  const picked = offers[scores.indexOf(Math.max(...scores))];
  return [picked, yield* measureTable(picked, setting, share)];
}
