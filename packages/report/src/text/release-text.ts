import type { PlanOutline, PlanRelease, PlanResult } from "@hushstat/query";
import { layoutOf } from "../layouts/layout-of.js";
import type { Subject } from "../layouts/layout.js";
import { notesOn } from "./notes.js";
import { alignColumns, formatNumber, printable } from "./table.js";
import { formatInterval, tableLines, valueText } from "./value-text.js";

const WEAK_EPSILON = 10;

/** A bound to four digits, never below itself by more than a rounding error. */
function roundedUp(bound: number): string {
  const unit = 10 ** (Math.floor(Math.log10(bound)) - 3);
  return formatNumber(bound > 0 ? Math.ceil(bound / unit - 1e-6) * unit : bound);
}

function costText({ guarantee }: PlanResult): string {
  if (!guarantee) return "NOT PRIVATE";
  const kinds = { dp: "", "ex-post": " (ex-post)", "random-dp": " (random DP, NOT PRIVATE)" };
  return formatNumber(guarantee.epsilon) + kinds[guarantee.type];
}

function rowsOf(result: PlanResult, subject: Subject = {}): string[][] {
  const layout = layoutOf(result, subject);
  const { inline, lines } = layout
    ? {
        inline: layout.headline,
        lines: layout.tables.flatMap((table, place) => [...(place > 0 ? [""] : []), ...tableLines(table)]),
      }
    : valueText(result.value, subject);
  // A row's last cell widens no column, so the lines below a result keep their own alignment.
  return [
    [result.name, result.method, costText(result), inline || " ", formatInterval(result.interval)],
    ...lines.map((line) => [`    ${line}`]),
    ...(result.warnings ?? []).map((warning) => [`    warning: ${warning}`]),
  ];
}

/** Each rule once, with the analyses that it applied to. */
function noteLines(results: readonly PlanResult[], subjects: readonly (Subject | undefined)[]): string[] {
  const namesByNote = new Map<string, string[]>();
  results.forEach((result, place) => {
    for (const note of notesOn(result, subjects[place]))
      namesByNote.set(note, [...(namesByNote.get(note) ?? []), result.name]);
  });
  return Array.from(namesByNote, ([note, names]) => {
    const isForAll = names.length > 1 && names.length === results.length;
    return `- ${note} (${isForAll ? "all analyses" : [...new Set(names)].join("; ")})`;
  });
}

/** What the whole plan promises, in one sentence. It holds only if the release has no warning. */
export function guaranteeSentence(
  plan: PlanOutline,
  { spent, results }: Pick<PlanRelease, "spent" | "results">,
): string {
  const subject = plan.unit ? `all the rows of any one person ("${plan.unit}")` : "any one row";
  const change = `${plan.neighbours === "replace-one" ? "replacing" : "adding or removing"} ${subject}`;
  const isWeak = spent.epsilon > WEAK_EPSILON;
  const factor = isWeak ? `e^${roundedUp(spent.epsilon)}` : roundedUp(Math.exp(spent.epsilon));
  const slack = spent.delta > 0 ? `, give or take ${spent.delta}` : "";
  const facts = new Set(results.flatMap(({ guarantee }) => guarantee?.public ?? []));
  const open = [
    ...(plan.neighbours === "replace-one" ? [`the number of ${plan.unit ? "people" : "rows"}`] : []),
    ...[...facts].filter((fact) => !plan.columns.includes(fact)),
    ...plan.columns.filter((name) => facts.has(name)).map((name) => `"${name}"`),
  ];
  return (
    `Together these results are differentially private with epsilon ${roundedUp(spent.epsilon)} and delta ${spent.delta}: ` +
    `${change} changes the chance of any output by a factor of at most ${factor}${slack}` +
    (open.length > 0 ? `, with ${open.join(" and ")} treated as public.` : ".") +
    (isWeak ? " A factor that large protects very little." : "")
  );
}

/** A release as a table, the rules that applied, and one sentence on the guarantee. */
export function releaseText(release: PlanRelease, plan: PlanOutline): string {
  const results = [...(release.bounds ?? []), ...release.results];
  const subjects = [...(release.bounds ?? []).map(() => undefined), ...plan.analyses];
  const rows = results.flatMap((result, place) => rowsOf(result, subjects[place]));
  const table = alignColumns([["analysis", "method", "epsilon", "value", "interval"], ...rows]);
  const notes = noteLines(results, subjects);
  const closing = release.warning ?? guaranteeSentence(plan, release);
  return `${table}\n${[...notes, ...(notes.length > 0 ? [""] : []), closing].map(printable).join("\n")}\n`;
}
