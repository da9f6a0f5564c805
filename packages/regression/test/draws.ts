import { createContext, insecureSeededRandom } from "@hushstat/core";

/** Runs with seeded noise, and lists each mechanism with its input and output. */
export async function recordDraws(estimator, data, seed = 1) {
  const context = createContext(insecureSeededRandom(seed));
  const draws = [];
  const { value } = await estimator.estimate(data, {
    ...context,
    release(mechanism, input) {
      const output = context.release(mechanism, input);
      draws.push({ mechanism, input, output });
      return output;
    },
  });
  return { value, draws };
}

export const estimates = (model) => model.coefficients.map(({ estimate }) => estimate);
