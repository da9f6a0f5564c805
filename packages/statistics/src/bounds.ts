import { defineMethod, type Estimator, type Interval } from "@hushstat/core";
import { justAbove, measurePolynomials } from "@hushstat/mechanisms";
import { relationAudit } from "./audit-tables.js";
import { BOUNDED_SQL } from "./citations.js";
import { taskOptions, rowWise } from "./column-options.js";
import type { Records } from "./records.js";
import { oneDraw, statistic } from "./statistic.js";

/** The sizes that end a bin: 0, then the powers of two from 2^-32 to 2^64. */
const SIZES = [0, ...Array.from({ length: 97 }, (_, index) => 2 ** (index - 32))];
/** The bin of exact zeros. The others mirror each other around it. */
const ZERO_BIN = SIZES.length - 1;
const BINS = 2 * ZERO_BIN + 1;

/** The chances that some empty bin passes for a full one. The looser serves only if no bin passes the stricter. */
const FALSE_ALARMS = [1e-6, 1e-3];
/** A bin next to a full one needs only this many noise scales, as a mistake there merely doubles a bound. */
const NEIGHBOUR_SCALES = 3;

/** A size that ends a bin belongs to it. The two outermost edges set the infinities apart. */
function binEdges(): number[] {
  const sizes = SIZES.slice(0, -1);
  return [-Number.MAX_VALUE, ...sizes.map((size) => 0 - size).reverse(), ...sizes.map(justAbove), Number.MAX_VALUE];
}

function rangeOf(bin: number): Interval {
  const size = Math.abs(bin - ZERO_BIN);
  const [inner, outer] = [SIZES[Math.max(0, size - 1)], SIZES[size]];
  return bin < ZERO_BIN ? [-outer, 0 - inner] : [inner, outer];
}

function boundsFrom(noisy: Float64Array, scale: number): Interval | null {
  for (const falseAlarm of FALSE_ALARMS) {
    const isFull = (count: number): boolean => count > scale * Math.log(BINS / falseAlarm);
    let [first, last] = [noisy.findIndex(isFull), noisy.findLastIndex(isFull)];
    if (first < 0) continue;
    while (noisy[first - 1] > NEIGHBOUR_SCALES * scale) first--;
    while (noisy[last + 1] > NEIGHBOUR_SCALES * scale) last++;
    return first === ZERO_BIN && last === ZERO_BIN ? [0, 1] : [rangeOf(first)[0], rangeOf(last)[1]];
  }
  return null;
}

/**
 * Bounds that hold nearly all values: the outermost well-filled bins of a noisy histogram whose edges are powers of
 * two. It has a histogram's sensitivity. The value is `null` if no bin stands out from the noise.
 */
export const bounds = defineMethod({
  id: "bounds",
  kind: "estimator",
  summary: "A range [low, high] to clamp a column to, when none is known.",
  citation: BOUNDED_SQL,
  options: taskOptions.omit({ confidence: true }),
  create: (options): Estimator<Records, Interval | null> =>
    statistic(options, {
      ...oneDraw("counts"),
      types: ["numeric"],
      *run([column]) {
        const term = { type: "bins", column, edges: binEdges() } as const;
        const { totals, noise } = yield* measurePolynomials({ cells: [{ term, size: BINS + 2 }] });
        return { value: boundsFrom(totals.subarray(1, -1), noise.scale) };
      },
    }),
  plan: {
    roles: { x: { types: ["numeric"], unbounded: true } },
    ...rowWise,
    options: () => ({}),
    data: ({ x, unit }) => ({ x: x[0], unit }),
  },
  audit: (epsilon) => relationAudit({ epsilon }, [{ type: "numeric" }]),
});
