/** Where a command writes. */
export interface Terminal {
  /** The release, which is safe to publish. */
  out(text: string): void;
  /** Errors and warnings, for the person who holds the data. */
  error(text: string): void;
}

export const processTerminal: Terminal = {
  out: (text) => void process.stdout.write(text),
  error: (text) => void process.stderr.write(text),
};

/** Prints a value as JSON, with typed arrays as lists. */
export function printJson(terminal: Terminal, value: unknown): void {
  const plain = (_key: string, entry: unknown): unknown =>
    ArrayBuffer.isView(entry) ? Array.from(entry as Uint8Array) : entry;
  terminal.out(`${JSON.stringify(value, plain, 2)}\n`);
}
