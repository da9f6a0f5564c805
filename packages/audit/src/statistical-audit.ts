import { asEstimator, createContext, InputError, insecureSeededRandom, type Runnable } from "@hushstat/core";
import { normalQuantile } from "@hushstat/numeric";
import { binomialLowerBound, binomialUpperBound } from "./binomial-bounds.js";
import { claimedCost, claimedPoint } from "./claim.js";
import { chooseEvent, describeEvent, holds } from "./events.js";
import { learnFeatures } from "./features.js";
import { flatten, type Flattened } from "./values.js";

/** The effort and the risk of a statistical audit. */
export interface StatisticalOptions {
  /** Runs on each input; 20,000 by default. Half of them find an event and half measure it. */
  readonly runs?: number;
  /** The chance that a sound method is flagged; one in a million by default. */
  readonly falseAlarm?: number;
  readonly seed?: number;
}

/** What a statistical audit shows. */
export interface StatisticalResult {
  /** For an ex-post guarantee, the largest epsilon that a run reported. */
  readonly claimed: number;
  readonly delta: number;
  /** The true epsilon at `delta` is at least this, except with the false-alarm probability. */
  readonly lowerBound: number;
  readonly violated: boolean;
  /** The set of outputs that was measured, in words. */
  readonly event: string;
}

const MOST_LEARNING_RUNS = 25_000;

/**
 * Runs a method on two neighbouring inputs, learns an event that tells them apart, and measures it on fresh runs with
 * Clopper-Pearson bounds.
 */
export async function statisticalAudit<Data>(
  runnable: Runnable<Data, unknown>,
  neighbours: readonly [NoInfer<Data>, NoInfer<Data>],
  { runs = 20_000, falseAlarm = 1e-6, seed = 1 }: StatisticalOptions = {},
): Promise<StatisticalResult> {
  if (!(Number.isInteger(runs) && runs >= 8)) throw new InputError("runs", "must be a whole number of at least 8.");
  if (!(falseAlarm > 0 && falseAlarm < 1)) throw new InputError("falseAlarm", "must lie strictly between 0 and 1.");
  const estimator = asEstimator(runnable);
  const { epsilon, delta } = claimedPoint(claimedCost(estimator));
  for (const data of neighbours) estimator.check?.(data);
  const context = createContext(insecureSeededRandom(seed));
  let claimed = 0;

  const forEachRun = async (count: number, visit: (output: Flattened, side: number) => void): Promise<void> => {
    for (let run = 0; run < 2 * count; run++) {
      const pending = estimator.estimate(neighbours[run % 2], context);
      const estimate = pending instanceof Promise ? await pending : pending;
      claimed = Math.max(claimed, estimate.exPostEpsilon ?? epsilon);
      visit(flatten(estimate), run % 2);
    }
  };
  const learning = Math.min(Math.floor(runs / 4), MOST_LEARNING_RUNS);
  const collect = async (): Promise<Flattened[][]> => {
    const sides: Flattened[][] = [[], []];
    await forEachRun(learning, (output, side) => sides[side].push(output));
    return sides;
  };

  const features = learnFeatures(await collect());
  const event = chooseEvent(features, await collect(), delta, -normalQuantile(falseAlarm / 2));
  const trials = runs - 2 * learning;
  const hits = [0, 0];
  await forEachRun(trials, (output, side) => (hits[side] += Number(holds(event, output))));

  const likely = binomialLowerBound(hits[event.likelySide], trials, falseAlarm / 2) - delta;
  const unlikely = binomialUpperBound(hits[1 - event.likelySide], trials, falseAlarm / 2);
  const lowerBound = likely > unlikely ? Math.log(likely / unlikely) : 0;
  return { claimed, delta, lowerBound, violated: lowerBound > claimed, event: describeEvent(event) };
}
