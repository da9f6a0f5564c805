import { escapeControls } from "@hushstat/report/internal";

/** Where a command writes. */
export interface Terminal {
  /** The release, which is safe to publish. */
  out(text: string): void;
  /** Errors and warnings, for the person who holds the data. */
  error(text: string): void;
}

/** What the command's own process can do besides. */
export interface ProcessTerminal extends Terminal {
  /** Waits until all of `out` is written, and gives the failure if some of it was not. */
  flushed?(): Promise<NodeJS.ErrnoException | undefined>;
  /** Has this text shown if the process ends before the returned function is called. */
  lastWords?(text: string): () => void;
}

/** Waits for its input to close, which happens however its parent ends. */
const WITNESS = 'process.stdin.on("end", () => console.error(process.argv[1])).resume()';

/**
 * A handler for Ctrl-C could not run during a long calculation, and would stop it from being interrupted. So a second process
 * speaks for this one, which also covers a kill and a lack of memory.
 */
function lastWords(text: string): () => void {
  const { spawn } = process.getBuiltinModule("node:child_process");
  const witness = spawn(process.execPath, ["-e", WITNESS, text], {
    detached: true,
    env: {},
    stdio: ["pipe", "ignore", "inherit"],
    windowsHide: true,
  });
  witness.on("error", () => undefined);
  return () => void witness.kill("SIGKILL");
}

export function processTerminal(): ProcessTerminal {
  // A failed write also reaches its callback. Without these, it would end the process.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  let written = Promise.resolve<Error | undefined>(undefined);
  return {
    out(text) {
      const own = new Promise<Error | null | undefined>((resolve) => process.stdout.write(text, resolve));
      written = written.then(async (failure) => failure ?? (await own) ?? undefined);
    },
    error: (text) => void process.stderr.write(text),
    flushed: () => written,
    lastWords,
  };
}

/** The same terminal, on which no name or key can hide a control character. */
export function escaping(terminal: ProcessTerminal): ProcessTerminal {
  return {
    ...terminal,
    out: (text) => terminal.out(escapeControls(text)),
    error: (text) => terminal.error(escapeControls(text)),
  };
}
