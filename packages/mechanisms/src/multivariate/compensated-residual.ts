/** `start - first · second` over `length` entries, as if computed in twice the precision and then rounded. */
export function compensatedResidual(
  start: number,
  first: ArrayLike<number>,
  second: ArrayLike<number>,
  length: number,
): number {
  const highHalf = (value: number): number => value * 134217729 - (value * 134217729 - value);
  let sum = start;
  let lost = 0;
  for (let index = 0; index < length; index++) {
    const a = -first[index];
    const b = second[index];
    const aHigh = highHalf(a);
    const bHigh = highHalf(b);
    const product = a * b;
    const next = sum + product;
    const added = next - sum;
    lost += aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
    lost += sum - (next - added) + (product - added);
    sum = next;
  }
  return sum + lost;
}
