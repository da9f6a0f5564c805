// Shows on made-up or public data what federating gains over going alone, and what it loses against pooling.
import { createContext, InputError, insecureSeededRandom, isHushstatError } from "@hushstat/core";
import { parseWith, runSeededForTests, runWithoutNoiseForTests, type Estimator } from "@hushstat/core";
import { countPoints, isList, option } from "@hushstat/mechanisms";
import { norm, total } from "@hushstat/numeric";
import * as z from "zod";
import { runProtocol } from "../protocol/run-protocol.js";
import type { FederatedEstimator } from "./federated-estimator.js";
import { takeRows, type Dealable } from "./split.js";

/** What to compare, and on which rows. */
export interface ComparisonOptions<Data, Value, BaselineValue> {
  readonly federated: FederatedEstimator<NoInfer<Data>, Value>;
  /** What one holder of a table would run, given the table's number of rows. */
  baseline(rows: number): Estimator<NoInfer<Data>, BaselineValue>;
  /** Whether the baseline adds its noise. It does by default. */
  readonly baselineNoise?: boolean;
  readonly data: Data;
  /** Each party's row numbers, in the order of the method's `parties`, as `dirichletSplit` gives them. */
  readonly sites: readonly (readonly number[])[];
  /** Measures one result: its error on test rows, say. */
  score(value: Value | BaselineValue): number;
  /** 10 by default. */
  readonly runs?: number;
  readonly seed?: number;
}

/** A score over several runs. */
export interface MeanScore {
  readonly mean: number;
  /** The standard error of that mean. */
  readonly standardError: number;
}

/** The scores of three ways to use the same rows. */
export interface Comparison {
  /** Where the parties end with different models, a run's score is the mean of theirs. */
  readonly federated: MeanScore;
  readonly pooled: MeanScore;
  /** Each party on its own rows. Its score is `null` if the baseline refuses so few. */
  readonly alone: readonly { readonly name: string; readonly rows: number; readonly score: MeanScore | null }[];
  readonly guarantee: null;
}

const comparisonOptions = z.strictObject({
  federated: z.custom((method) => typeof Object(method).protocol === "function", "must be a federated method."),
  baseline: option.callback(),
  baselineNoise: z.boolean().default(true),
  data: z.custom((data) => typeof data === "object" && data !== null, "must be a table."),
  sites: z.array(z.array(z.int().min(0))).min(1),
  score: option.callback(),
  runs: z.int().min(2).max(1e6).default(10),
  seed: z.int().min(0).default(0),
});

function requireDisjoint(sites: readonly (readonly number[])[], data: Dealable): void {
  if (Array.isArray(data) && isList(Object(data[0]).y)) {
    throw new InputError("data", "must be one table. Join the parties' tables, and list each one's rows in sites.");
  }
  const rows = countPoints("y" in data ? data.y : data);
  const taken = new Uint8Array(rows);
  const bad = sites.flat().find((row) => row >= rows || taken[row]++ > 0);
  if (bad !== undefined) throw new InputError("sites", `repeats row ${bad}, or the data has no such row. Correct it.`);
}

/**
 * Scores a federated method beside a baseline on all the rows pooled, and on each party's rows alone. The noise is
 * seeded and the runs are repeated, so nothing in the result is private: use made-up or public data.
 */
export async function compareWithoutPrivacy<Data extends Dealable, Value, BaselineValue = Value>(
  options: ComparisonOptions<Data, Value, BaselineValue>,
): Promise<Comparison> {
  const { runs, seed, baselineNoise } = parseWith(comparisonOptions, options);
  const { federated, baseline, data, sites } = options;
  requireDisjoint(sites, data);
  function score(value: Value | BaselineValue): number {
    const measured = options.score(value);
    if (Number.isFinite(measured)) return measured;
    throw new InputError("score", `gave ${measured}. Return a finite number.`);
  }
  const seeds = insecureSeededRandom(seed);
  const sizes = sites.map(({ length }) => length);
  const settings = { id: "comparison", ...(federated.cost.neighbours !== "add-remove" && { sizes }) };
  const { nodes, cost } = federated.protocol(settings);
  const parties = nodes.filter((id) => cost(id));
  if (parties.length !== sites.length)
    throw new InputError("sites", `must list the rows of ${parties.length} parties.`);
  const tables = new Map(parties.map((id, place) => [id, takeRows(data, sites[place])]));

  async function meanOf(scoreOnce: (seed: number) => Promise<number>): Promise<MeanScore> {
    const scores = new Float64Array(runs);
    for (let run = 0; run < runs; run++) scores[run] = await scoreOnce(seeds.uint32());
    const mean = total(scores) / runs;
    return { mean, standardError: norm(scores.map((each) => each - mean)) / Math.sqrt(runs * (runs - 1)) };
  }

  async function together(runSeed: number): Promise<number> {
    const context = createContext(insecureSeededRandom(runSeed));
    const results = await runProtocol(federated.protocol(settings), { data: tables, context });
    const scores = [...results.values()].flatMap((value) => (value === undefined ? [] : [score(value)]));
    return total(scores) / scores.length;
  }

  async function onItsOwn(table: Data, rows: number): Promise<MeanScore> {
    const [estimator, run] = [baseline(rows), baselineNoise ? runSeededForTests : runWithoutNoiseForTests];
    if (typeof estimator?.estimate !== "function") {
      throw new InputError("baseline", "must return an estimator, such as a method called with its options.");
    }
    return meanOf(async (runSeed) => score((await run(estimator, table, runSeed)).value));
  }

  const pooled = await onItsOwn(takeRows(data, sites.flat()), total(sizes));
  const alone = [];
  for (const [place, [name, table]] of [...tables].entries()) {
    // The baseline has run on the pooled rows, so a refusal here is about their number.
    const own = await onItsOwn(table, sizes[place]).catch((error: unknown) =>
      isHushstatError(error) ? null : Promise.reject(error),
    );
    alone.push({ name, rows: sizes[place], score: own });
  }
  return { federated: await meanOf(together), pooled, alone, guarantee: null };
}
