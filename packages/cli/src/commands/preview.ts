import { parseWith } from "@hushstat/core";
import { forecastsOf, prepare } from "@hushstat/query/internal";
import { previewText } from "@hushstat/report";
import * as z from "zod";
import { readDocument } from "../document.js";
import { loadRegistry } from "../registry.js";
import { printJson } from "../output/json.js";
import type { Terminal } from "../terminal.js";

const ROWS = "must be a whole number from 1 to 10,000,000.";
const ACCURACY = "must be an error in the result's units, such as 0.5, or a share, such as 5%.";
const POWER = "must lie between 0 and 1, such as 0.8.";

const previewFlags = z.object({
  rows: z.coerce.number(ROWS).int(ROWS).min(1, ROWS).max(1e7, ROWS),
  accuracy: z
    .string()
    .transform((text) => {
      const isRelative = text.endsWith("%");
      return { isRelative, error: isRelative ? Number(text.slice(0, -1)) / 100 : Number(text) };
    })
    .refine(({ error }) => error > 0 && error < Infinity, ACCURACY)
    .optional(),
  power: z.coerce.number(POWER).gt(0, POWER).lt(1, POWER).optional(),
  json: z.boolean().optional(),
  plugin: z.array(z.string()).optional(),
});

/** Shows what a plan's results will be worth, before any data is read. */
export async function preview(terminal: Terminal, planPath: string, given: unknown): Promise<void> {
  const flags = parseWith(previewFlags, given);
  const [document, registry] = [await readDocument(planPath, "plan"), await loadRegistry(flags.plugin)];
  const analyses = await forecastsOf(await prepare(document, async () => registry), registry, flags);
  if (flags.json) printJson(terminal, { rows: flags.rows, analyses });
  else terminal.out(previewText(analyses, flags.rows));
}
