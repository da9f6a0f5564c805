import { InputError, type Interval } from "@hushstat/core";

/** A plan makes an estimator many times while it divides its budget, and a million edges take a second. */
let latest: { readonly key: string; readonly edges: readonly number[] } | undefined;

/** The edges of `bins` equal bins, both bounds included. */
export function equalEdges(bounds: Interval, bins: number): readonly number[] {
  const key = `${bounds} ${bins}`;
  if (latest?.key !== key) latest = { key, edges: roundEdges(bounds, bins) };
  return latest.edges;
}

function roundEdges([low, high]: Interval, bins: number): number[] {
  const decade = (value: number): number => Number(value.toExponential().split("e")[1]);
  const edgeAt = (index: number): number => {
    const [fromLow, fromHigh] = [(low * (bins - index)) / bins, (high * index) / bins];
    const edge = fromLow + fromHigh;
    // Fifteen digits make the third tenth 0.3, where a user's value 0.3 then falls. Those that cancel are noise.
    const digits = 15 - Math.max(0, decade(Math.max(-fromLow, fromHigh, Math.abs(edge))) - decade(edge));
    return digits > 0 ? Number(edge.toPrecision(digits)) : 0;
  };
  return [low, ...Array.from({ length: bins - 1 }, (_, index) => edgeAt(index + 1)), high];
}

export function requireRising(edges: readonly number[], path: string): void {
  if (edges.some((edge, index) => index > 0 && edge <= edges[index - 1])) {
    throw new InputError(path, "must give edges that rise strictly.");
  }
}

/** How many of the ascending `edges` lie below a value. */
export function edgesBelow(edges: readonly number[], value: number): number {
  let low = 0;
  for (let high = edges.length; low < high;) {
    const middle = (low + high) >> 1;
    if (edges[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
