import { InputError } from "@hushstat/core";
import type { Chunks } from "./bytes.js";

/** The encoding that a file's first bytes declare: by a byte-order mark, or by the zero bytes of UTF-16. */
export function markedEncoding([first, second, third, fourth]: Uint8Array, key = "data"): string | undefined {
  if (
    (first === 0xff && second === 0xfe && third === 0 && fourth === 0) ||
    (first === 0 && second === 0 && third === 0xfe)
  )
    throw new InputError(key, "the file is in UTF-32. Save it as UTF-8.");
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0 && third > 0 && fourth === 0))
    return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0 && third === 0 && fourth > 0))
    return "utf-16be";
  return undefined;
}

export async function* toUtf8(chunks: Chunks, encoding: string): Chunks {
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  for await (const chunk of chunks) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  yield encoder.encode(decoder.decode());
}

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = new TextEncoder();
let windows: TextDecoder | undefined;

/** The text, or undefined if the bytes are not UTF-8. It avoids the cost of an exception for each cell. */
export function fromUtf8(bytes: Uint8Array): string | undefined {
  const text = utf8.decode(bytes);
  if (!text.includes("\uFFFD")) return text;
  const again = encoder.encode(text);
  return again.length === bytes.length && again.every((byte, at) => byte === bytes[at]) ? text : undefined;
}

/** Without `stream`, some releases of Node read this code page as Latin-1, and lose the euro sign and curly quotes. */
export function fromWindows(bytes: Uint8Array): string {
  return (windows ??= new TextDecoder("windows-1252")).decode(bytes, { stream: true });
}

/** Decodes JSON that is not all UTF-8, deciding afresh between quotes and line ends. */
export function fromMixed(bytes: Uint8Array): string {
  let [text, start] = ["", 0];
  for (let at = 1; at <= bytes.length; at++) {
    if (at < bytes.length && bytes[at] !== 0x22 && bytes[at] !== 0x0a) continue;
    const piece = bytes.subarray(start, at);
    text += fromUtf8(piece) ?? fromWindows(piece);
    start = at;
  }
  return text;
}
