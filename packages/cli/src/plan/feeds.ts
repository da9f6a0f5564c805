// The two ways in which data reaches a plan's estimators: as whole columns, or as totals.
import {
  InputError,
  type AnalysisData,
  type Estimator,
  type RandomSource,
  type Table,
  type TotalsQuery,
  type TotalsSource,
} from "@hushstat/core";
import { restrictedQuery, sizeAggregation, tableSource } from "@hushstat/mechanisms";
import { analysisCells, filledColumns, requireWithinCaps } from "@hushstat/mechanisms/internal";
import { atPath, type Analysis, type PlannedEstimator } from "./analysis.js";

/** An analysis and the estimator that runs it. */
export interface Step {
  readonly analysis: Analysis;
  readonly estimator: PlannedEstimator;
}

/** Brings data to estimators. It draws no noise. */
export interface Feed {
  /** Makes every public check of these steps. */
  check(steps: readonly Step[]): Promise<void>;
  /** For each step, an estimator that holds its data. */
  load(steps: readonly Step[]): Promise<Estimator<void, unknown>[]>;
}

/** Hands each estimator its whole columns. */
export function rowsFeed(table: Table, random: RandomSource): Feed {
  const cellsOf = filledColumns(table);
  const known = new Map<string, AnalysisData>();
  const dataOf = ({ analysis }: Step): unknown => {
    const cells = known.get(analysis.path) ?? analysisCells(analysis, cellsOf, table.rowCount, random);
    known.set(analysis.path, cells);
    return atPath(analysis.path, () => analysis.binding.data(cells, analysis.spec));
  };
  const inputs = new Map<Step, unknown>();
  return {
    async check(steps) {
      for (const step of steps) step.estimator.check?.(inputs.set(step, dataOf(step)).get(step));
    },
    load: async (steps) =>
      steps.map((step) => ({
        cost: step.estimator.cost,
        estimate: (_, context) => step.estimator.estimate(inputs.get(step) ?? dataOf(step), context),
      })),
  };
}

/** What a step totals. Refuses one that needs the rows themselves. */
export function queryOf({ analysis, estimator }: Step, size?: number): TotalsQuery<unknown> {
  const { path, method, spec, person, filter } = analysis;
  const { x, y, group } = spec;
  const form = estimator.fromTotals;
  if (form) {
    return atPath(path, () => {
      const query = restrictedQuery(form, { x, y, group, person, size }, filter?.terms);
      if (person) requireWithinCaps(query.aggregations, person, spec.unit ?? { maxRows: 1 });
      return query;
    });
  }
  throw new InputError(
    `${path}.method`,
    `${method.id} needs the rows themselves, so it cannot run in a database. Pick a method that needs only totals, or run it on a file.`,
  );
}

/** Refuses, without reading a row, the steps that a source cannot answer. */
export function checkSource(source: TotalsSource, steps: readonly Step[], size?: number): void {
  for (const step of steps) {
    const { aggregations } = queryOf(step, size);
    atPath(step.analysis.path, () => aggregations.forEach((aggregation) => source.check?.(aggregation)));
  }
}

/** Asks for all of a list's totals at once, which is one pass over a file. */
export function totalsFeed(source: TotalsSource, random: RandomSource): Feed {
  let size: number | undefined;
  return {
    async check(steps) {
      checkSource(source, steps);
      const sized = steps.filter(({ estimator }) => estimator.fromTotals?.needsSize);
      if (sized.length === 0) return;
      size ??= (await source.totals([sizeAggregation(sized[0].analysis.person)], { random }))[0].rows[0] ?? 0;
      checkSource(source, sized, size);
    },
    async load(steps) {
      const queries = steps.map((step) => queryOf(step, size));
      const wanted = queries.flatMap(({ aggregations }) => aggregations);
      const totals = steps.length > 0 ? await source.totals(wanted, { random }) : [];
      let taken = 0;
      return queries.map(({ aggregations, estimate }, index) => {
        const own = totals.slice(taken, (taken += aggregations.length));
        return { cost: steps[index].estimator.cost, estimate: (_, context) => estimate(own, context) };
      });
    },
  };
}

/**
 * Feeds a table in memory. A step that filters rows or caps people runs on totals if it can, as it does on a stream or in
 * a database: only that form is told of a filter, and so the law of a result does not depend on where the data is.
 */
export function tableFeed(table: Table, random: RandomSource): Feed {
  const [byRows, byTotals] = [rowsFeed(table, random), totalsFeed(tableSource(table), random)];
  const feedOf = ({ analysis: { filter, spec }, estimator: { fromTotals } }: Step): Feed =>
    (filter ?? spec.unit) && fromTotals && !fromTotals.lastResort ? byTotals : byRows;
  return {
    async check(steps) {
      for (const step of steps) await feedOf(step).check([step]);
    },
    async load(steps) {
      const loaded: Estimator<void, unknown>[] = [];
      for (const step of steps) loaded.push(...(await feedOf(step).load([step])));
      return loaded;
    },
  };
}
