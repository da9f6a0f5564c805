import { InputError, secureRandom, suggest, type Guarantee, type Level, type RandomSource } from "@hushstat/core";
import { countUp } from "@hushstat/numeric";
import { Beliefs } from "../graphical/beliefs.js";
import { Heap } from "../graphical/heap.js";
import { junctionTree } from "../graphical/junction-tree.js";
import { Space } from "../graphical/space.js";
import { Sampler } from "./sampler.js";
import { readModel, writeModel, type ModelContent } from "./stored-model.js";
import { shown, valueMaker } from "./values.js";

/** Made-up rows. */
export interface SyntheticRows {
  readonly columns: readonly string[];
  /** Each row has a value for each column. A date is ISO text, and a blank is `null`. */
  readonly rows: (Level | null)[][];
}

/** Values of a column that a model does not tell apart when it relates that column to others. */
export interface Bin {
  /** Of a number or a date, the values from the first to below the second. The outer bins also take what lies beyond. */
  readonly range?: readonly [Level, Level];
  /** Of a category, its levels. `null` stands for a blank, in any column. */
  readonly levels: readonly (Level | null)[];
}

/** The model behind a synthetic table. It holds no real row, and using it costs no privacy. */
export interface SyntheticModel {
  readonly columns: readonly string[];
  /** That of the release which made it; `null` if that was not private. */
  readonly guarantee: Guarantee | null;
  /** Makes more rows. Give a seeded `random` to make the same ones again, which is safe here. */
  sample(rows: number, options?: { readonly random?: RandomSource }): SyntheticRows;
  /** The bins of a column, on which the errors are counted. */
  bins(column: string): Bin[];
  /** The stored form, which {@link parseModel} opens. */
  toJSON(): { readonly format: string; readonly version: number };
}

/** The most values, rows times columns, that are made at once. */
export const MOST_VALUES = 20_000_000;

export function requireRowCount(rows: number, columns: number, path: string): void {
  const most = Math.floor(MOST_VALUES / columns);
  if (Number.isInteger(rows) && rows >= 0 && rows <= most) return;
  throw new InputError(
    path,
    `must be a whole number from 0 to ${most} for ${columns} columns. For more, call the model's sample again.`,
  );
}

/** Rows, together with each one's group of each variable. */
export function drawRows(
  { columns, variables, cliques, factors }: ModelContent,
  count: number,
  random: RandomSource,
): SyntheticRows & { groups: Int32Array[] } {
  const space = new Space(variables.map(({ groups }) => 1 + groups.reduce((most, group) => Math.max(most, group))));
  const beliefs = new Beliefs(new Heap(space), junctionTree(cliques), factors);
  beliefs.propagate();
  const sampler = new Sampler(count, random);
  const groups = sampler.drawLevels(beliefs);
  const cells = variables.map(({ groups: own, shares }, variable) => {
    const members = Array.from({ length: space.sizes[variable] }, (): number[] => []);
    own.forEach((group, cell) => members[group].push(cell));
    const size = members.reduce((most, { length }) => Math.max(most, length), 0);
    const picks = sampler.draw(groups[variable], members.length, size, (group, weights) => {
      weights.fill(0).set(members[group].map((cell) => shares[cell]));
    });
    return picks.map((pick, row) => members[groups[variable][row]][pick]);
  });
  const makers = columns.map((column) => valueMaker(column, random));
  const rows = Array.from(random.shuffle(countUp(count)), (row) =>
    makers.map((make, at) => make(cells[columns[at].variable][row])),
  );
  return { columns: columns.map(({ name }) => name), rows, groups };
}

function binsOf({ columns, variables }: ModelContent, name: string): Bin[] {
  const column = columns.find((own) => own.name === name);
  if (!column)
    throw new InputError(
      "column",
      `"${name}" is not in the model. ${suggest(
        name,
        columns.map((own) => own.name),
      )}`,
    );
  const members: number[][] = [];
  variables[column.variable].groups.forEach((group, cell) => (members[group] ??= []).push(cell));
  if ("levels" in column) {
    // Several groups of a nested column give the same level of the coarser one.
    const lists = members.map((cells) => [...new Set(cells.map((cell) => column.levels[cell]))]);
    return [...new Map(lists.map((levels) => [levels[0], { levels }])).values()];
  }
  return members.map((cells) => {
    const ranges = cells.filter((cell) => cell + 1 < column.edges.length);
    const [low, high] = [ranges[0], ranges[ranges.length - 1] + 1].map(
      (edge) => shown(column.edges[edge], column.date) as Level,
    );
    return {
      ...(ranges.length > 0 && { range: [low, high] as const }),
      levels: ranges.length < cells.length ? [null] : [],
    };
  });
}

/** A model that can be handed its release's guarantee. */
export class Model implements SyntheticModel {
  readonly columns: readonly string[];
  readonly guarantee: Guarantee | null;
  readonly #content: ModelContent;

  constructor(content: ModelContent) {
    this.columns = content.columns.map(({ name }) => name);
    this.guarantee = content.guarantee;
    this.#content = content;
  }

  sample(count: number, { random = secureRandom() }: { readonly random?: RandomSource } = {}): SyntheticRows {
    requireRowCount(count, this.columns.length, "rows");
    const { columns, rows } = drawRows(this.#content, count, random);
    return { columns, rows };
  }

  bins(column: string): Bin[] {
    return binsOf(this.#content, column);
  }

  withGuarantee(guarantee: Guarantee | null): Model {
    return new Model({ ...this.#content, guarantee });
  }

  toJSON(): ReturnType<typeof writeModel> {
    return writeModel(this.#content);
  }
}

/**
 * Opens the stored model of a synthetic table, from its JSON or that JSON's text. It refuses another format, a later version
 * and damage.
 */
export function parseModel(stored: unknown): SyntheticModel {
  return new Model(readModel(stored));
}
