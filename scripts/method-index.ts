import type { AnyMethod, Plugin, Runnable } from "../packages/core/dist/index.js";

/** What the method's audit settings claim, which covers the forms that it offers. */
function guaranteeOf(method: AnyMethod): string {
  const costs = (method.audit?.(1) ?? []).map(
    ({ options }) => (method(options as never) as Runnable<unknown, unknown>).cost,
  );
  if (costs.length === 0) return "";
  const known = costs.filter((cost) => cost !== null);
  if (known.length === 0) return "**not private**";
  if (known.some((cost) => cost.randomDpGamma !== undefined)) return "**random DP only**";
  const isPure = (event: { mechanism: string }): boolean => /^(pure|boundedRange|laplace)/.test(event.mechanism);
  const either = (words: string[]): string => [...new Set(words)].sort().join(" or ");
  return [
    either(known.map((cost) => (cost.events.every(isPure) && !cost.stated?.delta ? "ε" : "(ε, δ)"))),
    either(known.flatMap(({ neighbours }) => (neighbours === "any" ? [] : [neighbours]))),
    either(known.flatMap(({ trust }) => (trust === "central" ? [] : [trust]))),
  ]
    .filter(Boolean)
    .join("; ");
}

/** A page that lists every method with its task, its guarantee and its paper. */
export function methodIndex(plugins: readonly Plugin[]): string {
  const cell = (text: string): string => text.replaceAll("|", "\\|");
  const sections = plugins.map(({ name, methods }) => {
    const rows = methods.map((method) => {
      const paper = method.citation ? `<br><small>${cell(method.citation)}</small>` : "";
      return `| \`${method.id}\` | ${cell(method.summary)}${paper} | ${guaranteeOf(method)} | ${method.plan ? "yes" : ""} |`;
    });
    return [`## ${name}`, "", "| method | task and paper | guarantee | in plans |", "|---|---|---|---|", ...rows].join(
      "\n",
    );
  });
  const introduction = "Each id is exported from its package in camel case. `hushstat methods ID` lists its options.";
  return `${["# Method index", introduction, ...sections].join("\n\n")}\n`;
}
