import { parseWith } from "@hushstat/core";
import type { Expectation } from "@hushstat/query";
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

/** A flag that is given once for each column, as NAME=NUMBER or NAME=NUMBER,NUMBER. */
const byColumn = (example: string): z.ZodType<[column: string, numbers: number[]][], string[] | undefined> =>
  z
    .array(z.string())
    .default([])
    .transform((texts) =>
      texts.map((text): [string, number[]] => {
        const [, column = "", numbers = ""] = /^(.+)=(.+)$/s.exec(text) ?? [];
        return [column, numbers.split(",").map((number) => (number.trim() === "" ? NaN : Number(number)))];
      }),
    )
    .refine(
      (entries) =>
        entries.every(([, all]) => all.every(Number.isFinite) && (all.length === 1 || example.includes(","))),
      `must name a column and what to expect of it, such as ${example}.`,
    );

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
  mean: byColumn("cost=120"),
  sd: byColumn("cost=300"),
  shares: byColumn("arm=0.9,0.1"),
  json: z.boolean().optional(),
  plugin: z.array(z.string()).optional(),
});

/** Shows what a plan's results will be worth, before any data is read. */
export async function preview(terminal: Terminal, planPath: string, given: unknown): Promise<void> {
  const flags = parseWith(previewFlags, given);
  const [document, registry] = [await readDocument(planPath, "plan"), await loadRegistry(flags.plugin)];
  const expected = new Map<string, Expectation>();
  for (const key of ["mean", "sd", "shares"] as const) {
    for (const [column, all] of flags[key])
      expected.set(column, { ...expected.get(column), [key]: key === "shares" ? all : all[0] });
  }
  const options = { ...flags, expect: Object.fromEntries(expected) };
  const analyses = await forecastsOf(await prepare(document, async () => registry), registry, options);
  if (flags.json) printJson(terminal, { rows: flags.rows, analyses });
  else terminal.out(previewText(analyses, flags.rows));
}
