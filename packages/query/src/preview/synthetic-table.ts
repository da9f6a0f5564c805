import { insecureSeededRandom, type Cells, type ColumnSpec, type Interval, type Table } from "@hushstat/core";
import { clamp } from "@hushstat/mechanisms";
import { normalCdf, normalVariate } from "@hushstat/numeric";
import { assumedBounds, type Expectation, type Expectations } from "./expectations.js";

/** The correlation of any two columns, which is the effect that a test's power refers to. */
export const SYNTHETIC_CORRELATION = 0.2;

/** A bell in the middle of the bounds, or else a log-normal law with the expected moments that starts at the nearer bound. */
function numberFor([low, high]: Interval, { mean, sd }: Expectation): (score: number) => number {
  if ((mean ?? sd) === undefined) return (score) => low + (high - low) * (0.5 + score / 6);
  const centre = mean ?? (low + high) / 2;
  const [start, distance] = centre - low <= high - centre ? [low, centre - low] : [high, centre - high];
  const shape = Math.sqrt(Math.log1p(((sd ?? Math.min(Math.abs(distance), (high - low) / 6)) / distance) ** 2));
  return (score) => start + distance * Math.exp(Math.sign(distance) * shape * score - shape ** 2 / 2);
}

/** Maps standard normal scores into a domain. Categories are equally likely, unless shares are expected. */
function toCells(spec: ColumnSpec, scores: Float64Array, expected: Expectation = {}): Cells {
  if (spec.type === "numeric") {
    const bounds = spec.bounds ?? assumedBounds(expected);
    const valueOf = numberFor(bounds, expected);
    return scores.map((score) => clamp(valueOf(score), bounds));
  }
  const keys =
    spec.type === "categorical"
      ? spec.levels
      : Array.from({ length: Math.ceil(Math.sqrt(scores.length)) }, (_, key) => `key ${key}`);
  let whole = 0;
  const ends = expected.shares?.map((share) => (whole += share));
  const placeOf = (part: number): number =>
    ends?.findIndex((end) => end >= part * whole) ?? Math.floor(part * keys.length);
  return Array.from(scores, (score) => keys[Math.min(keys.length - 1, placeOf(normalCdf(score)))]);
}

/** A made-up table in the declared domains. Each row is its own person. */
export function syntheticTable(
  specs: readonly ColumnSpec[],
  rowCount: number,
  unitColumn?: string,
  seed = 1,
  expect: Expectations = {},
): Table {
  const random = insecureSeededRandom(seed);
  const shared = Float64Array.from(
    { length: rowCount },
    () => Math.sqrt(SYNTHETIC_CORRELATION) * normalVariate(random),
  );
  const columns = specs.map((spec) => {
    const scores = shared.map((common) => common + Math.sqrt(1 - SYNTHETIC_CORRELATION) * normalVariate(random));
    const cells =
      spec.name === unitColumn
        ? Array.from(scores, (_, row) => `person ${row}`)
        : toCells(spec, scores, Object.hasOwn(expect, spec.name) ? expect[spec.name] : {});
    return [spec.name, { domain: spec, cells }] as const;
  });
  return { rowCount, columns: new Map(columns) };
}
