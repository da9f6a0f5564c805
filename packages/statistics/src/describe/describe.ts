import { InputError, type ColumnSpec, type Level } from "@hushstat/core";
import { capsOf, defineTask, measure, selectQuantiles, together, type Steps } from "@hushstat/mechanisms";
import {
  clampWarning,
  FOR_A_CHECK,
  groupsLack,
  namedWeights,
  quoted,
  relativeWeight,
  splitWeights,
  weightsOption,
} from "@hushstat/mechanisms/internal";
import { figuresOf, type Description, type Figures } from "./figures.js";
import { measureColumn, type Described, type MeasuredColumn } from "./measure-column.js";
import { groupSize } from "./shared-counts.js";

const isNumber = ({ type }: ColumnSpec): boolean => type === "numeric";

/** A column's totals take one part of the allowance, and a number's quartiles another. */
const partsOf = (columns: readonly ColumnSpec[], hasQuartiles: boolean): number =>
  columns.length + (hasQuartiles ? columns.filter(isNumber).length : 0);

function* quartilesOf(
  { rows, by, weight }: Described,
  column: ColumnSpec,
  share: number,
): Steps<number[][] | undefined> {
  if (!isNumber(column) || weight) return undefined;
  const { groups } = yield* selectQuantiles({ rows, by, value: column, quantiles: [0.25, 0.5, 0.75], share });
  return groups.map(({ values }) => values);
}

/**
 * Below so many deviations of a count's noise, a column has too few rows for its figures to be taken as they stand. Quartiles
 * need more, since with fewer they now and then land far outside the data. Both were set by simulation.
 */
const FEW_ROWS = { quartiles: 45, others: 15 };

function warningsOf(
  columns: readonly ColumnSpec[],
  keys: readonly (Level | undefined)[],
  measured: readonly MeasuredColumn[],
  figures: readonly (readonly Figures[])[],
): string[] {
  const isFew = (place: number, group: number): boolean => {
    const { count, lines } = figures[place][group];
    return count < Math.max(1, FEW_ROWS[lines[0].quartiles ? "quartiles" : "others"] * measured[place].deviation);
  };
  const lacks = keys.map((_, group) => {
    const names = columns.flatMap(({ name }, place) => (isFew(place, group) ? name : []));
    const which = names.length < columns.length ? `the figures of ${quoted(names, "and")}` : "all the figures";
    return names.length > 0 ? `few rows beside the noise, so ${which} may be far off` : undefined;
  });
  const few = groupsLack(keys, lacks);
  const rough = columns.flatMap(({ name }, place) =>
    figures[place].some(({ hasRoughSd }, group) => hasRoughSd && !isFew(place, group)) ? name : [],
  );
  if (rough.length === 0) return few;
  return [
    ...few,
    `The SD of ${quoted(rough, "and")} is rough: the noise hides much of it, so it leans on the quartiles and can miss a long tail. Quote the quartiles, or tighten the bounds.`,
  ];
}

/**
 * A paper's first table. For each group it gives each numeric column's count, mean, standard deviation and quartiles, and
 * each category's counts and shares. Choose it over separate analyses: the groups cost nothing extra, one measurement gives
 * a column's count, mean and spread, and all columns agree on the size of a group.
 *
 * @example
 * ```ts
 * import { openDataset } from "hushstat";
 *
 * const cohort = await openDataset({
 *   data: Array.from({ length: 20_000 }, (_, id) => ({ age: 40 + (id % 41), sex: id % 3 ? "F" : "M", arm: id % 2 })),
 *   columns: { age: { bounds: [18, 100] }, sex: { levels: ["F", "M"] }, arm: { levels: [0, 1] } },
 *   budget: { epsilon: 1 },
 * });
 * await cohort.run({ method: "describe", x: ["age", "sex"], group: "arm", epsilon: 1 });
 * ```
 */
export const describe = defineTask({
  id: "describe",
  summary: "Each column's count, mean, SD and quartiles, or its levels' shares, by group.",
  knownAs: ["table-1", "table-one", "summary", "summarise", "summarize", "tbl-summary", "svymean"],
  resultKind: "description",
  roles: { x: { types: ["numeric", "categorical"], many: true }, group: { types: ["categorical"], optional: true } },
  options: { weights: weightsOption },
  namedColumns: (options) => namedWeights(options, "x"),
  uses({ columns, weights }) {
    if (weights === undefined) return columns.x.some(isNumber) ? ["select"] : [];
    return columns.x.slice(0, -1).some(isNumber) ? ["rounds"] : [];
  },
  noise: "least",
  judgedBy: ({ x, group }) => measure({ by: group, share: 1 / Math.max(1, partsOf(x, true)) }),
  *run({ x, group: by, confidence, ...options }) {
    const [columns, weights] = splitWeights(x, options);
    if (columns.length === 0) throw new InputError("x", "is required. List the columns to describe.");
    const hasOneRowEach = (yield* capsOf()).rows === 1;
    const rows = [
      ...(weights || by.length > 0 ? [{ complete: [...by, ...(weights ? [weights] : [])] }] : []),
      // Every column must describe the same row of a person.
      ...(hasOneRowEach ? [{ oneRow: [...x, ...by] }] : []),
    ];
    const described = { rows, by, weight: weights && relativeWeight(weights) };
    const bounded = x.filter(isNumber);
    const checks = bounded.length > 0 ? [clampWarning(rows, bounded)] : [];
    const share = (1 - checks.length * FOR_A_CHECK) / partsOf(columns, !weights);
    const [measured, quartiles, clamped] = yield* together(
      together(...columns.map((column) => measureColumn(described, column, share))),
      together(...columns.map((column) => quartilesOf(described, column, share))),
      together(...checks),
    );

    const keys = measured[0].keys.map(([key]): Level | undefined => key);
    const sizes = measured[0].sizes ?? keys.map((_, group) => groupSize(measured.map(({ parts }) => parts[group])));
    // A person's rows are not independent, so where several count the intervals leave the sampling out, and say so.
    const settings = { confidence, withSampling: hasOneRowEach };
    const figures = columns.map((column, place) =>
      sizes.map((size, group) =>
        figuresOf(column, measured[place].parts[group], size, quartiles[place]?.[group], settings),
      ),
    );
    const value = columns.flatMap(({ name: column }, place) =>
      keys.flatMap((group, at) =>
        figures[place][at].lines.map((line): Description => ({
          column,
          ...(group !== undefined && { group }),
          ...line,
        })),
      ),
    );
    const warnings = [...warningsOf(columns, keys, measured, figures), ...clamped.flat()];
    return { value, covers: hasOneRowEach ? "noise and sampling" : "noise", ...(warnings.length > 0 && { warnings }) };
  },
});
