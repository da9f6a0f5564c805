/** Decodes an LZ4 frame, which is what Feather files hold by default. Its blocks may refer to earlier ones. */
export function decodeLz4Frame(frame: Uint8Array, length: number): Uint8Array {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.length);
  const output = new Uint8Array(length);
  const flags = frame[4];
  const [hasBlockChecksums, hasContentSize, hasDictionary] = [flags & 16, flags & 8, flags & 1];
  let at = 7 + (hasContentSize ? 8 : 0) + (hasDictionary ? 4 : 0);
  let written = 0;

  const copyLiterals = (count: number): void => {
    output.set(frame.subarray(at, at + count), written);
    at += count;
    written += count;
  };
  const extended = (nibble: number): number => {
    let total = nibble;
    for (let more = nibble === 15; more; at++) {
      total += view.getUint8(at);
      more = frame[at] === 255;
    }
    return total;
  };

  for (let header; (header = view.getUint32(at, true)) !== 0; at += hasBlockChecksums ? 4 : 0) {
    at += 4;
    const end = at + (header & 0x7fffffff);
    if (header >>> 31) copyLiterals(end - at);
    while (at < end) {
      const token = view.getUint8(at++);
      copyLiterals(extended(token >> 4));
      if (at >= end) break;
      const distance = view.getUint16(at, true);
      at += 2;
      const stop = written + extended(token & 15) + 4;
      if (distance === 0 || distance > written || stop > length) throw new RangeError("A match is out of range.");
      for (; written < stop; written++) output[written] = output[written - distance];
    }
  }
  if (written !== length) throw new RangeError("The frame has the wrong length.");
  return output;
}
