import type { Explanation } from "@hushstat/query";
import { alignColumns, printable } from "./table.js";

const MOST_DRAWS = 6;

const listed = (entries: object = {}): string =>
  Object.entries(entries)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name} ${typeof value === "number" ? Number(value.toPrecision(4)) : value}`)
    .join(", ");

/** What `hushstat explain` prints for one analysis. */
export function explanationText({
  name,
  epsilon,
  delta,
  neighbours,
  unit,
  caps,
  noise,
  margins,
  notes = [],
  queries,
}: Explanation): string {
  const draws = noise
    .slice(0, MOST_DRAWS)
    .map(({ mechanism, ...sizes }) => [mechanism, listed(sizes)].filter(Boolean).join(": "));
  const lines = [
    [
      "cost",
      epsilon === undefined ? "not private" : `${listed({ epsilon, delta })}, ${neighbours}, for each ${unit ?? "row"}`,
    ],
    ["caps", listed(caps) + (caps?.maxRows === "auto" ? "; the noise below is for a cap of 1, and grows with it" : "")],
    ...draws.map((draw) => ["noise", draw]),
    ["noise", noise.length > MOST_DRAWS ? `and ${noise.length - MOST_DRAWS} more draws` : ""],
    ["plus or minus", listed(margins)],
    ...notes.map((note) => ["note", note]),
  ];
  const asked = queries.map((query) => `\nThe engine is asked:\n${query.split("\n").map(printable).join("\n")}\n`);
  return `${printable(name)}\n${alignColumns(lines.filter(([, text]) => text !== ""))}${asked.join("")}`;
}
