import {
  asEstimator,
  InputError,
  insecureSeededRandom,
  type AuditCase,
  type Estimator,
  type Runnable,
} from "@hushstat/core";
import { claimedCost } from "./claim.js";
import { NeighbourSpace, type Candidate } from "./neighbours.js";
import { overspendCheck, type MovedDraw } from "./overspend.js";
import { Divergence, transcribe, type Transcript } from "./transcript.js";
import { isSame } from "./values.js";

/** A fault shown on one pair of neighbours. It involves no statistics, so it is never a false alarm. */
export interface Finding {
  /**
   * `sensitivity`: a value moved more than declared. `sequence`: the calls differ. `overspend`: the draws cost more
   * than the charge. `leak`: the result or the progress differs although all noise was the same. `error`: a run
   * threw.
   */
  readonly kind: "sensitivity" | "sequence" | "overspend" | "leak" | "error";
  readonly message: string;
}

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

/** The distance is itself computed in floating point. */
const DISTANCE_ROUNDING = 1e-12;
const CLIMB_LENGTH = 25;

interface Verdict {
  readonly finding?: Finding;
  readonly share: number;
}

function pairJudge<Data>(
  estimator: Estimator<Data, unknown>,
): (pair: readonly Data[], seed: number) => Promise<Verdict> {
  const findOverspend = overspendCheck(claimedCost(estimator));
  return async ([first, second], seed) => {
    try {
      const recorded = await transcribe(estimator, first, seed);
      const replayed = await transcribe(estimator, second, seed, recorded);
      const moved = recorded.draws
        .map((draw, index): MovedDraw => {
          const distance = draw.mechanism.distance(draw.input, replayed.draws[index].input);
          const share = distance === 0 ? 0 : distance / draw.mechanism.sensitivity;
          // A distance or a sensitivity that is missing or negative bounds nothing.
          return { ...draw, share: share >= 0 ? share : Infinity };
        })
        .filter(({ share }) => share > 0);
      const worst = moved.reduce<MovedDraw | undefined>(
        (most, draw) => (most && most.share >= draw.share ? most : draw),
        undefined,
      );
      const share = worst?.share ?? 0;
      if (share > 1 + DISTANCE_ROUNDING) {
        const message = `the input of ${worst?.mechanism.name} moves ${share} times its declared sensitivity`;
        return { share, finding: { kind: "sensitivity", message } };
      }
      if (!isSame(recorded.estimate, replayed.estimate)) {
        return { share, finding: { kind: "leak", message: "the result depends on the data beyond its noisy draws" } };
      }
      // A cache of public work makes a first run report more, so a difference must show again on a second one.
      const tellsApart = ({ progress }: Transcript): boolean => !isSame(progress, replayed.progress);
      if (tellsApart(recorded) && tellsApart(await transcribe(estimator, first, seed, recorded))) {
        return { share, finding: { kind: "leak", message: "its progress depends on the data beyond its noisy draws" } };
      }
      const message = findOverspend(moved, recorded.estimate.exPostEpsilon);
      return { share, finding: message === undefined ? undefined : { kind: "overspend", message } };
    } catch (error) {
      const kind = error instanceof Divergence ? "sequence" : "error";
      return { share: 0, finding: { kind, message: error instanceof Error ? error.message : String(error) } };
    }
  };
}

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
