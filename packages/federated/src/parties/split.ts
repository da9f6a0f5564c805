// Simulates parties by dealing out one table. Where a row goes never depends on its private cells or on other rows'
// presence, so neighbouring tables differ at one party alone, and the parties' costs do not add up.
import { InputError, insecureSeededRandom } from "@hushstat/core";
import type { Cells, Level, PlanBinding, RandomSource } from "@hushstat/core";
import {
  countPoints,
  drawKey,
  isList,
  keyedRandom,
  levelIndexer,
  option,
  requireCells,
  type Points,
} from "@hushstat/mechanisms";
import * as z from "zod";
import type { NodeId } from "../protocol/protocol.js";

/** The options that say who the parties are, to spread into a method's own. */
export const partyOptions = {
  parties: z
    .union([z.int().min(1).max(1e6), option.levels], "must be the number of parties, or a list of their names.")
    .default(3)
    .describe("the number of parties, or their names, which are the levels of group if there is one."),
  split: z
    .enum(["group", "position", "random"])
    .optional()
    .describe("how one table is dealt out: by position under replace-one, and at random under add-remove, by default."),
};

/** A table, with each row's party in `group` if it is split so. */
export type Grouped<Data> = Data & { readonly group?: Cells };

/** Adds the role `group` to a plan binding: a public column whose levels are the parties. */
export function withParties<Options, Data>(binding: PlanBinding<Options, Data>): PlanBinding<Options, Grouped<Data>> {
  return {
    ...binding,
    roles: { ...binding.roles, group: { types: ["categorical"], optional: true, public: true } },
    options(analysis) {
      const [column] = analysis.group;
      const parties = column?.type === "categorical" && ({ parties: column.levels, split: "group" } as const);
      return { ...binding.options(analysis), ...parties };
    },
    data: (cells, analysis) => ({ ...binding.data(cells, analysis), group: cells.group[0] }),
  };
}

/** The parties of a simulation, and the rule that deals rows to them. */
export interface Splitter {
  readonly parties: readonly NodeId[];
  /** For the `public` list of a cost. */
  readonly public: readonly string[];
  /**
   * Refuses a `group` that is missing, unwanted or of the wrong length. Gives the parties' sizes under replace-one,
   * where they are public.
   */
  check(rows: number, group?: Cells): readonly number[] | undefined;
  /** Each party's row numbers, in rising order. A row whose group is no party's name goes to nobody. */
  deal(rows: number, group: Cells | undefined, random: RandomSource): Int32Array[];
}

/** Refuses public sizes that are all 0. */
export function requireSomeRows(sizes: readonly number[], path: string): readonly number[] {
  if (sizes.some((size) => size > 0)) return sizes;
  const fix = path === "group" ? "Check that its cells are the parties' names." : "Add some.";
  throw new InputError(path, `gives no party any row. ${fix}`);
}

/** Resolves the {@link partyOptions}. By position, the parties get consecutive blocks of nearly equal size. */
export function splitter(options: {
  readonly parties: number | readonly Level[];
  readonly split?: z.output<typeof partyOptions.split>;
  readonly neighbours: string;
}): Splitter {
  const { parties: given, neighbours, split: by = neighbours === "add-remove" ? "random" : "position" } = options;
  if (by !== "random" && neighbours === "add-remove") {
    throw new InputError("split", `by ${by} needs replace-one, where each row's place is public. Use "random".`);
  }
  if (by === "group" && typeof given === "number") {
    throw new InputError("parties", "must list the levels of group. Give their names.");
  }
  const parties =
    typeof given === "number" ? Array.from({ length: given }, (_, index) => `party ${index + 1}`) : given.map(String);
  if (new Set(parties).size < parties.length) throw new InputError("parties", "names a party twice. Rename one.");
  const reserved = parties.find((name) => /^\(.*\)$/.test(name));
  if (reserved) throw new InputError("parties", `cannot include "${reserved}": brackets mark a node without data.`);
  const indexOf = by === "group" ? levelIndexer(given as readonly Level[]) : undefined;

  function dealWith(rows: number, group: Cells | undefined, coins: RandomSource): Int32Array[] {
    const dealt = parties.map((): number[] => []);
    for (let row = 0; row < rows; row++) {
      const party = by === "random" ? coins.below(parties.length) : indexOf?.(group?.[row]);
      dealt[party ?? Math.floor((row * parties.length) / rows)]?.push(row);
    }
    return dealt.map((own) => Int32Array.from(own));
  }
  // Under replace-one any fixed deal will do, and with public coins its sizes can be judged before the charge.
  const publicDeal = (rows: number, group?: Cells): Int32Array[] => dealWith(rows, group, insecureSeededRandom(0));

  return {
    parties,
    public: by === "group" ? ["each row's party"] : [],
    check(rows, group) {
      if (by === "group") {
        requireCells(group, "group");
        if (group?.length !== rows) throw new InputError("group", `must name the party of each of the ${rows} rows.`);
      } else if (group) {
        throw new InputError("group", 'is not used. Add split: "group", and list its levels as parties.');
      }
      if (neighbours === "add-remove") return undefined;
      const sizes = publicDeal(rows, group).map(({ length }) => length);
      return requireSomeRows(sizes, group && rows > 0 ? "group" : "data");
    },
    // Fresh coins have a stream of their own, so that one more row changes no later draw of the run.
    deal: (rows, group, random) =>
      neighbours === "add-remove" ? dealWith(rows, group, keyedRandom(drawKey(random))) : publicDeal(rows, group),
  };
}

/** Records, or inputs with their labels. */
export type Dealable = Points | { readonly x: Points; readonly y: Cells };

const takeCells = (cells: Cells, rows: ArrayLike<number>): unknown[] => Array.from(rows, (row) => cells[row]);

/** A typed array holds `width` numbers for each row, end to end. */
function takePoints(points: Points, rows: ArrayLike<number>, width = 1): Points {
  if (!isList(points)) return { columns: points.columns.map((cells) => takeCells(cells, rows)) };
  if (!ArrayBuffer.isView(points)) return takeCells(points, rows);
  const flat = new Float64Array(rows.length * width);
  for (let at = 0; at < rows.length; at++) {
    for (let axis = 0; axis < width; axis++) flat[at * width + axis] = Number(points[rows[at] * width + axis]);
  }
  return flat;
}

/** These rows of a table whose shape has been checked, in the same form. */
export function takeRows<Data extends Dealable>(data: Data, rows: ArrayLike<number>): Data {
  if (!("y" in data)) return takePoints(data, rows) as Data;
  const width = isList(data.x) ? data.x.length / Math.max(1, countPoints(data.y)) : 1;
  return { x: takePoints(data.x, rows, width), y: takePoints(data.y, rows) } as Data;
}

const guessedRows = z.int().min(1).max(1e9);

/** The option `rows`. */
export const rowsOption = z
  .union([guessedRows, z.array(guessedRows).readonly()], "must be a whole number, or a list with one for each party.")
  .optional()
  .describe("a public guess at the rows of all parties together, or of each.");

/** The option `rows` as one size for each party. */
export function nominalSizes(rows: number | readonly number[], parties: number): readonly number[] {
  if (typeof rows === "number") return new Array<number>(parties).fill(rows / parties);
  if (rows.length === parties) return rows;
  throw new InputError("rows", `must be one total, or a list of ${parties}.`);
}
