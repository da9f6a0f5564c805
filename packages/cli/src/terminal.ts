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
