import { defineMethod, InputError } from "@hushstat/core";
import { clamp, createEncoder, fillNote, levelIndexer, type ColumnOption, type Points } from "@hushstat/mechanisms";
import { filledColumn } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import type { FederatedEstimator } from "../../parties/federated-estimator.js";
import { withParties, type Grouped } from "../../parties/split.js";
import { anyColumn, auditTable, cellsOf, columnList } from "../columns.js";
import { boxOf, scaledSum, type ScaledQuery, type SecureSumResult } from "../secure-sum/secure-sum.js";
import { SECURE_SUM_CITATION, sumOptions } from "../secure-sum/program.js";

const familyName = z.enum(["categorical", "normal", "poisson", "exponential", "natural"]);

/** A conjugate posterior. It treats the noisy statistics as exact, so it is too narrow by the privacy noise. */
export interface ConjugatePosterior {
  readonly distribution: "dirichlet" | "normal-gamma" | "gamma" | "natural";
  /** In the order of the prior. */
  readonly parameters: { readonly name: string; readonly value: number }[];
  /** How many clients it covers, and how many rows those hold. */
  readonly clients: number;
  readonly rows: number;
}

interface Family {
  readonly distribution: ConjugatePosterior["distribution"];
  readonly statistics: ScaledQuery;
  readonly names: readonly string[];
  readonly prior: readonly number[];
  /** The first parameter from which on the prior must be positive. */
  readonly positiveFrom: number;
  update(prior: readonly number[], totals: SecureSumResult): number[];
}

function categorical(column: ColumnOption): Family {
  const { levels = [], missing } = column;
  const placeOf = levelIndexer(levels, levelIndexer(levels, 0)(missing));
  const names = levels.map(String);
  return {
    distribution: "dirichlet",
    statistics: {
      query: { kind: "category", levels: levels.length },
      features: names.map((name) => ({ name, centre: 0, radius: 1 })),
      columns: [column],
      note: fillNote([column]),
      encode: (data) => [Array.from(cellsOf(data, [column])[0], placeOf)],
    },
    names,
    prior: levels.map(() => 1),
    positiveFrom: 0,
    update: (prior, { sum, rows }) => prior.map((count, at) => count + clamp(sum[at], [0, rows])),
  };
}

/** Clients send v and v² for v in [-1, 1], so that a column far from 0 loses no precision. */
function normal(column: ColumnOption): Family {
  const box = boxOf([column]);
  const [{ centre, radius }] = box.features;
  return {
    distribution: "normal-gamma",
    statistics: {
      ...box,
      query: {
        kind: "box",
        bounds: [
          [-1, 1],
          [0, 1],
        ],
      },
      features: ["value", "square"].map((name) => ({ name, centre: 0, radius: 1 })),
      encode: (data) => box.encode(data).flatMap((values) => [values, Array.from(values, (value) => value ** 2)]),
    },
    names: ["mean", "count", "shape", "rate"],
    prior: [centre, 0.01, 1, (radius / 10) ** 2],
    positiveFrom: 1,
    update([priorMean, count, shape, rate], { mean: [first, second], rows }) {
      const scaledMean = clamp(first, [-1, 1]);
      const squares = rows * radius ** 2 * (clamp(second, [scaledMean ** 2, 1]) - scaledMean ** 2);
      const [gap, weight] = [centre + radius * scaledMean - priorMean, rows / (count + rows)];
      return [
        priorMean + weight * gap,
        count + rows,
        shape + rows / 2,
        rate + (squares + count * weight * gap ** 2) / 2,
      ];
    },
  };
}

/** Noisy totals, brought back to where totals of these columns can lie. */
function possibleTotals(columns: readonly ColumnOption[], { mean, rows }: SecureSumResult): number[] {
  const bounds = columns.flatMap((column) =>
    createEncoder([column]).features.map(() => column.bounds ?? ([0, 1] as const)),
  );
  return mean.map((value, at) => rows * clamp(value, bounds[at]));
}

function gamma(column: ColumnOption, isCount: boolean): Family {
  if (Number(column.bounds?.[0]) < 0)
    throw new InputError("columns", "cannot be negative in this family. Start the bounds at 0.");
  return {
    distribution: "gamma",
    statistics: boxOf([column]),
    names: ["shape", "rate"],
    prior: [1, 1],
    positiveFrom: 0,
    update([shape, rate], totals) {
      const [sum] = possibleTotals([column], totals);
      return isCount ? [shape + sum, rate + totals.rows] : [shape + totals.rows, rate + sum];
    },
  };
}

function natural(columns: readonly ColumnOption[]): Family {
  const statistics = boxOf(columns);
  const names = [...statistics.features.map(({ name }) => name), "count"];
  return {
    distribution: "natural",
    statistics,
    names,
    prior: names.map(() => 0),
    positiveFrom: names.length,
    update: (prior, totals) => [...possibleTotals(columns, totals), totals.rows].map((sum, at) => prior[at] + sum),
  };
}

function familyOf(columns: readonly ColumnOption[], given?: z.output<typeof familyName>): Family {
  const [column] = columns;
  const name = given ?? (columns.length > 1 ? "natural" : column.levels ? "categorical" : "normal");
  if (name === "natural") return natural(columns);
  if (columns.length > 1 || (name === "categorical") !== Boolean(column.levels)) {
    throw new InputError("family", `${name} takes one column with ${name === "categorical" ? "levels" : "bounds"}.`);
  }
  if (name === "categorical") return categorical(column);
  return name === "normal" ? normal(column) : gamma(column, name === "poisson");
}

/**
 * A conjugate update from one secure sum of sufficient statistics. Under replace-one their sensitivity is √2 for a
 * category, and otherwise the diagonal of their box. In the `natural` family the columns are the statistics.
 */
export const dcaExponentialFamily = defineMethod({
  id: "dca-exponential-family",
  kind: "estimator",
  summary: "The conjugate posterior of an exponential family, over clients who trust no single server.",
  citation: SECURE_SUM_CITATION,
  options: sumOptions.extend({
    columns: columnList.describe("the observed column, or for the natural family one for each sufficient statistic."),
    family: familyName
      .optional()
      .describe("by default categorical for levels, normal for bounds, natural for several."),
    prior: z
      .array(z.number().min(-1e100).max(1e100))
      .readonly()
      .optional()
      .describe("the prior's parameters, in the order of the result's."),
  }),
  create({ columns, family: name, prior: given, ...options }): FederatedEstimator<Grouped<Points>, ConjugatePosterior> {
    const { distribution, statistics, names, positiveFrom, update, ...family } = familyOf(columns, name);
    const prior = given ?? family.prior;
    if (prior.length !== names.length) throw new InputError("prior", `must list ${names.join(", ")}.`);
    const improper = prior.findIndex((value, at) => at >= positiveFrom && value <= 0);
    if (improper >= 0) throw new InputError(`prior[${improper}]`, `must be above 0: it is for "${names[improper]}".`);
    return scaledSum(options, statistics, (totals) => ({
      distribution,
      parameters: update(prior, totals).map((value, at) => ({ name: names[at], value })),
      clients: totals.clients,
      rows: totals.rows,
    }));
  },
  plan: withParties<{ columns: readonly ColumnOption[] }, Points>({
    roles: { x: { ...anyColumn, many: true } },
    usesDelta: true,
    options: ({ x }) => ({ columns: x.map(filledColumn) }),
    data: ({ x }) => ({ columns: x }),
  }),
  audit: (epsilon) =>
    ([{ levels: ["a", "b", "c"] }, { bounds: [2, 7] }] satisfies ColumnOption[]).map((column: ColumnOption) => ({
      options: { columns: [column], epsilon, delta: 1e-3, computeNodes: 2 },
      table: auditTable([column], (columns) => ({ columns })),
    })),
});
