// XXH64 with seed 0, from Collet's "xxHash fast digest algorithm" specification.

// The 64-bit constants are built from halves, which JavaScript tools can read without rounding.
const PRIME_1: u64 = ((<u64>0x9e3779b1) << 32) | (<u64>0x85ebca87);
const PRIME_2: u64 = ((<u64>0xc2b2ae3d) << 32) | (<u64>0x27d4eb4f);
const PRIME_3: u64 = ((<u64>0x165667b1) << 32) | (<u64>0x9e3779f9);
const PRIME_4: u64 = ((<u64>0x85ebca77) << 32) | (<u64>0xc2b2ae63);
const PRIME_5: u64 = ((<u64>0x27d4eb2f) << 32) | (<u64>0x165667c5);

const TWO_TO_51: f64 = 2251799813685248.0;
const TWO_TO_63: f64 = 4096.0 * TWO_TO_51;

function round(state: u64, lane: u64): u64 {
  return rotl<u64>(state + lane * PRIME_2, 31) * PRIME_1;
}

function mergeLane(state: u64, lane: u64): u64 {
  return (state ^ round(0, lane)) * PRIME_1 + PRIME_4;
}

function absorbWord(state: u64, word: u64): u64 {
  return rotl<u64>(state ^ round(0, word), 27) * PRIME_1 + PRIME_4;
}

function avalanche(state: u64): u64 {
  state = (state ^ (state >> 33)) * PRIME_2;
  state = (state ^ (state >> 29)) * PRIME_3;
  return state ^ (state >> 32);
}

/** Replaces each of `count` 8-byte words by its hash. */
export function hashWords(words: usize, count: i32): void {
  for (const end = words + ((<usize>count) << 3); words < end; words += 8) {
    store<u64>(words, inline.always(avalanche(inline.always(absorbWord(PRIME_5 + 8, load<u64>(words))))));
  }
}

/** Turns the doubles that are 64-bit integers into those integers, and drops NaN. Returns how many words are left. */
export function packDoubles(words: usize, count: i32): i32 {
  // Adding 1.5 * 2^52 leaves an integer below 2^51 in the low bits, two at a time and with no conversion.
  const shift = f64x2.splat(3.0 * TWO_TO_51);
  let kept = 0;
  for (; kept + 2 <= count; kept += 2) {
    const pair = v128.load(words + ((<usize>kept) << 3));
    const shifted = f64x2.add(pair, shift);
    const areSmall = f64x2.lt(f64x2.abs(pair), f64x2.splat(TWO_TO_51));
    if (!i64x2.all_true(v128.and(areSmall, f64x2.eq(f64x2.sub(shifted, shift), pair)))) break;
    v128.store(words + ((<usize>kept) << 3), i64x2.sub(shifted, shift));
  }
  for (let index = kept; index < count; index++) {
    const value = load<f64>(words + ((<usize>index) << 3));
    const isInteger = trunc<f64>(value) === value && value >= -TWO_TO_63 && value < TWO_TO_63;
    store<i64>(words + ((<usize>kept) << 3), isInteger ? <i64>value : reinterpret<i64>(value));
    kept += <i32>(value === value);
  }
  return kept;
}

/** Stores the hash of `length` bytes at `target`. */
export function hashBytes(bytes: usize, length: i32, target: usize): void {
  const end = bytes + <usize>length;
  let state = PRIME_5;
  if (length >= 32) {
    let first = PRIME_1 + PRIME_2;
    let second = PRIME_2;
    let third: u64 = 0;
    let fourth = third - PRIME_1;
    for (; bytes + 32 <= end; bytes += 32) {
      first = round(first, load<u64>(bytes));
      second = round(second, load<u64>(bytes, 8));
      third = round(third, load<u64>(bytes, 16));
      fourth = round(fourth, load<u64>(bytes, 24));
    }
    state = rotl<u64>(first, 1) + rotl<u64>(second, 7) + rotl<u64>(third, 12) + rotl<u64>(fourth, 18);
    state = mergeLane(mergeLane(mergeLane(mergeLane(state, first), second), third), fourth);
  }
  state += <u64>length;
  for (; bytes + 8 <= end; bytes += 8) state = absorbWord(state, load<u64>(bytes));
  if (bytes + 4 <= end) {
    state = rotl<u64>(state ^ (<u64>load<u32>(bytes) * PRIME_1), 23) * PRIME_2 + PRIME_3;
    bytes += 4;
  }
  for (; bytes < end; bytes++) state = rotl<u64>(state ^ (<u64>load<u8>(bytes) * PRIME_5), 11) * PRIME_1;
  store<u64>(target, avalanche(state));
}
