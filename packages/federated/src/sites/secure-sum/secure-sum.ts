import { defineMethod, InputError, type Interval } from "@hushstat/core";
import {
  createEncoder,
  fillNote,
  option,
  toNumber,
  type ColumnOption,
  type Feature,
  type Points,
  type SumQuery,
} from "@hushstat/mechanisms";
import { filledColumn } from "@hushstat/mechanisms/internal";
import type { Vector } from "@hushstat/numeric";
import * as z from "zod";
import type { FederatedEstimator } from "../../parties/federated-estimator.js";
import { withParties, type Grouped } from "../../parties/split.js";
import { anyColumn, auditTable, cellsOf, columnList, requireColumns, rowOf } from "../columns.js";
import { onSecureSums } from "./estimator.js";
import { SECURE_SUM_CITATION, sumOptions, type SumOptions } from "./program.js";

/** Noisy totals, each list with one entry for each value of a row. */
export interface SecureSumResult {
  readonly names: string[];
  readonly sum: number[];
  readonly mean: number[];
  readonly noiseVariance: number[];
  /** How many clients the totals cover, and how many rows those hold. */
  readonly clients: number;
  readonly rows: number;
}

/** A query on a scale near 1, so that the fixed point suits any units, and the way to and from that scale. */
export interface ScaledQuery {
  readonly query: SumQuery;
  readonly features: readonly Feature[];
  /** The columns of the data. */
  readonly columns: readonly ColumnOption[];
  readonly note: string;
  encode(data: Points): readonly Vector[];
}

/** Each column is scaled to its own range, so its noise is in proportion to that range. */
export function boxOf(columns: readonly ColumnOption[]): ScaledQuery {
  const { features, encode } = createEncoder(columns);
  if (features.length === 0) throw new InputError("columns", "give nothing to add up. Add a column or a level.");
  const bounds = columns.flatMap(({ levels }): Interval[] => levels?.slice(1).map(() => [0, 1]) ?? [[-1, 1]]);
  const note = fillNote(columns);
  return {
    query: { kind: "box", bounds },
    features,
    columns,
    note,
    encode: (data) => encode(cellsOf(data, columns)),
  };
}

function ballOf(length: number, radius: number): ScaledQuery {
  const unnamed = Array.from({ length }, (): ColumnOption => ({}));
  return {
    query: { kind: "ball", length, radius: 1 },
    features: unnamed.map((_, at) => ({ name: `x${at + 1}`, centre: 0, radius })),
    columns: unnamed,
    note: "entries that are not finite count as 0",
    encode: (data) =>
      cellsOf(data, unnamed).map((cells) => Float64Array.from(cells, (cell) => toNumber(cell) / radius)),
  };
}

/** The estimator that sums a scaled query over all rows, and hands the totals in their own units to `finish`. */
export function scaledSum<Value>(
  options: SumOptions,
  { query, features, columns, note, encode }: ScaledQuery,
  finish: (totals: SecureSumResult) => Value,
): FederatedEstimator<Grouped<Points>, Value> {
  return onSecureSums<Grouped<Points>, Value>(options, {
    features,
    note,
    sums: () => [{ query, share: 1 }],
    countRows: (data) => requireColumns(data, columns, "data", query.kind === "ball" ? "dimension" : "columns"),
    read(data) {
      const encoded = encode(data);
      return () => (row) => rowOf(encoded, row);
    },
    *serve() {
      const { sum: scaled, clients, rows, noiseVariance } = yield [];
      const sum = features.map(({ centre, radius }, at) => rows * centre + radius * scaled[at]);
      return finish({
        names: features.map(({ name }) => name),
        sum,
        mean: sum.map((total) => total / rows),
        noiseVariance: features.map(({ radius }) => noiseVariance * radius ** 2),
        clients,
        rows,
      });
    },
  });
}

/**
 * Adds up one vector a row so that no single server sees any. Under replace-one the sensitivity is the diagonal of
 * the box of `columns`, or twice `clip`. Each client adds a sliver of discrete Gaussian noise and shares the result
 * among the compute nodes.
 */
export const dcaSecureSum = defineMethod({
  id: "dca-secure-sum",
  kind: "estimator",
  summary: "Sums and means over clients who trust no single server, with nearly central accuracy.",
  citation: SECURE_SUM_CITATION,
  options: sumOptions.extend({
    columns: columnList.optional().describe("each value's bounds or levels."),
    clip: option.sensitivity.optional().describe("in place of columns, the L2 norm to which vectors are clipped."),
    dimension: z.int().min(1).max(1e6).optional().describe("with clip, the number of values in a vector."),
  }),
  create({ columns, clip, dimension, ...options }) {
    const scaled = columns ? !clip && !dimension && boxOf(columns) : clip && dimension && ballOf(dimension, clip);
    if (!scaled) throw new InputError("columns", "give either columns, or clip with dimension.");
    return scaledSum(options, scaled, (totals) => totals);
  },
  plan: withParties<{ columns?: readonly ColumnOption[]; dimension?: number }, Points>({
    roles: { x: { ...anyColumn, many: true } },
    usesDelta: true,
    options({ x, options }) {
      const columns = x.map(filledColumn);
      return options.clip ? { dimension: columns.length } : { columns };
    },
    data: ({ x }) => ({ columns: x }),
  }),
  audit(epsilon) {
    const columns: ColumnOption[] = [{ bounds: [-3, 5] }, { bounds: [-3, 5] }];
    const table = auditTable(columns, (cells) => ({ columns: cells }));
    return [
      { options: { columns, epsilon, delta: 1e-3, computeNodes: 2 }, table },
      { options: { clip: 2, dimension: 2, epsilon, delta: 1e-3, trust: "central" as const }, table },
      { options: { columns, epsilon, delta: 1e-3, computeNodes: 2, parties: 2 }, table },
    ];
  },
});
