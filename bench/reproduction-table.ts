// The generated half of docs/reproduction.md: a section for each case, in the order of their names.
import { readFileSync, writeFileSync } from "node:fs";
import type { Check } from "./cases.js";

const PAGE = "docs/reproduction.md";
const HEADING = "\n### ";

/** Whether our value is within the tolerance. */
export const holds = ({ ours, expected, tolerance }: Check): boolean => Math.abs(ours - expected) <= tolerance;

const plain = (text: string): string => text.replace(/[|*_<[\]]/g, "\\$&");

function edit(change: (sections: Map<string, string>) => void): void {
  const [introduction, ...texts] = readFileSync(PAGE, "utf8").split(HEADING);
  const sections = new Map(texts.map((text) => [text.split("\n")[0], text]));
  change(sections);
  const sorted = [...sections].sort(([first], [second]) => first.localeCompare(second, "en"));
  writeFileSync(PAGE, [introduction, ...sorted.map(([, text]) => text)].join(HEADING));
}

function tableRow(check: Check, notes: readonly string[]): string {
  const { name, ours, expected, tolerance, note } = check;
  const digits = Math.min(12, Math.max(4, Math.ceil(Math.log10(Math.abs(expected) / tolerance || 1)) + 2));
  const [wanted, found] = [expected, ours].map((value) => Number(value.toPrecision(digits)));
  const verdict = `${holds(check) ? "yes" : "**no**"}${note ? ` (${notes.indexOf(note) + 1})` : ""}`;
  return `| ${plain(name)} | ${wanted}${tolerance > 0 ? ` ± ${Number(tolerance.toPrecision(3))}` : ""} | ${found} | ${verdict} |`;
}

/** Replaces one case's section. A case that was skipped keeps the one it has. */
export function writeChecks(name: string, checks: readonly Check[]): void {
  if (checks.length === 0) return;
  const notes = [...new Set(checks.flatMap(({ note }) => note ?? []))];
  const table = [
    "| check | expected | ours | holds |",
    "| --- | --- | --- | --- |",
    ...checks.map((check) => tableRow(check, notes)),
  ];
  const blocks = [[plain(name)], table, notes.map((note, index) => `${index + 1}. ${plain(note)}`)];
  const text = blocks.flatMap((lines) => (lines.length > 0 ? `${lines.join("\n")}\n` : [])).join("\n");
  edit((sections) => sections.set(plain(name), text));
}

/** Drops the sections of cases that no longer exist. */
export function keepOnly(names: readonly string[]): void {
  const kept = new Set(names.map(plain));
  edit((sections) => sections.forEach((_, name) => kept.has(name) || sections.delete(name)));
}
