import type { NoisyScore } from "../exact/noisy-score.js";

interface Entry {
  readonly index: number;
  readonly noisy: NoisyScore;
}

/**
 * The indices of the `count` largest noisy scores, best first. `noisyAt` may leave an index out. Contenders are thinned
 * whenever they have doubled, so a score costs about log(count) comparisons in any order.
 */
export function bestScores(size: number, count: number, noisyAt: (index: number) => NoisyScore | undefined): number[] {
  const contenders: Entry[] = [];
  let bar: NoisyScore | undefined;
  const thin = (): void => {
    contenders
      .sort((first, second) => (first === second ? 0 : first.noisy.exceeds(second.noisy) ? -1 : 1))
      .splice(count);
    bar = contenders[count - 1]?.noisy;
  };
  for (let index = 0; index < size; index++) {
    const noisy = noisyAt(index);
    if (!noisy || (bar && !noisy.exceeds(bar))) continue;
    if (count === 1) contenders[0] = { index, noisy: (bar = noisy) };
    else if (contenders.push({ index, noisy }) === 2 * count) thin();
  }
  thin();
  return contenders.map(({ index }) => index);
}
