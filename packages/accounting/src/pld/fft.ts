let twiddles = { cos: new Float64Array(0), sin: new Float64Array(0) };

/** Entry `half + k` is exp(-i pi k / half), so each stage reads its factors in order. */
function twiddlesFor(size: number): typeof twiddles {
  if (twiddles.cos.length >= size) return twiddles;
  const cos = new Float64Array(size);
  const sin = new Float64Array(size);
  const top = size / 2;
  for (let k = 0; k < top; k++) {
    cos[top + k] = Math.cos((Math.PI * k) / top);
    sin[top + k] = -Math.sin((Math.PI * k) / top);
  }
  for (let index = top - 1; index >= 1; index--) {
    cos[index] = cos[2 * index];
    sin[index] = sin[2 * index];
  }
  return (twiddles = { cos, sin });
}

/**
 * The discrete Fourier transform in place, for a length that is a power of two. Frequencies come out in
 * bit-reversed order, which a convolution does not mind and {@link inverseScrambledFft} expects.
 */
export function scrambledFft(real: Float64Array, imaginary: Float64Array): void {
  const { cos, sin } = twiddlesFor(real.length);
  for (let half = real.length >> 1; half >= 1; half >>= 1) {
    for (let start = 0; start < real.length; start += 2 * half) {
      for (let low = start, high = start + half, turn = half; turn < 2 * half; low++, high++, turn++) {
        const realGap = real[low] - real[high];
        const imaginaryGap = imaginary[low] - imaginary[high];
        real[low] += real[high];
        imaginary[low] += imaginary[high];
        real[high] = realGap * cos[turn] - imaginaryGap * sin[turn];
        imaginary[high] = realGap * sin[turn] + imaginaryGap * cos[turn];
      }
    }
  }
}

/** Undoes {@link scrambledFft}. */
export function inverseScrambledFft(real: Float64Array, imaginary: Float64Array): void {
  const { cos, sin } = twiddlesFor(real.length);
  for (let half = 1; half < real.length; half <<= 1) {
    for (let start = 0; start < real.length; start += 2 * half) {
      for (let low = start, high = start + half, turn = half; turn < 2 * half; low++, high++, turn++) {
        const realTurned = real[high] * cos[turn] + imaginary[high] * sin[turn];
        const imaginaryTurned = imaginary[high] * cos[turn] - real[high] * sin[turn];
        real[high] = (real[low] - realTurned) / 2;
        imaginary[high] = (imaginary[low] - imaginaryTurned) / 2;
        real[low] = (real[low] + realTurned) / 2;
        imaginary[low] = (imaginary[low] + imaginaryTurned) / 2;
      }
    }
  }
}
