import {
  MASKED_KERNEL_ERROR,
  maskedKernelSums,
  total,
  type KernelName,
  type Masks,
  type Vector,
} from "@hushstat/numeric";

/**
 * The MMD between each mask's `members` points and the rest, as √(vᵀKv + 8η) for the kernel rounded by up to η. The
 * offset keeps the root away from 0, where it would magnify that rounding.
 */
export function permutedMmd(
  axes: readonly Vector[],
  kernel: KernelName,
  masks: Masks,
  members: number,
  onRows?: (rows: number) => void,
): Float64Array {
  const { within, margins } = maskedKernelSums(axes, kernel, masks, onRows);
  const touching = new Float64Array(masks.count);
  for (let index = 0; index < masks.words.length; index++) {
    const first = Math.floor(index / masks.count) * 32;
    let sum = 0;
    for (let word = masks.words[index]; word !== 0; word &= word - 1)
      sum += margins[first + 31 - Math.clz32(word & -word)];
    touching[index % masks.count] += sum;
  }
  const others = margins.length - members;
  const weight = 1 / members + 1 / others;
  const constant = total(margins) / others ** 2 + 8 * MASKED_KERNEL_ERROR;
  return within.map((sum, mask) => Math.sqrt(weight ** 2 * sum - ((2 * weight) / others) * touching[mask] + constant));
}

/**
 * How far one record moves {@link permutedMmd}, when the masks hold the smaller group. MMD is the norm of a difference
 * of feature means, so it moves by the features' diameter over that size; the rounded kernel adds 2√η to the diameter.
 */
export function mmdSensitivity(featureDiameter: number, members: number, size: number): number {
  // The sums are exact up to 92,000 points. Beyond, each tile's addition may round.
  const squareError = (size <= 92_000 ? 32 : size ** 2 / 512) * Number.EPSILON;
  const rootError = squareError / (4 * Math.sqrt(MASKED_KERNEL_ERROR));
  return (featureDiameter + 2 * Math.sqrt(MASKED_KERNEL_ERROR)) / members + 2 * rootError;
}
