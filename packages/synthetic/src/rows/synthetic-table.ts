import type { Guarantee } from "@hushstat/core";
import { defineTask } from "@hushstat/mechanisms";
import { errorBounds, type ErrorBound } from "./error-bounds.js";
import { learn, type Learnt } from "./learn.js";
import { drawRows, Model, MOST_VALUES, type SyntheticModel, type SyntheticRows } from "./model.js";
import { planRows, rowOptions, type RowPlan } from "./row-plan.js";
import { readModel, type ModelContent, type StoredColumn } from "./stored-model.js";
import { sharesInGroups } from "./variables.js";

/** The value of `synthetic-table`. */
export interface SyntheticTable extends SyntheticRows {
  /** For each column, each pair and each named marginal. All of them hold at once, at the stated confidence. */
  readonly errors: readonly ErrorBound[];
  readonly model: SyntheticModel;
}

/** The method that hands on the guarantee is not enumerable, so the value looks like the plain object that it is stored as. */
function tableOf(parts: Omit<SyntheticTable, "model">, model: Model): SyntheticTable {
  const value = (guarantee: Guarantee | null): SyntheticTable => tableOf(parts, model.withGuarantee(guarantee));
  return Object.defineProperty({ ...parts, model }, "withGuarantee", { value });
}

/** Six digits are far finer than any noise, and keep the stored form short. */
const short = (values: ArrayLike<number>): number[] => Array.from(values, (value) => Number(value.toPrecision(6)));

function contentOf({ layout }: RowPlan, { variables, model, candidates }: Learnt): ModelContent {
  const columns = layout.names.map((name): StoredColumn => {
    const category = layout.categories.get(name);
    if (category)
      return { name, variable: category.variable, levels: Array.from(category.codes, (code) => category.levels[code]) };
    const variable = variables.findIndex(({ column }) => column.name === name);
    const { grid, column } = variables[variable];
    return {
      name,
      variable,
      edges: [...(grid?.edges ?? [])],
      whole: Boolean(grid?.isWhole),
      date: column.type === "numeric" && Boolean(column.date),
    };
  });
  return {
    columns,
    variables: variables.map((own) => {
      const fitted = model.estimate(candidates[layout.names.indexOf(own.column.name)].margin);
      return { groups: [...own.groups], shares: short(sharesInGroups(own, fitted)) };
    }),
    cliques: model.cliques,
    factors: model.factors.map(({ scope, weights }) => ({ scope, weights: short(weights) })),
    guarantee: null,
  };
}

function* warningsOf(
  { variables, candidates, rows, leftOut }: Learnt,
  wanted: number,
  made: number,
): Generator<string> {
  yield "These rows are made up. Ordinary tests, standard errors and intervals on them are not valid, since they leave out the noise and the model's own error, and relations between columns come out weaker than they are. Explore with them, and confirm a finding by a private analysis of the real data.";
  const swamped = variables.filter(
    ({ noise, isOccupied }) => noise.meanError * isOccupied.filter(Boolean).length > rows / 2,
  );
  if (swamped.length > 0) {
    const names = swamped.map(({ column }) => column.name).join(", ");
    yield `Noise swamps the values of ${names}. Use fewer columns or levels, a delta, or a larger epsilon.`;
  }
  // A range that stands alone needs about four standard deviations of rows to show.
  const cut = variables.filter((own) => own.grid && 4 * own.noise.deviation > rows / 20 && !swamped.includes(own));
  if (cut.length > 0) {
    const names = cut.map(({ column }) => column.name).join(", ");
    yield `Noise can hide a range that holds a twentieth of the rows of ${names}. Their tails may be cut short, and their means and spreads off.`;
  }
  const unmet = candidates.filter(({ isNamed, evidence }) => isNamed && !evidence.measured && !evidence.passedOver);
  if (unmet.length > 0) {
    const names = unmet.map(({ columns }) => columns.join(" by ")).join("; ");
    yield `These marginals have too many cells for the noise or for maxCells, so only their parts could be measured: ${names}.`;
  }
  if (leftOut > 0)
    yield `About ${leftOut} real rows have a combination that is declared impossible, and were left out.`;
  if (made < wanted)
    yield `The data has about ${wanted} rows, of which ${made} were made. The model's sample gives more.`;
}

/**
 * Made-up rows whose columns, and the strongest relations among them, follow the real ones. Choose it for a file that others
 * can explore or test their code on. For tables that are fixed in advance, `consistent-tables` is more accurate.
 *
 * It measures each column, and then in rounds picks the table of two or three columns that its model gets most wrong,
 * measures that, and fits a graphical model again (McKenna, Mullins, Sheldon and Miklau, "AIM: An Adaptive and Iterative
 * Mechanism for Differentially Private Synthetic Data", 2022).
 *
 * @example
 * ```ts
 * import { openDataset } from "hushstat";
 *
 * const people = await openDataset({
 *   data: Array.from({ length: 3000 }, (_, row) => ({ age: 18 + (row % 70), retired: row % 70 > 47 })),
 *   columns: { age: { bounds: [0, 120] }, retired: { levels: [false, true] } },
 *   budget: { epsilon: 1, delta: 1e-6 },
 * });
 * await people.run({ method: "synthetic-table", x: ["age", "retired"], epsilon: 1, delta: 1e-6 });
 * ```
 */
export const syntheticTable = defineTask({
  id: "synthetic-table",
  summary: "Made-up rows that follow the columns and their strongest relations, with error bounds.",
  citation:
    'McKenna, Mullins, Sheldon and Miklau, "AIM: An Adaptive and Iterative Mechanism for Differentially Private Synthetic Data", 2022',
  resultKind: "synthetic-rows",
  knownAs: ["aim", "synthetic-data", "synthesize"],
  notes: ["a blank counts as a level"],
  roles: { x: { types: ["numeric", "categorical"], many: true } },
  options: rowOptions,
  uses: ["rounds", "select"],
  restore(stored) {
    const { model, ...parts } = stored as SyntheticTable;
    return tableOf(parts, new Model(readModel(model)));
  },
  *run({ x, random, confidence, signal, onProgress, ...options }) {
    const plan = planRows(x, options);
    const kind = options.rho !== undefined || options.delta > 0 ? "gaussian" : "laplace";
    const learnt = yield* learn(plan, kind, confidence, { signal, onProgress });
    signal?.throwIfAborted();
    const [content, wanted] = [contentOf(plan, learnt), options.rows ?? Math.round(learnt.rows)];
    const { columns, rows, groups } = drawRows(
      content,
      Math.min(wanted, Math.floor(MOST_VALUES / content.columns.length)),
      random,
    );
    const errors = errorBounds(learnt.candidates, learnt.model.space, groups, learnt.model.rows);
    onProgress?.({ done: 100, total: 100 });
    return {
      value: tableOf({ columns, rows, errors }, new Model(content)),
      warnings: [...warningsOf(learnt, wanted, rows.length)],
    };
  },
});
