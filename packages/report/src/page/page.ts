import type { PlanOutline, PlanRelease, PlanResult } from "@hushstat/query";
import { blankDocument } from "#document";
import { coverageNotes, guaranteeSentence } from "../text/release-text.js";
import { formatNumber } from "../text/table.js";
import { formatInterval, valueText } from "../text/value-text.js";
import { Markup, markup } from "./markup.js";
import { plotSvg } from "./plots.js";
import { seriesOf, type Subject } from "./series.js";
import { STYLE } from "./style.js";

function costText({ guarantee }: PlanResult): string {
  if (!guarantee || guarantee.type === "random-dp") return "NOT PRIVATE";
  const delta = guarantee.delta > 0 ? `, delta ${formatNumber(guarantee.delta)}` : "";
  return `${guarantee.type === "ex-post" ? "ex-post " : ""}epsilon ${formatNumber(guarantee.epsilon)}${delta}`;
}

/** One result: its figure, its plots, its numbers and the rules that applied. */
function resultCard(result: PlanResult, document: Document, subject?: Subject): Markup {
  const { inline, lines } = valueText(result.value);
  const plots = seriesOf(result.value, result.interval, subject).map((series) => new Markup(plotSvg(series, document)));
  const interval = result.interval && markup` <small>interval ${formatInterval(result.interval)}</small>`;
  const { notes = [], public: facts = [] } = result.guarantee ?? {};
  const remarks = [
    ...notes,
    ...coverageNotes(result),
    ...(facts.length > 0 ? [`treated as public: ${facts.join(", ")}`] : []),
  ];
  return markup`<section>
<h2>${result.name}</h2>
<p class="about">${result.method} · ${costText(result)}</p>
${inline && markup`<p class="${inline.length <= 40 && "figure"}">${inline}${interval}</p>`}
${(result.warnings ?? []).map((warning) => markup`<p class="warning">${warning}</p>`)}
${plots}
${lines.length > 0 && markup`<details${plots.length === 0 && " open"}><summary>Numbers</summary><pre>${lines.join("\n")}</pre></details>`}
${remarks.length > 0 && markup`<ul class="notes">${remarks.map((remark) => markup`<li>${remark}</li>`)}</ul>`}
</section>`;
}

/** One result as a section of HTML, for a page of your own that has {@link STYLE}. */
export function resultHtml(result: PlanResult, subject?: PlanOutline["analyses"][number]): string {
  return resultCard(result, blankDocument(), subject).text;
}

function spendingCard(plan: PlanOutline, release: PlanRelease): Markup | undefined {
  const charges = [...(release.bounds ?? []), ...release.results].flatMap(({ name, guarantee }) => {
    if (!guarantee || guarantee.type === "random-dp") return [];
    return [
      {
        name,
        delta: guarantee.delta,
        epsilon: guarantee.type === "ex-post" ? guarantee.worstCaseEpsilon : guarantee.epsilon,
      },
    ];
  });
  if (!plan.budget || charges.length === 0) return undefined;
  const largest = Math.max(...charges.map(({ epsilon }) => epsilon));
  const sum = charges.reduce((running, { epsilon }) => running + epsilon, 0);
  const rows = charges.map(
    ({ name, epsilon, delta }) =>
      markup`<tr><th scope="row">${name}</th><td>${formatNumber(epsilon)}</td><td>${formatNumber(delta)}</td><td><span class="bar" style="width: ${((100 * epsilon) / largest).toFixed(1)}%"></span></td></tr>`,
  );
  return markup`<section>
<h2>How the budget was spent</h2>
<p class="about">Epsilon ${formatNumber(release.spent.epsilon)} of ${plan.budget.epsilon}, and delta ${formatNumber(release.spent.delta)} of ${plan.budget.delta}.
${sum > release.spent.epsilon * 1.001 && "The total is below the sum of the parts, because their worst cases almost never coincide."}</p>
<table><thead><tr><th>analysis</th><th>epsilon</th><th>delta</th><th></th></tr></thead><tbody>${rows}</tbody></table>
</section>`;
}

/** A self-contained page made from the release alone, so it is as safe to publish as the release. */
export function reportPage(release: PlanRelease, plan: PlanOutline): string {
  const document = blankDocument();
  const title = release.warning ? "Results: NOT PRIVATE" : "Differentially private results";
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body><main>
<h1>${title}</h1>
<p class="verdict${release.warning && " exposed"}">${release.warning ?? guaranteeSentence(plan, release)}</p>
<div class="cards">${release.results.map((result, index) => resultCard(result, document, plan.analyses[index]))}</div>
${spendingCard(plan, release)}
<footer>Made with Hushstat. ${!release.warning && "Every figure carries random noise, and each interval allows for it."}</footer>
</main></body>
</html>
`.text;
}
