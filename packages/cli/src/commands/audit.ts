import { auditMethod } from "@hushstat/audit";
import { InputError, parseWith } from "@hushstat/core";
import { option } from "@hushstat/mechanisms";
import * as z from "zod";
import { verdictOf } from "../output/verdict.js";
import { formatNumber } from "@hushstat/report/internal";
import { loadRegistry } from "../registry.js";
import { printJson } from "../output/json.js";
import type { Terminal } from "../terminal.js";

const auditFlags = z.object({
  epsilon: z.coerce.number().pipe(option.epsilon).optional(),
  seconds: z.coerce.number().positive().optional(),
  pairs: z.coerce.number().int().positive().optional(),
  engine: z.string().optional(),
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

/** Tests the privacy claim of a method or a plan. The verdict is the output; the command succeeds either way. */
export async function audit(terminal: Terminal, id: string, given: unknown): Promise<void> {
  const flags = parseWith(auditFlags, given);
  // No method's id has a dot or a slash.
  const isPlan = id === "-" || /[./\\]/.test(id);
  const foreign = (isPlan ? (["epsilon", "seconds"] as const) : (["pairs", "engine"] as const)).find(
    (key) => flags[key] !== undefined,
  );
  if (foreign) throw new InputError(`--${foreign}`, `does not apply to ${isPlan ? "a plan" : "a method"}. Remove it.`);
  if (isPlan) return (await import("./audit-plan.js")).auditPlanFile(terminal, id, flags);
  const { json, plugin, epsilon, seed, seconds = 8 } = flags;
  const { method } = (await loadRegistry(plugin)).get(id);
  const report = await auditMethod(method, { epsilon, seed, seconds, runs: Math.ceil(seconds * 50_000) + 8 });
  if (json) return printJson(terminal, report);
  const lines = [
    `${id} claims epsilon ${formatNumber(report.claimed)} at delta ${report.delta}.`,
    `Its true epsilon is at least ${formatNumber(report.lowerBound)}, with a false-alarm rate of one in a million.`,
    `The largest move found was ${formatNumber(report.worstShare)} times the declared sensitivity.`,
    `It was searched on ${[...new Set(report.forms.map((form) => form.replace(/ (under|with) .*/, "")))].join("; ")}.`,
    ...report.findings.map(({ message }) => `Fault: ${message}.`),
    verdictOf(report),
  ];
  terminal.out(`${lines.join("\n")}\n`);
}
