import { InputError } from "./errors.js";
import { asEstimator, createContext, type Context, type Release, type Runnable } from "./estimator.js";
import { insecureSeededRandom } from "./random.js";

async function runUnprotected<Data, Value>(
  runnable: Runnable<Data, Value>,
  data: Data,
  context: Context,
): Promise<Release<Value>> {
  const estimator = asEstimator(runnable);
  estimator.check?.(data);
  const { exPostEpsilon, ...estimate } = await estimator.estimate(data, context);
  return { ...estimate, guarantee: null };
}

/** Runs with repeatable noise. The result is not private. */
export function runSeededForTests<Data, Value>(
  runnable: Runnable<Data, Value>,
  data: NoInfer<Data>,
  seed: number,
): Promise<Release<Value>> {
  return runUnprotected(runnable, data, createContext(insecureSeededRandom(seed)));
}

/** Runs with no noise; `seed` fixes the other coins. The result is not private. */
export function runWithoutNoiseForTests<Data, Value>(
  runnable: Runnable<Data, Value>,
  data: NoInfer<Data>,
  seed = 0,
): Promise<Release<Value>> {
  const refuse = (name: string): never => {
    throw new InputError("", `${name} has no noiseless form. Use runSeededForTests.`);
  };
  return runUnprotected(runnable, data, {
    random: insecureSeededRandom(seed),
    release: (mechanism, value) =>
      (mechanism.withoutNoise ? mechanism.withoutNoise(value) : refuse(mechanism.name)) as never,
    open: (mechanism) => mechanism.openWithoutNoise?.() ?? refuse(mechanism.name),
  });
}
