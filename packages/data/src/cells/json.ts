/** Any value as JSON, with typed arrays as lists. */
export function toJson(value: unknown, indent?: number): string {
  const plain = (_key: string, entry: unknown): unknown =>
    ArrayBuffer.isView(entry) ? Array.from(entry as Uint8Array) : entry;
  return JSON.stringify(value, plain, indent);
}
