import { createHash } from "node:crypto";
import { createRequire } from "node:module";

const BATCH_CHARACTERS = 65_536;

/** A hash of lists, typed arrays, maps, records and their cells, which changes when any of them does. */
export function fingerprint(value: unknown): string {
  const hash = createHash("sha256");
  const ancestors = new Set<object>();
  let pending = "";
  const flush = (): void => {
    hash.update(pending, "utf16le");
    pending = "";
  };
  const write = (tag: string, text: string): void => {
    pending += `${tag} ${text.length} ${text}`;
    if (pending.length > BATCH_CHARACTERS) flush();
  };
  const visit = (item: unknown): void => {
    if (typeof item !== "object" || item === null) return write(typeof item, Object.is(item, -0) ? "-0" : String(item));
    if (item instanceof Date) return write("date", String(item.getTime()));
    if (ancestors.has(item)) return write("cycle", "");
    if (ArrayBuffer.isView(item)) {
      write(item.constructor.name, String(item.byteLength));
      flush();
      return void hash.update(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
    }
    const isCollection = item instanceof Map || item instanceof Set;
    const parts: unknown[] = Array.isArray(item) ? item : isCollection ? [...item] : Object.entries(item);
    write(Array.isArray(item) ? "list" : "record", String(parts.length));
    ancestors.add(item);
    for (const part of parts) visit(part);
    ancestors.delete(item);
  };
  visit(value);
  flush();
  return hash.digest("hex");
}

/** This package's release. A bundle has no manifest, so its program must name its own release. */
export function packageRelease(): string {
  try {
    const { name, version } = createRequire(import.meta.url)("../../package.json");
    return name === "@hushstat/federated" ? version : "bundled";
  } catch {
    return "bundled";
  }
}
