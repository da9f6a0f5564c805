import { asEstimator, InputError, insecureSeededRandom, type AuditCase, type Runnable } from "@hushstat/core";
import { claimedCost } from "./claim.js";
import { NeighbourSpace, type Candidate } from "./neighbours.js";
import { pairJudge, type Finding } from "./pair-judge.js";

export type { Finding };

/** What a sensitivity search shows. */
export interface SearchResult<Data> {
  /** The first fault found, if any. */
  readonly finding?: Finding;
  /** The largest move of any draw's input, over its declared sensitivity. Near 1, the declaration is tight. */
  readonly worstShare: number;
  /** The pair with the fault, or else with the largest move. */
  readonly worstPair?: readonly [Data, Data];
}

/** The effort of a sensitivity search. */
export interface SearchOptions {
  /** How many generated pairs to try; 400 by default. */
  readonly trials?: number;
  readonly seed?: number;
}

const CLIMB_LENGTH = 25;

/**
 * Records every value that a method hands to a mechanism, replays the same answers on a neighbouring data set, and
 * compares. It tries the given pairs in both orders, then climbs from generated ones towards larger moves.
 */
export async function sensitivitySearch<Data>(
  runnable: Runnable<Data, unknown>,
  { pairs = [], table }: Omit<AuditCase<unknown, NoInfer<Data>>, "options">,
  { trials = 400, seed = 1 }: SearchOptions = {},
): Promise<SearchResult<Data>> {
  if (pairs.length === 0 && !table)
    throw new InputError("pairs", "there is nothing to compare. Give pairs or a table.");
  if (!(Number.isInteger(trials) && trials > 0)) throw new InputError("trials", "must be a whole number above 0.");
  const estimator = asEstimator(runnable);
  const judge = pairJudge(estimator);
  let result: SearchResult<Data> = { worstShare: 0 };
  let attempts = 0;
  const tryPair = async (pair: readonly [Data, Data]): Promise<number> => {
    const { share, finding } = await judge(attempts % 2 ? [pair[1], pair[0]] : pair, seed * 2 ** 20 + attempts++);
    if (!result.finding && (finding || share > result.worstShare || !result.worstPair)) {
      result = { finding, worstShare: Math.max(share, result.worstShare), worstPair: pair };
    }
    return share;
  };

  // Later draws depend on earlier noise, so each given pair meets several seeds.
  for (const pair of pairs) for (let repeat = 0; repeat < 6 && !result.finding; repeat++) await tryPair(pair);
  if (!table) return result;

  const space = new NeighbourSpace(
    table.domains,
    table.rows,
    claimedCost(estimator).neighbours,
    insecureSeededRandom(seed),
  );
  let current: { candidate: Candidate; share: number } | undefined;
  for (let trial = 0; trial < trials && !result.finding; trial++) {
    // The first half samples widely; the second climbs.
    if (trial < trials / 2 || trial % CLIMB_LENGTH === 0) current = undefined;
    const candidate = current ? space.mutate(current.candidate) : space.fresh();
    const [first, second] = space.columns(candidate).map((columns) => table.data(columns));
    const share = await tryPair([first, second]);
    if (share >= (current?.share ?? 0)) current = { candidate, share };
  }
  return result;
}
