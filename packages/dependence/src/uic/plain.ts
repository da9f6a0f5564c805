import { InputError, parseWith } from "@hushstat/core";
import { midranks, type MatrixEntry } from "@hushstat/numeric";
import * as z from "zod";
import { CITATIONS } from "../citations.js";
import { toAxis, toNumbers, UNIT, unitSquare } from "../columns.js";
import { largestScore } from "../entries.js";
import { sizeOptions } from "../grid-size.js";
import { definePlainScore, testOptions } from "../plain-score.js";
import { smoother } from "./smoothing.js";
import { uniformCells, uniformMatrix } from "./uniform-matrix.js";
import {
  cellsOf,
  columnsOf,
  SIDES,
  toCoordinate,
  variableOptions,
  variablePlan,
  variableSize,
  type Coordinate,
  type VariablePair,
} from "./variables.js";

const matrixOptions = z.strictObject({
  ...variableOptions,
  ...sizeOptions,
  ranks: z.boolean().default(false).describe("score the ranks, which outliers and monotone changes leave alone."),
});

type MatrixOptions = z.output<typeof matrixOptions>;

function mostCells(data: VariablePair, options: MatrixOptions): number {
  const size = variableSize(data);
  const columns = SIDES.map((side) => columnsOf(side, data, options));
  return uniformCells(size, columns, options);
}

function checkSize(data: VariablePair, options: MatrixOptions): number {
  mostCells(data, options);
  return variableSize(data);
}

function variablesOf(data: VariablePair, options: MatrixOptions): Coordinate[][] {
  return SIDES.map((side) => {
    const columns = columnsOf(side, data, options);
    return cellsOf(data[side], columns).map((cells, index) => {
      if (!options.ranks || columns[index].levels) return toCoordinate(cells, columns[index]);
      return { values: midranks(toNumbers(cells)).map((rank) => (rank + 0.5) / cells.length), bounds: UNIT };
    });
  });
}

function shuffled(variable: Coordinate[], shuffle?: Int32Array): Coordinate[] {
  if (!shuffle) return variable;
  return variable.map(({ values, ...domain }) => ({ ...domain, values: values.map((_, row) => values[shuffle[row]]) }));
}

/** The scores of all the grids that {@link uic} tries; `bestGrid` picks the largest. It is not private. */
export function uicMatrix(data: VariablePair, options: z.input<typeof matrixOptions> = {}): MatrixEntry[] {
  const settings = parseWith(matrixOptions, options);
  const maxCells = mostCells(data, settings);
  const [x, y] = variablesOf(data, settings);
  return uniformMatrix(x, y, maxCells);
}

/**
 * The uniform information coefficient: the best normalised information over grids of equal widths. Both variables may
 * be vectors. Ranges default to the data's, so one outlier can hide a dependence unless `ranks` is set. Not private.
 */
export const uic = definePlainScore({
  id: "uic",
  summary: "Scores any dependence between two groups of columns from 0 to 1 (UIC). Not private.",
  citation: CITATIONS.uic,
  options: matrixOptions.extend(testOptions),
  check: checkSize,
  scorer(data, options) {
    const maxCells = mostCells(data, options);
    const [x, y] = variablesOf(data, options);
    return (shuffle) => largestScore(uniformMatrix(x, shuffled(y, shuffle), maxCells));
  },
  plan: variablePlan,
  audit: () => [{ options: {}, table: unitSquare() }],
});

const numericColumns = { types: ["numeric"], many: true } as const;

/**
 * {@link uic} after each y is replaced by its mean over nearby x. Smoothing makes independent data look dependent, so
 * judge it by its p-value: each permutation is smoothed again. One row moves many means, so it has no private form.
 */
export const uicSmoothed = definePlainScore({
  id: "uic-smoothed",
  summary: "UIC after local averaging, for noisy relations. Judge it by its permutation p-value. Not private.",
  citation: CITATIONS.uic,
  options: matrixOptions
    .omit({ xLevels: true, yLevels: true })
    .extend({
      nearest: z.int().min(1).optional().describe("average over this many nearest points in x, itself included (k)."),
      halfWidth: z.number().positive().optional().describe("average over the box of this half-width in x."),
      ...testOptions,
    })
    .refine(({ nearest, halfWidth }) => (nearest === undefined) !== (halfWidth === undefined), {
      path: ["nearest"],
      message: "give exactly one of nearest, a number of points, and halfWidth, a distance in x.",
    })
    .refine(({ xColumns = [], yColumns = [] }) => ![...xColumns, ...yColumns].some(({ levels }) => levels), {
      message: "categories cannot be averaged. Use numeric columns, or uic.",
    }),
  check(data: VariablePair, options) {
    const size = checkSize(data, options);
    if (Number(options.nearest) > size) throw new InputError("nearest", `exceeds the ${size} rows. Lower it.`);
    return size;
  },
  scorer(data, { nearest, halfWidth, ...options }) {
    const maxCells = mostCells(data, options);
    const [x, y] = variablesOf(data, options);
    const axes = x.map(({ values }) => values);
    const smooth = smoother(axes, nearest ? { nearest } : { halfWidth: Number(halfWidth) });
    return (shuffle) => {
      const means = shuffled(y, shuffle).map(({ values }) => toAxis(smooth(values)));
      return largestScore(uniformMatrix(x, means, maxCells));
    };
  },
  plan: { ...variablePlan, roles: { x: numericColumns, y: numericColumns } },
  audit: () => [{ options: { nearest: 3 }, table: unitSquare() }],
});
