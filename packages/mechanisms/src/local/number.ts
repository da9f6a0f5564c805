// A bounded number as one of a few points. Like the protocol's file, this stays free of schemas and accounting.
import { InputError, type Interval, type RandomSource } from "@hushstat/core";
import { clamp } from "@hushstat/data/internal";
import { sampleBernoulli } from "../exact/discrete.js";
import { localChannel, requireEpsilon, type LocalChannel } from "./protocol.js";

/** What clients and server agree on for a number, as plain JSON. */
export interface LocalNumberProtocol {
  /** Tells this question from others that have the same bounds. */
  readonly name?: string;
  /** Values are clamped to these. What is no number counts as their middle. */
  readonly bounds: Interval;
  readonly epsilon: number;
}

/** How reports of a number come about. Each is the index of one of some evenly spaced points. */
export interface NumberChannel {
  /** Randomised response over the points. */
  readonly points: LocalChannel;
  /** A value as a position from 0, the lower bound, to the last point's index. */
  positionOf(value: unknown): number;
  randomize(position: number, random: RandomSource): number;
}

const MOST_POINTS = 1024;

/**
 * Rounds a number at random to one of the two points beside it, without bias, and gives that by randomised response.
 *
 * Whichever point is chosen, each report has a chance between q and e^epsilon q, for one q. A value only decides a mixture of
 * points, so its chances lie in that range too, however the rounding is computed. Hence any two values are
 * epsilon-indistinguishable. Rounding adds a variance of the order 1 / k² and lying k / e^epsilon, so about e^(epsilon / 3)
 * points are best. With two it is the mechanism of Duchi, Jordan and Wainwright, "Minimax Optimal Procedures for Locally
 * Private Estimation", 2018.
 */
export function numberChannel({ bounds, epsilon }: LocalNumberProtocol): NumberChannel {
  const [low, high] = Array.isArray(bounds) && bounds.length === 2 ? bounds : [NaN, NaN];
  if (![low, high].every((end) => typeof end === "number" && Math.abs(end) <= 1e100) || !(high - low >= 1e-100))
    throw new InputError("bounds", "must be [low, high] with low below high.");
  requireEpsilon(epsilon);
  const last = Math.min(MOST_POINTS - 1, Math.round(Math.exp(epsilon / 3)));
  const points = localChannel({ mechanism: "ldp-genrr", levels: last + 1, epsilon });
  return {
    points,
    positionOf: (value) => last * ((clamp(value, [low, high]) - low) / (high - low)),
    randomize(position, random) {
      const point = Math.floor(position) + Number(sampleBernoulli(position % 1, random));
      return points.randomize(point, random) as number;
    },
  };
}
