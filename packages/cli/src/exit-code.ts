import { InputError, isHushstatError } from "@hushstat/core";
import { CommanderError } from "commander";
import { printable } from "@hushstat/report/internal";
import type { ProcessTerminal } from "./terminal.js";

const EXIT = { done: 0, fault: 1, input: 2, budget: 3 };

/** Does a command's work, and tells of any failure. */
export async function exitCodeOf(terminal: ProcessTerminal, work: () => Promise<unknown>): Promise<number> {
  try {
    await work();
    const failure = await terminal.flushed?.();
    // A reader that stops early, such as `head`, is not a failure.
    if (failure && failure.code !== "EPIPE") throw new InputError("", `cannot write the output: ${failure.message}.`);
    return EXIT.done;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.input;
    if (isHushstatError(error)) {
      terminal.error(`hushstat: ${printable(error.message)}\n`);
      return EXIT[error.code];
    }
    terminal.error(`hushstat: an internal fault; please report it.\n${error instanceof Error ? error.stack : error}\n`);
    return EXIT.fault;
  }
}
