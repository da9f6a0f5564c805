// The tables among which the rounds choose.
import { determines, type Axis, type Category } from "../columns/layout.js";
import { Margin, productOf, type Space, type View } from "../graphical/space.js";
import type { Noise } from "./noise.js";
import type { RowPlan } from "./row-plan.js";
import { termOf } from "./survey.js";
import { TUNING } from "./tuning.js";
import type { Variable } from "./variables.js";

/** Counts that the true ones are known to be near, in L1 distance. */
export interface Evidence {
  readonly counts: Float64Array;
  readonly distance: number;
}

/** Noisy counts. */
export interface Measurement extends Evidence {
  readonly noise: Noise;
}

/** A table that a round may measure. */
export interface Candidate {
  readonly columns: readonly string[];
  readonly margin: Margin;
  readonly cells: readonly Axis[];
  readonly weight: number;
  /** The result states its error. */
  readonly isReported: boolean;
  /** The user has named this very table. */
  readonly isNamed: boolean;
  /** The same table with a few wide bands for each number, if that is a smaller one. */
  readonly banded?: Candidate;
  /** From its own last measurement, and from the last pick in which it took part. */
  readonly evidence: { measured?: Measurement; passedOver?: Evidence };
}

/** A column of the result, as a view of a variable's groups. */
interface Column extends View {
  readonly name: string;
  readonly category?: Category;
}

/** Where some marginals are named, any other must be this much further off to be chosen before them. */
const OTHERS_WEIGHT = 1 / 4;
/** Only the smallest triples take part, since each round works out every candidate's table. */
const MOST_TRIPLES = 100;

function subsetsOf<Item>(items: readonly Item[], size: number): Item[][] {
  if (size === 0) return [[]];
  return items.flatMap((first, at) => subsetsOf(items.slice(at + 1), size - 1).map((rest) => [first, ...rest]));
}

function columnsOf(
  { layout: { names, sources, categories } }: RowPlan,
  variables: readonly Variable[],
  space: Space,
): Column[] {
  return names.map((name) => {
    const category = categories.get(name);
    if (!category?.finer)
      return { name, category, ...space.viewOf(sources.findIndex((source) => source.name === name)) };
    const codes = variables[category.variable].members.map(([cell]) => category.codes[cell]);
    return { name, category, variable: category.variable, size: category.size, codes };
  });
}

/** A number's bins in a few bands of adjacent ones. A blank keeps its own. */
function inBands(column: Column, { grid, members, examples }: Variable): Column {
  const bins = members.filter(([cell]) => examples[cell] !== null).length;
  if (!grid || bins <= TUNING.bands) return column;
  const codes = members.map((_, bin) => Math.floor((bin * TUNING.bands) / bins));
  return { ...column, codes, size: codes[codes.length - 1] + 1 };
}

function tableOf(
  views: readonly Column[],
  variables: readonly Variable[],
  space: Space,
): Pick<Candidate, "margin" | "cells" | "evidence"> {
  const cells = views.map(({ variable, codes, size }) => {
    const own = variables[variable];
    return {
      term: termOf(
        own,
        own.groups.map((group) => codes[group]),
      ),
      size,
    };
  });
  return { margin: new Margin(space, views), cells, evidence: {} };
}

/** Every column, every pair and some triples, with the named marginals and their parts. The single columns come first. */
export function candidatesOf(plan: RowPlan, variables: readonly Variable[], space: Space): Candidate[] {
  const columns = columnsOf(plan, variables, space);
  const wanted = new Map<string, { views: Column[]; weight: number; isReported: boolean; isNamed: boolean }>();
  const add = (given: readonly Column[], weight: number, isReported: boolean, isNamed = false): void => {
    const isImplied = ({ category }: Column): boolean =>
      given.some((other) => other.category && determines(other.category, category?.finer));
    const views = given.filter((column) => !isImplied(column));
    const key = JSON.stringify(views.map(({ name }) => name));
    const known = wanted.get(key);
    wanted.set(key, {
      views,
      weight: Math.max(weight, known?.weight ?? 0),
      isReported: isReported || isNamed || Boolean(known?.isReported),
      isNamed: isNamed || Boolean(known?.isNamed),
    });
  };

  const usual = plan.marginals.length > 0 ? OTHERS_WEIGHT : 1;
  for (const own of [...subsetsOf(columns, 1), ...subsetsOf(columns, 2)]) add(own, usual, true);
  const cellsIn = (own: readonly Column[]): number => productOf(own.map(({ size }) => size));
  const triples = subsetsOf(
    columns.filter(({ size }) => size > 1),
    3,
  ).sort((one, other) => cellsIn(one) - cellsIn(other));
  for (const own of triples.slice(0, MOST_TRIPLES)) add(own, usual, false);
  for (const names of plan.marginals) {
    const named = columns.filter(({ name }) => names.includes(name));
    for (let size = 1; size <= named.length; size++)
      for (const own of subsetsOf(named, size)) add(own, 1, false, size === named.length);
  }
  return Array.from(wanted.values(), ({ views, ...rest }) => {
    const [own, bands] = [
      { ...rest, columns: views.map(({ name }) => name) },
      views.map((view) => inBands(view, variables[view.variable])),
    ];
    const isBanded = views.length > 1 && bands.some((band, at) => band !== views[at]);
    return {
      ...own,
      ...tableOf(views, variables, space),
      ...(isBanded && { banded: { ...own, ...tableOf(bands, variables, space) } }),
    };
  });
}
