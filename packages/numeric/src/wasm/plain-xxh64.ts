// assembly/xxh64.ts in big integers, for pages whose policy forbids WebAssembly. It takes the same byte addresses.

const PRIMES = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
];

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => wrap(value << bits) | (wrap(value) >> (64n - bits));
const round = (state: bigint, lane: bigint): bigint => wrap(rotate(state + lane * PRIMES[1], 31n) * PRIMES[0]);

function hashOf(memory: DataView, start: number, length: number): bigint {
  const [first, second, third, fourth, fifth] = PRIMES;
  const wordAt = (address: number): bigint => memory.getBigUint64(address, true);
  let [state, at] = [fifth, start];
  const has = (bytes: number): boolean => at + bytes <= start + length;
  if (has(32)) {
    let lanes = [first + second, second, 0n, -first];
    for (; has(32); at += 32) lanes = lanes.map((lane, place) => round(lane, wordAt(at + 8 * place)));
    state = [1n, 7n, 12n, 18n].reduce((sum, bits, place) => sum + rotate(lanes[place], bits), 0n);
    for (const lane of lanes) state = wrap((state ^ round(0n, lane)) * first + fourth);
  }
  state += BigInt(length);
  for (; has(8); at += 8) state = rotate(state ^ round(0n, wordAt(at)), 27n) * first + fourth;
  for (; has(4); at += 4) state = rotate(state ^ (BigInt(memory.getUint32(at, true)) * first), 23n) * second + third;
  for (; has(1); at++) state = rotate(state ^ (BigInt(memory.getUint8(at)) * fifth), 11n) * first;
  state = wrap((state ^ (wrap(state) >> 33n)) * second);
  state = wrap((state ^ (state >> 29n)) * third);
  return state ^ (state >> 32n);
}

export function plainXxh64(buffer: ArrayBuffer): Record<string, (...args: number[]) => unknown> {
  const memory = new DataView(buffer);
  return {
    hashBytes: (bytes, length, target) => memory.setBigUint64(target, hashOf(memory, bytes, length), true),
    hashWords(words, count) {
      for (let at = words; at < words + 8 * count; at += 8) memory.setBigUint64(at, hashOf(memory, at, 8), true);
    },
    packDoubles(words, count) {
      const kept = new Float64Array(buffer, words, count).filter((value) => !Number.isNaN(value));
      kept.forEach((value, place) => {
        const isInteger = Number.isInteger(value) && value >= -(2 ** 63) && value < 2 ** 63;
        if (isInteger) memory.setBigInt64(words + 8 * place, BigInt(value), true);
        else memory.setFloat64(words + 8 * place, value, true);
      });
      return kept.length;
    },
  };
}
