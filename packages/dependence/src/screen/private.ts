import {
  defineMethod,
  InputError,
  type Context,
  type Estimator,
  type Interval,
  type PrivacyEvent,
} from "@hushstat/core";
import { fillNote, gaussian, laplace, noisyTopK, option, type AdditiveMechanism } from "@hushstat/mechanisms";
import { summarisePairs, type GridSearch } from "@hushstat/numeric";
import * as z from "zod";
import { CITATIONS } from "../citations.js";
import { rankAxis, toAxis } from "../columns.js";
import { gridSearch } from "../grid-size.js";
import { laplaceOptions, withinUnit } from "../private-score.js";
import { fixedGridSensitivity, withRounding } from "../sensitivity.js";
import {
  auditColumns,
  auditTable,
  pairsOf,
  SCORES,
  screenColumn,
  screenOptions,
  screenPlan,
  tableSize,
  type NamedColumns,
} from "./pairs.js";

/** One pair of a private screen. The top pairs come without a score unless `scores` pays for one. */
export interface ScreenedPair {
  readonly x: string;
  readonly y: string;
  readonly score?: number;
  readonly interval?: Interval;
}

const privateOptions = z.strictObject({
  columns: z.array(screenColumn).readonly().describe("each column's name and public bounds."),
  score: z.enum(["micr", "ticr", "uic"]).default("micr").describe("what ranks the pairs."),
  ...screenOptions,
  scores: z.boolean().default(false).describe("with top: spend half of epsilon on the chosen pairs' scores."),
  ...laplaceOptions,
  delta: option.optionalDelta,
});

type PrivateOptions = z.output<typeof privateOptions>;

/** A pair's place, with its score if that is released. */
type Choice = { readonly place: number } & Omit<ScreenedPair, "x" | "y">;

/** A way to release scores that each move by at most `sensitivity`. */
interface ScreenRelease {
  readonly events: readonly PrivacyEvent[];
  readonly delta: number;
  release(scores: number[], sensitivity: number, context: Context): Choice[];
}

function noisyScores(
  places: readonly number[],
  scores: number[],
  noise: AdditiveMechanism,
  confidence: number,
  context: Context,
): (Choice & { noisy: number })[] {
  const exact = places.map((place) => scores[place]);
  return Array.from(context.release(noise, exact), (noisy, index) => {
    const { value, interval } = withinUnit(noisy, noise.errorBound(confidence));
    return { place: places[index], score: value, interval, noisy };
  });
}

/** A row touches every pair, so the noise grows with their number, or with its root if Gaussian noise is the smaller. */
function fullMatrix(count: number, { epsilon, delta, confidence }: PrivateOptions): ScreenRelease {
  const pure = (each: number): AdditiveMechanism => laplace({ sensitivity: count * each, epsilon });
  const normal = (each: number): AdditiveMechanism =>
    gaussian({ sensitivity: Math.sqrt(count) * each, epsilon, delta });
  const noise = delta > 0 && normal(1).variance < pure(1).variance ? normal : pure;
  return {
    events: noise(1).cost.events,
    delta: noise === pure ? 0 : delta,
    release: (scores, sensitivity, context) =>
      noisyScores([...scores.keys()], scores, noise(sensitivity), confidence, context).sort(
        (first, second) => second.noisy - first.noisy,
      ),
  };
}

/** The noise grows with the number of picks, and not with the number of pairs. */
function topPairs(count: number, options: PrivateOptions): ScreenRelease {
  const epsilon = options.scores ? options.epsilon / 2 : options.epsilon;
  const selection = (sensitivity: number): ReturnType<typeof noisyTopK> => noisyTopK({ sensitivity, epsilon, count });
  const noise = (each: number): AdditiveMechanism => laplace({ sensitivity: count * each, epsilon });
  return {
    events: [...selection(1).cost.events, ...(options.scores ? noise(1).cost.events : [])],
    delta: 0,
    release(scores, sensitivity, context) {
      const places = context.release(selection(sensitivity), scores);
      if (!options.scores) return places.map((place) => ({ place }));
      return noisyScores(places, scores, noise(sensitivity), options.confidence, context);
    },
  };
}

/**
 * Ranks the pairs of a table's columns by dependence, under replace-one. One row moves every pair's score, each by at
 * most the sensitivity of `micr-lap`. With `top`, it picks that many pairs by as many exponential mechanisms; without,
 * it releases every score. There are no private p-values.
 */
export const micScreen = defineMethod({
  id: "mic-screen",
  kind: "estimator",
  summary: "Finds the most dependent pairs of numeric columns, or scores them all. For p-values, see mic-screen-plain.",
  citation: CITATIONS.privateMic,
  options: privateOptions,
  create(options): Estimator<NamedColumns, ScreenedPair[]> {
    const { columns, top, epsilon, workers } = options;
    const names = columns.map(({ name }) => name);
    const pairs = pairsOf(names, options.against);
    if (Number(top) > pairs.length) throw new InputError("top", `exceeds the ${pairs.length} pairs. Lower it.`);
    const { events, delta, release } = top ? topPairs(top, options) : fullMatrix(pairs.length, options);
    const [grids, summary] = SCORES[options.score];
    const searchOf = (data: NamedColumns): GridSearch =>
      gridSearch(grids, tableSize(data, names), { ...options, permutations: pairs.length - 1 }, epsilon);
    const stated = { epsilon, delta };
    return {
      cost: { events, stated, neighbours: "replace-one", trust: "central", notes: [fillNote(columns)] },
      check: (data) => void searchOf(data),
      async estimate(data, context) {
        const [search, size] = [searchOf(data), data[names[0]].length];
        const ranked = columns.map(({ name, bounds, missing }) => rankAxis(toAxis(data[name], bounds, missing)));
        const work = { count: pairs.length, pairAt: (index: number) => pairs[index] };
        const { signal, onProgress } = context;
        const summaries = await summarisePairs(ranked, search, work, { workers, signal, onProgress });
        const scores = summaries.map((summaryOfPair) => summaryOfPair[summary]);
        const picks = release(scores, withRounding(fixedGridSensitivity(size), size, search.maxCells), context);
        const value = picks.map(({ place, score, interval }) => ({
          x: names[pairs[place].x],
          y: names[pairs[place].y],
          ...(interval && { score, interval }),
        }));
        return { value, ...(value.some(({ interval }) => interval) && { covers: "noise" as const }) };
      },
    };
  },
  plan: { ...screenPlan, usesDelta: ({ options }) => options.top === undefined },
  audit: (epsilon) =>
    [{}, { top: 2, scores: true, score: "uic" as const }].map((form) => ({
      options: { ...form, columns: auditColumns, maxCells: 4, clumpFactor: 2, epsilon },
      table: auditTable,
    })),
});
