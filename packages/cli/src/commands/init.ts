import { parseWith } from "@hushstat/core";
import { readHeader } from "@hushstat/io/node";
import { readOptions } from "@hushstat/query/internal";
import { escapeControls } from "@hushstat/report/internal";
import { printJson } from "../output/json.js";
import type { Terminal } from "../terminal.js";

export interface InitFlags {
  readonly json?: boolean;
  readonly headerRow?: string;
  readonly separator?: string;
  readonly encoding?: string;
  readonly sheet?: string;
}

const GUIDANCE = {
  data: "Relative to this plan.",
  columns: `Fill in each column that you need from what you know in advance, never from the data, and delete the rest:
  a number    { bounds: [LOW, HIGH] }
  a category  { levels: [FIRST, SECOND] }
  free text   { type: text }`,
  budget: "The privacy loss of the whole plan. Choose it with care: smaller protects more.",
  analyses: "`hushstat methods` lists the methods. Name columns by x and y, as in { method: mean, x: COLUMN }.",
};

/** Prints a starting plan. Of the file it holds the header's names and nothing else. */
export async function init(terminal: Terminal, path: string, { json, headerRow, ...flags }: InitFlags): Promise<void> {
  const given = parseWith(readOptions, { ...flags, ...(headerRow !== undefined && { headerRow: Number(headerRow) }) });
  const { names, ...found } = await readHeader(path, given);
  const read = { ...given, ...found };
  const plan = {
    version: 1,
    data: path,
    ...(Object.keys(read).length > 0 && { read }),
    neighbours: "replace-one",
    columns: Object.fromEntries(names.map((name) => [name, {}])),
    budget: { epsilon: 1 },
    analyses: [{ method: "count" }],
  };
  if (json) return printJson(terminal, plan);
  const { stringify } = await import("yaml");
  const sections = Object.entries(plan).map(([key, value]) => {
    const comment = GUIDANCE[key as keyof typeof GUIDANCE]?.replace(/^/gm, "# ");
    // Only in double quotes does YAML read the escape of a control character as that character.
    const isQuoted = escapeControls(JSON.stringify(value)) !== JSON.stringify(value);
    const style = isQuoted ? ({ defaultStringType: "QUOTE_DOUBLE", defaultKeyType: "QUOTE_DOUBLE" } as const) : {};
    return (comment ? `\n${comment}\n` : "") + stringify({ [key]: value }, style);
  });
  terminal.out(sections.join(""));
}
