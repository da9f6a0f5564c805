import { releaseJson } from "@hushstat/query/internal";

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
  terminal.out(`${releaseJson(value, 2)}\n`);
}
