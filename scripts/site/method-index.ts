import { asEstimator, type AnyMethod, type Plugin, type Runnable } from "../../packages/core/dist/index.js";
import { taskOf } from "../../packages/mechanisms/dist/internal.js";

/** What the method's audit settings claim, which covers the forms that it offers. */
export function guaranteeOf(method: AnyMethod): string {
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

export const exportName = ({ id }: AnyMethod): string => id.replace(/-(.)/g, (_, first: string) => first.toUpperCase());

/** A task only measures, so it takes filters, people and every source. */
export const isTask = (method: AnyMethod): boolean =>
  (method.audit?.(1) ?? [])
    .slice(0, 1)
    .some(({ options }) => taskOf(asEstimator(method(options as never) as Runnable<unknown, unknown>).fromTotals));

export function tableOf(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [heading, heading.map(() => "---"), ...rows].map(line).join("\n");
}

/** A page that lists the tasks, and then every other method by its package. Each links to its own page. */
export function methodIndex(plugins: readonly Plugin[]): string {
  const entries = plugins.flatMap(({ name, methods }) =>
    methods.map((method) => ({ method, name, section: isTask(method) ? "Tasks" : name })),
  );
  const sections = [...new Set(["Tasks", ...entries.map(({ section }) => section)])].map((title) => {
    const rows = entries
      .filter(({ section }) => section === title)
      .map(({ method, name }) => [
        `{@link ${name}!${exportName(method)} ${method.id}}`,
        method.summary + (method.citation ? `<br><small>${method.citation}</small>` : ""),
        guaranteeOf(method),
        method.plan ? "yes" : "",
      ]);
    return `## ${title}\n\n${tableOf(["method", "what it answers", "guarantee", "in plans"], rows)}`;
  });
  const introduction =
    "Start with the tasks, which take filters, people and every source of data. The papers' own methods follow, by package. Each id is exported in camel case.";
  return `${["# Method index", introduction, ...sections].join("\n\n")}\n`;
}
