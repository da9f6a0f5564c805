import type { PlanOutline, PlanRelease, PlanResult } from "@hushstat/query";
import { blankDocument } from "#document";
import { layoutOf, subjectMatter } from "../layouts/layout-of.js";
import { intervalName, type Subject, type TextTable } from "../layouts/layout.js";
import { methodsParagraph } from "../text/methods-text.js";
import { notesOn } from "../text/notes.js";
import { guaranteeSentence } from "../text/release-text.js";
import { formatNumber } from "../text/table.js";
import { formatInterval, valueText } from "../text/value-text.js";
import { CURVE_COLOURS } from "./line-plots.js";
import { Markup, markup } from "./markup.js";
import { plotSvg } from "./plots.js";
import { seriesOf, type Series } from "./series.js";
import { STYLE } from "./style.js";

/** A longer table under a plot starts folded. */
const MOST_OPEN_ROWS = 12;

function costText({ guarantee }: PlanResult): string {
  if (!guarantee || guarantee.type === "random-dp") return "NOT PRIVATE";
  const delta = guarantee.delta > 0 ? `, delta ${formatNumber(guarantee.delta)}` : "";
  return `${guarantee.type === "ex-post" ? "ex-post " : ""}epsilon ${formatNumber(guarantee.epsilon)}${delta}`;
}

function tableMarkup({ heading, rows, total = rows.length }: TextTable): Markup {
  const lines = rows.map(
    ([label, ...cells]) =>
      markup`<tr><th scope="row"${label.startsWith(" ") && markup` class="inner"`}>${label.trim()}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`,
  );
  const more = total > rows.length && markup`<p class="about">and ${total - rows.length} more</p>`;
  return markup`<div class="sheet"><table><thead><tr>${heading.map((name) => markup`<th scope="col">${name}</th>`)}</tr></thead><tbody>${lines}</tbody></table></div>${more}`;
}

function plotMarkup(series: Series, document: Document): Markup {
  const labels = series.mark === "shares" ? series.curves.map(({ label }) => label).filter(Boolean) : [];
  const keys = labels.map(
    (label, place) => markup`<span><i style="background: ${CURVE_COLOURS[place]}"></i>${label}</span>`,
  );
  return markup`${keys.length > 0 && markup`<p class="legend">${keys}</p>`}${new Markup(plotSvg(series, document))}`;
}

/** One result: its figure, its plots, its numbers and the rules that applied. */
function resultCard(result: PlanResult, document: Document, subject: Subject = {}): Markup {
  const layout = layoutOf(result, subject);
  const { inline, lines } = layout ? { inline: layout.headline, lines: [] } : valueText(result.value, subject);
  const plots = seriesOf(subjectMatter(result, subject), result.interval, subject).map((own) =>
    plotMarkup(own, document),
  );
  const interval =
    result.interval && markup` <small>${intervalName(subject)} ${formatInterval(result.interval)}</small>`;
  const { public: facts = [] } = result.guarantee ?? {};
  const remarks = [
    ...notesOn(result, subject),
    ...(facts.length > 0 ? [`treated as public: ${facts.join(", ")}`] : []),
  ];
  const numbers = layout?.tables.map(tableMarkup) ?? (lines.length > 0 ? [markup`<pre>${lines.join("\n")}</pre>`] : []);
  const isShort = layout?.tables.every(({ rows }) => rows.length <= MOST_OPEN_ROWS);
  const isWide = layout?.tables.some(({ heading }) => heading.length > (subject.kind === "description" ? 3 : 5));
  return markup`<section${isWide && markup` class="wide"`}>
<h2>${result.name}</h2>
<p class="about">${result.method} · ${costText(result)}</p>
${inline && markup`<p class="${!layout && inline.length <= 40 && "figure"}">${inline}${interval}</p>`}
${(result.warnings ?? []).map((warning) => markup`<p class="warning">${warning}</p>`)}
${plots}
${numbers.length > 0 && markup`<details${(plots.length === 0 || isShort) && " open"}><summary>Numbers</summary>${numbers}</details>`}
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
<table class="spending"><thead><tr><th>analysis</th><th>epsilon</th><th>delta</th><th></th></tr></thead><tbody>${rows}</tbody></table>
</section>`;
}

/** A self-contained page made from the release alone, so it is as safe to publish as the release. */
export function reportPage(release: PlanRelease, plan: PlanOutline): string {
  const document = blankDocument();
  const methods = methodsParagraph(release, plan);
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
${methods && markup`<section><h2>For the methods section of a paper</h2><p>${methods}</p></section>`}
<footer>Made with Hushstat. ${!release.warning && "Every figure carries random noise, and each interval allows for it."}</footer>
</main></body>
</html>
`.text;
}
