import { minimize } from "@hushstat/numeric";
import { renyiToEpsilon } from "./conversions.js";
import { ownDelta, type CountedEvent } from "./events.js";
import { composedCurve } from "./renyi-curves.js";

function defaultOrders(events: readonly CountedEvent[]): number[] {
  const orders = [1.0001, 1.001, 1.01, 1.1, 1.25, 1.5, 1.75];
  // A sampled event takes time in proportion to the order.
  const largest = events.some((event) => "samplingRate" in event || "sampleSize" in event) ? 1024 : 2 ** 30;
  for (let order = 2; order <= largest; order = order < 64 ? order + 1 : order * 2) orders.push(order);
  return orders;
}

/** The least epsilon over `orders`, or over all real orders if none are given. */
export function renyiEpsilon(events: readonly CountedEvent[], delta: number, orders?: readonly number[]): number {
  const spare = delta - ownDelta(events);
  if (!(spare > 0)) return Infinity;
  const curve = composedCurve(events);
  const atOrder = (order: number): number => renyiToEpsilon(curve(order), order, spare);
  const grid = orders ?? defaultOrders(events);
  const values = grid.map(atOrder);
  const best = values.indexOf(Math.min(...values));
  if (orders) return values[best];
  return Math.min(values[best], minimize(atOrder, grid[best - 1] ?? grid[0], grid[best + 1] ?? grid[best], 25).value);
}
