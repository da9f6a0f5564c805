// Measuring across sites that keep their own rows. Every site runs the same task, and totals its own rows for each request.
// Where one holder would add noise to those totals, the sites add them up in a secure sum, each with a part of the noise.
//
// An owner's rows at one site move that site's totals as they would move the pooled ones, so the sensitivities hold as they
// are. Each site meters its own allowance. What is no sum, a selection or a choice of keys, is refused.
import type { Meter } from "@hushstat/accounting/internal";
import { InputError, type Context, type Mechanism } from "@hushstat/core";
import type { Round, SharedDraw, Sites } from "@hushstat/core/internal";
import type { Vector } from "@hushstat/numeric";
import { gaussianNoise } from "../additive/gaussian-noise.js";
import { ask, type Steps } from "./request.js";
import type { Strength } from "./strength.js";

/** The part of its sensitivity that a draw sets aside for rounding each site's totals to whole steps. */
export const ROUNDING_PART = 2 ** -13;

/** The price of each noise that stands for a secure sum. */
const prices = new WeakMap<object, Omit<SharedDraw, "values">>();

/** Why a draw of these kinds is refused. */
export const NO_SUM = {
  select: "picks among candidates, which no sum over sites can do. Remove it, or the option that asks for that.",
  keys: "finds its keys in the data, which no sum over sites can do. Declare the levels of its columns.",
};

function sumsOnly(spend: Meter): Meter {
  return (kinds, share) => {
    const [kind] = kinds;
    if (kind === "select" || kind === "keys") throw new InputError("method", NO_SUM[kind]);
    return spend(kinds, share);
  };
}

/**
 * A task's strength across sites. The draws of the hidden sites alone must give the guarantee, and the total has everyone's,
 * so the law that the task is told of is that much wider. In a simulation, that law is also the noise.
 */
export function sharedStrength({ allowance }: Strength, { count, hidden }: Sites): Strength {
  if (allowance.measure === "epsilon") throw new RangeError("A task across sites must be given rho.");
  const whole = allowance.measure === "rho" ? allowance.amount : allowance.amount / 2;
  const widening = Math.sqrt(count / hidden) * (1 + ROUNDING_PART);
  return {
    allowance: { ...allowance, open: () => sumsOnly(allowance.open()) },
    noise(_, share, { l2 }) {
      const noise = gaussianNoise(l2 * widening, { rho: whole * share });
      prices.set(noise, { sensitivity: l2, rho: whole * share });
      return noise;
    },
    epsilonOf: () => 0,
  };
}

/** Answers one round's requests through secure sums. */
export interface Exchange {
  /** What the run releases through. It never draws noise itself. */
  readonly context: Context;
  /** Each answer is worked out twice: to learn which local totals it would release, and then from their noisy sums. */
  answer(answerers: readonly (() => unknown)[]): Generator<Round, unknown[], unknown>;
}

export function exchangeOver(addUp: NonNullable<Sites["addUp"]>, context: Context): Exchange {
  const refuse = (): never => {
    throw new RangeError("Across sites, only noise on totals can be released.");
  };
  let replace: (draw: SharedDraw) => Float64Array = refuse;
  const release = (mechanism: Mechanism<unknown, unknown>, value: number | Vector): unknown => {
    const noisy = replace({
      ...(prices.get(mechanism) ?? refuse()),
      values: Float64Array.from(typeof value === "number" ? [value] : value),
    });
    return typeof value === "number" ? noisy[0] : noisy;
  };
  return {
    context: { ...context, release: release as Context["release"], open: refuse },
    *answer(answerers) {
      const draws: SharedDraw[] = [];
      replace = (draw) => new Float64Array(draws[draws.push(draw) - 1].values.length);
      const first = answerers.map((answer) => {
        const [before, given] = [draws.length, answer()];
        return draws.length === before ? { given } : undefined;
      });
      let sums: Float64Array[] = [];
      if (draws.length > 0) yield { aggregations: [], wait: async () => void (sums = await addUp(draws)) };
      replace = () => sums.shift() ?? refuse();
      const answers = answerers.map((answer, place) => (first[place] ? first[place].given : answer()));
      replace = refuse;
      return answers;
    },
  };
}

/** Whether this run can select, which it cannot across sites. It reads no data and spends nothing. */
export const canSelect = (): Steps<boolean> => ask(({ sites }) => ({ aggregations: [], answer: () => !sites }));
