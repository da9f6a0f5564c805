import { attempt } from "@hushstat/mechanisms";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";

/** The memory of a typed array. */
export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** Rows may hold anything, cycles included, so the walk stops here. */
const MOST_DEPTH = 12;

/** A SHA-256 digest of numbers, text, lists and plain objects. Checkpoints store it, so it must never change. */
export function fingerprint(value: unknown): string {
  const hash = sha256.create();
  const label = (text: string): unknown => hash.update(utf8ToBytes(`${text.length}:${text}`));
  function feed(node: unknown, above: readonly unknown[]): void {
    const numeric = Array.isArray(node) && node.every((cell) => typeof cell === "number");
    const view = numeric ? Float64Array.from(node) : node;
    if (ArrayBuffer.isView(view)) {
      label(`${Object.prototype.toString.call(view)} ${view.byteLength}`);
      hash.update(bytesOf(view));
    } else if (typeof node !== "object" || node === null) {
      label(`${typeof node} ${String(node)}`);
    } else if (above.length < MOST_DEPTH && !above.includes(node)) {
      const entries = node instanceof Map || node instanceof Set ? [...node.entries()] : Object.entries(node);
      label(`object ${entries.length} ${node instanceof Date ? node.getTime() : ""}`);
      const path = [...above, node];
      // A cell's getter may throw, and that must not end the run.
      for (const entry of entries) for (const part of entry) attempt(() => feed(part, path));
    }
  }
  feed(value, []);
  return bytesToHex(hash.digest());
}
