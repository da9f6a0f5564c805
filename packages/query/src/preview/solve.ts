const ROUNDS = 7;

/**
 * Roughly the least amount, of epsilon or of rows, at which a shortfall reaches 1. A shortfall is an error over its
 * target; it is noisy and falls about as the inverse of the amount. `undefined` if `most` is not enough.
 */
export async function solveFor(
  shortfallAt: (amount: number) => Promise<number>,
  start: number,
  [least, most]: readonly [number, number],
): Promise<number | undefined> {
  let [tooLittle, enough] = [0, Infinity];
  let amount = Math.min(most, Math.max(least, start));
  for (let round = 0; round < ROUNDS && enough > 1.25 * tooLittle; round++) {
    const shortfall = await shortfallAt(amount);
    if (shortfall <= 1) enough = amount;
    else tooLittle = amount;
    if (tooLittle >= most || enough <= least) break;
    const leap = shortfall <= 1 ? Math.min(0.7, Math.max(shortfall, 0.01)) : Math.max(2, Math.min(shortfall, 30));
    amount =
      tooLittle > 0 && enough < Infinity
        ? Math.sqrt(tooLittle * enough)
        : Math.min(most, Math.max(least, amount * leap));
  }
  return enough < Infinity ? Number(enough.toPrecision(2)) : undefined;
}
