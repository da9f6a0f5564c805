// What a plan would do, shown without its data: each analysis runs on empty tables, with no noise, and is watched.
import { statedPoint } from "@hushstat/accounting";
import {
  createContext,
  insecureSeededRandom,
  type Aggregation,
  type Context,
  type Guarantee,
  type TotalsSource,
} from "@hushstat/core";
import { tableOf, tableSource, tablesSource } from "@hushstat/data/internal";
import type { Data, TablesData } from "./data/input.js";
import { columnsByTable, dataByTable, withTables } from "./data/open-tables.js";
import { isDatabase, withData } from "./data/open.js";
import { registryOf, type Methods } from "./methods.js";
import { QUOTED_DELTA } from "./plan/allocate.js";
import { stepsOf, usedColumns } from "./plan/execute.js";
import { totalsFeed, type Step } from "./plan/feeds.js";
import type { Caps } from "./plan/unit.js";
import { prepare, type Prepared } from "./prepare.js";
import type { SqlEstimate } from "./sql/result.js";

/** One draw of noise, or of a selection. */
export interface ExplainedDraw {
  /** Such as `laplace` or `gaussian`. */
  readonly mechanism: string;
  /** How far one neighbour can move the totals, each of which counts a row as at most 1. */
  readonly sensitivity?: number;
  /** The Laplace scale or the Gaussian standard deviation, in the same units. */
  readonly scale?: number;
  /** The noisy count that a key must reach to be shown. */
  readonly threshold?: number;
}

/** What one analysis would do. All of it is public. */
export interface Explanation extends Partial<Pick<Guarantee, "epsilon" | "delta" | "neighbours" | "unit" | "notes">> {
  readonly name: string;
  readonly method: string;
  /** The caps on one person. With `auto`, the noise below is for a cap of 1, and grows with the one that is chosen. */
  readonly caps?: Partial<Omit<Caps, "maxRows">> & { readonly maxRows: number | "auto" };
  /** The draws, in order. Those after the first visit to the data may differ on real rows. */
  readonly noise: readonly ExplainedDraw[];
  /** For a query: half the width of the interval of each plain count and sum, by alias. */
  readonly margins?: SqlEstimate["margins"];
  /** What a database is first asked. It is empty for rows that Hushstat reads itself. */
  readonly queries: readonly string[];
}

type Engine = Partial<TotalsSource> & { explain?(aggregation: Aggregation): string };

function emptySource({ plan }: Prepared, { analysis }: Step): TotalsSource {
  const empty = (columns: ReturnType<typeof usedColumns>): ReturnType<typeof tableOf> =>
    tableOf(
      0,
      columns.map((column) => [column, []]),
    );
  if (!plan.tables) return tableSource(empty(usedColumns([analysis])));
  return tablesSource(
    Object.fromEntries(Array.from(columnsByTable([analysis]), ([name, columns]) => [name, empty(columns)])),
  );
}

async function watched(
  prepared: Prepared,
  step: Step,
  engine?: Engine,
): Promise<Pick<Explanation, "noise" | "margins" | "queries">> {
  const [noise, asked] = [[] as ExplainedDraw[], [] as Aggregation[]];
  // A method that needs the rows, or their number, has nothing to show on none.
  if (!step.estimator.fromTotals || step.estimator.fromTotals.needsSize) return { noise, queries: [] };
  const [empty, real] = [emptySource(prepared, step), createContext(insecureSeededRandom(0))];
  const source: TotalsSource = {
    ...empty,
    totals(aggregations, options) {
      if (noise.length === 0 || step.analysis.caps?.maxRows === "auto") asked.push(...aggregations);
      return empty.totals(aggregations, options);
    },
  };
  const release: Context["release"] = (mechanism, value) => {
    const { name, sensitivity, scale, threshold } = mechanism as typeof mechanism & Omit<ExplainedDraw, "mechanism">;
    noise.push(JSON.parse(JSON.stringify({ mechanism: name, sensitivity, scale, threshold })));
    return "variance" in mechanism ? (value as never) : real.release(mechanism, value);
  };
  const [finish] = await totalsFeed(source, real.random).load([step], () => ({ ...real, release }));
  const { margins } = (await finish()) as Partial<SqlEstimate>;
  return { noise, ...(margins && { margins }), queries: asked.flatMap((own) => engine?.explain?.(own) ?? []) };
}

export async function explainStep(prepared: Prepared, step: Step, engine?: Engine): Promise<Explanation> {
  const { name, method, spec, caps } = step.analysis;
  const { cost } = step.estimator;
  return {
    name,
    method: method.id,
    ...(cost && {
      ...statedPoint(cost, prepared.plan.budget?.delta || QUOTED_DELTA),
      neighbours: cost.neighbours,
      unit: cost.unit,
      notes: cost.notes,
    }),
    ...(caps && {
      caps:
        caps.maxRows === "auto"
          ? { maxRows: "auto", maxGroups: caps.maxGroups, maxRowsPerGroup: caps.maxRowsPerGroup }
          : spec.unit,
    }),
    ...(await watched(prepared, step, engine)),
  };
}

/** A database is asked only for the names and types of its columns. No file of rows is opened. */
export function explainPrepared(prepared: Prepared, given?: Data | TablesData): Promise<Explanation[]> {
  const { plan, analyses, allocation } = prepared;
  const steps = stepsOf(analyses, allocation);
  const all = (engine?: object): Promise<Explanation[]> =>
    Promise.all(steps.map((step) => explainStep(prepared, step, engine)));
  const ignore = (): undefined => undefined;
  if (plan.tables)
    return [...dataByTable(prepared, given).values()].some(isDatabase)
      ? withTables(prepared, given, steps, ignore, all)
      : all();
  const data = (given as Data | undefined) ?? plan.data;
  return isDatabase(data)
    ? withData(plan, data, steps, { onRows: () => all(), onSource: all, onWarning: ignore })
    : all();
}

/** Each analysis's caps, its noise and its engine's query. It reads no row and spends nothing. */
export async function explainPlan(
  plan: object,
  options: Methods & { readonly data?: Data | TablesData },
): Promise<Explanation[]> {
  return explainPrepared(await prepare(plan, registryOf(options)), options.data);
}
