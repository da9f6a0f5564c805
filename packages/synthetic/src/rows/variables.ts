// A model's variables. Each groups the cells of a histogram: ranges into bins, and rare levels into a pool. A table of
// fewer, fuller cells loses less to noise, and the histogram still says how rows spread within each group.
import { termReader } from "@hushstat/data/internal";
import { shrinkJamesStein } from "@hushstat/mechanisms";
import { projectOntoSimplex } from "@hushstat/numeric";
import type { Rule } from "../columns/impossible.js";
import type { Layout } from "../columns/layout.js";
import { sumByPlace } from "../graphical/space.js";
import { binEdges } from "./bins.js";
import type { Histogram } from "./survey.js";
import { TUNING } from "./tuning.js";

/** A histogram with its cells in groups. */
export interface Variable extends Histogram {
  readonly groups: readonly number[];
  /** The cells of each group. */
  readonly members: readonly (readonly number[])[];
}

/** For each cell, a text that differs wherever a rule or a coarser column tells two cells apart. */
export function kindsOf(
  { examples }: Histogram,
  variable: number,
  { categories }: Layout,
  rules: readonly Rule[],
): string[] {
  const tests = rules
    .flat()
    .flatMap((condition) => (condition.variable === variable ? termReader(condition.term) : []));
  const coarser = [...categories.values()].filter((category) => category.finer && category.variable === variable);
  return examples.map((example, cell) =>
    [...tests.map((test) => test(example)), ...coarser.map(({ codes }) => codes[cell])].join(),
  );
}

/**
 * Groups a histogram's cells, but never two of different kinds. `deviation` is that of the noise which later tables will
 * have, and `edges` are those of the bins that the user has asked for.
 */
export function variableOf(
  histogram: Histogram,
  kinds: readonly string[],
  deviation: number,
  edges?: readonly number[],
): Variable {
  const { grid, counts, examples, isOccupied } = histogram;
  const starts = edges ?? (grid && binEdges(histogram, kinds, deviation));
  const names = kinds.map((kind, cell) => {
    if (starts) return `bin ${starts.findLastIndex((edge) => edge <= Number(examples[cell]))} ${kind}`;
    return counts[cell] < TUNING.poolBelow * deviation ? `pool ${kind}` : `level ${cell}`;
  });
  const blank = examples.indexOf(null);
  if (blank >= 0) names[blank] = (!isOccupied[blank] && names[kinds.lastIndexOf(kinds[blank], blank - 1)]) || "blank";
  const places = new Map([...new Set(names)].map((name, group) => [name, group]));
  const [groups, members] = [names.map((name) => Number(places.get(name))), Array.from(places, (): number[] => [])];
  groups.forEach((group, cell) => members[group].push(cell));
  return { ...histogram, groups, members };
}

/** What the histogram says of each group, as counts with the variances of their noise. */
export function groupCounts({ counts, isOccupied, groups, members, noise }: Variable): {
  counts: Float64Array;
  variances: Float64Array;
} {
  return {
    counts: sumByPlace(
      counts.map((count, cell) => (isOccupied[cell] ? count : 0)),
      groups,
      members.length,
    ),
    variances: sumByPlace(isOccupied.map(Number), groups, members.length).map(
      (cells) => Math.max(1, cells) * noise.deviation ** 2,
    ),
  };
}

/** The weights of the groups before any fit. One with no sign of a row stays possible, lest the rules leave no other. */
export function firstWeights(variable: Variable, rows: number): Float64Array {
  const { members, isOccupied, noise } = variable;
  return projectOntoSimplex(groupCounts(variable).counts, rows).map((count, group) =>
    members[group].some((cell) => isOccupied[cell]) ? (count + noise.deviation / 10) / rows : 1e-30,
  );
}

/** Each cell's share of its group, given the number of rows that the model has in each group. */
export function sharesInGroups({ counts, isOccupied, members, noise }: Variable, fitted: ArrayLike<number>): number[] {
  const shares = Array.from(counts, () => 0);
  members.forEach((all, group) => {
    const cells = all.some((cell) => isOccupied[cell]) ? all.filter((cell) => isOccupied[cell]) : all;
    const shrunk = shrinkJamesStein(
      cells.map((cell) => counts[cell]),
      noise.deviation ** 2,
      "mean",
      true,
    );
    const rows = Math.max(1, fitted[group]);
    projectOntoSimplex(shrunk, rows).forEach((count, at) => (shares[cells[at]] = count / rows));
  });
  return shares;
}
