import type { Interval } from "@hushstat/core";
import { NOT_PRIVATE, publicColumns, type PlanRelease, type PlanResult } from "../plan/execute.js";
import type { Plan } from "../plan/schema.js";
import { alignColumns, formatNumber, printable } from "./table.js";

type Fields = Record<string, unknown>;

const MOST_LINES = 60;
const LABEL_KEYS = ["key", "name", "node"];

const isRecord = (value: unknown): value is Fields => typeof value === "object" && value !== null;
const isList = (value: unknown): value is unknown[] => Array.isArray(value) || ArrayBuffer.isView(value);
const formatInterval = (interval?: Interval): string => interval?.map(formatNumber).join(" to ") ?? "";

function formatValue(value: unknown): string {
  if (typeof value === "number") return formatNumber(value);
  if (isList(value))
    return `${Array.from(value.slice(0, 8), formatValue).join(", ")}${value.length > 8 ? ", ..." : ""}`;
  if (!isRecord(value)) return String(value);
  const fields = Object.entries(value).filter(([, entry]) => entry !== undefined && typeof entry !== "function");
  if (typeof value.reject === "boolean") {
    const pValue = typeof value.pValue === "number" ? `, p = ${formatNumber(value.pValue)}` : "";
    return `${value.reject ? "null rejected" : "null not rejected"}${pValue}`;
  }
  return fields.map(([key, entry]) => (fields.length > 1 ? `${key} ` : "") + formatValue(entry)).join(", ");
}

/** The parts of a result that get a line each: cells, groups, coefficients. */
function partsOf(value: unknown): Fields[] | undefined {
  const list = isRecord(value) && Array.isArray(value.coefficients) ? value.coefficients : value;
  return Array.isArray(list) && list.length > 0 && list.every((part) => isRecord(part) && !isList(part))
    ? list
    : undefined;
}

function linesOf({ name, method, value, interval, guarantee }: PlanResult): string[][] {
  const cost = guarantee
    ? formatNumber(guarantee.epsilon) + (guarantee.type === "dp" ? "" : ` (${guarantee.type})`)
    : "NOT PRIVATE";
  const parts = partsOf(value);
  if (!parts) return [[name, method, cost, formatValue(value), formatInterval(interval)]];
  const lines = parts.slice(0, MOST_LINES).map(({ interval: range, ...fields }, index) => {
    const labelKey = LABEL_KEYS.find((key) => key in fields) ?? "";
    const { [labelKey]: label = index, ...rest } = fields;
    return [`  ${label}`, "", "", formatValue(rest), formatInterval(range as Interval | undefined)];
  });
  const more = parts.length > MOST_LINES ? [[`  and ${parts.length - MOST_LINES} more; --json prints all`]] : [];
  return [[name, method, cost, " "], ...lines, ...more];
}

function guaranteeSentence(plan: Plan, { spent }: PlanRelease): string {
  const change = plan.neighbours === "replace-one" ? "replacing any one row" : "adding or removing any one row";
  const factor = formatNumber(Math.exp(spent.epsilon));
  const slack = spent.delta > 0 ? `, give or take ${spent.delta}` : "";
  const open = [
    ...(plan.neighbours === "replace-one" ? ["the number of rows"] : []),
    ...publicColumns(plan).map((name) => `"${name}"`),
  ];
  return (
    `Together these results are differentially private with epsilon ${formatNumber(spent.epsilon)} and delta ${spent.delta}: ` +
    `${change} changes the chance of any output by a factor of at most ${factor}${slack}` +
    (open.length > 0 ? `, with ${open.join(" and ")} treated as public.` : ".")
  );
}

/** A release as a table, the rules that applied, and one sentence on the guarantee. */
export function releaseText(plan: Plan, release: PlanRelease): string {
  const table = alignColumns([
    ["analysis", "method", "epsilon", "value", "interval"],
    ...release.results.flatMap(linesOf),
  ]);
  const notes = release.results.flatMap(({ name, guarantee }) =>
    guarantee?.notes?.length ? [`${name}: ${guarantee.notes.join("; ")}.`] : [],
  );
  const closing = release.warning ? NOT_PRIVATE : guaranteeSentence(plan, release);
  return `${table}\n${[...notes, ...(notes.length > 0 ? [""] : []), closing].map(printable).join("\n")}\n`;
}
