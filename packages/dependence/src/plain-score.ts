import { defineMethod, InputError, type Estimator, type Method, type MethodInfo, type Schema } from "@hushstat/core";
import { option, rejectionRank } from "@hushstat/mechanisms";
import { countUp, mapInWorkers, resamplingPValue } from "@hushstat/numeric";
import * as z from "zod";

/** A score with its permutation test of independence. */
export interface ScoreTest {
  readonly score: number;
  readonly pValue: number;
  readonly reject: boolean;
}

/** A score that is not private. Its value is a number, or a {@link ScoreTest} when it is given `permutations`. */
export type PlainScoreMethod<Options, Data> = ((
  options: Options & { readonly permutations: number },
) => Estimator<Data, ScoreTest>) &
  Method<Options, Estimator<Data, number>>;

/** The options that turn a score into a test. */
export const testOptions = {
  permutations: z.int().min(1).max(1e7).optional().describe("shuffles of y; the value gains a p-value."),
  alpha: option.alpha.unwrap().optional().describe("the level of that test; 0.05 by default."),
};

interface PlainScore<Options, Parsed, Data> {
  readonly options: Schema<Options, Parsed>;
  /** Refuses what cannot work, and gives the number of rows. */
  check(data: Data, options: NoInfer<Parsed>): number;
  /** Prepares the data once. The result scores it as it is, or with y under a uniformly random permutation. */
  scorer(data: Data, options: NoInfer<Parsed>): (shuffle?: Int32Array) => number;
}

/** Declares a score that is not private, with its optional permutation test. */
export function definePlainScore<Options, Parsed extends { permutations?: number; alpha?: number }, Data>(
  info: Pick<MethodInfo, "id" | "summary" | "citation"> &
    PlainScore<Options, Parsed, Data> &
    NoInfer<Pick<MethodInfo<Options, Data>, "plan" | "audit">>,
): PlainScoreMethod<Options, Data> {
  const { check, scorer, ...entry } = info;
  function create(options: Parsed): Estimator<Data, number | ScoreTest> {
    const { permutations, alpha = 0.05 } = options;
    if (permutations) rejectionRank(permutations, alpha);
    else if (options.alpha !== undefined) {
      throw new InputError("alpha", "is the level of a test, so it needs permutations. For grid size, use exponent.");
    }
    return {
      cost: null,
      check: (data) => void check(data, options),
      async estimate(data, { random, signal, onProgress }) {
        const scoreOf = scorer(data, options);
        const score = scoreOf();
        if (!permutations) return { value: score };
        const shuffle = countUp(check(data, options));
        // One worker is the calling thread, so the job may be a closure.
        const job = () => (): number => scoreOf(random.shuffle(shuffle));
        const shuffled = await mapInWorkers(job, null, new Array(permutations), { workers: 1, signal, onProgress });
        const pValue = resamplingPValue(score, shuffled);
        return { value: { score, pValue, reject: pValue <= alpha } };
      },
    };
  }
  return defineMethod({ ...entry, kind: "estimator", private: false, create } as never) as never;
}
