// When a party publishes. Everyone sees that choice and it has no noise, so a policy is given public values alone.
import type { RandomSource } from "@hushstat/core";
import { addScaled, dot } from "@hushstat/numeric";
import { adam } from "../adam.js";

/** What is public at a party's turn. */
export interface PublicTurn {
  /** The share of the party's turns that are over. */
  readonly progress: number;
  /** Its turns since it last published. */
  readonly waited: number;
  /** The shared model, as it arrived. */
  readonly shared: Float64Array;
  /** The turn ends a pass, so the party publishes whatever the policy says. */
  readonly forced: boolean;
}

/** A rule for when to publish. */
export interface Policy {
  /** The long-run chance of the rarer action, which sets a decreasing learning rate. */
  readonly rarest: number;
  start(publicCoins: RandomSource): (turn: PublicTurn) => boolean;
}

const rarer = (chance: number): number => Math.min(chance, 1 - chance) || 1;

/** Publishes on every `period`-th turn. */
export function periodic(period: number): Policy {
  return { rarest: rarer(1 / period), start: () => (turn) => turn.waited + 1 >= period };
}

/** Publishes with this chance. */
export function byCoin(chance: number): Policy {
  return { rarest: rarer(chance), start: (coins) => () => coins.uniform() < chance };
}

const REPLAY = 50;
const MINIBATCH = 20;
const LEAST_EXPLORATION = 0.1;
const DISCOUNT = 0.9;
const TARGET_PERIOD = 10;
const LEARNING_RATE = 0.01;
const ADAM = { first: 0.9, second: 0.999, stabilizer: 1e-8 };
const FEATURES = 4;

interface Transition {
  readonly state: readonly number[];
  readonly action: number;
  readonly reward: number;
  readonly next: readonly number[];
}

const valueOf = (weights: Float64Array, state: readonly number[], action: number): number =>
  dot(state, weights.subarray(action * FEATURES));

/** An action-value function that learns by Adam from replayed transitions, against a copy of itself that lags. */
function actionValues(coins: RandomSource): { weights: Float64Array; learn(transition: Transition): void } {
  const [weights, target] = [new Float64Array(2 * FEATURES), new Float64Array(2 * FEATURES)];
  const move = adam(weights, ADAM);
  const memory: Transition[] = [];
  let steps = 0;
  function learn(transition: Transition): void {
    memory[steps++ % REPLAY] = transition;
    const gradient = new Float64Array(weights.length);
    for (let draw = 0; draw < MINIBATCH; draw++) {
      const { state, action, reward, next } = memory[coins.below(memory.length)];
      const aim = reward + DISCOUNT * Math.max(valueOf(target, next, 0), valueOf(target, next, 1));
      addScaled(gradient.subarray(action * FEATURES), (valueOf(weights, state, action) - aim) / MINIBATCH, state);
    }
    move(gradient, -LEARNING_RATE);
    if (steps % TARGET_PERIOD === 0) target.set(weights);
  }
  return { weights, learn };
}

/**
 * Q-learning, rewarded by minus the shared model's public loss and minus `publishCost` for publishing. The paper's
 * network has linear activations alone, so it is kept as the affine map that it equals.
 */
export function learned(publicLoss: (parameters: Float64Array) => number, publishCost: number): Policy {
  return {
    rarest: LEAST_EXPLORATION / 2,
    start(coins) {
      const { weights, learn } = actionValues(coins);
      let last: Pick<Transition, "state" | "action"> | undefined;
      return ({ progress, waited, shared, forced }) => {
        const loss = publicLoss(shared);
        const state = [1, progress, Math.log1p(waited), Math.asinh(loss)];
        if (last) learn({ ...last, reward: -loss - last.action * publishCost, next: state });
        const explores = coins.uniform() < Math.max(LEAST_EXPLORATION, 1 - 2 * progress * (1 - LEAST_EXPLORATION));
        const chosen = explores ? coins.below(2) === 1 : valueOf(weights, state, 1) > valueOf(weights, state, 0);
        last = { state, action: Number(chosen || forced) };
        return chosen;
      };
    },
  };
}
