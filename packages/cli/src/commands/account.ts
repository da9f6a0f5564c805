import { tightestEpsilon } from "@hushstat/accounting";
import { InputError, parseWith, type PrivacyEvent } from "@hushstat/core";
import * as z from "zod";
import { readDocument } from "../document.js";
import { printJson } from "../output/json.js";
import type { Terminal } from "../terminal.js";

const question = z.strictObject({
  events: z.array(z.unknown()).describe("a list of what was sampled."),
  delta: z.number().describe("the delta at which to state epsilon, such as 1e-6."),
});

/** Prints the tightest valid epsilon of events that were fixed in advance. */
export async function account(terminal: Terminal, path: string, flags: { json?: boolean }): Promise<void> {
  const { events, delta } = parseWith(question, await readDocument(path, "file")) as {
    events: PrivacyEvent[];
    delta: number;
  };
  const epsilon = tightestEpsilon(events, delta);
  if (
    ["poissonGaussian", "withoutReplacementGaussian"].every((kind) =>
      events.some(({ mechanism }) => mechanism === kind),
    )
  ) {
    throw new InputError(
      "events",
      "Poisson sampling holds under add-remove, and sampling without replacement under replace-one. Use one.",
    );
  }
  if (epsilon === Infinity) throw new InputError("delta", `no finite epsilon holds at delta ${delta}. Raise it.`);
  if (flags.json) printJson(terminal, { epsilon });
  else terminal.out(`epsilon ${epsilon} at delta ${delta}\n`);
}
