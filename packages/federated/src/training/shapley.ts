import { InputError, secureRandom, type RandomSource } from "@hushstat/core";
import { popcount } from "@hushstat/numeric";

/** The worth of a coalition, given its players in rising order. The empty one has a worth too. */
export type Game = (coalition: readonly number[]) => number;

/** The most players whose coalitions are all tried. */
export const MOST_EXACT_PLAYERS = 20;

function requireCount(path: string, count: number, most: number): void {
  if (!(Number.isInteger(count) && count >= 1 && count <= most)) {
    throw new InputError(path, `must be a whole number from 1 to ${most}.`);
  }
}

/** The same game, which refuses a worth that is not a finite number. */
function checked(game: Game): Game {
  if (typeof game !== "function") throw new InputError("game", "must be a function from a coalition to its worth.");
  return (coalition) => {
    const worth = game(coalition);
    if (Number.isFinite(worth)) return worth;
    throw new InputError("game", `gives ${worth} for the coalition [${coalition}]. Return a finite number.`);
  };
}

/** The Shapley value of each player, from all 2^players coalitions. It is not private. */
export function shapleyExact(players: number, game: Game): Float64Array {
  requireCount("players", players, MOST_EXACT_PLAYERS);
  const everyone = Array.from({ length: players }, (_, player) => player);
  const worthOf = checked(game);
  const worth = new Float64Array(2 ** players).map((_, mask) =>
    worthOf(everyone.filter((player) => (mask >> player) & 1)),
  );
  // The chance that a given set of this size is exactly who comes before a player.
  const chances = [1 / players];
  for (let size = 1; size < players; size++) chances.push((chances[size - 1] * size) / (players - size));
  return Float64Array.from(everyone, (player) => {
    let value = 0;
    for (let mask = 0; mask < worth.length; mask++) {
      if (!((mask >> player) & 1)) value += chances[popcount(mask)] * (worth[mask | (1 << player)] - worth[mask]);
    }
    return value;
  });
}

/** Unbiased Shapley values from random orders of the players. No coalition is valued twice. It is not private. */
export function shapleyMonteCarlo(
  players: number,
  game: Game,
  { permutations = 100, random = secureRandom() }: { permutations?: number; random?: RandomSource } = {},
): Float64Array {
  requireCount("players", players, 1e6);
  requireCount("permutations", permutations, 1e9);
  const [play, known] = [checked(game), new Map<string, number>()];
  function worthOf(members: number[]): number {
    const key = String(members.sort((first, second) => first - second));
    const worth = known.get(key) ?? play(members);
    known.set(key, worth);
    return worth;
  }
  const values = new Float64Array(players);
  const order = Array.from(values.keys());
  for (let draw = 0; draw < permutations; draw++) {
    let before = worthOf([]);
    random.shuffle(order).forEach((player, place) => {
      const after = worthOf(order.slice(0, place + 1));
      values[player] += after - before;
      before = after;
    });
  }
  return values.map((sum) => sum / permutations);
}

const TIE = 1e-12;

/** Shares that sum to 1, in proportion to how far each value lies above the least. Tied values share equally. */
export function sharesOf(values: Float64Array): Float64Array {
  const least = Math.min(...values);
  const sum = values.reduce((running, value) => running + (value - least), 0);
  const tied = !(Math.max(...values) - least >= TIE && sum < Infinity);
  return values.map((value) => (tied ? 1 / values.length : (value - least) / sum));
}
