// Totals by keys that are found in the data, by a threshold on the very count that is released.
import type { ColumnSpec, Totals } from "@hushstat/core";
import { LargeMap } from "@hushstat/data/internal";
import { noisyThreshold } from "../keyed/noisy-threshold.js";
import { among, countedColumns, joined, keyAt, partsOf, textKeys, type Found } from "./found-groups.js";
import { sealed, type Groups } from "./frame.js";
import { measurePolynomials, type MeasuredPolynomials, type PolynomialRequest } from "./measure-polynomials.js";
import type { Polynomial } from "./polynomials.js";
import { ask, prepareRequest, type Prepared, type Request, type Run, type Steps } from "./request.js";
import type { OwnerBound } from "./sensitivity.js";

/** Whether some polynomials add up to 1 for every row. */
function addUpToOne(polynomials: readonly Polynomial[]): boolean {
  const sums = new Map([["", -1]]);
  for (const [coefficient, ...places] of polynomials.flat())
    sums.set(places.join(), (sums.get(places.join()) ?? 0) + coefficient);
  return [...sums.values()].every((sum) => sum === 0);
}

/** The places of the one or two totals that make the count of rows. */
function countedPlaces({ totals = [[[1]]], cells = [] }: PolynomialRequest): number[] {
  const place = totals.findIndex((polynomial) => addUpToOne([polynomial]));
  if (cells.length === 0 && place >= 0) return [place];
  if (cells.length === 0 && totals.length > 1 && addUpToOne(totals.slice(0, 2))) return [0, 1];
  throw new RangeError("To find keys without a share, a request must count the rows, and have no cells.");
}

const prepared = (request: PolynomialRequest, run: Run): Prepared<MeasuredPolynomials> =>
  prepareRequest((measurePolynomials(request).next().value as Request[])[0], run) as Prepared<MeasuredPolynomials>;

/** Every key that occurs. These are secret, so they must not reach a task. */
function candidates(columns: readonly ColumnSpec[], onOwner: (owner: OwnerBound) => void): Groups {
  const width = columns.length;
  const keysIn = (totals: Totals): string[][] => {
    const seen = new LargeMap<string, true>();
    for (let entry = 0; entry < totals.rows.length; entry++) seen.set(keyAt(totals, width, entry), true);
    return Array.from(seen, ([key]) => partsOf(key, width));
  };
  return sealed({
    keysOf: () => textKeys(columns),
    prepare: (_, owner) => (onOwner(owner), false),
    read: (totals) => among(keysIn(totals), totals, width),
  });
}

/**
 * As `measurePolynomials`, but it can also be the first to use `unknownKeys` that have no share. One of its totals, or the
 * first two together, must then count the rows.
 */
export function measureByKeys(request: PolynomialRequest = {}): Steps<MeasuredPolynomials> {
  const { by = [] } = request;
  const columns = countedColumns.get(by);
  if (!columns) return measurePolynomials(request);
  return ask((run) => {
    if (run.made.has(by)) return prepared(request, run);
    const counted = countedPlaces(request);
    let owner!: OwnerBound;
    // The general request derives the noise and pays for it. Its draw is held back, and made by the threshold below.
    const context = { ...run.context, release: (_: unknown, exact: unknown) => exact as never };
    const inner = prepared({ ...request, by: candidates(columns, (own) => (owner = own)) }, { ...run, context });
    run.spend(["keys"], 0);
    const mechanism = noisyThreshold({
      noise: run.noises[run.noises.length - 1],
      counted,
      delta: run.strength.allowance.keysDelta,
      mostKeys: owner.groups,
      mostCount: () => owner.rowsPerGroup,
    });
    const found: Found = { needed: Math.ceil(mechanism.threshold) };
    run.made.set(by, found);
    return {
      aggregations: inner.aggregations,
      answer(totals) {
        const { keys, totals: exact, noise } = inner.answer(totals);
        const each = exact.length / keys.length;
        const kept = run.context.release(
          mechanism,
          keys.map((parts, at): [string, Float64Array] => [joined(parts), exact.subarray(at * each, (at + 1) * each)]),
        );
        found.keys = kept.map(([key]) => partsOf(key, columns.length));
        const noisy = Float64Array.from(kept.flatMap(([, own]) => Array.from(own)));
        return { keys: found.keys, totals: noisy, noise };
      },
    };
  });
}
