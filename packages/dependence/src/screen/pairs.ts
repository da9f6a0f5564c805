// What the plain and the private screen share: the table, its pairs, and the scores.
import { InputError, suggest, type AnalysisSpec, type Cells, type ColumnSpec } from "@hushstat/core";
import { option, requireCells } from "@hushstat/mechanisms";
import { filledColumn } from "@hushstat/mechanisms/internal";
import type { ColumnPairing } from "@hushstat/numeric";
import * as z from "zod";
import { UNIT } from "../columns.js";
import { LEAST_CELLS, searchOptions } from "../grid-size.js";

/** A table as its columns by name. */
export type NamedColumns = Readonly<Record<string, Cells>>;

/** More pairs than this do not fit in memory. */
const MOST_PAIRS = 2 ** 23;

/** Each score's family of grids, and the summary of its matrix. */
export const SCORES = {
  mice: ["equicharacteristic", "largest"],
  "mic-approx": ["approximate", "largest"],
  tice: ["equicharacteristic", "mean"],
  micr: ["range", "largest"],
  ticr: ["range", "mean"],
  uic: ["uniform", "largest"],
} as const;

export const screenColumn = z.strictObject({
  name: z.string(),
  bounds: option.bounds,
  missing: z.number().optional().describe("what a blank counts as; by default the middle of the bounds."),
});

export const screenOptions = {
  against: z.array(z.string()).min(1).readonly().optional().describe("score only the pairs with one of these columns."),
  top: z.int().min(1).optional().describe("list only this many pairs."),
  ...searchOptions,
  workers: z.int().min(1).max(256).optional().describe("threads to use; by default all, if the work is large."),
};

/** All pairs of columns, or those that hold one of `against`, which then comes second. */
export function pairsOf(names: readonly string[], against?: readonly string[]): ColumnPairing[] {
  if (names.length < 2) throw new InputError("x", "a screen needs at least 2 columns. Name more.");
  const places = new Map(names.map((name, place) => [name, place]));
  const twice = names.find((name, place) => places.get(name) !== place);
  if (twice !== undefined) throw new InputError("columns", `names "${twice}" twice. Name each once.`);
  const unknown = against?.find((name) => !places.has(name));
  if (unknown !== undefined) throw new InputError("against", `unknown column "${unknown}". ${suggest(unknown, names)}`);
  const targets = new Set(against ?? names);
  const targetPlaces = [...names.keys()].filter((place) => targets.has(names[place]));
  const count = targets.size * (names.length - (targets.size + 1) / 2);
  if (count > MOST_PAIRS) {
    throw new InputError("columns", `make ${count} pairs, and ${MOST_PAIRS} is the limit. Use fewer, or add against.`);
  }
  return names.flatMap((name, first) =>
    (targets.has(name) ? [...names.keys()] : targetPlaces)
      .filter((second) => second > first)
      .map((second) => (targets.has(names[second]) ? { x: first, y: second } : { x: second, y: first })),
  );
}

/** Refuses anything but an object of columns, and gives their names. */
export function namesOf(data: NamedColumns): string[] {
  if (typeof data !== "object" || data === null || Array.isArray(data)) {
    throw new InputError("data", "must be an object with a list of cells for each column's name.");
  }
  return Object.keys(data);
}

/** Refuses a table that lacks one of the columns or is ragged, and gives the number of rows. */
export function tableSize(data: NamedColumns, names: readonly string[]): number {
  const present = namesOf(data);
  for (const name of names) {
    if (!Object.hasOwn(data, name)) throw new InputError("data", `has no column "${name}". ${suggest(name, present)}`);
    requireCells(data[name], name);
    const [rows, others] = [data[name].length, data[names[0]].length];
    if (rows !== others) throw new InputError(name, `has ${rows} rows and ${names[0]} has ${others}. Make them equal.`);
    if (rows < LEAST_CELLS) throw new InputError(name, `has ${rows} rows. A screen needs at least ${LEAST_CELLS}.`);
  }
  return data[names[0]].length;
}

function distinctColumns({ x, y }: AnalysisSpec): ColumnSpec[] {
  return [...new Map([...x, ...y].map((spec) => [spec.name, spec])).values()];
}

/** Screens all pairs of `x`; with `y`, the pairs that hold one of its columns. */
export const screenPlan = {
  roles: { x: { types: ["numeric"], many: true }, y: { types: ["numeric"], many: true, optional: true } },
  options: (analysis: AnalysisSpec) => ({
    columns: distinctColumns(analysis).map(filledColumn) as z.input<typeof screenColumn>[],
    against: analysis.y.length > 0 ? analysis.y.map(({ name }) => name) : undefined,
  }),
  data(cells: Record<"x" | "y", readonly Cells[]>, { x, y }: AnalysisSpec): NamedColumns {
    const lists = [...cells.x, ...cells.y];
    return Object.fromEntries([...x, ...y].map(({ name }, place) => [name, lists[place]]));
  },
} as const;

/** Three columns in the unit range, for the auditor. */
export const auditColumns = ["a", "b", "c"].map((name) => ({ name, bounds: UNIT }));
export const auditTable = {
  domains: auditColumns.map(({ bounds }) => ({ type: "numeric" as const, bounds })),
  rows: 8,
  data: ([a, b, c]: unknown[][]): NamedColumns => ({ a, b, c }),
};
