import { auditMethod } from "@hushstat/audit";
import { parseWith } from "@hushstat/core";
import { option } from "@hushstat/mechanisms";
import * as z from "zod";
import { formatNumber } from "../output/table.js";
import { loadRegistry } from "../registry.js";
import { printJson, type Terminal } from "../terminal.js";

const auditFlags = z.object({
  epsilon: z.coerce.number().pipe(option.epsilon).default(1),
  seconds: z.coerce.number().positive().default(8),
  seed: z.coerce
    .number()
    .pipe(
      z
        .int()
        .nonnegative()
        .max(2 ** 30),
    )
    .default(1),
  json: z.boolean().optional(),
  plugin: z.array(z.string()).optional(),
});

/** Tests a method's privacy claim. The verdict is the output; the command succeeds either way. */
export async function audit(terminal: Terminal, id: string, given: unknown): Promise<void> {
  const { json, plugin, ...settings } = parseWith(auditFlags, given);
  const { method } = (await loadRegistry(plugin)).get(id);
  const report = await auditMethod(method, { ...settings, runs: Math.ceil(settings.seconds * 50_000) + 8 });
  if (json) return printJson(terminal, report);
  const lines = [
    `${id} claims epsilon ${formatNumber(report.claimed)} at delta ${report.delta}.`,
    `Its true epsilon is at least ${formatNumber(report.lowerBound)}, with a false-alarm rate of one in a million.`,
    `The largest move found was ${formatNumber(report.worstShare)} times the declared sensitivity.`,
    ...report.findings.map(({ message }) => `Fault: ${message}.`),
    report.violated
      ? "VIOLATED: the claim is false."
      : "No violation found. An audit can refute a claim, but never prove it.",
  ];
  terminal.out(`${lines.join("\n")}\n`);
}
