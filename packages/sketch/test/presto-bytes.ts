/** Presto's bytes for a sketch of 16 buckets with these numbers of ones by level. */
export function prestoBytes(ones: readonly number[], flipProbability: number): Buffer {
  const bytes = Buffer.alloc(21 + 2 * ones.length);
  bytes[0] = 7;
  bytes.writeInt32LE(4, 1);
  bytes.writeInt32LE(ones.length, 5);
  bytes.writeDoubleLE(flipProbability, 9);
  bytes.writeInt32LE(2 * ones.length, 17);
  ones.forEach((count, level) => bytes.writeUInt16LE(2 ** count - 1, 21 + 2 * level));
  return bytes;
}
