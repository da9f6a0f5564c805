/** Copies stretches of each row. `moves` holds triples: the start in the result's row, the start in the input's, the length. */
export function copyRuns(
  result: usize,
  input: usize,
  moves: usize,
  count: i32,
  rows: i32,
  resultWidth: i32,
  inputWidth: i32,
): void {
  for (let row = 0; row < rows; row++, result += resultWidth * 4, input += inputWidth * 4) {
    for (let move = moves, last = moves + count * 12; move < last; move += 12) {
      let to = result + load<i32>(move) * 4;
      let from = input + load<i32>(move, 4) * 4;
      const end = from + load<i32>(move, 8) * 4;
      for (; from + 16 <= end; from += 16, to += 16) v128.store(to, v128.load(from));
      for (; from < end; from += 4, to += 4) store<f32>(to, load<f32>(from));
    }
  }
}

/** The transpose of `copyRuns`: adds each stretch of `copied` onto the place that it came from. */
export function addRunsBack(
  result: usize,
  copied: usize,
  moves: usize,
  count: i32,
  rows: i32,
  copiedWidth: i32,
  resultWidth: i32,
): void {
  memory.fill(result, 0, rows * resultWidth * 4);
  for (let row = 0; row < rows; row++, result += resultWidth * 4, copied += copiedWidth * 4) {
    for (let move = moves, last = moves + count * 12; move < last; move += 12) {
      let from = copied + load<i32>(move) * 4;
      let to = result + load<i32>(move, 4) * 4;
      const end = from + load<i32>(move, 8) * 4;
      for (; from + 16 <= end; from += 16, to += 16) v128.store(to, f32x4.add(v128.load(to), v128.load(from)));
      for (; from < end; from += 4, to += 4) store<f32>(to, load<f32>(to) + load<f32>(from));
    }
  }
}

/** The maximum or mean of each group of `size` lines, which are `width` long. Spare lanes are overwritten in turn. */
export function pool(result: usize, input: usize, groups: i32, size: i32, width: i32, isMean: bool): void {
  const line: usize = width * 4;
  const share = f32x4.splat(isMean ? 1 / f32(size) : 1);
  for (let group = 0; group < groups; group++, result += line, input += size * line) {
    for (let at: usize = 0; at < line; at += 16) {
      let pooled = v128.load(input + at);
      for (let member = 1; member < size; member++) {
        const entry = v128.load(input + at + member * line);
        pooled = isMean ? f32x4.add(pooled, entry) : f32x4.pmax(pooled, entry);
      }
      v128.store(result + at, f32x4.mul(pooled, share));
    }
  }
}

/** Replaces the input of `pool` by its slopes. The first of several equal maxima takes the whole slope. */
export function poolBack(
  input: usize,
  slopes: usize,
  output: usize,
  groups: i32,
  size: i32,
  width: i32,
  isMean: bool,
): void {
  const line: usize = width * 4;
  const share = f32x4.splat(1 / f32(size));
  for (let group = 0; group < groups; group++, slopes += line, output += line, input += size * line) {
    for (let at: usize = 0; at < line; at += 16) {
      const inLine = i32x4.lt_s(i32x4(0, 4, 8, 12), i32x4.splat(i32(line - at)));
      const largest = v128.load(output + at);
      let slope = v128.load(slopes + at);
      for (let member = 0; member < size; member++) {
        const entry = v128.load(input + at + member * line);
        const wins = f32x4.eq(entry, largest);
        const given = isMean ? f32x4.mul(slope, share) : v128.and(slope, wins);
        v128.store(input + at + member * line, v128.bitselect(given, entry, inLine));
        if (!isMean) slope = v128.andnot(slope, wins);
      }
    }
  }
}
